"""How large a case will be, judged without meshing it. The rules are fitted, to about a factor of two."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from heatmain.design.channel import layout as channel_layout
from heatmain.design.coil import layout as coil_layout

MAX_UNKNOWNS = 3_000_000
LARGE_UNKNOWNS = 200_000


@dataclass(frozen=True)
class Size:
    mesh: Hashable  # equal for cases that share a mesh
    unknowns: int

    @property
    def seconds(self) -> float:
        return 3 * (self.unknowns / 10_000) ** 1.2

    @property
    def memory_mb(self) -> int:
        """With room for the processes round the solver's."""
        return 700 + self.unknowns // 130


def size_of(kind: str, case: Any) -> Size:
    layout, unknowns = _ESTIMATES[kind](case)
    return Size(layout, round(unknowns * case.numerics.mesh_refinement**2))


def _channel(case: Any) -> tuple[Hashable, float]:
    layout = channel_layout.lay_out(case)
    unknowns = 3000 + 2000 * layout.duct.perimeter
    unknowns += 1500 * len(layout.tubes) * max(1, math.sqrt(case.duct.width_mm * case.duct.height_mm) / 1000)
    unknowns += 2000 * max(0, len(layout.pipes) - 2)
    for screen in filter(None, (case.screen, case.inner_screen)):
        unknowns += 10_000 if screen.place == "frame" else 5000
    unknowns += 1200 * sum(share > 0 for sheet in layout.sheets for share in sheet.open_shares)
    return layout, unknowns


def _coil(case: Any) -> tuple[Hashable, float]:
    return coil_layout.lay_out(case), 1400 * (case.heating.turns + case.hot_water.turns)


_ESTIMATES = {"channel": _channel, "coil": _coil}
