"""How a command answers with a table: on the terminal, or as CSV."""

import math
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter
from rich.cells import cell_len

from heatmain.design.core.errors import InputError
from heatmain.design.tables.write import Cell, Rows, columns_of, csv_text, write_csv

CsvOption = Annotated[
    Path | None,
    Parameter(
        name="--csv",
        allow_leading_hyphen=True,
        help="Write the table to this CSV file; - for standard output.",
    ),
]

_GAP = "  "
_WIDEST_TEXT = 36

type _Column = list[list[str]]  # the lines of each cell, heading first, all padded to one width


def show_table(
    rows: Rows,
    csv: Path | None = None,
    *,
    title: str = "",
    notes: Iterable[str] = (),
    inputs: Iterable[Path | None] = (),
) -> None:
    """Print the table, and write it to `csv` if given, which must not be one of the command's `inputs`.

    With `--csv -` standard output holds the CSV alone, and the notes go to standard error.
    """
    rows = rows if hasattr(rows, "to_dict") else list(rows)
    send_csv(rows, csv, inputs)
    if not is_standard_output(csv):
        say(title)
        _print(format_table(rows, _terminal_width()))
    for note in notes:
        say(note, csv)


def send_csv(rows: Rows, csv: Path | None, inputs: Iterable[Path | None]) -> None:
    """To where --csv says, if anywhere."""
    if is_standard_output(csv):
        _write_utf8(csv_text(rows))
    elif csv is not None:
        refuse_overwriting(csv, inputs)
        write_csv(csv, rows)


def say(text: str, csv: Path | None = None) -> None:
    """Print a wrapped remark, on standard error if the CSV has standard output."""
    if text:
        wrapped = textwrap.fill(_printable(text), min(_terminal_width(), 110), break_on_hyphens=False)
        _print(wrapped, to_stderr=is_standard_output(csv))


def is_standard_output(csv: Path | None) -> bool:
    return csv is not None and str(csv) in ("-", "/dev/stdout")


def refuse_overwriting(target: Path, inputs: Iterable[Path | None]) -> None:
    if target.exists() and any(path and path.exists() and target.samefile(path) for path in inputs):
        raise InputError(
            "The answer would replace its own input.", file=str(target), mend="Name another file."
        )


def format_table(rows: Rows, width: int = 80) -> str:
    """Aligned plain text. Too wide a table continues below, with its first column repeated."""
    table = columns_of(rows)
    if not any(table.values()):
        return "(no rows)"
    columns = [_column(name, cells) for name, cells in table.items()]
    if len(columns[0]) == 2 and _width(columns) > width:
        names = max(map(cell_len, table))
        values = (_texts(cells)[0] for cells in table.values())
        return "\n".join(
            f"{_printable(name):{names}}{_GAP}{text}".rstrip()
            for name, text in zip(table, values, strict=True)
        )
    return "\n\n".join("\n".join(_lines(block)) for block in _blocks(columns, width))


def _blocks(columns: list[_Column], width: int) -> Iterator[list[_Column]]:
    block = columns[:2]
    for column in columns[2:]:
        if _width([*block, column]) > width:
            yield block
            block = columns[:1]
        block.append(column)
    yield block


def _width(columns: list[_Column]) -> int:
    return cell_len(_GAP.join(column[0][0] for column in columns))


def _lines(block: list[_Column]) -> Iterator[str]:
    widths = [_width([column]) for column in block]
    for number, row in enumerate(zip(*block, strict=True)):
        for line in range(max(map(len, row))):
            parts = (cell[line] if line < len(cell) else " " * w for cell, w in zip(row, widths, strict=True))
            yield _GAP.join(parts).rstrip()
        if number == 0:
            yield _GAP.join("-" * w for w in widths)


def _column(name: str, cells: list[Cell]) -> _Column:
    is_text = any(isinstance(cell, str) for cell in cells)
    wrapped = [[_printable(name)]] + [
        [text] if len(text) <= _WIDEST_TEXT else textwrap.wrap(text, _WIDEST_TEXT) or [""]
        for text in _texts(cells)
    ]
    width = max(cell_len(line) for cell in wrapped for line in cell)

    def pad(line: str) -> str:
        space = " " * (width - cell_len(line))
        return line + space if is_text else space + line

    return [[pad(line) for line in cell] for cell in wrapped]


def _texts(cells: list[Cell]) -> list[str]:
    decimals = _decimals([abs(c) for c in cells if isinstance(c, float) and math.isfinite(c) and c])
    return [_text(cell, decimals) for cell in cells]


def _decimals(sizes: list[float]) -> int:
    """Enough for four digits of the largest number and two of the smallest, less any that are all zeros."""
    shown = [size for size in sizes if size >= 1e-4]
    if not shown:
        return 0
    most = max(0, 3 - math.floor(math.log10(max(shown))), 1 - math.floor(math.log10(min(shown))))
    return next(d for d in range(most + 1) if all(round(size, d) == round(size, most) for size in shown))


def _text(cell: Cell, decimals: int) -> str:
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:z.{decimals}f}" if cell == 0 or 1e-4 <= abs(cell) < 1e12 else f"{cell:.2e}"
    return _printable(str(cell))


def _printable(text: str) -> str:
    """Users' text with nothing in it that a terminal would obey."""
    return "".join(c if c.isprintable() else " " if c.isspace() else ascii(c)[1:-1] for c in text)


def _terminal_width() -> int:
    return max(80, shutil.get_terminal_size().columns)


def _print(text: str, *, to_stderr: bool = False) -> None:
    stream = sys.stderr if to_stderr else sys.stdout
    encoding = stream.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream)


def _write_utf8(text: str) -> None:
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode())
        sys.stdout.buffer.flush()
    else:
        sys.stdout.write(text)
