"""Computed against measured, for the checks of `heatmain validate` that have a measurement."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.ticker import LogLocator, NullFormatter

from heatmain.postprocess.charts import COLOURS, GUIDE, MARKERS, chart, save

type Series = Mapping[str, Sequence[tuple[float, float]]]  # (measured, computed) pairs by label

PANEL_IN = 4.4


def plot_measurements(panels: Mapping[str, Series], band: float, target: Path) -> None:
    """A panel for each title, with the line of agreement and a relative `band` round it."""
    with chart(PANEL_IN * len(panels), PANEL_IN) as figure:
        for index, (title, series) in enumerate(panels.items(), 1):
            axes = figure.add_subplot(1, len(panels), index, xscale="log", yscale="log")
            values = np.concatenate(list(series.values()))
            ends = np.array([values.min() / 1.25, values.max() * 1.25])
            axes.fill_between(
                ends,
                (1 - band) * ends,
                (1 + band) * ends,
                color=GUIDE,
                alpha=0.15,
                lw=0,
                label=f"±{100 * band:g} %",
            )
            axes.plot(ends, ends, color=GUIDE, linewidth=1)
            for colour, marker, (label, points) in zip(COLOURS, MARKERS, series.items(), strict=False):
                axes.plot(*np.transpose(points), marker, color=colour, label=label)
            axes.set(title=title, xlabel="Measured", ylabel="Computed", xlim=ends, ylim=ends)
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_locator(LogLocator(subs=(1, 2, 3, 5)))
                axis.set_major_formatter("{x:g}")
                axis.set_minor_formatter(NullFormatter())
            axes.legend(loc="upper left")
        save(figure, target)
