"""A frost-free collector on the sections that have a use for its heat."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from heatmain.design.collector.equipment import Equipment
from heatmain.design.core.units import Indices
from heatmain.design.measures.collector import Collectors, Running
from heatmain.design.measures.measure import LeftOut, Measure
from heatmain.design.plan.effects import Collector, Effect, no_room
from heatmain.design.plan.ranges import POINTS, Outcomes
from heatmain.design.plan.site import Site

TUBE_COUNTS = (4, 8, 12)
_LEAST_UPTAKE_W_M = 0.5


def collector_effects(
    site: Site, measure: Measure, indices: Indices, equipment: Equipment
) -> Iterator[Effect | LeftOut]:
    """For each section, the count of tubes of greatest net present value."""
    best: dict[int, tuple[float, int]] = {}
    roomy = np.zeros(len(indices), bool)
    for count in TUBE_COUNTS:
        fits = measure.with_tubes(count, equipment.frost_free_c).put_in(site.channels(indices)).fits
        roomy |= fits
        if not fits.any():
            continue
        uptake_w_m = _OnSections(site, measure, indices[fits], equipment, count).collectors.peak_uptake_w_m
        if len(useful := indices[fits][uptake_w_m > _LEAST_UPTAKE_W_M]):
            values = _OnSections(site, measure, useful, equipment, count).stated_npv()
            for index, value in zip(useful.tolist(), values, strict=True):
                best[index] = max(best.get(index, (-np.inf, 0)), (value, count))
    yield from no_room(site, measure, indices[~roomy])
    yield from (LeftOut(index, measure, "no_heat") for index in indices[roomy].tolist() if index not in best)
    for count in TUBE_COUNTS:
        if own := sorted(index for index, (_, tubes) in best.items() if tubes == count):
            yield _OnSections(site, measure, np.array(own), equipment, count).effect()


class _OnSections:
    """One count of tubes on some sections. Only the length that they take up is opened."""

    def __init__(
        self, site: Site, measure: Measure, indices: Indices, equipment: Equipment, count: int
    ) -> None:
        self._site, self._measure, self._indices = site, measure, indices
        self._with_tubes = measure.with_tubes(count, equipment.frost_free_c)
        self.collectors = Collectors(
            screened=measure.put_in(site.channels(indices)),
            with_tubes=self._with_tubes.put_in(site.channels(indices)),
            season_of=partial(site.season, indices=indices),
            conditions=site.conditions,
            equipment=equipment,
            route_m=site.inventory.length_m[indices],
            demand_kw=[site.inventory.rows[index]["heat_demand_kw"] for index in indices],
        )

    def stated_npv(self) -> list[float]:
        return self._outcomes([self.collectors.running()] * POINTS).worth(self._site.prices).npv[0].tolist()

    def effect(self) -> Effect:
        site, indices = self._site, self._indices
        built, stated = self.collectors.built, self.collectors.running()
        changes = (
            site.points.changes(slice(point, point + 1), indices, self._measure.foil_key)
            for point in range(1, POINTS)
        )
        outcomes = self._outcomes([stated, *(self.collectors.running(**one) for one in changes)])
        columns = (
            built.length_m,
            built.length_m * built.rating_w_m / 1000,
            stated.delivered / np.maximum(stated.electricity, 1e-12),
            stated.delivered / np.maximum(stated.air_electricity, 1e-12),
            built.length_m * self.collectors.air_npv_per_m(site.prices, stated),
            [loop.longest_run_m if loop else np.inf for loop in built.loops],
        )
        rows = zip(indices.tolist(), np.array(columns).T.tolist(), strict=True)
        collectors = {index: Collector(self._with_tubes.tubes, *row) for index, row in rows}
        warnings = {int(indices[at]): texts for at, texts in self.collectors.stated.warnings.items()}
        return Effect(self._measure, indices, outcomes, warnings, collectors)

    def _outcomes(self, at_points: list[Running]) -> Outcomes:
        site, indices, length_m = self._site, self._indices, self.collectors.built.length_m
        per_m = site.opening_per_m(indices) + self.collectors.pump_cost_per_m(site.prices)
        per_m += self._with_tubes.cost_per_m(site.prices, site.sections(indices), self.collectors.with_tubes)
        today_mwh_m, route_m = site.today.mwh_m[:, indices], site.inventory.length_m[indices]
        loss, delivered, electricity, _ = np.moveaxis(np.array(at_points), 0, 1) * length_m
        after = today_mwh_m * (route_m - length_m) + loss
        return Outcomes(per_m * length_m, today_mwh_m * route_m, after, delivered, electricity)
