"""Where a coil case lies on its curve, its margins there, and which cases compare across curves."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from heatmain.design.climate.curve import Curve
from heatmain.design.climate.operating_point import operating_point
from heatmain.design.coil.keys import UnitInput
from heatmain.design.core.water import saturation_bar
from heatmain.postprocess.report.cases import CaseSet, Entry, flatten, grouped
from heatmain.postprocess.report.labels import OPERATING_POINT, degrees
from heatmain.postprocess.report.trends import label_of, telling_keys

BREAK_POINT = "At each curve's break point"
MOST_COMPARISONS = 4  # that the report writes out and draws
NEAR_BREAK_K = 0.25  # outdoors; a study gives the break point as a rounded temperature
TONNES_PER_MWH = 3.6e6  # in 1 kg/J
# How a unit is run. All its other inputs must be equal for two cases to be compared.
SETTINGS = tuple(
    f"{stream}.{name}"
    for name in ("flow_kg_s", "inlet_c", "pressure_bar")
    for stream in ("primary", "heating", "hot_water")
)


@dataclass(frozen=True)
class Place:
    """A point on a network's curve."""

    curve: Curve
    load: float

    @property
    def name(self) -> str:
        return f"{self.curve.supply_c:g}/{self.curve.return_c:g}"

    @property
    def outdoor_c(self) -> float:
        return float(self.curve.outdoor_c(self.load))

    @property
    def points(self) -> list[str]:
        """A break point compares with other curves' break points, and with the same weather on them."""
        if self.load == 1:
            return ["At the design point"]
        weather = f"With {degrees(self.outdoor_c)}\u00a0°C outdoors"
        break_load = self.curve.break_load()
        if break_load is not None and abs(self.curve.outdoor_c(break_load) - self.outdoor_c) <= NEAR_BREAK_K:
            return [weather, BREAK_POINT]
        return [weather]


@dataclass(frozen=True)
class CurveComparison:
    """One unit at one point of several curves."""

    point: str
    title: str
    places: dict[Entry, Place]


def place_of(entry: Entry) -> Place | None:
    """None if the study fixes the primary inlet."""
    keys = UnitInput.model_validate(entry.record.typed)
    return Place(*operating_point(keys.water)) if keys.primary.inlet_c is None else None


def service_figures(entry: Entry) -> dict[str, Any]:
    """A solved case's figures, with what it takes from the network and its margins."""
    primary, result, place = entry.case.primary, entry.result, place_of(entry)
    heat_w = result.q_heating_w + result.q_hot_water_w + result.q_tank_w
    curve_return_c = float(place.curve.at_load(place.load).return_c) if place else None
    return {
        **entry.figures,
        "q_tank_w": result.q_tank_w if entry.case.tank else None,
        "primary.flow_kg_s": primary.flow_kg_s,
        "primary_in_c": primary.inlet_c,
        "network_water_t_mwh": TONNES_PER_MWH * primary.flow_kg_s / heat_w if heat_w > 0 else None,
        "return_margin_k": None if curve_return_c is None else curve_return_c - result.primary_out_c,
        "boiling_margin_bar": primary.pressure_bar - float(saturation_bar(primary.inlet_c)),
    }


def comparisons(cases: CaseSet) -> list[CurveComparison]:
    """Failed cases take part in the matching, so that no other case stands in for one of them."""
    if cases.sampled:
        return []
    places = {entry: place for entry in cases.entries if (place := place_of(entry))}
    alike: dict[tuple[str, Hashable], dict[Hashable, Entry]] = {}
    for entry, place in places.items():
        unit = tuple(item for item in flatten(asdict(entry.case)).items() if item[0] not in SETTINGS)
        for point in place.points:
            members = alike.setdefault((point, (unit, place.curve.design_outdoor_c)), {})
            members.setdefault((entry.record.id, place.name), entry)
    partings: list[Callable[[Entry], Hashable]] = [
        lambda entry: tuple(entry.given.get(key) for key in entry.swept if not _is_of_the_curve(key)),
        lambda entry: tuple(entry.given.get(key) for key in SETTINGS),
        lambda entry: entry.record.variant,
    ]

    def one_on_each_curve(group: list[Entry], depth: int) -> Iterator[list[Entry]]:
        if len({places[entry].name for entry in group}) == len(group):
            yield [entry for entry in group if entry.result is not None]
        elif depth < len(partings):
            for part in grouped(group, partings[depth]).values():
                yield from one_on_each_curve(part, depth + 1)

    found: dict[str, list[list[Entry]]] = {}
    for (point, _), members in alike.items():
        for group in one_on_each_curve(list(members.values()), 0):
            if len(group) > 1:
                found.setdefault(point, []).append(group)
    return [
        CurveComparison(point, title, {entry: places[entry] for entry in group})
        for point, groups in found.items()
        for title, group in zip(_titles(cases, point, groups), groups, strict=True)
    ]


def _is_of_the_curve(key: str) -> bool:
    return key in ("water", "water.curve", "water.point", "water.outdoor_c", OPERATING_POINT)


def _titles(cases: CaseSet, point: str, groups: Sequence[Sequence[Entry]]) -> list[str]:
    """The point, and what tells its comparisons apart."""
    shared = [
        key
        for key in ("variant", *cases.factors)
        if all(len({entry.given.get(key) for entry in group}) == 1 for group in groups)
    ]
    keys = telling_keys([group[0] for group in groups], shared)
    return [", ".join(filter(None, [point, label_of(group[0], keys)])) for group in groups]
