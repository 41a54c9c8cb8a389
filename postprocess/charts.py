"""The look that all of heatmain's charts share. Importing this loads matplotlib, but never pyplot."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.figure import Figure

from heatmain.design.core.files import atomic_path

# Okabe and Ito's palette, which colour-blind readers can tell apart, and a dark grey.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444")
MARKERS = ("o", "s", "^", "D", "v", "P", "X")
GUIDE = "#777777"

STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.titlesize": 10,
    "font.size": 10,
    "grid.color": "#e3e6e8",
    "legend.fontsize": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.6,
    "lines.markersize": 4.5,
    "savefig.dpi": 150,
    "svg.fonttype": "none",
    "svg.hashsalt": "heatmain",  # the same chart gives the same bytes
    "text.parse_math": False,  # a user's "$" stays a dollar sign
}


@contextmanager
def chart(width_in: float = 6.4, height_in: float = 4.0) -> Iterator[Figure]:
    """An empty figure. Draw and save it inside the block, where the style holds."""
    with matplotlib.rc_context(STYLE):
        yield Figure(figsize=(width_in, height_in), layout="constrained")


def save(figure: Figure, target: Path) -> None:
    """Write a figure in the format that the file's suffix names: .png, .svg or .pdf."""
    with atomic_path(target) as scratch:
        figure.savefig(scratch)


def as_svg(figure: Figure) -> bytes:
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the browser draws the text, with fonts of its own
        figure.savefig(buffer, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    return re.sub(rb' d="[^"]*"', _shortened, buffer.getvalue())


def _shortened(path: re.Match[bytes]) -> bytes:
    """To a hundredth of a point: the rest is only bulk."""
    return b" " + b" ".join(re.sub(rb"(\.\d\d)\d+", rb"\1", path[0]).split())
