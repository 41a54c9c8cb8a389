"""The files of a run's folder. It imports little, since every solving job needs it."""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from heatmain.design.core.errors import InputError
from heatmain.design.core.files import write_text

FORMAT = 1
KIND_NAMES = ("channel", "coil")  # each has a folder; kinds.py tells what they are
MANIFEST_FILE = "run.json"
RESULT_FILE = "result.json"
INPUT_FILE = "input.yaml"
MESH_FILE = "mesh.msh"
LOG_FILE = "log.txt"
SUMMARY_FILE = "summary.csv"
COEFFICIENTS_FILE = "coefficients.json"
REPORT_FILE = "report.html"
PICTURES_DRAWN = "pictures/.drawn"
# What a run makes from its results, the last first.
DERIVED_FILES = (
    REPORT_FILE,
    PICTURES_DRAWN,
    COEFFICIENTS_FILE,
    *(f"{kind}/{SUMMARY_FILE}" for kind in KIND_NAMES),
)


def case_folder(run_folder: Path, kind: str, case_id: str) -> Path:
    return run_folder / kind / "cases" / case_id


def write_result(
    folder: Path,
    kind: str,
    resolved_input: Mapping[str, Any],
    versions: Mapping[str, str],
    *,
    result: Mapping[str, Any] | None = None,
    message: str = "",
) -> None:
    """Store a case's result or, with none, the message that says why it failed."""
    stored = {
        "format": FORMAT,
        "kind": kind,
        "status": result["status"] if result else "failed",
        "message": message,
        "result": result,
        "input": resolved_input,
        "versions": versions,
    }
    text = json.dumps(stored, indent=1, ensure_ascii=False, allow_nan=False)
    write_text(folder / RESULT_FILE, text + "\n")


def read_result(folder: Path) -> dict[str, Any] | None:
    """The content of a case's result.json, or None if it has no whole one."""
    try:
        return _read_stored(folder / RESULT_FILE)
    except (FileNotFoundError, json.JSONDecodeError, UnicodeDecodeError):
        return None


def read_manifest(folder: Path) -> dict[str, Any]:
    try:
        return _read_stored(folder / MANIFEST_FILE)
    except (FileNotFoundError, NotADirectoryError):
        problem = f"This is not a run's folder: it has no {MANIFEST_FILE}."
        raise InputError(problem, file=str(folder), mend="Give the folder that a run wrote.") from None
    except (json.JSONDecodeError, UnicodeDecodeError):
        mend = "Run the study again: it solves only what is missing."
        raise InputError("It is damaged.", file=str(folder / MANIFEST_FILE), mend=mend) from None


def check_readable(path: Path) -> None:
    """Refuse a file that another program or a newer heatmain wrote. A damaged one may be replaced."""
    with suppress(json.JSONDecodeError, UnicodeDecodeError):
        _read_stored(path)


def _read_stored(path: Path) -> dict[str, Any]:
    stored = json.loads(path.read_text(encoding="utf-8"))
    if not isinstance(stored, dict) or not isinstance(stored.get("format"), int):
        raise InputError("heatmain did not write this.", file=str(path), mend="Choose another folder.")
    if stored["format"] > FORMAT:
        problem = f"It is in format {stored['format']}, and this heatmain reads up to {FORMAT}."
        raise InputError(problem, file=str(path), mend="Install a newer heatmain.")
    return stored
