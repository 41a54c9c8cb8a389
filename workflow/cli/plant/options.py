"""Options that the curve, substation and plant commands share."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from heatmain.design.climate.curve import Curve
from heatmain.design.core.errors import InputError
from heatmain.design.plant.plates import Plates


def _picture_file(_: Any, path: Path | None) -> None:
    if path is not None and (path.suffix.lower() not in (".png", ".svg", ".pdf") or path.is_dir()):
        raise ValueError("Name a .png, .svg or .pdf file.")


ChartOption = Annotated[
    Path | None, Parameter(validator=_picture_file, help="Draw the chart into this .png, .svg or .pdf file.")
]
SEVERAL = Parameter(consume_multiple=True, negative=())


@Parameter(name="*", group="Plates")
@dataclass(frozen=True)
class PlateOptions:
    k_w_m2k: float | None = None
    """A maker's transfer coefficient, fouling included, in place of the plate correlation."""
    velocity_m_s: float = Plates.velocity_m_s
    """Water velocity between the plates."""
    fouling_m2k_w: float = Plates.fouling_m2k_w
    """Fouling resistance of both sides together."""

    def plates(self) -> Plates:
        return Plates(self.velocity_m_s, self.fouling_m2k_w, given_k_w_m2k=self.k_w_m2k)


def radiator_curve(text: str, design_outdoor_c: float = Curve.design_outdoor_c) -> Curve:
    """A building's own circuit, whose supply reaches the radiators unmixed."""
    mixed_c = Curve.parse(text).supply_c
    return Curve.parse(text, mixed_c=mixed_c, design_outdoor_c=design_outdoor_c)


def refuse_floor_above_supply(curve: Curve) -> None:
    if curve.floor_c is not None and curve.floor_c > curve.supply_c:
        problem = f"{curve.floor_c:g} °C is above the design supply of {curve.supply_c:g} °C."
        raise InputError(problem, key="floor_c", mend="Lower --floor-c.")
