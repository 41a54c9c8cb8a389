"""Insulation as an inventory describes it: мінвата 60 мм, руберойд; ППУ-ПЕ; мати мінераловатні марки 75."""

import re
from functools import lru_cache
from typing import NamedTuple

from heatmain.design.core.errors import InputError
from heatmain.design.core.insulation import MATERIALS, NO_INSULATION, material_name
from heatmain.design.tables.words import meanings_in, plain

_THICKNESS = re.compile(
    r"(?:\b(?:δ|s|t|товщ\w*|толщ\w*)\.? ?=? ?)(\d+)(?: ?(?:мм|mm)\b|\W*$)|(?<![\d.,/-])(\d+) ?(?:мм|mm)\b"
)
# A cover adds next to no resistance, and the rest are words that go with any material.
_BESIDE = re.compile(
    r"\b(?:рубер[оі]\w*|(?:скло|стекло)(?:пласт|ткан)\w*|оцинк\w*|оц|п[еэ]|(?:hd)?pe|оболо[нч]\w*|мат[иы]|mats?"
    r"|прошивн\w*|(?:тепло)?[іи]золяц\w*|insulation|марк[аи]|м|grade|труб\w*|pipes?|[вузс]|in|with)\b"
)
_FAMILIES = {
    "mineral_wool": r"м[іи]н(?:ерал\w*)? ?ват\w*|mineral wool",
    "glass_fibre": r"(?:скло|стекло)(?:ват|волок)\w*",
    "polyurethane": r"п[іе]нопол[іи]уретан\w*",
    NO_INSULATION: r"^(?:без|without)$",
}


class Described(NamedTuple):
    material: str
    thickness_mm: float | None = None


@lru_cache(maxsize=4096)
def described_in(text: str) -> Described | None:
    """The material, and any thickness, if the text says nothing else that could matter."""
    if name := _named(text):
        return Described(name)
    text = text[:200].lower()
    thickness = _THICKNESS.search(text)
    words = " ".join(_BESIDE.sub(" ", plain(_THICKNESS.sub(" ", text, count=1))).split())
    for family, pattern in _FAMILIES.items():
        words = re.sub(pattern, family, words)
    name = _named(words)
    if name is None or (thickness and name not in MATERIALS):
        return None
    return Described(name, float(thickness[1] or thickness[2]) if thickness else None)


def names_insulation(text: str) -> bool:
    """Whether a heading or a remark is about insulation, and says which it is."""
    return "insulation" in meanings_in(text[:200]) and described_in(text) is not None


def _named(text: str) -> str | None:
    try:
        return material_name(text)
    except InputError:
        return None
