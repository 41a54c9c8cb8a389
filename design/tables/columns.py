"""What a caller declares about the columns of a table, and how each kind reads a cell."""

import re
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

from heatmain.design.core.errors import InputError
from heatmain.design.tables.cells import NumberStyle, text_of
from heatmain.design.tables.sheets import RawCell
from heatmain.design.tables.times import time_of
from heatmain.design.tables.units import Conversion, conversions_to, squash
from heatmain.design.tables.words import UNKNOWN, fits, meanings_in, plain


@dataclass(frozen=True)
class Notation:
    """How one column of one file is written. `conversion` is None if its heading states no unit."""

    numbers: NumberStyle
    conversion: Conversion | None = None
    date_order: str = ""
    own_words: dict[str, str] = field(default_factory=dict)  # squashed, each with the value it is mapped to


@dataclass(frozen=True)
class Column:
    """`key` is the heading in our own files; `names` are other headings for it, without their unit.

    A column that is not `required` may be absent or have empty cells, which then take the `default`.
    """

    key: str
    _: KW_ONLY
    names: tuple[str, ...] = ()
    required: bool = True
    default: str | float | None = None
    unique: bool = False
    phrases: tuple[str, ...] = ()
    """Its headings by their meaning, as `words.fits` takes them."""
    hints: tuple[str, ...] = ()
    """Meanings that make an unknown heading look like this column, so that its absence is in doubt."""
    cell_hint: str = ""
    """A meaning that does the same when it is all that a cell says."""
    instead_of: str = ""
    """The key of a required column that this one can replace."""
    shared: bool = False
    """Whether a cell merged down over several rows gives its value to each."""
    values: tuple[str, ...] = ()
    """The words that a user may map those of the cells to."""

    def headings(self) -> dict[str, Conversion | None]:
        """Every squashed heading that means this column, with its unit, or None where it states none."""
        return {squash(name): Conversion() for name in (self.key, *self.names)}

    def read(self, cell: RawCell, notation: Notation) -> Any:
        return text_of(cell)

    def is_all_of(self, text: str) -> bool:
        """Whether the text gives such a value and says little else, unlike a remark in passing."""
        return bool(self.cell_hint) and len(text) < 60 and fits(meanings_in(text), f"{self.cell_hint}; pipe")

    def doubt_in(self, heading: str, texts: list[str]) -> str:
        """What an unused column holds that would make this one's default wrong, if anything."""
        return ""


@dataclass(frozen=True)
class Text(Column):
    """A column that is kept as text, such as a name."""


@dataclass(frozen=True)
class Name(Text):
    """What a row is called. A spreadsheet may have turned a name such as 1-2 into a date."""


@dataclass(frozen=True)
class Unsupported(Column):
    """Something that changes the answer but is not read from a table. Its `hints` stop the reading."""

    advice: str = ""

    def headings(self) -> dict[str, Conversion | None]:
        return {}


@dataclass(frozen=True)
class Choice(Column):
    """One of a few values, each with a pattern for its words. An unknown column of such words is in doubt."""

    choices: tuple[tuple[str, str], ...] = ()

    def named_in(self, text: str) -> list[str]:
        """The values that the text speaks of. Words that an earlier pattern took are not used again."""
        return self._split(text)[0]

    def is_all_of(self, text: str) -> bool:
        named, rest = self._split(text) if 1 < len(text) < 60 else ([], "")
        return bool(named) and UNKNOWN not in meanings_in(rest)

    @cached_property
    def _any_choice(self) -> re.Pattern[str]:
        return re.compile(rf"\b(?:{'|'.join(pattern for _, pattern in self.choices)})\b")

    def _split(self, text: str) -> tuple[list[str], str]:
        words = plain(text[:200])
        if not self._any_choice.search(words):
            return [], words
        named: list[str] = []
        for value, pattern in self.choices:
            words, count = re.subn(rf"\b(?:{pattern})\b", " ", words)
            if count and value not in named:
                named.append(value)
        return named, words

    def read(self, cell: RawCell, notation: Notation) -> Any:
        text = text_of(cell)
        named = [text] if text in self.values else self.named_in(text)
        return self.settle(text, named)

    def settle(self, text: str, named: list[str]) -> Any:
        if len(named) == 1:
            return named[0]
        problem = f"names both {named[0]} and {named[1]}" if named else f"is not a known {self.key}"
        mend = f'Say what it is, with --column "{text[:200]}=VALUE", of {", ".join(self.values)}.'
        raise InputError(f"{text[:60]!r} {problem}.", mend=mend)


@dataclass(frozen=True)
class Time(Column):
    """A date, with or without a time of day, read as a `datetime` without a zone."""

    def read(self, cell: RawCell, notation: Notation) -> Any:
        try:
            return time_of(cell, notation.date_order)
        except InputError as error:
            raise InputError(error.problem, mend=error.mend.replace("=time,", f"={self.key},")) from None


@dataclass(frozen=True)
class Number(Column):
    """A finite number, converted to `unit` and held to the limits."""

    unit: str = ""
    _: KW_ONLY
    above: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    whole: bool = False
    adds_up: bool = False
    """Whether totals sum it. A table with such a column may have groups, subtotals and breakdowns."""
    dash: float | None = None
    """What a dash, or a word for none, stands for, if not for an empty cell."""

    @property
    def stems(self) -> list[str]:
        """The squashed names, without a unit."""
        key = squash(self.key).removesuffix(squash(self.unit))
        return [stem for stem in (key, *map(squash, self.names)) if stem]

    def headings(self) -> dict[str, Conversion | None]:
        units = conversions_to(self.unit)
        bare: dict[str, Conversion | None] = dict.fromkeys(self.stems)
        stated = {
            stem + unit: conversion for stem in self.stems for unit, conversion in units.items() if unit
        }
        return bare | stated | ({squash(self.key): Conversion()} if self.unit else {})

    def read(self, cell: RawCell, notation: Notation) -> Any:
        value, typed_unit = notation.numbers.quantity(cell)
        return self.check(self._conversion(notation.conversion, typed_unit)(value))

    def check(self, value: float) -> float:
        if rule := self._broken_rule(value):
            mend = "Check the number and its unit."
            if squash(self.unit) == "c" and 50 < value < 480:
                unit, symbol = ("kelvins", "K") if value > 220 else ("degrees Fahrenheit", "°F")
                mend = f'Is it in {unit}? Then add --column "HEADING={self.key},{symbol}".'
            raise InputError(f"{self._shown(value)} must be {rule}.", mend=mend)
        return round(value) if self.whole else value

    def _conversion(self, headed: Conversion | None, typed_unit: str) -> Conversion:
        if typed_unit:
            typed = conversions_to(self.unit).get(squash(typed_unit))
            if typed is None or headed not in (None, typed):
                raise InputError(f"{typed_unit!r} is not the column's unit.", mend="Write the number alone.")
            return typed
        if headed is None and self.unit and squash(self.unit) != "c":
            mend = f'Add it to the heading, or say it, as in --column "HEADING={self.key},{self.unit}".'
            raise InputError("No unit is stated.", mend=mend)
        return headed or Conversion()

    def _broken_rule(self, value: float) -> str:
        if self.above is not None and value <= self.above:
            return f"above {self._shown(self.above)}"
        if self.at_least is not None and value < self.at_least:
            return f"at least {self._shown(self.at_least)}"
        if self.at_most is not None and value > self.at_most:
            return f"at most {self._shown(self.at_most)}"
        if abs(value) == float("inf"):
            return "finite"
        return "a whole number" if self.whole and value != round(value) else ""

    def _shown(self, value: float) -> str:
        return f"{value:g} {self.unit}".strip()
