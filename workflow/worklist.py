"""What a study needs solved: its cases, their unscreened partners and their error checks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from heatmain.design.core.digest import digest
from heatmain.design.core.errors import InputError
from heatmain.postprocess.kinds import KINDS
from heatmain.postprocess.records import StudyCase, manifest_text
from heatmain.postprocess.stored import case_folder, read_result
from heatmain.postprocess.summary import describe
from heatmain.postprocess.uncertainty import check_cases
from heatmain.workflow.fingerprint import solver_code
from heatmain.workflow.jobs.code_guard import Code
from heatmain.workflow.jobs.mesh_store import mesh_levels
from heatmain.workflow.jobs.order import Order
from heatmain.workflow.size import LARGE_UNKNOWNS, MAX_UNKNOWNS, Size, size_of
from heatmain.workflow.study import Study

MAX_SOLVES = 50_000


@dataclass(frozen=True)
class Worklist:
    study: Study
    rows: Sequence[StudyCase]  # the study's, with the ids of their error checks
    cases: Mapping[str, StudyCase]  # all that must be solved, by id
    bare_ids: Mapping[str, str]
    sizes: Mapping[str, Size]
    labels: Mapping[str, str]

    @cached_property
    def manifest(self) -> str:
        cases = list(self.cases.values())
        return manifest_text(self.study.name, self.study.text, self.rows, cases, self.bare_ids)

    @cached_property
    def code(self) -> dict[str, Code]:
        """Today's solver, for each kind of case."""
        return {kind: solver_code(kind) for kind in self.study.kinds}

    def large_ids(self) -> list[str]:
        return [name for name, size in self.sizes.items() if size.unknowns > LARGE_UNKNOWNS]

    def orders(self, run_folder: Path) -> dict[str, Order]:
        """For each case, what its job must know, and whether the folder has its result already."""
        made_by = {kind: code.versions for kind, code in self.code.items()}
        stores = {kind: Path(kind, "meshes", made_by[kind]["solver_source"]) for kind in made_by}
        meshes = cache(lambda kind, layout: [str(path) for path in mesh_levels(layout, stores[kind])])
        return {
            name: Order(
                kind=one.kind,
                id=name,
                label=self.labels[name],
                input=one.case,
                bare_id=self.bare_ids[name] if getattr(one.case, "needs_bare_loss", False) else None,
                mesh_store=str(stores[one.kind]),
                meshes=meshes(one.kind, self.sizes[name].mesh),
                seconds=self.sizes[name].seconds,
                memory_mb=self.sizes[name].memory_mb,
                solved_before=_stands(case_folder(run_folder, one.kind, name), made_by[one.kind]),
                cases_in_study=len(self.cases),
            )
            for name, one in self.cases.items()
        }


def _stands(folder: Path, made_by: Mapping[str, str]) -> bool:
    """Whether the case has a result from today's solver. One that failed is tried again."""
    stored = read_result(folder) or {}
    return bool(stored.get("result")) and stored["versions"].get("solver_source") == made_by["solver_source"]


def make_worklist(study: Study) -> Worklist:
    """Add the unscreened partners and the error checks. Raises InputError past the limits on size."""
    cases: dict[str, StudyCase] = {}
    labels: dict[str, str] = {}

    def add(kind: str, case: Any, label: str, case_id: str = "") -> str:
        case_id = case_id or digest(case)
        cases.setdefault(case_id, StudyCase(kind=kind, id=case_id, case=case))
        labels.setdefault(case_id, label)
        _check_count(study, len(cases))
        return case_id

    for row in study.rows:
        add(row.kind, row.case, describe(row), row.id)
    rows = []
    for row in study.rows:
        checks = check_cases(row.case) if row.error_estimate else {}
        ids = {role: add(row.kind, case, f"{labels[row.id]} ({role})") for role, case in checks.items()}
        rows.append(replace(row, checks=ids))
    bare_ids = {
        one.id: add(one.kind, bare, f"{labels[one.id]} (its unscreened partner)")
        for one in list(cases.values())
        if (bare := KINDS[one.kind].bare(one.case))
    }
    sizes = {name: size_of(one.kind, one.case) for name, one in cases.items()}
    for row in rows:
        _check_mesh(study, row, max(sizes[name].unknowns for name in (row.id, *row.checks.values())))
    return Worklist(study, rows, cases, bare_ids, sizes, labels)


def _check_count(study: Study, count: int) -> None:
    if count > MAX_SOLVES:
        problem = f"With unscreened partners and error checks it is over the limit of {MAX_SOLVES:,} solves."
        raise InputError(problem, file=study.file, mend="Ask for an error estimate on fewer cases.")


def _check_mesh(study: Study, row: StudyCase, unknowns: int) -> None:
    if unknowns > MAX_UNKNOWNS:
        mesh = "The finest mesh of the error estimate" if row.checks else "The mesh"
        raise InputError(
            f"{mesh} would have about {unknowns:,} unknowns, and the limit is {MAX_UNKNOWNS:,}.",
            file=study.file,
            key=f"{row.kind}: numerics.mesh_refinement",
            mend=f"Lower it, or model something smaller. (In the case: {describe(row)}.)",
        )
