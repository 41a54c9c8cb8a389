"""Charts of the temperature curve, the heating exchanger's area and the cooler-network trade-off."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.patches import Patch

from heatmain.design.climate.curve import SEASON_EDGE_C, Curve
from heatmain.design.plant.heating import BASE_APPROACH_K, HeatingExchanger
from heatmain.postprocess.charts import COLOURS, GUIDE, chart, save

if TYPE_CHECKING:
    from heatmain.design.network.tradeoff import CurveOutcome

_BLUE, _RED, _GREEN = COLOURS[:3]
_SHRINKS, _GROWS, _IMPOSSIBLE = "#cfe6f5", "#fbe3d3", "#bbbbbb"


def draw_curve(curve: Curve, mu: float, target: Path, marked_c: Sequence[float] = ()) -> None:
    """The three temperatures against the outdoor one, with dots at `marked_c`."""
    break_load = curve.break_load(mu)
    breaks_c = [] if break_load is None else [float(curve.outdoor_c(break_load))]
    ends_c = [SEASON_EDGE_C, curve.design_outdoor_c, *marked_c, *breaks_c]
    outdoor_c = np.union1d(np.linspace(min(ends_c), max(ends_c), 100), ends_c)
    lines = {"Supply": (_RED, "-"), "After mixing": (_GREEN, "--"), "Return": (_BLUE, "-")}
    with chart() as figure:
        axes = figure.subplots()
        for index, (name, (colour, style)) in enumerate(lines.items()):
            axes.plot(outdoor_c, curve.at_outdoor(outdoor_c, mu)[index], style, color=colour, label=name)
            axes.plot(marked_c, curve.at_outdoor(marked_c, mu)[index], "o", color=colour)
            if mu < 1:
                before = "Before insulation" if name == "Return" else None
                axes.plot(
                    outdoor_c, curve.at_outdoor(outdoor_c)[index], ":", color=colour, lw=1, label=before
                )
        for break_c in breaks_c:
            axes.axvline(break_c, color=GUIDE, lw=1, ls="-.", label=f"Break point, {break_c:+.1f} °C")
        title = f"Curve {curve.supply_c:g}/{curve.return_c:g}" + (
            f", insulated to μ = {mu:g}" if mu < 1 else ""
        )
        axes.set(xlabel="Outdoor temperature, °C", ylabel="Water temperature, °C", title=title)
        axes.invert_xaxis()
        figure.legend(loc="outside lower center", ncols=3)
        save(figure, target)


def draw_area_map(exchanger: HeatingExchanger, target: Path) -> None:
    """Contours of the exact area ratio over both approaches, shaded where the area shrinks."""
    approaches_k = np.geomspace(2, 30, 31)
    ratios = np.array([[exchanger.area_ratio(a, b) for a in approaches_k] for b in approaches_k])
    drop_k = exchanger.building_c[1] - exchanger.building_c[0]
    with chart(6.4, 5.4) as figure:
        axes = figure.subplots()
        axes.contourf(approaches_k, approaches_k, ratios, [0, 1, 100], colors=[_SHRINKS, _GROWS])
        levels = [0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 3]
        widths = [2.0 if level == 1 else 0.7 for level in levels]
        lines = axes.contour(approaches_k, approaches_k, ratios, levels, colors="#333333", linewidths=widths)
        axes.clabel(lines, fmt="%g")
        axes.fill_between(approaches_k, approaches_k + drop_k, 100, color=_IMPOSSIBLE, zorder=4)
        (base,) = axes.plot(BASE_APPROACH_K, BASE_APPROACH_K, "o", color=_RED, ms=8, label="Base", zorder=5)
        axes.set(
            xlim=(2, 30), ylim=(2, 30), title=f"Exchanger area over that of the base, μ = {exchanger.mu:g}"
        )
        axes.set_xlabel(f"Network supply above the building's {exchanger.building_c[1]:.1f} °C, K")
        axes.set_ylabel(f"Network return above the building's {exchanger.building_c[0]:.1f} °C, K")
        regions = {"Smaller": _SHRINKS, "Larger": _GROWS, "Network water would not cool": _IMPOSSIBLE}
        patches = [Patch(color=colour, label=name) for name, colour in regions.items()]
        figure.legend(handles=[base, *patches], loc="outside lower center", ncols=4)
        save(figure, target)


def draw_tradeoff(outcomes: Sequence["CurveOutcome"], target: Path) -> None:
    """Loss, area and flow for each curve, on axes that start at zero."""
    panels = {
        "loss_mwh": ("Channel loss,\nMWh a season", _RED),
        "heating_area_m2": ("Heating\nexchangers, m²", _BLUE),
        "flow_kg_s": ("Heating flow,\nkg/s", _GREEN),
    }
    indices = range(len(outcomes))
    with chart(max(6.4, 0.8 * len(outcomes)), 6) as figure:
        for axes, (key, (label, colour)) in zip(figure.subplots(3, sharex=True), panels.items(), strict=True):
            bars = axes.bar(indices, [getattr(outcome, key) for outcome in outcomes], 0.6, color=colour)
            axes.bar_label(bars, fmt=lambda value: f"{value:.0f}" if value >= 100 else f"{value:.3g}")
            axes.set_ylabel(label)
            axes.margins(y=0.2)
            axes.grid(visible=False, axis="x")
        axes.set_xticks(indices, [outcome.curve for outcome in outcomes])
        axes.set_xlabel("Design supply/return, °C")
        save(figure, target)
