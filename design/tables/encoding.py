"""Bytes to text: UTF-8, UTF-16 or Windows-1251, and a refusal for anything else."""

import codecs
import re

from heatmain.design.core.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CYRILLIC = "а-яіїєґёА-ЯІЇЄҐЁ"
_FOREIGN = re.compile(rf"[^\x00-\x7f{_CYRILLIC}\xa0\xad№°«»„“”‘’–—…·•±§µ€]")
_WORD = re.compile(rf"[A-Za-z{_CYRILLIC}]*[{_CYRILLIC}][A-Za-z{_CYRILLIC}]*")
# What another code page turns into: Latin letters with no Cyrillic twin, or capitals in mid-word.
_GARBLED = re.compile(r"[bdfghj-nq-wzDFGJLNQRSUVWYZ]|[A-Za-z]{3}|[а-яіїєґё](?!Вт|Па|Дж)[А-ЯІЇЄҐЁ]")


def decode(data: bytes) -> tuple[str, str]:
    """The text, and a note if its encoding had to be inferred."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        return _cleaned(data.decode(marked or "utf-8")), ""
    except UnicodeDecodeError as error:
        text = data.decode("cp1251", "replace")
        if not marked and _reads_as_cyrillic(text):
            return _cleaned(text), "Read as Windows-1251."
        row = data.count(b"\n", 0, error.start) + 1
        problem = "The text is not UTF-8, UTF-16 or Windows-1251."
        raise InputError(problem, key=f"row {row}", mend="Save the table as CSV UTF-8 or xlsx.") from error


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if abs(even - odd) * 10 <= len(data):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _reads_as_cyrillic(text: str) -> bool:
    words = _WORD.findall(text[:100_000])
    return not _FOREIGN.search(text) and 2 * sum(bool(_GARBLED.search(word)) for word in words) <= len(words)


def _cleaned(text: str) -> str:
    return re.sub("[\x00\x1a\ufeff\u200b]", "", text)
