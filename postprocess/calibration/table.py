"""Solved cases as one CSV table that stands alone: a row has a case's study keys and its FEM results."""

import csv
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import MISSING, asdict, fields, replace
from functools import reduce
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from heatmain.design.core.digest import digest
from heatmain.design.core.errors import InputError
from heatmain.design.core.key_schema import validate
from heatmain.design.tables.write import unguard_text, write_csv
from heatmain.postprocess.kinds import KINDS
from heatmain.postprocess.records import CaseRecord, rebuild

FORMAT = 1
GROUPS = ("format", "kind", "case", "input", "result", "versions")
RESULT_DIGITS = 6
VERSIONS = ("dolfinx-solver-real", "gmsh", "solver_source")
# An empty cell leaves a key to its default, which for these is not nothing.
_NOT_BY_DEFAULT = ("input.return_pipe.wrap", "input.tank")
_MEND = "Give a run's folder, or a table that `heatmain calibrate --table` wrote."


def write_table(path: Path, records: Sequence[CaseRecord]) -> None:
    rows = [dict(_cells(_stored(record))) for record in records]
    names = sorted(
        {name: None for row in rows for name in row}, key=lambda name: GROUPS.index(name.split(".")[0])
    )
    write_csv(path, [{name: row.get(name) for name in names} for row in rows])


def _stored(record: CaseRecord) -> dict[str, Any]:
    result = json.loads(json.dumps(asdict(record.result)), parse_float=_rounded)
    versions = {name: record.versions[name] for name in VERSIONS if name in record.versions}
    return dict(
        zip(GROUPS, (FORMAT, record.kind, record.id, asdict(record.case), result, versions), strict=True)
    )


def read_table(path: Path) -> list[CaseRecord]:
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file, restval=""))
    except (OSError, UnicodeDecodeError, csv.Error) as error:
        why = error.strerror if isinstance(error, OSError) else "it is not CSV in UTF-8"
        raise InputError(f"It can't be read: {why}.", file=str(path), mend=_MEND) from None
    if rows and str(next(iter(rows[0]))).startswith("format;"):
        mend = "Save it with commas between the cells and decimal points, or give the table as first written."
        raise InputError("Its cells are parted by semicolons.", file=str(path), mend=mend)
    if rows and "format" not in rows[0]:
        raise InputError("It is not a table of solved cases.", file=str(path), mend=_MEND)
    records = {}
    for line, row in enumerate(rows, 2):
        if not any(row.values()):  # a spreadsheet leaves such lines where rows were cleared
            continue
        try:
            record = _record(row, path.parent)
        except InputError as error:
            raise InputError(
                f"Line {line}: {error.problem}", file=str(path), key=error.key, mend=error.mend
            ) from None
        records[record.id] = record
    partners = (KINDS[one.kind].bare(one.case) for one in records.values())
    return [
        replace(one, bare=bare and records.get(digest(bare)))
        for one, bare in zip(records.values(), partners, strict=True)
    ]


def _rounded(text: str) -> float:
    return float(f"{float(text):.{RESULT_DIGITS}g}")


def _cells(group: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Under dotted names. A list is JSON."""
    for name, value in group.items():
        if isinstance(value, dict):
            yield from _cells(value, f"{prefix}{name}.")
        elif isinstance(value, list | tuple | bool) or (value is None and prefix + name in _NOT_BY_DEFAULT):
            yield prefix + name, json.dumps(value, separators=(",", ":"))
        elif value is not None:
            yield prefix + name, value


def _record(row: Mapping[str, str], folder: Path) -> CaseRecord:
    if row.get("format") != str(FORMAT) or row.get("kind") not in KINDS or None in row:
        raise InputError(f"It is not a row of solved cases in format {FORMAT}.", key="format", mend=_MEND)
    kind, groups = KINDS[row["kind"]], _groups(row)
    case = kind.resolve(validate(kind.keys, groups.get("input", {})))
    if row.get("case") not in (None, "", digest(case)):
        mend = "Restore the input cell that was changed or lost. For a new case, leave this cell empty."
        raise InputError("The inputs are not those of the case that was solved.", key="case", mend=mend)
    empty = {field.name: None for field in fields(kind.result_type) if field.default is MISSING}
    try:
        result = rebuild(kind.result_type, empty | groups.get("result", {}))
    except ValidationError as error:
        key = f"result.{error.errors()[0]['loc'][0]}"
        raise InputError("It is missing, or not a number.", key=key, mend=_MEND) from None
    versions = {name: row[f"versions.{name}"] for name in groups.get("versions", {})}
    return CaseRecord(
        kind=kind.name,
        id=digest(case),
        case=case,
        folder=folder,
        status=result.status,
        result=result,
        versions=versions,
    )


def _groups(row: Mapping[str, str]) -> dict[str, Any]:
    groups: dict[str, Any] = {}
    for name, text in row.items():
        if value := unguard_text(text):
            with suppress(ValueError):
                value = json.loads(value, parse_constant=lambda _: None)
            *parents, last = name.split(".")
            reduce(lambda group, parent: group.setdefault(parent, {}), parents, groups)[last] = value
    return groups
