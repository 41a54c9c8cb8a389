"""Streams side by side that exchange heat, solved exactly for constant coefficients."""

from collections.abc import Sequence

import numpy as np

from heatmain.design.core.units import Floats


def outlets_c(rates_w_k: Floats, inlets_c: Floats, stretches: Sequence[Floats]) -> Floats:
    """A stream of negative heat-capacity rate runs backward. Each stretch is a symmetric matrix of k F."""
    from scipy.linalg import expm

    backward, count = rates_w_k < 0, len(rates_w_k)
    steps = []
    for kf in stretches:
        slopes = (kf - np.diag(kf.sum(axis=1))) / rates_w_k[:, None]
        # Short steps keep the growing solutions of a counterflow from drowning the decaying ones.
        pieces = min(1 + int(np.abs(slopes).max() / 4), 200)
        steps += [expm(slopes / pieces)] * pieces
    size = count * (len(steps) + 1)
    matrix, known = np.eye(size), np.zeros(size)
    for number, step in enumerate(steps):
        at = count * number
        matrix[at + count : at + 2 * count, at : at + count] = -step
    matrix[:count] = np.eye(size)[np.arange(count) + backward * (size - count)]
    known[:count] = inlets_c
    solved = np.linalg.solve(matrix, known)
    return np.where(backward, solved[:count], solved[-count:])
