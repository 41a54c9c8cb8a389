"""Draws docs/images/workmanship.png. Give it the folder of a run of studies/openings.yaml."""

import sys
from pathlib import Path

from heatmain.postprocess.charts import COLOURS, GUIDE, MARKERS, chart, save
from heatmain.postprocess.records import load_run

PLACES = {"wall": "Wall screen", "frame": "Frame", "pipe": "Ring round each pipe"}
GRADES = {None: "sealed", "good": "good", "ordinary": "ordinary", "bad": "bad"}


def main(folder: Path) -> None:
    rows = load_run(folder).cases("channel")
    untouched_w_m = next(row.bare.result.q_pipes_w_m for row in rows if row.bare and row.variant == "gap")
    saved = {row.id: 100 * (1 - row.result.q_pipes_w_m / untouched_w_m) for row in rows}
    with chart(10, 3.8) as figure:
        for axes, (place, title) in zip(figure.subplots(1, 3, sharey=True), PLACES.items(), strict=True):
            for (grade, label), colour, marker in zip(GRADES.items(), COLOURS, MARKERS, strict=False):
                wanted = {"screen.place": place, "screen.workmanship": grade}.items()
                line = [
                    (row.case.screen.gap_mm, saved[row.id]) for row in rows if wanted <= row.swept.items()
                ]
                axes.plot(*zip(*line, strict=True), color=colour, marker=marker, label=label)
            for row in (row for row in rows if not row.case.screen):
                axes.axhline(saved[row.id], color=GUIDE, linestyle="--", linewidth=1)
                axes.annotate(row.variant, (41, saved[row.id] + 0.6), color=GUIDE, ha="right")
            axes.set(title=title, xlabel="Gap, mm", xlim=(0, 42), ylim=(0, 50))
        figure.axes[0].set_ylabel("Loss saved, %")
        figure.legend(
            *figure.axes[0].get_legend_handles_labels(), title="Workmanship", loc="outside right center"
        )
        save(figure, Path(__file__).parents[1] / "docs" / "images" / "workmanship.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
