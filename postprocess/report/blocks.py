"""The parts of a page. They hold plain text, never markup: the template escapes all of it."""

import base64
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from heatmain.design.core.files import write_text
from heatmain.postprocess.report.labels import MISSING, heading, is_number, show


class Numeral(str):
    """A number that is text already. A table sorts and aligns it as a number."""


@dataclass(frozen=True)
class Text:
    text: str
    lead: str = ""  # in bold, before the text


@dataclass(frozen=True)
class Note:
    text: str


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Alert:
    title: str
    text: str
    items: Sequence[str] = ()


@dataclass(frozen=True)
class Column:
    heading: str
    key: str = ""  # its name in the study or in summary.csv
    numeric: bool = False


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    long: bool = False  # scrolls, and can be filtered


@dataclass(frozen=True)
class Image:
    data: bytes
    media_type: str
    caption: str
    wide: bool = False

    @property
    def address(self) -> str:
        return f"data:{self.media_type};base64,{base64.b64encode(self.data).decode()}"


@dataclass(frozen=True)
class Images:
    images: Sequence[Image]
    small: bool = False


@dataclass(frozen=True)
class Fold:
    title: str
    blocks: Sequence["Block"]
    open: bool = False


type Block = Text | Note | Heading | Code | Alert | Table | Images | Fold


@dataclass(frozen=True)
class Chapter:
    title: str
    blocks: Sequence[Block]


def table(rows: Sequence[Mapping[str, Any]], *, long: bool = False) -> Table:
    """Rows keyed by column names or study keys, which give headings and formats. Empty columns go."""
    keys = list(dict.fromkeys(key for row in rows for key, value in row.items() if value not in (None, "")))
    order = list(dict.fromkeys(key for row in rows for key in row))
    keys.sort(key=order.index)
    columns = [
        Column(heading(key), "" if key[0].isupper() else key, all(_fits_right(row.get(key)) for row in rows))
        for key in keys
    ]
    return Table(columns, [[show(key, row.get(key)) for key in keys] for row in rows], long)


def _fits_right(value: Any) -> bool:
    return value in (None, MISSING) or is_number(value) or isinstance(value, Numeral)


def write_page(path: Path, title: str, subtitle: str, sections: Sequence[Chapter]) -> None:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    shown = [section for section in sections if section.blocks]
    text = environment.get_template("page.html").render(title=title, subtitle=subtitle, sections=shown)
    # A folder's name may hold bytes that are no text.
    write_text(path, text.encode(errors="replace").decode())
