"""What the user says a heading means, so that an export need not be edited."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from heatmain.design.core.errors import InputError
from heatmain.design.tables.columns import Column
from heatmain.design.tables.headings import Heading
from heatmain.design.tables.units import squash

IGNORE, SHEET = "ignore", "sheet"

type Headings = Sequence[str] | Mapping[str, str] | None
"""Each as "HEADING=key" or "HEADING=key,unit", or the same as a mapping."""


class Mapped(NamedTuple):
    heading: str
    key: str
    unit: str = ""

    def names(self, heading: Heading) -> bool:
        """By its whole text, by its lowest part, or by its place, as in #3."""
        if self.heading.startswith("#") and self.heading[1:].isdecimal():
            return self.heading == f"#{heading.position + 1}"
        return _folded(self.heading) in (_folded(heading.text), _folded(heading.parts[-1]))


def as_texts(headings: Headings) -> list[str]:
    if isinstance(headings, Mapping):
        return [f"{heading}={meaning}" for heading, meaning in headings.items()]
    return [headings] if isinstance(headings, str) else list(headings or ())


def parse_mapping(headings: Headings, columns: Sequence[Column]) -> list[Mapped]:
    keys, mapped = {column.key for column in columns}, []
    for text in as_texts(headings):
        heading, _, meaning = (part.strip() for part in text.rpartition("="))
        if not heading or not meaning:
            mend = 'Write --column "HEADING=key", "HEADING=key,unit" or "HEADING=ignore".'
            raise InputError(f"{text!r} maps nothing.", key="--column", mend=mend)
        key, _, unit = (part.strip() for part in meaning.partition(","))
        is_reversed = heading in keys and key not in {*keys, IGNORE, SHEET}
        mapped.append(Mapped(meaning, heading) if is_reversed else Mapped(heading, key, unit))
    return mapped


def _folded(text: str) -> str:
    return squash(text) or text
