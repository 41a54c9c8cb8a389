"""What the pydantic models say of a dotted key, and their complaints in an engineer's words."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeAliasType, Union, get_args, get_origin

from pydantic import ValidationError
from pydantic.fields import FieldInfo

from heatmain.design.core.errors import InputError
from heatmain.design.core.key_group import KeyGroup
from heatmain.design.core.units import ZERO_CELSIUS_K

_LIMITS = {"ge": "at least", "gt": "above", "le": "at most", "lt": "below"}
_ECHOES = ("return_pipe.", "inner_screen.")  # groups that repeat the keys of a commoner one


@dataclass(frozen=True)
class Key:
    field: FieldInfo
    types: tuple[Any, ...]  # the alternatives of its annotation
    limits: Mapping[str, float]

    @property
    def group(self) -> type[KeyGroup] | None:
        return next((one for one in self.types if isinstance(one, type) and issubclass(one, KeyGroup)), None)

    @property
    def item(self) -> type[KeyGroup] | None:
        """The keys of each item, if it is a list of groups."""
        items = [get_args(one)[0] for one in self.types if get_origin(one) is tuple]
        return next((one for one in items if isinstance(one, type) and issubclass(one, KeyGroup)), None)

    @property
    def choices(self) -> tuple[Any, ...]:
        return tuple(value for one in self.types if get_origin(one) is Literal for value in get_args(one))

    @property
    def is_optional_part(self) -> bool:
        """Whether it is a part, such as a screen, that a case may lack."""
        return self.group is not None and NoneType in self.types

    @property
    def allowed(self) -> str:
        """Its limits or choices in words."""
        limits = ", ".join(f"{_LIMITS[name]} {value:g}" for name, value in self.limits.items())
        if self.limits.keys() == {"ge", "le"}:
            limits = f"{self.limits['ge']:g} to {self.limits['le']:g}"
        return ", or ".join(filter(None, [limits, ", ".join(map(str, self.choices))]))


@cache
def keys_of(model: type[KeyGroup]) -> dict[str, Key]:
    """Every dotted key of a model, its groups among them."""
    keys = {}
    for name, field in model.model_fields.items():
        parts = [*_flatten(field.annotation), *field.metadata]
        limits = {bound: getattr(part, bound) for bound in _LIMITS for part in parts if hasattr(part, bound)}
        keys[name] = key = Key(field, tuple(parts), limits)
        if key.group:
            keys |= {f"{name}.{inner}": value for inner, value in keys_of(key.group).items()}
    return keys


def _flatten(annotation: Any) -> Iterator[Any]:
    if isinstance(annotation, TypeAliasType):
        yield from _flatten(annotation.__value__)
    elif isinstance(annotation, FieldInfo):
        yield from annotation.metadata
    elif get_origin(annotation) in (Union, UnionType, Annotated):
        for argument in get_args(annotation):
            yield from _flatten(argument)
    else:
        yield annotation


def unknown_key(key: str, known: Iterable[str]) -> InputError:
    """The refusal of a key, with the one that was likely meant."""
    known = list(known)
    group, _, name = key.rpartition(".")
    siblings = [one.rpartition(".")[2] for one in known if one.rpartition(".")[0] == group]
    elsewhere = [one for one in known if one.rpartition(".")[2] == name and not one.startswith(_ECHOES)]
    likely = (
        [one for one in siblings if len(name) > 1 and one.startswith(name)]
        or get_close_matches(name, siblings, n=1, cutoff=0.75)
        or elsewhere
        or get_close_matches(name, siblings, n=1)
        or ([] if siblings else get_close_matches(key, known, n=1))
    )
    if ":" in name:
        mend = "Put a space after the colon."
    elif likely:
        mend = f"Did you mean {' or '.join(likely)}?"
    else:
        mend = f"The keys here are {', '.join(siblings or [one for one in known if '.' not in one])}."
    return InputError("There is no such key.", key=key, mend=mend)


def validate(model: type[KeyGroup], typed: Mapping[str, Any]) -> Any:
    try:
        return model.model_validate(typed)
    except ValidationError as error:
        raise _explain(error.errors()[0], keys_of(model)) from None


def _explain(fault: Mapping[str, Any], keys: Mapping[str, Key]) -> InputError:
    name, value = ".".join(map(str, fault["loc"])), fault["input"]
    first, *rest = fault["loc"] or [""]
    if first in keys and (item := keys[first].item):
        return _explain_list(first, rest, fault, item)
    if fault["type"] == "extra_forbidden":
        return unknown_key(name, keys)
    while name and name not in keys:
        name = name.rpartition(".")[0]
    if fault["type"] == "missing" and not isinstance(value, list):
        return InputError("It is missing.", key=name, mend="Give a value.")
    if fault["type"] == "value_error" or not name:
        cause = fault.get("ctx", {}).get("error", fault["msg"])
        if isinstance(cause, InputError):
            return cause.within(section=name)
        allowed = keys[name].allowed if name and isinstance(value, bool) else ""
        mend = f"It must be {allowed}." if allowed else ""
        return InputError(f"{str(cause).capitalize().rstrip('.')}.", key=name, mend=mend)
    problem, mend = _diagnose(name, keys[name], value, fault)
    return InputError(problem, key=name, mend=mend)


def _explain_list(name: str, within: list[Any], fault: Mapping[str, Any], item: type[KeyGroup]) -> InputError:
    """Items are numbered from 1, as in `extra_pipes.1.dn`."""
    if len(within) > 1:
        return _explain({**fault, "loc": within[1:]}, keys_of(item)).within(section=f"{name}.{within[0] + 1}")
    if fault["type"] == "too_long":
        problem = f"It lists {fault['ctx']['actual_length']}, and {fault['ctx']['max_length']} is the most."
        return InputError(problem, key=name, mend="Leave out the smallest.")
    mend = f"Write {name}: [{{key: value}}, {{key: value}}]."
    return InputError("This must be a list, with a group of keys for each item.", key=name, mend=mend)


def _diagnose(name: str, key: Key, value: Any, fault: Mapping[str, Any]) -> tuple[str, str]:
    shown = repr(value) if len(repr(value)) < 60 else f"{repr(value)[:57]}..."
    if key.group:
        mend = f"Write {name}: {{key: value}}, or {{}} for the defaults."
        return f"{shown} is not a group of keys.", f"{mend} Its keys are {', '.join(key.group.model_fields)}."
    if value is None:
        return "It has no value.", "Give one, or remove the key to get the default."
    if fault["type"].startswith(("greater_than", "less_than")):
        if name.endswith("_c") and value > 200 and value - ZERO_CELSIUS_K <= key.limits.get("le", 0):
            return f"{shown} looks like kelvins.", f"Give degrees Celsius: {value - ZERO_CELSIUS_K:.6g}."
        return f"{shown} is out of range.", f"It must be {key.allowed}."
    if fault["type"] == "literal_error":
        likely = get_close_matches(str(value), map(str, key.choices), n=1)
        guess = f"Did you mean {likely[0]}? " if likely else ""
        return f"{shown} is not a choice.", f"{guess}Choose from {key.allowed}."
    if isinstance(value, str) and re.fullmatch(r"[-+]?\d+,\d+(e[-+]?\d+)?", value):
        return f"{value} has a decimal comma.", f"Write {value.replace(',', '.')}."
    if isinstance(value, list) and fault["type"] in ("int_type", "float_type", "string_type"):
        return "It takes one value, not a list.", f"To try several, put {name} under sweep."
    if fault["type"].startswith(("float_", "finite_")):
        words = "".join(f" Or write {choice}." for choice in key.choices)
        return (
            f"{shown} is not a finite number.",
            f"Give a plain number; its unit is in the key's name.{words}",
        )
    if fault["type"].startswith("int_"):
        return f"{shown} is not a whole number.", "Give digits alone."
    return f"{shown} can't be used: {fault['msg'].lower()}.", key.field.description or ""
