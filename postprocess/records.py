"""A run's cases and what became of them, to and from its manifest."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from heatmain.postprocess.kinds import KINDS
from heatmain.postprocess.stored import FORMAT, case_folder, read_manifest, read_result


@dataclass(frozen=True, kw_only=True)
class StudyCase:
    """One case as a study asks for it."""

    kind: str
    id: str  # the digest of `case`
    case: Any  # resolved: a Channel or a coil Unit
    variant: str = ""
    swept: Mapping[str, Any] = field(default_factory=dict)  # the drawn and swept keys that apply to it
    typed: Mapping[str, Any] = field(default_factory=dict)  # the merged input, before any default
    draw: int | None = None  # which point of the sample, from 1
    checks: Mapping[str, str] = field(default_factory=dict)  # the ids of its error estimate's cases, by role

    @property
    def error_estimate(self) -> bool:
        return self.typed.get("numerics", {}).get("error_estimate", False)


@dataclass(frozen=True, kw_only=True)
class CaseRecord(StudyCase):
    """A case and what became of it. One that was solved only for another's sake has no variant."""

    folder: Path
    status: str = "pending"  # or converged, averaged, failed
    result: Any = None  # a ChannelResult or a CoilResult; None unless it was solved
    message: str = ""  # why it failed
    versions: Mapping[str, str] = field(default_factory=dict)
    bare: "CaseRecord | None" = None  # the same channel with no screen and no collector

    @property
    def screen_efficiency(self) -> float | None:
        """The share of the unscreened loss that the screen saves. It is defined only with no collector."""
        change = self.loss_change
        return None if change is None or self.case.collector else -change

    @property
    def loss_change(self) -> float | None:
        """The pipes' loss over that of the unscreened channel, less one."""
        if self.result is None or self.bare is None or self.bare.result is None:
            return None
        bare_w_m = self.bare.result.q_pipes_w_m
        return self.result.q_pipes_w_m / bare_w_m - 1 if abs(bare_w_m) > 1e-6 else None


@dataclass(frozen=True)
class Run:
    folder: Path
    name: str  # of the study
    study_text: str
    rows: tuple[CaseRecord, ...]  # what the study asked for, in its order
    records: Mapping[str, CaseRecord]  # every distinct case by id, with unscreened partners and error checks

    @property
    def kinds(self) -> list[str]:
        return list(dict.fromkeys(row.kind for row in self.rows))

    def cases(self, kind: str) -> list[CaseRecord]:
        """The rows of one kind's summary, failed ones among them."""
        return [row for row in self.rows if row.kind == kind]

    def solved(self, kind: str) -> list[CaseRecord]:
        """Each case with a result, once: the rows and their unscreened partners, but no error check."""
        rows = self.cases(kind)
        wanted = dict.fromkeys([row.id for row in rows] + [row.bare.id for row in rows if row.bare])
        return [self.records[name] for name in wanted if self.records[name].result is not None]

    def failed(self) -> list[CaseRecord]:
        """Each case that has no result, asked for or not."""
        return [record for record in self.records.values() if record.result is None]


def swept_keys(cases: Sequence[StudyCase]) -> list[str]:
    return list(dict.fromkeys(key for case in cases for key in case.swept))


def manifest_text(
    name: str,
    study_text: str,
    rows: Sequence[StudyCase],
    cases: Sequence[StudyCase],
    bare_ids: Mapping[str, str],
) -> str:
    """The content of run.json. `cases` are all that are solved, each once."""
    row_fields = ("id", "variant", "swept", "typed", "draw", "checks")
    manifest = {
        "format": FORMAT,
        "study": {"name": name, "text": study_text},
        "rows": [{key: getattr(row, key) for key in row_fields} for row in rows],
        "cases": {
            case.id: {"kind": case.kind, "bare": bare_ids.get(case.id), "input": asdict(case.case)}
            for case in cases
        },
    }
    return json.dumps(manifest, ensure_ascii=False)


def load_run(folder: Path | str) -> Run:
    """A run's folder as records, each with its case and its result in the units of their names.

    A case that is not solved yet has the status `pending`. Runs of earlier releases open too.
    """
    folder = Path(folder)
    manifest = read_manifest(folder)
    cases, rows = manifest["cases"], {row["id"]: row for row in reversed(manifest["rows"])}
    records: dict[str, CaseRecord] = {}
    for case_id in sorted(cases, key=lambda name: cases[name]["bare"] is not None):
        record = _load_case(folder, case_id, cases[case_id])
        records[case_id] = replace(record, bare=records.get(cases[case_id]["bare"]), **rows.get(case_id, {}))
    listed = tuple(replace(records[row["id"]], **row) for row in manifest["rows"])
    return Run(folder, manifest["study"]["name"], manifest["study"]["text"], listed, records)


def rebuild(stored_type: type, stored: Mapping[str, Any]) -> Any:
    """A case or a result from its stored fields."""
    return _adapter(stored_type).validate_python(stored)


_adapter: Any = cache(TypeAdapter)


def _load_case(run_folder: Path, case_id: str, entry: Mapping[str, Any]) -> CaseRecord:
    kind = KINDS[entry["kind"]]
    folder = case_folder(run_folder, kind.name, case_id)
    case = rebuild(kind.case_type, entry["input"])
    record = CaseRecord(kind=kind.name, id=case_id, case=case, folder=folder)
    stored = read_result(folder)
    if stored is None:
        return record
    result = rebuild(kind.result_type, stored["result"]) if stored["result"] else None
    return replace(
        record, status=stored["status"], result=result, message=stored["message"], versions=stored["versions"]
    )
