"""An inventory that has a row for each pipe, as one that has a row for each section."""

import math
import re
from collections import defaultdict
from typing import Any, NamedTuple

from heatmain.design.network.columns import PIPE
from heatmain.design.network.sizes import dn_of
from heatmain.design.tables.faults import some_rows
from heatmain.design.tables.read import Row, Table
from heatmain.design.tables.units import squash

_ROLE_IN_NAME = re.compile(
    r"(?<![^\W_])(?:(?:пода[вчю]|зворот|обрат)[^\W_]*(?: труб\w*)?|(?:supply|return)(?: pipe| line)?)"
    r"(?![^\W_])|\([tт][12]\)",
    re.IGNORECASE,
)
# Any name may end in these, so they count only in a table that is mostly of such rows.
_ROLE_AT_END = re.compile(
    r"(?<=[ _(,/.-])(?:[tт][1-4]|[srfпзо]|под|прям\w*|обр|звор|flow|feed|гв[пс]|dhw|цирк\w*)\.?\)?$",
    re.IGNORECASE,
)
_BETWEEN_ENDS = re.compile(r"[-–—→>]")
_HYPHEN_IN_END = re.compile(r"(?<=[^\W\d])-(?=\d)")  # ТК-1 is one end
_OF_ONE_PIPE = (
    *("dn", "steel_od_mm", "insulation_od_mm", "insulation_thickness_mm"),
    *("insulation", "insulation_conductivity_w_mk", "condition", "condition_factor"),
)
_GUESTS = {"supply": ("return", "hot_water", "circulation"), "pair": ("hot_water", "circulation")}
_SAME_LENGTH, _LIKE_LENGTH = 0.02, 0.1
_LEAST_TWINS = 2
_MAP_THE_WORD = 'say what its word means, as in --column "WORD=return" or --column "WORD=supply"'
_LEAST_UNLIKE_TWINS = 3


class PipeRow(NamedTuple):
    """`role` is pair, supply, return, hot_water, circulation or steam."""

    row: Row
    name: str
    role: str


def pipe_rows(table: Table) -> list[PipeRow]:
    """Each row's role, from its own columns, from its group's heading, or from its name."""
    pipes: list[PipeRow] = []
    for row, (bare_name, role_in_name) in zip(table.rows, _roles_in_names(table.rows), strict=True):
        name, roles = row["section"] or "", {*(row["pipe"] or ()), *(row["service"] or ())}
        if role_in_name:
            name, roles = bare_name, roles | {role_in_name}
        for heading in row.groups:
            if not roles & {"heating", "hot_water"} and not re.search(r"\d", heading):
                roles.update(PIPE.named_in(heading))
        role = _role(roles) if roles else "pair"
        if not name and role not in ("pair", "supply") and pipes:  # only a section's first pipe is named
            name = pipes[-1].name
        pipes.append(PipeRow(row, name, role))
    return pipes


def sections_of(table: Table, pipes: list[PipeRow]) -> list[Row]:
    """Each return, hot-water and circulation pipe joined to the supply or pair of the same name."""
    sections = [pipe.row for pipe in pipes]
    if all(pipe.role == "pair" for pipe in pipes):
        _refuse_unmarked_twins(table, sections)
        return sections
    routes = _routes(pipes)
    for pipe in pipes:
        pipe.row.values["section"] = pipe.name or None
        if pipe.role == "supply":
            pipe.row.values["pipes"] = 1
    remarks = _join_all(table, pipes, routes)
    _refuse_unmarked_returns(table, pipes, routes)
    if alone := [row.number for row, _, role in pipes if role == "supply" and row["pipes"] == 1]:
        remarks["Taken as a single pipe, as no return has its name"] = alone
    for remark, numbers in remarks.items():
        table.note(f"{remark}: {some_rows(numbers)}.")
    return [pipe.row for pipe in pipes if pipe.role in _GUESTS]


def _join_all(table: Table, pipes: list[PipeRow], routes: list[str]) -> dict[str, list[int]]:
    """Join each pipe to the first section of its route that lacks one. Gives the rows' numbers by remark."""
    hosts: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for pipe, route in reversed(list(zip(pipes, routes, strict=True))):
        for guest in _GUESTS.get(pipe.role, ()):
            hosts[route, guest].append(pipe.row)
    remarks: dict[str, list[int]] = {}
    for pipe, route in zip(pipes, routes, strict=True):
        if pipe.role in _GUESTS:
            continue
        if waiting := hosts.get((route, pipe.role)):
            remark = _join(table, waiting.pop(), pipe)
        elif pipe.role != "return":
            remark = "Left out, as steam, or as hot water with no heating pipes of the same name"
        elif table.faults:  # its supply may be among the bad rows
            continue
        else:
            mend = "Give both pipes of a section the same name."
            table.faults.append(table.error(pipe.row, "This return pipe has no supply.", mend=mend))
            continue
        remarks.setdefault(remark, []).append(pipe.row.number)
    return remarks


def _route(name: str) -> str:
    """The same from either end, since a return may be named in the way that its water runs."""
    ends = _BETWEEN_ENDS.split(_HYPHEN_IN_END.sub("", name))
    return "-".join(sorted(filter(None, map(squash, ends))))


def _routes(pipes: list[PipeRow]) -> list[str]:
    """What the pipes of one section share. A return with a name of its own goes by its ends or its place."""
    routes = [_route(pipe.name) for pipe in pipes]
    known = set(zip(routes, (pipe.role for pipe in pipes), strict=True))
    lone = {n for n, pipe in enumerate(pipes) if pipe.role == "supply" and (routes[n], "return") not in known}
    by_ends = {_ends(pipes[index].row): index for index in lone}
    for index, (row, _, role) in enumerate(pipes):
        if role == "return" and (routes[index], "supply") not in known:
            supply = by_ends.get(_ends(row)) if _ends(row) else index - 1
            if supply in lone and _is_as_long(row, pipes[supply].row):
                routes[index] = routes[supply]
    return routes


def _ends(row: Row) -> frozenset[str]:
    return frozenset(filter(None, (row["from_node"], row["to_node"])))


def _is_as_long(one: Row, other: Row) -> bool:
    return bool(abs(one["length_m"] - other["length_m"]) <= _SAME_LENGTH * other["length_m"])


def _roles_in_names(rows: list[Row]) -> list[tuple[str, str]]:
    """Each name without the word for its pipe, and that role, where another row names the other pipe.

    In a table that is mostly of such rows, a pipe with no partner keeps its role too.
    """
    names = [row["section"] or "" for row in rows]
    by_word = [_role_in_name(name, _ROLE_IN_NAME) for name in names]
    by_any = [
        one if one[1] else _role_in_name(name, _ROLE_AT_END) for one, name in zip(by_word, names, strict=True)
    ]
    if 2 * sum(_have_pairs(rows, by_any, _LIKE_LENGTH)) > len(rows):
        return by_any
    paired = _have_pairs(rows, by_word, math.inf)
    return [
        (name, role if is_paired else "") for (name, role), is_paired in zip(by_word, paired, strict=True)
    ]


def _have_pairs(rows: list[Row], marked: list[tuple[str, str]], most_share: float) -> list[bool]:
    """Whether each row's route has a supply and a return, whose lengths differ by no more than this share."""
    routes = [_route(name) if role else "" for name, role in marked]
    lengths_m: dict[tuple[str, str], float] = defaultdict(float)
    for row, route, (_, role) in zip(rows, routes, marked, strict=True):
        lengths_m[route, role] += row["length_m"] or row["single_pipe_length_m"] or 1.0

    def has_pair(route: str) -> bool:
        shorter_m, longer_m = sorted(lengths_m[route, role] for role in ("supply", "return"))
        return shorter_m > 0 and longer_m / shorter_m - 1 <= most_share

    return [bool(role) and has_pair(route) for route, (_, role) in zip(routes, marked, strict=True)]


def _role_in_name(name: str, mark: re.Pattern[str]) -> tuple[str, str]:
    found = mark.search(name)
    if not found:
        return name, ""
    rest = re.sub(r"\(\s*\)", "", name[: found.start()] + name[found.end() :])
    role = "supply" if found[0].lower().strip(".)") == "f" else next(iter(PIPE.named_in(found[0])), "")
    return rest.strip(" ,-–—:_(/"), role


def _role(roles: set[str]) -> str:
    if "steam" in roles:
        return "steam"
    if roles & {"hot_water", "circulation"} and "heating" not in roles:
        is_back = roles & {"circulation", "return"} and "supply" not in roles
        return "circulation" if is_back else "hot_water"
    one = roles & {"supply", "return"}
    return one.pop() if len(one) == 1 else "pair"


def _join(table: Table, section: Row, pipe: PipeRow) -> str:
    """Add the pipe to the section, and say how it was done."""
    values, own = section.values, pipe.row.values
    if own["laying"] not in (None, values["laying"]):
        problem = f"It is laid otherwise than the first pipe of its section, in row {section.number}."
        table.faults.append(table.error(pipe.row, problem, key="laying", mend="Correct one of them."))
    is_as_long = _is_as_long(pipe.row, section)
    if pipe.role != "return":
        values[f"{pipe.role}_dn"] = dn_of(own)
        if pipe.role == "hot_water" and (back := _back_dn(own)):  # as in 108/76 or 2Ду80
            values["circulation_dn"] = values["circulation_dn"] or back
        remark = "Joined to the heating pipes of the same name"
        return remark if is_as_long else f"{remark}, and taken to be as long"
    values |= {"pipes": 2, "length_m": (values["length_m"] + own["length_m"]) / 2}
    remark = "A return pipe is joined to its supply, as one section"
    if not is_as_long:
        remark += " of their mean length"
    if any(own[key] not in (None, values[key]) for key in _OF_ONE_PIPE):
        values |= {f"return_{key}": own[key] for key in _OF_ONE_PIPE}
        remark += ", and keeps its own size and insulation"
    return remark


def _back_dn(values: dict[str, Any]) -> int | None:
    """The second pipe of a row that describes two."""
    own = {key: values.get(f"return_{key}") for key in ("dn", "steel_od_mm")}
    if any(own.values()):
        return dn_of(own)
    return dn_of(values) if values["pipes"] == 2 or values["return_diameter_mm"] else None


def _refuse_unmarked_returns(table: Table, pipes: list[PipeRow], routes: list[str]) -> None:
    placed = [(pipe, route) for pipe, route in zip(pipes, routes, strict=True) if route]
    lone = {route: pipe.row for pipe, route in placed if pipe.role == "supply" and pipe.row["pipes"] == 1}
    for (row, _, role), route in placed:
        if role == "pair" and route in lone and _is_as_long(row, lone[route]):
            problem = f"It may be the return of row {lone[route].number}, but does not say so."
            mend = f"If it is, write return, or {_MAP_THE_WORD}. If it is a pair, give it another name."
            table.faults.append(table.error(row, problem, mend=mend))


def _refuse_unmarked_twins(table: Table, pairs: list[Row]) -> None:
    if len(pairs) < 2 * _LEAST_TWINS or any(row["pipes"] for row in pairs):
        return
    lengths_m, by_route = [row["length_m"] for row in pairs], defaultdict(list)
    for row in pairs:
        by_route[_route(row["section"] or "")].append(row)
    twins = [rows[1] for route, rows in by_route.items() if route and len(rows) == 2 and _is_as_long(*rows)]
    if "section" in table.headings and len(twins) >= _LEAST_TWINS and 4 * len(twins) > len(pairs):
        tell = (
            _MAP_THE_WORD
            if "pipe" in table.headings
            else 'name the column that says which: --column "HEADING=pipe"'
        )
        mend = (
            f"If each row is one pipe, {tell}. "
            f'If each is a pair, add --column "{table.headings["section"]}=ignore".'
        )
        which = "Every section is" if 2 * len(twins) == len(pairs) else "Most sections are"
        table.faults.append(table.error(twins[0], f"{which} listed twice.", mend=mend))
    elif lengths_m[::2] == lengths_m[1::2] and len(set(lengths_m)) >= _LEAST_UNLIKE_TWINS:
        table.note(
            "Warning: every length occurs twice, and each row is taken as a pair of pipes. If it is one "
            'pipe, the loss is doubled: name the column that says which, with --column "HEADING=pipe".'
        )
