"""FEM solves of coil units in this process, kept in a folder so that a benchmark can be resumed."""

import io
import json
from contextlib import redirect_stdout
from dataclasses import asdict
from pathlib import Path

from heatmain.design.coil.case import Unit
from heatmain.design.coil.result import CoilResult
from heatmain.design.core.digest import digest
from heatmain.design.core.files import write_text


def solved(unit: Unit, folder: Path) -> CoilResult:
    case = folder / digest(unit)
    if not (case / "result.json").exists():
        from heatmain.workflow.jobs.coil import solve_case

        case.mkdir(parents=True, exist_ok=True)
        with redirect_stdout(io.StringIO()):
            result = solve_case(unit, case, folder / "meshes")
        write_text(case / "result.json", json.dumps(asdict(result)))
    return CoilResult(**json.loads((case / "result.json").read_text(encoding="utf-8")))
