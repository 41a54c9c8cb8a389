"""The process that fresh_process.py times: python -m solve_one KIND CASE.json FIGURES.json"""

import json
import re
import sys
from importlib import import_module
from pathlib import Path
from typing import get_type_hints

from pydantic import TypeAdapter


def peak_mb() -> float:
    """Not getrusage's figure, which starts from the peak of the parent process."""
    status = Path("/proc/self/status").read_text(encoding="utf-8")
    return int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0]) * 1024 / 1e6


def main(kind: str, case_file: Path, figures_file: Path) -> None:
    import_module(f"heatmain.geometry.{kind}")  # or gmsh's import would count as meshing
    solve_case = import_module(f"heatmain.workflow.jobs.{kind}").solve_case
    case = TypeAdapter(get_type_hints(solve_case)["case"]).validate_json(case_file.read_bytes())
    imports_mb = peak_mb()
    result = solve_case(case, case_file.parent, case_file.parent / "meshes")
    figures = {
        "loss_w_m": result.q_pipes_w_m if kind == "channel" else result.q_heating_w + result.q_hot_water_w,
        "averaged": result.status == "averaged",
        "balance_error": result.balance_error,
        "unknowns": result.unknowns,
        "cpu_s": result.cpu_s,
        "imports_mb": imports_mb,
        "peak_mb": peak_mb(),
    }
    figures_file.write_text(json.dumps(figures), encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1], *map(Path, sys.argv[2:]))
