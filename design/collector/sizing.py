"""Sizing a collector so that the pipes lose no more than they did bare, and the ground does not freeze."""

import math
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from heatmain.design.channel.case import Channel
from heatmain.design.channel.estimate import channel_calibration
from heatmain.design.channel.from_keys import channel_from
from heatmain.design.channel.keys import CollectorInput
from heatmain.design.channel.resistances.balance import FREEZING_C, solve
from heatmain.design.channel.resistances.batch import by_kind
from heatmain.design.channel.season import at_design_point
from heatmain.design.channel.validity import frost_warnings, range_warnings
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import Climate
from heatmain.design.climate.soil import undisturbed_c
from heatmain.design.climate.year import Year
from heatmain.design.core.coefficients import Calibration, Coefficients
from heatmain.design.core.errors import InputError, SolveError
from heatmain.design.core.require import require

COLDEST_TUBES_C = -15.0
EVAPORATOR_KW = 10.0
MOST_TUBES = 24
IDLE_W_M = 1e-3  # a smaller uptake is none
_NEGLIGIBLE_SHARE = 0.05
_BINDS_K = 0.01


@dataclass(frozen=True)
class CollectorSize:
    """A collector that takes all it may, per metre of channel: q = k F (t_air - t_collector)."""

    tubes: int
    area_m2_m: float
    t_collector_c: float
    limited_by: str  # pipe loss, frost, or temperature if the tubes would have to be colder than allowed
    q_collector_w_m: float
    q_pipes_w_m: float
    q_bare_w_m: float
    k_w_m2k: float
    t_air_c: float  # round the tubes
    t_wall_min_c: float
    warnings: tuple[str, ...]
    case: Channel  # with these tubes at this temperature, for a check by the FEM

    @property
    def od_mm(self) -> float:
        assert self.case.collector
        return self.case.collector.od_mm

    @property
    def frost_mm(self) -> float:
        assert self.case.collector
        return self.case.collector.frost_mm or 0.0

    def kept_above(self, coldest_c: float, coefficients: Coefficients = None) -> "CollectorSize":
        """The same tubes, no colder than this. From 0 °C they are clean."""
        thaws = self.frost_mm and coldest_c >= FREEZING_C
        if self.t_collector_c > coldest_c - _BINDS_K and not thaws:
            return self
        return collector_options(self.case, coldest_c, coefficients)[self.tubes - 1]

    def length_m(self, evaporator_kw: float) -> float:
        """The length of channel that feeds an evaporator of this duty: L = Q/q."""
        require("evaporator_kw", evaporator_kw, 0, above=True)
        return 1000 * evaporator_kw / self.q_collector_w_m if self.q_collector_w_m > IDLE_W_M else math.inf


def sizing_case(case: Channel, curve: Curve, climate: Climate) -> Channel:
    """The case at the curve's design point. In a Year its soil is that of the season's coldest month."""
    case = at_design_point(case, curve)
    if not isinstance(climate, Year) or not climate.heating.any():
        return case
    ground = np.array(
        [[case.duct.axis_depth_m], [case.soil.conductivity_w_mk], [case.soil.heat_capacity_j_m3k]]
    )
    soil_c = undisturbed_c(climate, *ground)[climate.stage[climate.heating]].min()
    return replace(case, soil=replace(case.soil, temperature_c=round(float(soil_c), 2)))


def size_collector(case: Channel, design_c: float, coefficients: Coefficients = None) -> CollectorSize:
    """The fewest tubes that take all that the two conditions permit, at no colder than `design_c`.

    The conditions are the channel thesis's: the pipes lose no more than they did bare, and the wall stays at
    0 °C or above. `design_c`, from -40 to 60 °C, is that of the tubes' surface.
    """
    options = collector_options(case, design_c, coefficients)
    for option in options:
        if option.limited_by != "temperature":
            return option
    short = f"Even {options[-1].tubes} tubes at {design_c:g} °C take less than is permitted: go colder."
    return replace(options[-1], warnings=(short, *options[-1].warnings))


def collector_options(
    case: Channel, coldest_c: float = COLDEST_TUBES_C, coefficients: Coefficients = None
) -> list[CollectorSize]:
    """One tube, two tubes and so on, spread evenly, each as cold as the conditions and `coldest_c` allow.

    The screen, the water and the tubes' diameter, emissivity and frost are those of the case. A count
    that would not run below 0 °C is clean.
    """
    require("design_c", coldest_c, -40, 60)
    calibration = channel_calibration(coefficients)
    clean = _sized(_with_tubes(case, coldest_c, frosted=False), coldest_c, calibration)
    if not (case.collector and case.collector.frost_mm) or coldest_c >= FREEZING_C:
        return clean
    frosted = _sized(_with_tubes(case, coldest_c, frosted=True), coldest_c, calibration)
    return [
        one if one.t_collector_c >= FREEZING_C else iced for one, iced in zip(clean, frosted, strict=False)
    ]


def _sized(cases: list[Channel], coldest_c: float, calibration: Calibration) -> list[CollectorSize]:
    ((_, sections),) = by_kind(cases)
    bare = solve(sections.bare(), calibration).q_pipes
    state = solve(sections.aimed("permitted"), calibration, bare)
    if not state.settled.all():
        raise SolveError("No tube temperature keeps both conditions in this channel.")
    outside, options = range_warnings(state, calibration), []
    for place, (one, tubes_c) in enumerate(zip(cases, state.t["tubes"].tolist(), strict=True)):
        assert one.collector
        area = math.pi * one.collector.od_mm / 1000 * (place + 1)
        uptake, wall_c = (
            round(float(state.q_collector[place]), 11) + 0.0,
            round(float(state.t_wall_min[place]), 9) + 0.0,
        )
        air_c = float(state.t["duct air"][place])
        limit = binding_limit(tubes_c, coldest_c, wall_c)
        notes = [
            *_idle(limit, uptake, bare[place]),
            *outside.get(place, ()),
            *frost_warnings(tubes_c, wall_c),
        ]
        options.append(
            CollectorSize(
                tubes=place + 1,
                area_m2_m=area,
                t_collector_c=tubes_c,
                limited_by=limit,
                q_collector_w_m=uptake,
                q_pipes_w_m=float(state.q_pipes[place]),
                q_bare_w_m=float(bare[place]),
                k_w_m2k=uptake / (area * max(air_c - tubes_c, 1e-3)),
                t_air_c=air_c,
                t_wall_min_c=wall_c,
                warnings=tuple(notes),
                case=replace(one, collector=replace(one.collector, temperature_c=tubes_c)),
            )
        )
    return options


def binding_limit(tubes_c: float, coldest_c: float, wall_c: float) -> str:
    """What keeps the tubes from being colder: `temperature`, `frost` or `pipe loss`."""
    if tubes_c < coldest_c + _BINDS_K:
        return "temperature"
    return "frost" if wall_c < FREEZING_C + _BINDS_K else "pipe loss"


def describe_frost(size: CollectorSize) -> str:
    """What the figures of tubes that frost over assume."""
    if size.frost_mm:
        return f"The figures count {size.frost_mm:g} mm of frost, all season."
    if size.t_collector_c >= FREEZING_C:
        return "Their mean is not below 0 °C, so the figures are for clean tubes."
    return "The figures are for clean tubes: collector.frost_mm in the study tries a layer."


def _idle(limit: str, uptake_w_m: float, bare_w_m: float) -> list[str]:
    if limit == "temperature" or uptake_w_m > _NEGLIGIBLE_SHARE * bare_w_m:
        return []
    if limit == "frost":
        return ["Next to nothing may be taken: the wall is at or below freezing already."]
    return ["Next to nothing may be taken without raising the pipes' loss: add a screen, or a brighter one."]


def _with_tubes(case: Channel, temperature_c: float, *, frosted: bool) -> list[Channel]:
    """As many counts as fit, up to MOST_TUBES."""
    tube = case.collector or CollectorInput()
    keys, cases = asdict(case), []
    tubes: dict[str, Any] = {
        "od_mm": tube.od_mm,
        "emissivity": tube.emissivity,
        "temperature_c": temperature_c,
    }
    if frosted:
        tubes |= {"frost_mm": tube.frost_mm, "frost_conductivity_w_mk": tube.frost_conductivity_w_mk}
    for count in range(1, MOST_TUBES + 1):
        try:
            cases.append(channel_from(keys | {"collector": tubes | {"tubes": count}}))
        except InputError:
            if not cases:
                raise
            break
    return cases
