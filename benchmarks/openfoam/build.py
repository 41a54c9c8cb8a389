"""Writes a whole case, and prints the CPU seconds that this took after the imports.

From benchmarks/: python -m openfoam.build FOLDER --iterations N [--screen] [--refine FACTOR]
For a screen with openings, in mm: --openings top=20,bottom=all [--gap 8]
"""

import argparse
import math
import time
from pathlib import Path

from .channel import FLUIDS, GAP_M, GRAVITY_M_S2, Screen
from .fields import write_fields
from .foam_format import write
from .materials import write_material
from .numerics import write_numerics
from .poly_mesh import write_mesh
from .radiation import write_radiation
from .topology import mesh_regions

SOLVER = "chtMultiRegionSimpleFoam"
WRITE_INTERVAL = 10


def build(case: Path, screen: Screen | None, refine: float, iterations: int) -> None:
    case.mkdir(parents=True)
    regions = mesh_regions(screen, refine)
    for name, region in regions.items():
        write_mesh(case, region)
        write_fields(case, region)
        write_radiation(case, region)
        write_material(case, name)
        write_numerics(case, name, refine)
    fluids = " ".join(name for name in regions if name in FLUIDS)
    solids = " ".join(name for name in regions if name not in FLUIDS)
    write(case / "constant/regionProperties", {"regions": f"(fluid ({fluids}) solid ({solids}))"})
    gravity = {"dimensions": "[0 1 -2 0 0 0 0]", "value": f"(0 {-GRAVITY_M_S2} 0)"}
    write(case / "constant/g", gravity, "uniformDimensionedVectorField")
    _write_controls(case / "system", iterations)


def _write_controls(folder: Path, iterations: int) -> None:
    terms = ("ddt", "grad", "div", "laplacian", "interpolation", "snGrad")
    write(folder / "fvSchemes", {f"{term}Schemes": {} for term in terms})
    write(folder / "fvSolution", {})
    controls = {
        "application": SOLVER,
        "startFrom": "startTime",
        "startTime": 0,
        "stopAt": "endTime",
        "endTime": iterations,
        "deltaT": 1,
        "writeControl": "timeStep",
        "writeInterval": WRITE_INTERVAL,
        "writeFormat": "binary",
        "writePrecision": 12,
        "runTimeModifiable": "false",
    }
    write(folder / "controlDict", controls)


def openings(text: str) -> dict[str, float]:
    widths_m = {}
    for side, width in (each.split("=") for each in text.split(",")):
        if side not in ("top", "bottom") or not (width == "all" or 2 <= float(width) <= 60):
            raise ValueError(text)
        widths_m[f"{side}_m"] = math.inf if width == "all" else float(width) / 1000
    return widths_m


def parse_options(description: str) -> argparse.Namespace:
    """Its `screen` is a Screen or None."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=Path, help="must not exist yet")
    parser.add_argument("--iterations", type=int, required=True)
    parser.add_argument("--screen", action="store_true")
    parser.add_argument("--openings", type=openings, help="of top and bottom: 2 to 60 mm, or all")
    parser.add_argument("--gap", type=float, help="4 to 40 mm")
    parser.add_argument("--refine", type=float, default=1.0, help="multiplies the cells in each direction")
    options = parser.parse_args()
    if options.gap is not None and not (options.openings and 4 <= options.gap <= 40):
        parser.error("--gap must be 4 to 40 mm, and needs --openings: a closed gap's air is taken as still")
    screen = Screen(options.gap / 1000 if options.gap else GAP_M, **options.openings or {})
    options.screen = screen if options.screen or screen.is_open else None
    return options


def main() -> None:
    options = parse_options(__doc__)
    started_s = time.process_time()
    build(options.folder, options.screen, options.refine, options.iterations)
    print(time.process_time() - started_s)


if __name__ == "__main__":
    main()
