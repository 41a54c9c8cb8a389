"""Warnings of many rows, as a few sentences."""

from collections.abc import Sequence

_MOST_WARNINGS, _MOST_NAMES = 8, 3


def grouped_warnings(names: Sequence[str], warnings: Sequence[Sequence[str]]) -> list[str]:
    """A line for each distinct warning, with the rows it concerns. A long list is cut short."""
    concerned: dict[str, list[str]] = {}
    for name, texts in zip(names, warnings, strict=True):
        for text in filter(None, texts):
            concerned.setdefault(text, []).append(name)
    lines = [f"Warning, {_first_names(rows)}: {text}" for text, rows in concerned.items()]
    if (cut := len(lines) - _MOST_WARNINGS) > 0:
        lines[_MOST_WARNINGS:] = [f"{cut} more warnings stand in the warnings column of --csv."]
    return lines


def _first_names(names: Sequence[str]) -> str:
    first, rest = ", ".join(names[:_MOST_NAMES]), len(names) - _MOST_NAMES
    return f"{first} and {rest} more" if rest > 0 else first
