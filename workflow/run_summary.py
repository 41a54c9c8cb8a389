"""What a run says when it ends: a short table, the failures and the report's path."""

from typing import Any

from heatmain.design.channel.validity import shallow_cover_warning
from heatmain.postprocess.kinds import KINDS
from heatmain.postprocess.records import CaseRecord, Run, swept_keys
from heatmain.postprocess.stored import LOG_FILE, REPORT_FILE, SUMMARY_FILE
from heatmain.postprocess.summary import describe, summary_rows
from heatmain.workflow.cli.output import format_table, say

MOST_ROWS = 30
FIRST_ROWS = 10  # of a longer table
MOST_KEYS = 4
MOST_FAILURES = 10


def show_closing(run: Run) -> int:
    """Gives the run's exit status."""
    for kind in run.kinds:
        rows = _short_rows(run, kind)
        shown = rows if len(rows) <= MOST_ROWS else rows[:FIRST_ROWS]
        print(f"\n{kind.capitalize()}\n{format_table(shown, 200)}")
        if len(shown) < len(rows):
            print(f"... and {len(rows) - len(shown)} more cases")
        for warning in list(dict.fromkeys(_warnings(run, kind)))[:MOST_FAILURES]:
            say(f"Warning: {warning}")
    failed = run.failed()
    print(f"\n{len(failed)} of {len(run.records)} cases have no result:" if failed else "")
    _show_failures(failed)
    files = [*(("Table", f"{kind}/{SUMMARY_FILE}") for kind in run.kinds), ("Report", REPORT_FILE)]
    for title, name in files:
        if (run.folder / name).exists():
            print(f"{title}: {run.folder / name}")
    return 1 if failed else 0


def show_unfinished(run: Run) -> int:
    """For a run that was asked for a part of the study. Gives its exit status."""
    failed = [case for case in run.failed() if case.status == "failed"]
    print(f"{len(run.records) - len(run.failed())} of the study's {len(run.records)} cases have a result.")
    _show_failures(failed)
    return 1 if failed else 0


def _show_failures(failed: list[CaseRecord]) -> None:
    for case in failed[:MOST_FAILURES]:
        say(f"{case.kind} {describe(case)}: {case.message or 'It is not solved yet.'}")
        print(f"  {case.folder / LOG_FILE}")


def _short_rows(run: Run, kind: str) -> list[dict[str, Any]]:
    rows, keys = summary_rows(run, kind), swept_keys(run.cases(kind))
    names = ["variant", *(keys if len(keys) <= MOST_KEYS else ["case"]), *KINDS[kind].headline]
    if any(row["status"] != "converged" for row in rows):
        names.append("status")
    shown = [name for name in names if any(row[name] for row in rows)]
    return [{name: row[name] for name in shown} for row in rows]


def _warnings(run: Run, kind: str) -> list[str]:
    if kind == "channel":
        return list(filter(None, (shallow_cover_warning(record.case) for record in run.cases(kind))))
    return [text for case in run.cases(kind) for text in getattr(case.result, "warnings", ())]
