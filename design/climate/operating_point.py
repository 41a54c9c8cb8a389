"""The curve, and the place on it, that a study's `water` keys name."""

from typing import Protocol

from heatmain.design.climate.curve import SEASON_EDGE_C, Curve
from heatmain.design.core.errors import InputError

DEFAULT_CURVE = "150/70"


class CurveKeys(Protocol):
    @property
    def curve(self) -> str | None: ...
    @property
    def point(self) -> str | None: ...
    @property
    def outdoor_c(self) -> float | None: ...
    @property
    def design_outdoor_c(self) -> float: ...
    @property
    def floor_c(self) -> float | None: ...


def operating_point(given: CurveKeys) -> tuple[Curve, float]:
    """The curve and the relative load."""
    if given.point is not None and given.outdoor_c is not None:
        raise InputError("This can't go with outdoor_c.", key="water.point", mend="Keep one of the two.")
    try:
        name = DEFAULT_CURVE if given.curve is None else given.curve
        curve = Curve.parse(name, design_outdoor_c=given.design_outdoor_c, floor_c=given.floor_c)
    except InputError as error:
        raise error.within(section="water") from None
    named_c = SEASON_EDGE_C if given.point == "season_edge" else given.design_outdoor_c
    return curve, float(curve.load(named_c if given.outdoor_c is None else given.outdoor_c))
