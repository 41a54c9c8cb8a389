"""Developed laminar flow in a curved pipe, from the table that heatmain.solvers.coil.curved_pipe computes.

Past the table's end both figures grow with the root of the Dean number, as boundary-layer theory has it.
"""

import json
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from heatmain.design.core.units import Floats, Indices

_TABLE = json.loads(Path(__file__).with_name("curved_pipe.json").read_text(encoding="utf-8"))
_DEAN, _PRANDTL, _FRICTION, _NUSSELT = (
    np.log(_TABLE[key]) for key in ("dean", "prandtl", "friction_ratio", "nusselt")
)


def friction_ratio(dean: ArrayLike) -> Floats:
    """Against a straight pipe at the same flow. De = Re sqrt(d/D)."""
    log_dean = np.log(np.maximum(dean, 1e-9))
    return np.exp(np.interp(log_dean, _DEAN, _FRICTION) + np.maximum(log_dean - _DEAN[-1], 0) / 2)


def nusselt(dean: ArrayLike, prandtl: ArrayLike) -> Floats:
    """For a wall at one temperature round the pipe, heated evenly along it; Pr from 0.7 to 14."""
    log_dean = np.log(np.maximum(dean, 1e-9))
    row, along_dean = _bracket(log_dean, _DEAN)
    column, along_prandtl = _bracket(np.log(prandtl), _PRANDTL)
    low, high = (
        np.exp(_NUSSELT[row, at] + along_dean * (_NUSSELT[row + 1, at] - _NUSSELT[row, at]))
        for at in (column, column + 1)
    )
    return (low + along_prandtl * (high - low)) * np.exp(np.maximum(log_dean - _DEAN[-1], 0) / 2)


def _bracket(values: Floats, grid: Floats) -> tuple[Indices, Floats]:
    """The grid's interval that holds each value, and how far along it the value lies."""
    index = np.interp(values, grid, np.arange(len(grid)))
    below = np.fmin(index, len(grid) - 2).astype(int)
    return below, index - below
