"""A file as sheets, whatever it is packed in: its content decides, not its suffix."""

import csv
import gzip
import io
import re
import zipfile
from pathlib import Path

from heatmain.design.core.errors import InputError
from heatmain.design.tables.encoding import decode
from heatmain.design.tables.excel import xls_sheets, xlsx_sheets
from heatmain.design.tables.sheets import MOST_FILE_MB, MOST_ROWS, MOST_UNPACKED_MB, Line, Sheet, too_large

_ZIP, _GZIP, _XLS = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
# In the order of preference: DWD's data beside its metadata, a weather year beside its summaries, any table.
_PACKED_TABLES = (r"(.*/)?produkt_[^/]*", r".*\.epw", r"(?!__MACOSX).*\.(csv|tsv|txt|xlsx?)")
_NOT_TABLES = {
    "JSON": r'\s*(\[\s*)*\{\s*["}]|\s*\[\s*\[',
    "a web page or XML": r"\s*<(\?xml|!doctype|html|table)",
}


def load_sheets(path: Path) -> list[Sheet]:
    return sheets_of(file_content(path))


def file_content(path: Path) -> bytes:
    """The file's bytes or, for a gzip or zip archive, those of the one table in it."""
    try:
        with path.open("rb") as file:
            data = file.read(MOST_FILE_MB * 2**20 + 1)
    except OSError as error:
        raise InputError(f"Can't be read: {error.strerror}.", mend="Check the path.") from error
    if len(data) > MOST_FILE_MB * 2**20:
        raise too_large(f"{MOST_FILE_MB} MB")
    try:
        data = _unpacked(data, MOST_UNPACKED_MB * 2**20 + 1)
    except InputError:
        raise
    except Exception as error:  # a damaged archive raises whatever its decompressor does
        problem = "This is not a readable xlsx workbook or archive."
        raise InputError(problem, mend="Download it again, or save it again as xlsx or CSV.") from error
    if len(data) > MOST_UNPACKED_MB * 2**20:
        raise too_large(f"{MOST_UNPACKED_MB} MB unpacked")
    return data


def sheets_of(data: bytes) -> list[Sheet]:
    """A workbook's visible sheets, or a text split by each separator that it might have."""
    if data.startswith(_XLS):
        return xls_sheets(data)
    if data.startswith(_ZIP):
        return xlsx_sheets(data)
    if data.startswith(b"%PDF"):
        raise _not_a_table("PDF")
    text, note = decode(data)
    for kind, opening in _NOT_TABLES.items():
        if re.match(opening, text[:1000], re.IGNORECASE):
            raise _not_a_table(kind)
    return [split(text, separator, note) for separator in ",;\t|" if separator in text[:100_000] + ","]


def split(text: str, separator: str, note: str = "") -> Sheet:
    reader = csv.reader(
        io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True, strict=True
    )
    sheet, number = Sheet([], separator=separator, note=note), 0
    while len(sheet.lines) + len(sheet.faults) <= MOST_ROWS:
        number += 1
        try:
            line = Line(number, [cell.strip() for cell in next(reader)])
        except StopIteration:
            return sheet
        except csv.Error:
            sheet.faults[number] = _MISPLACED_QUOTE
        else:
            if any(line.cells):
                sheet.lines.append(line)
    raise too_large(f"{MOST_ROWS} rows")


_MISPLACED_QUOTE = InputError(
    "A quotation mark is out of place.",
    mend='Close it at the end of the cell, and write a quote within a cell as "".',
)


def _not_a_table(kind: str) -> InputError:
    return InputError(f"This is {kind}, not a table.", mend="Download or save the data as CSV or xlsx.")


def _unpacked(data: bytes, most_bytes: int) -> bytes:
    if data.startswith(_GZIP):
        return gzip.GzipFile(fileobj=io.BytesIO(data)).read(most_bytes)
    if not data.startswith(_ZIP):
        return data
    archive = zipfile.ZipFile(io.BytesIO(data))
    names = archive.namelist()
    if "[Content_Types].xml" in names or "mimetype" in names:
        return data
    kinds = ([name for name in names if re.fullmatch(kind, name, re.IGNORECASE)] for kind in _PACKED_TABLES)
    tables = next(filter(None, kinds), [])
    if len(tables) != 1:
        raise InputError(f"The archive holds {len(tables)} tables.", mend="Unpack it, and name one file.")
    return archive.open(tables[0]).read(most_bytes)
