"""Builds and solves a case, and prints the means over the last third of its iterations, with their ranges.

From benchmarks/: python -m openfoam.solve FOLDER --iterations N --openings top=20,bottom=20 [--gap 8]
"""

import os
import subprocess

from .build import SOLVER, WRITE_INTERVAL, build, parse_options
from .history import LOG_FILE, air_through_screen, read_history


def main() -> None:
    options = parse_options(__doc__)
    case, screen, refine = options.folder, options.screen, options.refine
    build(case, screen, refine, options.iterations)
    environment = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ}
    with (case / LOG_FILE).open("wb") as log:
        subprocess.run([SOLVER, "-case", case], stdout=log, env=environment, check=True)
    history = read_history(case, screen, refine)
    figures = {
        "Supply, W/m": history.supply_w_m,
        "Return, W/m": history.loss_w_m - history.supply_w_m,
        "Both, W/m": history.loss_w_m,
        "Wall's heat less the loss, %": 100 * (history.wall_w_m / history.loss_w_m - 1),
    }
    if screen and screen.is_open:
        steps = [case / str(step) for step in range(WRITE_INTERVAL, options.iterations + 1, WRITE_INTERVAL)]
        names = "Net air out of the top, m³/(h m)", "Air through the screen, m³/(h m)"
        figures |= zip(names, air_through_screen(steps, screen, refine), strict=True)
    for name, values in figures.items():
        last = values[len(values) * 2 // 3 :]
        print(f"{name}: {last.mean():.2f} ({last.min():.2f} to {last.max():.2f})")


if __name__ == "__main__":
    main()
