"""Options that the `heatmain coil` commands share."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from heatmain.design.climate.curve import Curve
from heatmain.design.coil.case import Unit
from heatmain.design.coil.layout import lay_out
from heatmain.design.coil.programme import Programme
from heatmain.design.coil.resolve import default_approach_k
from heatmain.design.coil.season.points import BreakPoint
from heatmain.design.coil.tube_in_tube import HeaterTank, Tubes
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.postprocess.summary import describe
from heatmain.workflow.study import load_study

CaseOption = Annotated[
    str | None, Parameter(help="Which coil case of the study: its variant, or its id from `heatmain check`.")
]


@Parameter(name="*")
@dataclass(frozen=True, kw_only=True)
class ProgrammeOptions:
    heating_kw: float
    """The heating load."""
    hot_water_kw: float
    """The hot-water load, with the loss of its pipes."""
    primary: str = "150/70"
    """The network's supply/return, °C."""
    heating: str | None = None
    """The building's supply/return. By default 95/70, or 95 and the network's return if that is colder.
    On a network of 95 °C or less, both are 10 K below the network's."""
    hot_water: str = "60/5"
    """Hot/cold tap water."""

    def programme(self) -> Programme:
        for key, load_kw, mend in (
            ("--hot-water-kw", self.hot_water_kw, "For heating alone, `heatmain exchanger` sizes plates."),
            ("--heating-kw", self.heating_kw, "For hot water alone, `heatmain substation` sizes plates."),
        ):
            if load_kw == 0:
                raise InputError("A three-circuit unit needs both loads.", key=key, mend=mend)
        require("--heating-kw", self.heating_kw, 0.5, 5000)
        require("--hot-water-kw", self.hot_water_kw, 0.5, 5000)
        primary = _pair("--primary", self.primary)
        heating = _pair("--heating", self.heating) if self.heating else _building_c(*primary)
        hot_water = _pair("--hot-water", self.hot_water)
        return Programme(
            1000 * self.heating_kw, 1000 * self.hot_water_kw, *primary, *heating[::-1], *hot_water[::-1]
        )


@Parameter(name="*")
@dataclass(frozen=True, kw_only=True)
class BreakPointOptions:
    floor_c: float = BreakPoint.supply_c
    """The network's least supply temperature, which it has at the break point."""
    tap_c: float = BreakPoint.tap_c
    """Hot water at the break point."""
    break_return_c: float | None = None
    """The warmest return allowed at the break point. By default the curve's, if a unit can hold it."""
    one_point: Annotated[bool, Parameter(negative=())] = False
    """Size at the design point alone, for a supply that never falls."""

    def break_point(self) -> BreakPoint | None:
        return None if self.one_point else BreakPoint(self.floor_c, self.tap_c, self.break_return_c)


@Parameter(name="*")
@dataclass(frozen=True, kw_only=True)
class ShellInTankOptions:
    tank_film_w_m2k: float = HeaterTank.film_w_m2k
    """On the shell of a tube-in-tube heater in its tank. A small one stands for insulation."""
    shell_area_m2: float | None = None
    """Of that shell. By default it is as high as the tank, and just holds the folded elements."""

    def tank(
        self, volume_l: float | None, temperature_c: float = HeaterTank.temperature_c
    ) -> HeaterTank | None:
        if volume_l is not None:
            return HeaterTank(volume_l, temperature_c, self.tank_film_w_m2k, self.shell_area_m2)
        if self != ShellInTankOptions():
            raise InputError("The shell needs a tank round it.", key="--tank-volume-l", mend="Give it.")
        return None


TubesOption = Annotated[Tubes, Parameter(name="*")]
ChartOption = Annotated[Path | None, Parameter(help="Draw the course in this .png, .svg or .pdf file.")]
USUAL_TUBES, BARE_SHELL, SEASON = Tubes(), ShellInTankOptions(), BreakPointOptions()


def check_chart(path: Path | None) -> None:
    if path and path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError("It is no picture's name.", file=str(path), mend="End it in .png, .svg or .pdf.")


def _pair(option: str, text: str) -> tuple[float, float]:
    pair = re.fullmatch(r"\s*(\d+(?:\.\d+)?)\s*/\s*(\d+(?:\.\d+)?)\s*", text)
    if pair is None or float(pair[1]) <= float(pair[2]):
        raise InputError(
            f"{text!r} is not two temperatures.", key=option, mend="Write hot/cold, as in 95/70."
        )
    return float(pair[1]), float(pair[2])


def _building_c(supply_c: float, return_c: float) -> tuple[float, float]:
    try:
        curve = Curve(supply_c, min(return_c, Curve.return_c))
    except InputError:
        raise InputError("It has no default on this network.", key="--heating", mend="Give it.") from None
    approach_k = default_approach_k(curve)
    return curve.design_mixed_c - approach_k, curve.return_c - approach_k


def describe_programme(asked: Programme) -> str:
    return (
        f"primary {asked.primary_in_c:.4g}/{round(asked.primary_out_c, 1):g} °C, heating "
        f"{round(asked.heating_out_c, 1):g}/{round(asked.heating_in_c, 1):g}, tap water "
        f"{asked.hot_water_in_c:g} to {asked.hot_water_out_c:g}"
    )


def chosen_unit(study: Path, wanted: str | None) -> Unit:
    """Of one unit at several points, the design point unless another is wanted; on the coolest curve."""
    cases = load_study(study).cases("coil")
    if not cases:
        raise InputError(
            "It is missing.", file=str(study), key="coil", mend="This command is for coil units."
        )
    designs = [case for case in cases if case.variant.startswith("design")]
    points = all(case.variant.startswith(("design", "break")) and not case.swept for case in cases)
    if wanted is None and designs and points and len({lay_out(case.case) for case in cases}) == 1:
        wanted = min(designs, key=lambda case: case.case.primary.inlet_c).id
    matches = {case.id: case.case for case in cases if wanted in (None, case.id, case.variant)}
    if len(matches) != 1:
        listed = "; ".join(f"{case.id} ({describe(case)})" for case in cases[:12]) + "; ..." * (
            len(cases) > 12
        )
        raise InputError(
            f"{len(matches)} coil cases match, and one is needed.",
            file=str(study),
            mend=f"Choose with --case: {listed}.",
        )
    return next(iter(matches.values()))


def as_warnings(texts: Iterable[str]) -> list[str]:
    return [f"Warning: {text}" for text in texts]
