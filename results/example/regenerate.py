"""Make this folder's files and the README's picture again, from studies/channel-reference.yaml."""

import shutil
import sys
import tempfile
from pathlib import Path

from PIL import Image

from heatmain.design.core.files import atomic_path
from heatmain.postprocess.records import load_run
from heatmain.workflow.cli.app import main

EXAMPLE = Path(__file__).resolve().parent
ROOT = EXAMPLE.parents[1]
KEPT = ("report.html", "coefficients.json", "channel/summary.csv")
GUTTER_PX = 20


def join_pictures(run_dir: Path, target: Path) -> None:
    """Temperature and velocity of the case with a collector, side by side."""
    case = next(row.id for row in load_run(run_dir).rows if row.case.collector)
    left, right = (Image.open(path) for path in sorted(run_dir.glob(f"pictures/{case}-*.png")))
    joined = Image.new("RGB", (left.width + GUTTER_PX + right.width, left.height), "white")
    joined.paste(left)
    joined.paste(right, (left.width + GUTTER_PX, 0))
    with atomic_path(target) as scratch:
        joined.quantize().save(scratch, optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        if status := main(
            ["run", str(ROOT / "studies/channel-reference.yaml"), "--out", folder, "--cores", "1"]
        ):
            sys.exit(status)
        for name in KEPT:
            with atomic_path(EXAMPLE / name) as copy:
                shutil.copyfile(Path(folder) / name, copy)
        join_pictures(Path(folder), ROOT / "docs/images/channel.png")
