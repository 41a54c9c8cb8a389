"""One block of a study, `channel` or `coil`: its base, sample, variants and sweep, checked for form."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import reduce
from math import prod
from operator import getitem
from typing import Any

from heatmain.design.core.errors import InputError
from heatmain.design.core.key_group import KeyGroup
from heatmain.design.core.key_schema import Key, keys_of, unknown_key, validate
from heatmain.design.core.yaml_document import as_mapping
from heatmain.postprocess.kinds import CaseKind
from heatmain.workflow.study.sample import Range, RangeInput, SampleInput

PARTS = ("base", "sample", "variants", "sweep")
ONLY_VARIANT = "base"
MAX_NAME_LENGTH = 200


@dataclass(frozen=True)
class Variant:
    typed: Mapping[str, Any]
    sweep: Mapping[str, Sequence[Any]]  # its own, beside the block's


@dataclass(frozen=True)
class StudyBlock:
    kind: CaseKind
    base: Mapping[str, Any]
    variants: Mapping[str, Variant]
    sweep: Mapping[str, Sequence[Any]]
    sample: Mapping[str, Range | Sequence[Any]]
    draws: int = 1
    seed: int = 0
    together: Sequence[Sequence[Mapping[str, Any]]] = ()  # lists of sets of dotted keys

    @property
    def size(self) -> int:
        """The most cases that it can have."""
        sweeps = [{**self.sweep, **variant.sweep} for variant in self.variants.values()]
        return self.draws * sum(prod(map(len, sweep.values())) for sweep in sweeps)


@contextmanager
def under(key: str) -> Iterator[None]:
    """Errors inside the block concern what lies under this key."""
    try:
        yield
    except InputError as error:
        raise error.within(section=key) from None


def read_block(kind: CaseKind, content: Any) -> StudyBlock:
    keys, parts = keys_of(kind.keys), as_mapping(content)
    for name in parts:
        if name in keys:
            raise InputError("This key can't stand here.", key=name, mend="Put it under base.")
        if name not in PARTS:
            raise unknown_key(name, PARTS)
    with under("base"):
        base = _nested(as_mapping(parts.get("base")), keys)
    with under("variants"):
        variants = {
            name: _variant(name, one, keys) for name, one in as_mapping(parts.get("variants")).items()
        }
    sweep = _sweep(parts.get("sweep"), keys)
    with under("sample"):
        sample = _sample(parts["sample"], kind, sweep) if parts.get("sample") is not None else {"sample": {}}
    return StudyBlock(kind, base, variants or {ONLY_VARIANT: Variant({}, {})}, sweep, **sample)


def merged(lower: Mapping[str, Any], upper: Mapping[str, Any]) -> dict[str, Any]:
    result = dict(lower)
    for key, value in upper.items():
        both_groups = isinstance(value, dict) and isinstance(result.get(key), dict)
        result[key] = merged(result[key], value) if both_groups else value
    return result


def nest(key: str, value: Any) -> dict[str, Any]:
    """{'pipes': {'dn': 50}} from 'pipes.dn' and 50."""
    return dict(reduce(lambda inner, name: {name: inner}, reversed(key.split(".")), value))


def holds(typed: Any, key: str) -> bool:
    """Whether nested keys give this dotted key, even as null."""
    first, _, rest = key.partition(".")
    if isinstance(typed, list):  # one list replaces another whole, so it answers for all its items' keys
        return True
    return isinstance(typed, dict) and first in typed and (not rest or holds(typed[first], rest))


def _nested(typed: Mapping[str, Any], keys: Mapping[str, Key]) -> dict[str, Any]:
    """The same keys with none dotted, and none unknown."""
    result: dict[str, Any] = {}
    for key, value in _leaves(typed, keys, ""):
        if holds(result, key):
            raise InputError("This key is given twice.", key=key, mend="Keep one.")
        result = merged(result, nest(key, value))
    return result


def _leaves(typed: Mapping[str, Any], keys: Mapping[str, Key], prefix: str) -> Iterator[tuple[str, Any]]:
    for name, value in typed.items():
        key = prefix + name
        _check_known(key, keys)
        if (item := keys[key].item) and isinstance(value, list):
            yield key, [_item(f"{key}.{place}", one, item) for place, one in enumerate(value, 1)]
        elif keys[key].group and isinstance(value, dict) and value:
            yield from _leaves(value, keys, f"{key}.")
        else:
            yield key, value


def _item(key: str, content: Any, model: type[KeyGroup]) -> Any:
    with under(key):
        return _nested(content, keys_of(model)) if isinstance(content, dict) else content


def _check_known(key: str, keys: Mapping[str, Key]) -> None:
    if key in keys:
        return
    first = key.partition(".")[0]
    if first in keys and keys[first].item:
        mend = f"Give the whole list under {first}. To sweep it, give a list of such lists."
        raise InputError("One item of a list can't be changed alone.", key=key, mend=mend)
    raise unknown_key(key, keys)


def _variant(name: str, content: Any, keys: Mapping[str, Key]) -> Variant:
    if not name.strip() or len(name) > MAX_NAME_LENGTH or not name.isprintable():
        mend = f"Use 1 to {MAX_NAME_LENGTH} printable characters."
        raise InputError(f"{name[:40]!r} can't name a variant.", mend=mend)
    with under(name):
        typed = dict(as_mapping(content))
        sweep = _sweep(typed.pop("sweep", None), keys)
        return Variant(_nested(typed, keys), sweep)


def _sweep(content: Any, keys: Mapping[str, Key]) -> dict[str, list[Any]]:
    with under("sweep"):
        return {key: _choices(key, values, keys) for key, values in as_mapping(content).items()}


def _choices(key: str, values: Any, keys: Mapping[str, Key]) -> list[Any]:
    _check_known(key, keys)
    if not isinstance(values, list) or not values:
        inner = f".{next(iter(values))}" if isinstance(values, dict) and values and keys[key].group else ""
        raise InputError(
            "This must be a list of values.", key=key, mend=f"Write {key}{inner}: [one, another]."
        )
    return [reduce(getitem, key.split("."), _nested({key: value}, keys)) for value in values]


def _sample(content: Any, kind: CaseKind, sweep: Mapping[str, Any]) -> dict[str, Any]:
    given, keys = validate(SampleInput, as_mapping(content)), keys_of(kind.keys)
    axes: dict[str, Range | Sequence[Any]] = {}
    with under("keys"):
        for key, axis in given.keys.items():
            if key in sweep:
                raise InputError("This key is also swept.", key=key, mend="Keep one of the two.")
            is_range = isinstance(axis, dict) and key in keys and not keys[key].group
            axes[key] = _range(key, axis, kind) if is_range else _choices(key, axis, keys)
    with under("together"):
        together = [_key_sets(name, sets, keys) for name, sets in (given.together or {}).items()]
    return {"sample": axes, "draws": given.count, "seed": given.seed, "together": together}


def _key_sets(name: str, sets: Any, keys: Mapping[str, Key]) -> list[dict[str, Any]]:
    with under(name):
        if not isinstance(sets, list) or not sets:
            mend = "Write [{pipes.dn: 50, duct.width_mm: 600}, {pipes.dn: 200}]."
            raise InputError("This must be a list of sets of keys.", mend=mend)
        return [dict(_leaves(_nested(as_mapping(one), keys), keys, "")) for one in sets]


def _range(key: str, content: dict[str, Any], kind: CaseKind) -> Range:
    types = keys_of(kind.keys)[key].types
    if int not in types and float not in types:
        raise InputError("This key has no range.", key=key, mend="List its choices in square brackets.")
    with under(key):
        if not {"from", "to"} <= content.keys() <= {"from", "to", "scale"}:
            raise InputError(
                "This is not a range.", mend="Write {from: 1, to: 2}, with scale: log if wanted."
            )
        given = validate(RangeInput, content)
        if given.start >= given.to or (given.scale == "log" and given.start <= 0):
            raise InputError("This range is empty.", mend="Keep from below to, and above 0 on a log scale.")
    for end in (content["from"], content["to"]):
        validate(kind.keys, nest(key, end))
    return Range(content["from"], content["to"], given.scale == "log", whole=float not in types)
