"""The cases of a block: every drawn point, with every variant, at every point of the sweep."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import reduce
from itertools import product
from typing import Any

from heatmain.design.core.digest import digest
from heatmain.design.core.errors import InputError
from heatmain.design.core.key_schema import keys_of, validate
from heatmain.postprocess.records import StudyCase
from heatmain.postprocess.summary import describe_keys
from heatmain.workflow.study.block import StudyBlock, Variant, holds, merged, nest
from heatmain.workflow.study.sample import draws

MAX_REDRAWS = 500


class ImpossibleCaseError(InputError):
    """Values that are each in range, but can't go together."""


def expand(block: StudyBlock) -> list[StudyCase]:
    if not block.sample:
        return list(_cases_at(block, {}))
    sets = {str(number): choices for number, choices in enumerate(block.together)}
    points = (_with_sets(point, sets) for point in draws({**block.sample, **sets}, block.seed))
    return [
        replace(case, draw=number)
        for number in range(1, block.draws + 1)
        for case in _next_possible(block, points)
    ]


def _with_sets(point: Mapping[str, Any], sets: Collection[str]) -> dict[str, Any]:
    """The drawn keys, with those of each drawn set in its place. A null takes back the keys under it."""
    drawn = {key: value for key, value in point.items() if key not in sets}
    for key, value in (pair for name in sets for pair in point[name].items()):
        taken_back = [name for name in drawn if value is None and name.startswith(f"{key}.")]
        drawn = {name: one for name, one in drawn.items() if name not in (key, *taken_back)} | {key: value}
    return drawn


def _next_possible(block: StudyBlock, points: Iterator[dict[str, Any]]) -> list[StudyCase]:
    for _ in range(MAX_REDRAWS):
        try:
            return list(_cases_at(block, next(points)))
        except ImpossibleCaseError as error:
            last = error
    problem = f"None of {MAX_REDRAWS} points drawn in a row can be built. The last: {last.problem}"
    raise InputError(problem, key=last.key, mend=last.mend)


def _cases_at(block: StudyBlock, drawn: Mapping[str, Any]) -> Iterator[StudyCase]:
    for name, variant in block.variants.items():
        # A variant's own value stands against a drawn one, though not against a sweep.
        free = {
            key: value
            for key, value in drawn.items()
            if _applies(block, name, key) and (isinstance(value, dict) or not holds(variant.typed, key))
        }
        shared = {key: values for key, values in block.sweep.items() if _applies(block, name, key)}
        sweep = {**shared, **variant.sweep}
        start = merged(_with_keys(block.base, free), variant.typed)
        for values in product(*sweep.values()):
            swept = dict(zip(sweep, values, strict=True))
            yield _case(block, name, free | swept, _with_keys(start, swept))


def _applies(block: StudyBlock, variant: str, key: str) -> bool:
    """Whether a drawn or swept key is for this variant: `screen.gap_mm` does not add a screen."""
    keys, names = keys_of(block.kind.keys), key.split(".")
    groups = (".".join(names[:count]) for count in range(1, len(names)))
    part = next((group for group in groups if keys[group].is_optional_part), None)
    if part is None:
        return True
    given = {name: _part_of(block, one, part) for name, one in block.variants.items()}
    if given[variant] is not ...:
        return given[variant] is not None
    there_by_default = keys[part].field.get_default(call_default_factory=True) is not None
    return there_by_default or all(value in (None, ...) for value in given.values())


def _part_of(block: StudyBlock, variant: Variant, part: str) -> Any:
    """The part as the variant or the base gives it, or an ellipsis if neither does."""
    if any(f"{key}.".startswith(f"{part}.") for key in variant.sweep):
        return {}
    for typed in (variant.typed, block.base):
        if holds(typed, part):
            return reduce(
                lambda group, name: group[name] if isinstance(group, dict) else {}, part.split("."), typed
            )
    return ...


def _with_keys(typed: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    result = dict(typed)
    for key, value in values.items():
        result = merged(result, nest(key, value))
    return result


def _case(block: StudyBlock, variant: str, swept: dict[str, Any], typed: dict[str, Any]) -> StudyCase:
    kind, error_type = block.kind, InputError
    try:
        given = validate(kind.keys, typed)
        error_type = ImpossibleCaseError
        case = kind.resolve(given)
    except InputError as error:
        several = swept or len(block.variants) > 1
        where = f" (In the case: {describe_keys(variant, swept)}.)" if several else ""
        key = _origin(block, variant, swept, error.key)
        raise error_type(error.problem, key=key, mend=error.mend + where) from None
    if "error_estimate" in typed.get("numerics", {}):  # as a truth value, whether typed as yes, on or true
        typed = merged(typed, {"numerics": {"error_estimate": given.numerics.error_estimate}})
    return StudyCase(kind=kind.name, id=digest(case), case=case, variant=variant, swept=swept, typed=typed)


def _origin(block: StudyBlock, variant: str, swept: Mapping[str, Any], key: str) -> str:
    """Where in the block a case's key was typed, or belongs."""
    for name, value in reversed(list(swept.items())):
        if holds(nest(name, value), key) and key.startswith(name):
            if name in block.variants[variant].sweep:
                return f"variants.{variant}.sweep.{key}"
            return f"sweep.{key}" if name in block.sweep else f"sample.keys.{key}"
    own = block.variants[variant].typed
    if holds(own, key) or (holds(own, key.partition(".")[0]) and not holds(block.base, key)):
        return f"variants.{variant}.{key}"
    return f"base.{key}".rstrip(".")
