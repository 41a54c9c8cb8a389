"""A channel from study keys, outside a study."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from pydantic import ValidationError

from heatmain.design.channel.case import Channel
from heatmain.design.channel.keys import ChannelInput
from heatmain.design.channel.resolve import resolve
from heatmain.design.core.errors import InputError

type Keys = tuple[tuple[str, Any], ...]  # dotted study keys with their values


def study_keys(keys: Keys) -> dict[str, Any]:
    """Nested, as a study file has them."""
    typed: dict[str, Any] = {}
    for key, value in keys:
        if key == "extra_pipes":
            typed[key] = [{"dn": dn, "water_c": water_c} for dn, water_c in value]
        else:
            *parts, name = key.split(".")
            group = typed
            for part in parts:
                group = group.setdefault(part, {})
            group[name] = value
    return typed


@lru_cache(maxsize=65536)
def channel_of(keys: Keys) -> Channel:
    """A network has few distinct cross-sections, so each is resolved once."""
    return channel_from(study_keys(keys))


def channel_from(typed: Mapping[str, Any]) -> Channel:
    """The channel with these study keys, such as `{"pipes": {"dn": 200}, "screen": {}}`.

    Keys, units and defaults are those of a study file. Parts that overlap or stick out raise `InputError`.
    """
    return resolve(validated(ChannelInput, typed))


def validated(model: Any, typed: Mapping[str, Any], *within: str) -> Any:
    try:
        return model.model_validate(typed)
    except ValidationError as error:
        fault = error.errors()[0]
        key, problem = ".".join(map(str, (*within, *fault["loc"])[:2])), f"{fault['input']!r} can't be used."
        raise InputError(problem, key=key, mend=f"{fault['msg'].replace('Input', 'It')}.") from None
