"""What a run's own coefficients gain over the shipped ones."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from heatmain.design.channel.estimate import estimate_many
from heatmain.design.channel.resistances.methods import channel_calibration
from heatmain.design.core.errors import InputError
from heatmain.postprocess.records import load_run


def describe_gain(path: Path) -> Iterator[str]:
    """The 1-D loss against the FEM before and after, if the file still lies in its run's folder."""
    try:
        solved = load_run(path.parent).solved("channel")
    except InputError:
        return
    if not solved:
        return
    fem_w_m = np.array([record.result.q_pipes_w_m for record in solved])

    def error(coefficients: Path | None) -> str:
        found = estimate_many([record.case for record in solved], coefficients)
        percent = 100 * (np.array([one.q_pipes_w_m for one in found]) / fem_w_m - 1)
        return f"{np.sqrt(np.nanmean(percent**2)):.2f} % rms and {np.nanmax(np.abs(percent)):.2f} % at worst"

    yield (
        f"Against the {len(solved)} FEM cases of that run, the loss errs by {error(None)} with the shipped "
        f"coefficients, and by {error(path)} with these."
    )
    if unseen := channel_calibration(path).errors.get("q_pipes_w_m"):
        yield (
            f"On channels left out of their fit, these err by {100 * unseen.rms:.2f} % rms and "
            f"{100 * unseen.worst:.2f} % at worst. If that is no better than the shipped ones, use them only "
            "on the channels that were solved."
        )
