"""`heatmain init`: a commented study, or price file, to start from."""

from importlib.resources import files
from pathlib import Path
from shlex import quote
from typing import Annotated

from cyclopts import Parameter

from heatmain.design.core.errors import InputError
from heatmain.design.core.files import write_text


def init(study: Path | None = None, /, *, prices: Annotated[bool, Parameter(negative="")] = False) -> None:
    """Write a commented starter study, or a price file for `heatmain plan`.

    Parameters
    ----------
    study
        The file to write, by default study.yaml or prices.yaml. It must not exist yet.
    prices
        Write a price file in place of a study.
    """
    target = study or Path("prices.yaml" if prices else "study.yaml")
    if target.exists():
        raise InputError("It exists already.", file=str(target), mend="Name a new file.")
    starter = files("heatmain.workflow") / ("starter_prices.yaml" if prices else "starter.yaml")
    write_text(target, starter.read_text(encoding="utf-8"))
    name = quote(str(target))
    steps = [f"plan TABLE --prices {name}"] if prices else [f"check {name}", f"run {name}"]
    print(f"Wrote {target}. Put your own {'prices' if prices else 'channel'} in it, then:")
    print("\n".join(f"  heatmain {step}" for step in steps))
