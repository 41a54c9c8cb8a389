"""How the heat flows of a solved case went, from its written fields and its log."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .blocks import Floats
from .build import WRITE_INTERVAL
from .channel import CONDUCTIVITY_W_MK, DENSITY_KG_M3, FOIL_M, HALF_HEIGHT_M, HALF_WIDTH_M, PIPE_X_M, Screen
from .foam_format import read_scalars
from .topology import Region, mesh_regions

LOG_FILE = "log"


@dataclass(frozen=True)
class History:
    """One value for each iteration whose fields were written."""

    cpu_s: Floats
    loss_w_m: Floats
    supply_w_m: Floats
    wall_w_m: Floats  # what enters the concrete from inside


def read_history(case: Path, screen: Screen | None, refine: float) -> History:
    regions = mesh_regions(screen, refine)
    log = (case / LOG_FILE).read_text(encoding="utf-8")
    cpu_s = np.array(re.findall(r"ExecutionTime = (\S+)", log), float)
    written = np.arange(WRITE_INTERVAL, len(cpu_s) + 1, WRITE_INTERVAL)

    def conducted_in(region: str, patch: str) -> Floats:
        return np.array([_conducted_in(case / str(step), regions[region], patch) for step in written])

    supply_w_m, return_w_m = (conducted_in(pipe, "fixed") for pipe in PIPE_X_M)
    wall_w_m = conducted_in("concrete", "to_gap" if "gap" in regions else "to_air")
    return History(cpu_s[written - 1], supply_w_m + return_w_m, supply_w_m, wall_w_m)


def air_through_screen(steps: list[Path], screen: Screen, refine: float) -> tuple[Floats, Floats]:
    """In m³/h for each metre: the net flow out of the top, and half of all that crosses either way."""
    air = mesh_regions(screen, refine)["air"]
    face = np.array([HALF_WIDTH_M, HALF_HEIGHT_M]) - screen.gap_m - FOIL_M
    inside = (np.abs(air.centres) < face).all(1).astype(int)
    owners, neighbours = air.inner_edges[:, :2].T
    kg_s = np.array([read_scalars(step / "air/phi", "to_screen")[0] for step in steps])
    outward = kg_s * (inside[owners] - inside[neighbours]) * 3600 / DENSITY_KG_M3
    return outward[:, air.centres[owners, 1] > 0].sum(1), np.abs(outward).sum(1) / 2


def _conducted_in(step: Path, region: Region, patch_name: str) -> float:
    cells_k, faces_k = read_scalars(step / region.name / "T", patch_name)
    patch = region.patches[patch_name]
    gradients = (faces_k - cells_k[patch.edges[:, 0]]) / patch.distances
    return CONDUCTIVITY_W_MK[region.name] * float(patch.lengths @ gradients)
