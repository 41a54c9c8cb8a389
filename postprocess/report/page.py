"""report.html: a run's answers, and all that is needed to judge them, in one file."""

from collections.abc import Callable, Collection, Iterator, Sequence
from pathlib import Path

from heatmain.design.core.coefficients import CoefficientFile, read_coefficients
from heatmain.design.core.errors import InputError
from heatmain.postprocess.pictures.store import Pictures, draw
from heatmain.postprocess.records import Run, load_run
from heatmain.postprocess.report import alerts, gallery, methods
from heatmain.postprocess.report.blocks import Alert, Block, Chapter, Heading, Text, write_page
from heatmain.postprocess.report.calibration import calibration_section
from heatmain.postprocess.report.cases import CaseSet, Entry, case_set
from heatmain.postprocess.report.channel_answers import channel_answers
from heatmain.postprocess.report.coil_answers import coil_answers
from heatmain.postprocess.report.coil_gallery import side_by_side
from heatmain.postprocess.report.collector import collector_section
from heatmain.postprocess.report.labels import count, listing
from heatmain.postprocess.report.provenance import assumptions, provenance
from heatmain.postprocess.report.tables import case_table, error_estimates
from heatmain.postprocess.report.trends import trends
from heatmain.postprocess.stored import COEFFICIENTS_FILE, REPORT_FILE

TITLES = {"channel": "Channel", "coil": "Coil exchanger"}
_ANSWERS = {"channel": channel_answers, "coil": coil_answers}
_ALERTS = {"channel": alerts.channel_alerts, "coil": alerts.coil_alerts}


def write_report(run_dir: Path, also_pictured: Collection[str] = ()) -> Path:
    """Write a run's report. `also_pictured` names cases to add to the report's own selection."""
    run = load_run(run_dir)
    _check_pictured(run, also_pictured)
    sets = [case_set(run, kind) for kind in run.kinds]
    pictured, pictures = _draw(run, sets, also_pictured)
    own = _own_coefficients(run)
    estimates = {cases.kind: methods.estimates(cases, getattr(own, cases.kind)) for cases in sets}

    def one_dimensional(cases: CaseSet) -> list[Block]:
        fitted = getattr(own, cases.kind)
        return [
            *methods.beside(estimates[cases.kind]),
            *(calibration_section(cases.kind, fitted) if fitted else []),
        ]

    charts = _section("Charts", sets, _charts)
    collector = _section("Collector", [cases for cases in sets if cases.kind == "channel"], collector_section)
    beside = _section("FEM beside 1-D", sets, one_dimensional)
    warnings = [alert for cases in sets for alert in _warnings(cases, estimates[cases.kind])]
    if pictures.failure:
        warnings.append(Alert("Pictures are missing.", f"The numbers are not affected. {pictures.failure}"))
    sections = [
        Chapter(
            "Answers", [*_caution(run), *(block for cases in sets for block in _ANSWERS[cases.kind](cases))]
        ),
        Chapter("Warnings", warnings or [Text("None: every case converged, and none needs caution.")]),
        charts,
        collector,
        _section("Pictures", sets, lambda cases: gallery.gallery(cases, pictured[cases.kind], pictures)),
        beside,
        _section("Error estimates", sets, error_estimates),
        _section("Cases", sets, case_table),
        Chapter("Assumptions and limits", assumptions(sets)),
        Chapter("Provenance", provenance(run)),
    ]
    sizes = listing([count(len(cases.entries), f"{cases.kind} case") for cases in sets])
    write_page(
        run.folder / REPORT_FILE, run.name, f"A heatmain study of {sizes}, by finite elements.", sections
    )
    return run.folder / REPORT_FILE


def draw_pictures(run_dir: Path) -> None:
    """Draw the report's own selection ahead of it."""
    run = load_run(run_dir)
    _draw(run, [case_set(run, kind) for kind in run.kinds], ())


def _draw(
    run: Run, sets: Sequence[CaseSet], also_pictured: Collection[str]
) -> tuple[dict[str, list[Entry]], Pictures]:
    pictured = {cases.kind: gallery.selection(cases, also_pictured) for cases in sets}
    scenes = {name: one for kind in pictured for name, one in gallery.scenes(kind, pictured[kind]).items()}
    return pictured, draw(scenes, run.folder)


def _check_pictured(run: Run, wanted: Collection[str]) -> None:
    for name in set(wanted) - {row.id for row in run.rows if row.result is not None}:
        mend = "Take a name from the column `case` of summary.csv."
        raise InputError(f"It has no solved case {name!r}.", file=str(run.folder), mend=mend)


def _own_coefficients(run: Run) -> CoefficientFile:
    path = run.folder / COEFFICIENTS_FILE
    return read_coefficients(path) if path.exists() else CoefficientFile()


def _section(title: str, sets: Sequence[CaseSet], make: Callable[[CaseSet], list[Block]]) -> Chapter:
    blocks: list[Block] = []
    for cases in sets:
        if made := make(cases):
            blocks += [Heading(TITLES[cases.kind]), *made] if len(sets) > 1 else made
    return Chapter(title, blocks)


def _charts(cases: CaseSet) -> list[Block]:
    return [*(side_by_side(cases) if cases.kind == "coil" else []), *trends(cases)]


def _caution(run: Run) -> Iterator[Alert]:
    if failed := run.failed():
        yield Alert(
            f"{count(len(failed), 'case')} failed.", "These answers rest on the others; see the warnings."
        )


def _warnings(cases: CaseSet, estimates: methods.Estimates) -> list[Alert]:
    return [*alerts.solver_alerts(cases), *_ALERTS[cases.kind](cases), *methods.range_alerts(estimates)]
