"""What the words at the start of a row say of it: that it is a total, a part of one, a group or a remark."""

import re
from typing import NamedTuple

from heatmain.design.tables.cells import is_numeric, text_of
from heatmain.design.tables.sheets import Line, RawCell
from heatmain.design.tables.words import plain

_TOTAL = r"(?:grand |sub ?)totals?|разом|[ву]сього|підсум(?:ок|ки)|загалом|итого?|всего|подытог|сумм?арно|σ"
_MAY_BE_TOTAL = (
    r"totals?|overall|sum|сумм?а|(?P<mean>mean|average|середн[єяій]+|средн[еяий]+)"
    r"|по (?:котельн|цтп|т[еэ]ц|підприємств|предприят|(?:м[іи]кро)?район|квартал|міст[уі]|город)\w*"
    r"|(?:whole|entire) (?:network|system)|all (?:sections|pipes|buildings)"
)
_EXTREME = re.compile(r"^(?:max|min)(?:imum)?$|^(?:макс|м[іи]н)(?:[іи]мум)?$")
_SURE_TOTAL = re.compile(rf"\b(?:{_TOTAL})\b|^(?:totals?|sum) (?:for|of|by|in|on)\b|. totals?$")
_LIKE_TOTAL = re.compile(rf"(?:{_TOTAL}|{_MAY_BE_TOTAL})\b ?(?P<more>.*)")
_OF_WHICH = re.compile(
    r"\b(?:[ув] ?т ?ч|[ув] тому? числ[іе]|(?:з|із|из) них|зокрема|of which|thereof|incl|including)\b"
    r"|^(?:довідково|справочно|for reference|memo)\b"
    r"|^(?:за|по|by) (?:д[іи]аметр|тип|вид|спос[іо]б|матер[іи]ал|diameter|size|type|laying|material)\D*$"
)
_GROUP = re.compile(
    r"^по |\b(?:котельн|цтп|т[еэ]ц|квартал|район|м[іи]крорайон|маг[іи]страл|груп|житлові|жилые|населен|бюджет"
    r"|інші|прочие|boiler|district|group|zone|area|residential|estate|quarter\b|substation)"
)
_FROM_TO = re.compile(r"[-–—] ?[^\W\d]|\b(?:до|to)\b")  # Boiler house - TK1 is a section
_REMARK = re.compile(
    r"^\*|___|\b(?:примітк|примечан|notes?\b|джерело|source:|[іи]нженер|директор|начальник|виконавець"
    r"|исполнитель|склав|составил|signed|engineer\b)",
    re.IGNORECASE,
)
_SIZE = re.compile(r"(?:d|д|ø|ф|dn|ду|dy|дн|д[іи]аметр\w*|diameter)? ?\d+(?: ?мм| ?mm)?")
_LABEL_CELLS = 3
_LONGEST_LABEL_WORDS = 8


class Label(NamedTuple):
    is_total: bool = False  # whatever its numbers are
    is_like_total: bool = False  # as "Total Energies" is, and "Total" alone
    is_alone: bool = False  # nothing follows the word for a total
    is_mean: bool = False
    is_extreme: bool = False  # the greatest or the least of a column
    is_part: bool = False  # it begins with "of which"
    has_parts: bool = False  # it says so anywhere
    is_group: bool = False
    is_own_name: bool = False  # it has words, and they say none of this

    @property
    def names_a_total(self) -> bool:
        return self.is_total or self.is_alone


_NO_LABEL, _OWN_NAME = Label(), Label(is_own_name=True)
_ANY_MARK = re.compile("|".join(f"(?:{one.pattern})" for one in (_SURE_TOTAL, _EXTREME, _OF_WHICH, _GROUP)))


def label_of(line: Line, name: int | None) -> Label:
    """From the words up to the row's name, which is at this position. A remark stands further on."""
    is_named = name is not None and line.cell(name) != ""
    texts = _label_texts(line, name)
    words = list(map(plain, texts))
    like = next(filter(None, map(_LIKE_TOTAL.fullmatch, words)), None)
    if not like and not any(map(_ANY_MARK.search, words)):
        return _OWN_NAME if is_named else _NO_LABEL
    label = Label(
        is_total=any(map(_SURE_TOTAL.search, words)),
        is_like_total=like is not None,
        is_alone=like is not None and not like["more"],
        is_mean=like is not None and bool(like["mean"]),
        is_extreme=bool(_EXTREME.search(words[-1 if is_named else 0])),
        is_part=any(map(_OF_WHICH.match, words)),
        has_parts=any(map(_OF_WHICH.search, words)),
        is_group=bool(_GROUP.search(words[-1])) and not _FROM_TO.search(texts[-1]),
    )
    return label if any(label) or not is_named else _OWN_NAME


def _label_texts(line: Line, name: int | None) -> list[str]:
    def texts_in(cells: list[RawCell]) -> list[str]:
        return [cell[:200] for cell in cells if cell and isinstance(cell, str) and not is_numeric(cell)]

    if name is not None and line.cell(name) != "":
        return texts_in(line.cells[: name + 1])[-_LABEL_CELLS:]
    texts = texts_in(line.cells)[:_LABEL_CELLS]
    if name is None:  # a sentence further on describes the row, as a weather station's remarks do
        return [text for text in texts if text.count(" ") < _LONGEST_LABEL_WORDS or text == line.filled[0]]
    return texts


def is_remark(line: Line) -> bool:
    filled = line.filled
    if len(filled) == 1 and str(filled[0]).startswith(("# ", "```")):
        return True
    return not any(map(is_numeric, filled)) and any(
        _REMARK.search(text_of(cell)[:200]) for cell in filled[:2]
    )


def counts_columns(line: Line) -> bool:
    """Whether this is the row 1, 2, 3... that official forms put under their header."""
    filled = line.filled
    return len(filled) > 2 and all(text_of(cell) == str(i) for i, cell in enumerate(filled, 1))


def names_a_size(name: str) -> bool:
    return bool(_SIZE.fullmatch(plain(name[:60])))


def first_words(line: Line) -> str:
    return text_of(next((cell for cell in line.filled if not is_numeric(cell)), line.filled[0]))[:40]
