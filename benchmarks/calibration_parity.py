"""Draws docs/images/calibration.png: the shipped channel calibration on geometries left out of its fit."""

from pathlib import Path

from heatmain.design.core.coefficients import shipped
from heatmain.postprocess.charts import COLOURS, GUIDE, chart, save

PANELS = {
    "q_pipes_w_m": "Pipe loss, W/m",
    "screen_efficiency": "Screen efficiency",
    "q_collector_w_m": "Collector uptake, W/m",
}


def main() -> None:
    with chart(10, 3.6) as figure:
        for axes, (quantity, title) in zip(figure.subplots(1, 3), PANELS.items(), strict=True):
            points = [point for point in shipped("channel").points if point.quantity == quantity]
            fem = [point.fem for point in points]
            axes.axline((0, 0), slope=1, color=GUIDE, linewidth=0.8)
            axes.plot(fem, [point.uncalibrated for point in points], "x", color=COLOURS[1], label="normative")
            axes.plot(fem, [point.calibrated for point in points], ".", color=COLOURS[0], label="calibrated")
            axes.set(title=title, xlabel="FEM", ylabel="1-D")
        figure.axes[0].legend()
        save(figure, Path(__file__).parents[1] / "docs" / "images" / "calibration.png")


if __name__ == "__main__":
    main()
