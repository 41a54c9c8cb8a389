"""The columns of an inventory, with their headings and values in English, Ukrainian and Russian."""

import re
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from heatmain.design.core.errors import InputError
from heatmain.design.core.insulation import MATERIALS, NO_INSULATION
from heatmain.design.network.condition import CONDITIONS
from heatmain.design.network.materials import names_insulation
from heatmain.design.network.sizes import DiameterKind, SizeColumn
from heatmain.design.tables.cells import text_of
from heatmain.design.tables.columns import Choice, Column, Name, Notation, Number, Text, Unsupported
from heatmain.design.tables.sheets import RawCell
from heatmain.design.tables.times import time_of
from heatmain.design.tables.words import plain

_PIPE = "pipe section route size supply heating pair"  # words that may go with any quantity of a pipe
_MOST_LENGTH_M = 1e6
_NOT_A_CHANNEL = re.compile(
    r"\b(not?|non|не|поза|вне|without|outside)( in| a| the| [ву])* (channel|duct|канал)"
)
_YES_NO = (
    ("no", r"no?|false|0|ні|нет|не \w+|not \w+"),
    ("yes", r"y(es)?|true|1|x|х|так|да|planned|заплановано|запланировано"),
)
_IN_SERVICE = (
    r"active|existing|working|operating|operational|in (service|use|operation)|[ув] (роботі|работе)"
    r"|(діюч|діє|действ|працю|работа|робоч|рабоч|існуюч|существ)\w*|([ув] )?[еэ]ксплуат\w*"
)
_OUT_OF_SERVICE = (
    rf"(not|non|no longer|не) ?({_IN_SERVICE}|used|використ\w*|использ\w*)|out of (service|use|operation)"
    r"|abandon\w*|disused|decommission\w*|dismantled|demolished|disconnected|mothballed|retired|inactive"
    r"|^(removed|unused)$|демонт(ован|ирован)\w*|(за)?консерв(ован|ирован|аці|аци)\w*|списан\w*"
    r"|л[іи]кв[іи]д\w*|відключен\w*|отключ[её]н\w*|заглушен\w*|бездейств\w*|в[иы]веден\w*( и?з \w+)?"
)
# Not "No" or "Number", which head the rows' own numbers.
_QUANTITY = re.compile(r"(qty|quantity|count|pcs|шт|кільк\w*|кол(ичество| во)?|к ст[ьі])( (pcs|шт|од|ед))?")


@dataclass(frozen=True)
class _Laying(Choice):
    def settle(self, text: str, named: list[str]) -> Any:
        if named == ["underground"]:
            mend = f'Say which, with --column "{text[:200]}=channel" or --column "{text[:200]}=buried".'
            raise InputError(f"{text[:60]!r} may be in a channel or buried.", mend=mend)
        if _NOT_A_CHANNEL.search(plain(text[:200])):
            named = [value for value in named if value != "channel"]
        return super().settle(text, [value for value in named if value != "underground"])


@dataclass(frozen=True)
class _Roles(Choice):
    """What the pipe of a row carries. Other words, such as a main's name, say nothing of that."""

    def settle(self, text: str, named: list[str]) -> Any:
        return frozenset(named)


@dataclass(frozen=True)
class _Material(Text):
    def is_all_of(self, text: str) -> bool:
        return (bool(self.cell_hint) and names_insulation(text)) or super().is_all_of(text)

    def read(self, cell: RawCell, notation: Notation) -> Any:
        if re.fullmatch(r"[\d.,]+ ?(mm|мм)?", text := text_of(cell)):
            mend = (
                'If it is the thickness, add --column "HEADING=insulation_thickness_mm,mm"; '
                f'if it is a code, say what it stands for, as in --column "{text[:20]}=mineral_wool".'
            )
            raise InputError(f"{text[:20]} is a number, not a material.", mend=mend)
        return text


@dataclass(frozen=True)
class _YesNo(Choice):
    def read(self, cell: RawCell, notation: Notation) -> Any:
        return cell == "+" or super().read(cell, notation) == "yes"


@dataclass(frozen=True)
class _InService(_YesNo):
    def doubt_in(self, heading: str, texts: list[str]) -> str:
        for text in texts:
            if len(text) < 60 and re.search(rf"\b(?:{_OUT_OF_SERVICE})\b", plain(text)):
                return f"it says {text!r}, so it may tell which sections to leave out"
        return ""


@dataclass(frozen=True)
class _Year(Column):
    """The last year that the cell names, as in 1974, 1974/2005, 1985 р. or a date."""

    def read(self, cell: RawCell, notation: Notation) -> Any:
        if isinstance(cell, datetime) or re.fullmatch(r"\d{5}", text_of(cell)):
            return time_of(cell).year
        years = re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", text_of(cell))
        if not years and re.search(r"[1-9]", text_of(cell)):
            raise InputError(f"{text_of(cell)[:40]!r} is not a year.", mend="Write all four digits.")
        return max(map(int, years), default=None)


@dataclass(frozen=True)
class _Count(Number):
    """A number of pipes, or a word such as двотрубна."""

    def read(self, cell: RawCell, notation: Notation) -> Any:
        words = {
            1: "одно|single|one|1",
            2: "дво|двух|two|twin|2",
            3: "три|трьох|тр[её]х|three|3",
            4: "чотир|четыр|four|4",
        }
        for count, word in words.items():
            if re.fullmatch(rf"({word})\D*(труб|pipe)\w*", text_of(cell).lower()):
                return count
        return super().read(cell, notation)

    def doubt_in(self, heading: str, texts: list[str]) -> str:
        """A quantity of 1 throughout, or of 2 throughout, is what a pair in each row would have."""
        counts = sorted({re.sub(r"[.,]0+$", "", text) for text in texts})
        if not _QUANTITY.fullmatch(plain(heading)) or counts in ([], ["1"], ["2"]):
            return ""
        return f"it holds {', '.join(count[:20] for count in counts[:5])}, so it may be the number of pipes"


def _listed(text: str) -> tuple[str, ...]:
    return tuple(filter(None, text.split("|")))


def _optional(names: str = "", phrases: str = "", hints: str = "") -> dict[str, Any]:
    lists = {"names": _listed(names), "phrases": _listed(phrases), "hints": _listed(hints)}
    return lists | {"required": False, "shared": True}


def _size(key: str, kind: DiameterKind, names: str, phrases: str, hints: str = "") -> SizeColumn:
    return SizeColumn(key, "mm", kind, at_most=3000, dash=0.0, **_optional(names, phrases, hints))


def _length(key: str, phrases: str, **more: Any) -> Number:
    return Number(key, "m", at_most=_MOST_LENGTH_M, **_optional("", phrases) | more)


LAYING = _Laying(
    "laying",
    values=("channel", "buried", "air", "indoor"),
    choices=(
        ("buried", r"бе[зс] ?канал\w*|б ?к|(direct(ly)? )?buried|direct burial|ductless|channel+ess"),
        ("air", r"на[дз]+емн\w*|надз|повітр\w*|воздуш\w*|воздух\w*|[еэ]стакад\w*|на (\w+ )?опорах|відкрит\w*"
                r"|открыт\w*|(open )?air|aerial|above ?ground|overground|overhead|outdoors?"),
        ("indoor", r"(тех)?п[іо]двал\w*|(тех)?підпілл\w*|(тех)?подполь\w*|приміщен\w*|помещени\w*"
                   r"|[ув] будівлі|в здании|indoors?|basement|cellar|in building|room"),
        ("channel", r"канал\w*|кан|непрох[іо]дн\w*|лот[ко]\w*|channel|duct|culvert"),
        ("underground", r"п[іо]дземн\w*|п[іо]дз|under ?ground"),
    ),
    **_optional(
        "Прокладка",
        "laying; type pipe section route channel",
        "laying type|overhead|buried|basement|underground",
    ),
)  # fmt: skip
_ROLES = (
    ("hot_water", r"гв[пс]?|гаряч\w*|горяч\w*|dhw|hot water|[tт] ?3"),
    ("circulation", r"цирк\w*|(re)?circulation|[tт] ?4"),
    ("steam", r"пара?|паров\w*|паропров\w*|конденсат\w*|steam|condensate"),
    ("heating", r"опал\w*|отопл\w*|heating"),
    ("supply", r"пода[вчю]\w*|под|прям\w*|supply|supp?|flow|feed|vorlauf|[tт] ?1|^[пs]$"),
    ("return", r"зворот\w*|звор|обрат\w*|обр|return|ret|rücklauf|[tт] ?2|^[зоr]$"),
)
PIPE = _Roles(
    "pipe",
    choices=_ROLES,
    values=tuple(dict(_ROLES)),
    **_optional("S/R|F/R|П/З|П/О", "pipe; type name|supply return; pipe type", "supply return pipe"),
)
SERVICE = _Roles(
    "service",
    choices=_ROLES,
    values=tuple(dict(_ROLES)),
    **_optional("Система|system", "purpose; pipe type section|type water"),
)

SIZES = (
    _size(
        "steel_od_mm",
        "outer",
        "steel diameter|outer diameter|Зовнішній діаметр|Зовнішній діаметр труби|Dз",
        f"outer; diameter wall thickness {_PIPE}",
    ),
    _size("dn", "nominal", "Ду|2Ду|2Dy|2DN|Умовний діаметр", f"nominal; diameter {_PIPE}"),
    _size(
        "diameter_mm",
        "",
        "Діаметр труби|size|Типорозмір|Типоразмер|2D",
        f"diameter; wall thickness {_PIPE}|pipe size; supply",
    ),
    _size("inner_diameter_mm", "inner", "", f"inner diameter; {_PIPE}|inner; pipe supply"),
)
_WORD_OF_LAYING = {"channel": "in_channel", "buried": "buried", "air": "overhead", "indoor": "basement"}
LENGTHS_BY_LAYING = {
    laying: _length(
        f"{laying}_length_m",
        f"length {meaning}; underground laying type {_PIPE}",
        hints=(f"length {meaning}", *(["length underground"] if laying in ("channel", "buried") else [])),
        at_least=0,
        instead_of="length_m",
        adds_up=True,
    )
    for laying, meaning in _WORD_OF_LAYING.items()
}
_ANY_SIZE = "diameter nominal outer inner pipe size"

COLUMNS: tuple[Column, ...] = (
    Name(
        "section",
        **_optional(
            "name|Ділянка|Назва|Назва ділянки|Найменування ділянки|Наименование участка",
            "section; name count pipe route|name; pipe route|route|section start end; name",
        ),
    ),
    Text("from_node", **_optional("", "start; name section node")),
    Text("to_node", **_optional("", "end; name section node")),
    Number(
        "length_m",
        "m",
        names=("Довжина", "Довжина ділянки", "Протяжність"),
        phrases=(f"length; {_PIPE} channel",),
        hints=("length",),
        above=0,
        at_most=_MOST_LENGTH_M,
        adds_up=True,
        shared=True,
    ),
    _length("single_pipe_length_m", f"length single; {_PIPE}", above=0, adds_up=True, instead_of="length_m"),
    _length("return_length_m", "length return; pipe section", at_least=0, dash=0.0),
    *LENGTHS_BY_LAYING.values(),
    *SIZES,
    _size(
        "return_diameter_mm",
        "",
        "return_dn|return_steel_od_mm",
        f"return diameter; {_ANY_SIZE}|return nominal; pipe|return outer; pipe",
    ),
    Number("wall_mm", "mm", above=0, at_most=50, **_optional("", "wall; thickness pipe supply")),
    _Count(
        "pipes", whole=True, **_optional("pipe count|Кількість труб", "count pipe; section", "count pipe")
    ),
    PIPE,
    SERVICE,
    LAYING,
    Number(
        "insulation_thickness_mm",
        "mm",
        at_least=0,
        **_optional("δіз|δиз|δins", f"thickness insulation; {_PIPE}", "insulation|thickness"),
    ),
    Number(
        "insulation_od_mm",
        "mm",
        **_optional(
            "insulation diameter|casing diameter|Діаметр ізоляції|Діаметр оболонки",
            f"insulation diameter; outer casing {_PIPE}|casing diameter; outer {_PIPE}|casing outer",
            "insulation diameter|casing diameter|casing size",
        ),
    ),
    _Material(
        "insulation",
        values=(NO_INSULATION, *MATERIALS),
        **_optional("", "insulation; material type pipe supply", "insulation material|insulation type"),
        cell_hint="insulation",
    ),
    Number(
        "insulation_conductivity_w_mk",
        "W/(m K)",
        **_optional(
            "Теплопровідність ізоляції",
            "conductivity insulation; factor material supply pipe",
            "conductivity",
        ),
    ),
    Number(
        "return_insulation_thickness_mm",
        "mm",
        at_least=0,
        **_optional("", "return thickness insulation; pipe section heating", "return insulation"),
    ),
    Number(
        "return_insulation_od_mm",
        "mm",
        **_optional("", "return insulation diameter; outer casing pipe|return casing diameter; outer pipe"),
    ),
    _Material(
        "return_insulation",
        values=(NO_INSULATION, *MATERIALS),
        **_optional("", "return insulation; material type pipe", "return insulation"),
    ),
    Number(
        "return_insulation_conductivity_w_mk",
        "W/(m K)",
        **_optional("", "return conductivity insulation; factor material pipe"),
    ),
    Number("return_condition_factor", **_optional("", "return condition factor; insulation pipe")),
    Text("return_condition", values=tuple(CONDITIONS), **_optional("", "return condition insulation; pipe")),
    Number(
        "condition_factor",
        **_optional(
            "", "condition factor; insulation supply pipe", "factor insulation|factor wear|factor condition"
        ),
    ),
    Text(
        "condition",
        values=tuple(CONDITIONS),
        **_optional("", "condition insulation; supply pipe", "condition insulation|wear insulation"),
        cell_hint="wear",
    ),
    Number("emissivity", at_least=0.01, at_most=1, **_optional("Ступінь чорноти|Степень черноты")),
    Number(  # its symbol H reads as a height
        "axis_depth_m",
        "m",
        **_optional(
            "depth|Глибина|Глибина осі|Глибина закладання|Глибина залягання",
            f"depth; axis laying channel mean {_PIPE}|depth end axis; laying channel mean {_PIPE}"
            f"|depth height; axis laying mean {_PIPE}|depth height end axis; laying mean {_PIPE}",
            "depth|cover",
        ),
    ),
    Number(
        "spacing_mm",
        "mm",
        **_optional(
            "Відстань між осями|Відстань між осями труб|Расстояние между осями|Расстояние между осями труб",
            "spacing; axis pipe",
            "spacing",
        ),
    ),
    Number(
        "duct_width_mm",
        "mm",
        **_optional("channel width|Ширина каналу", "channel width; inner size", "width|channel size"),
    ),
    Number(
        "duct_height_mm",
        "mm",
        **_optional("channel height|Висота каналу", "channel height; inner size", "height|channel type"),
    ),
    Number(
        "soil_conductivity_w_mk",
        "W/(m K)",
        **_optional(
            "Теплопровідність ґрунту", "conductivity soil; factor", "soil type|soil wear|soil conductivity"
        ),
    ),
    Number(
        "soil_c",
        "°C",
        **_optional("soil temperature|Температура ґрунту", "temperature soil; mean", "soil temperature"),
    ),
    Number("soil_heat_capacity_mj_m3k", "MJ/(m3 K)", **_optional("Теплоємність ґрунту|Теплоемкость грунта")),
    Number(
        "wind_m_s", "m/s", at_least=0, at_most=40, **_optional("wind speed|Швидкість вітру|Скорость ветра")
    ),
    Number(
        "indoor_c",
        "°C",
        at_least=-10,
        at_most=45,
        **_optional(
            "room temperature|Температура приміщення|Температура помещения", "", "temperature basement"
        ),
    ),
    _size(
        "hot_water_dn",
        "",
        "",
        f"hot_water diameter; {_ANY_SIZE} supply|hot_water nominal; pipe supply|hot_water outer; pipe supply",
        "hot_water",
    ),
    _size(
        "circulation_dn",
        "",
        "",
        f"circulation diameter; {_ANY_SIZE} hot_water|circulation nominal; pipe hot_water"
        f"|hot_water return diameter; {_ANY_SIZE}|hot_water return nominal; pipe",
        "circulation",
    ),
    Number("hot_water_c", "°C", **_optional("", "temperature hot_water; supply")),
    Number("circulation_c", "°C", **_optional("", "temperature circulation; hot_water")),
    _Year(
        "year",
        **_optional("", "year; laying built start pipe section|date built; pipe section|date laying|built"),
    ),
    _YesNo(
        "being_opened",
        choices=_YES_NO,
        values=("yes", "no"),
        **_optional(
            "Розкриття|Розкопка|Буде розкрито|Розкривається|Вскрытие|Раскопка|Будет вскрыт|Вскрывается"
        ),
    ),
    Number(
        "heat_demand_kw",
        "kW",
        at_least=0,
        **_optional("Потреба в теплі|Потреба у теплі|Попит на тепло|Потребность в тепле|Спрос на тепло"),
    ),
    _YesNo(
        "heating_only",
        choices=_YES_NO,
        values=("yes", "no"),
        **_optional("Лише опалення|Тільки опалення|Только отопление"),
    ),
    _InService(
        "in_service",
        choices=(("no", f"{_OUT_OF_SERVICE}|no|false|0|ні|нет"), ("yes", f"{_IN_SERVICE}|yes|true|1|так|да")),
        values=("yes", "no"),
        **_optional(),
    ),
    Unsupported(
        "the water's temperature",
        advice="Give one curve for the whole network with --curve.",
        **_optional(hints="curve|temperature water|temperature supply|temperature return"),
    ),
)
