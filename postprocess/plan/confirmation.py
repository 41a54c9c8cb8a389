"""The chosen channel measures as a study for the FEM, and its answer beside the plan's."""

import io
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ruamel.yaml import YAML

from heatmain.design.channel.case import Channel
from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.estimate import estimate_many
from heatmain.design.channel.from_keys import Keys, channel_of, study_keys
from heatmain.design.measures.measure import Measure
from heatmain.design.plan.plan import Option, Plan
from heatmain.postprocess.records import load_run

MOST_CHECKS = 200  # a study file has a limit of size, and each case takes seconds
STUDY_HEADING = "# Written by heatmain plan: each chosen channel measure, and its channel as it is today.\n"


@dataclass(frozen=True)
class Check:
    """One cross-section before and after its measure, at the heating season's mean outdoor temperature."""

    sections: Sequence[int]
    measure: Measure
    keys: tuple[Keys, Keys]
    estimate_w_m: tuple[float, float]  # the loss before, and what the measure saves and a collector takes
    fem_w_m: tuple[float, float] | None = None

    @property
    def difference(self) -> float | None:
        """The FEM's saving over the estimate's, less one."""
        return self.fem_w_m[1] / self.estimate_w_m[1] - 1 if self.fem_w_m and self.estimate_w_m[1] else None


def measure_keys(plan: Plan, option: Option) -> Keys:
    """The study keys of a channel with its measure."""
    measure = replace(option.measure, tubes=option.collector.tubes) if option.collector else option.measure
    return (*plan.site.inventory.keys[option.section], *measure.study_keys)


def mean_outdoor_c(plan: Plan) -> float:
    climate = plan.site.climate
    hours = climate.heating_hours
    return min(round(float(climate.outdoor_c @ hours / hours.sum()), 1), 15.0)


def checks_of(plan: Plan) -> list[Check]:
    """One for each distinct cross-section and measure, the greatest investment first."""
    site, alike = plan.site, defaultdict(list)
    for option in plan.chosen.options:
        if site.layings[option.section] == "channel" and option.measure.kind != "replacement":
            alike[measure_keys(plan, option)].append(option)
    groups = sorted(alike.values(), key=lambda options: -sum(one.capital for one in options))[:MOST_CHECKS]
    water, checks = _water_keys(plan), []
    pairs = [(site.inventory.keys[one.section] + water, _after(plan, one, water)) for one, *_ in groups]
    found = estimate_many([channel_of(keys) for pair in pairs for keys in pair], site.calibration)
    for options, pair, before, after in zip(groups, pairs, found[::2], found[1::2], strict=True):
        saved_w_m = before.q_pipes_w_m - after.q_pipes_w_m + after.q_collector_w_m
        sections = [one.section for one in options]
        checks.append(Check(sections, options[0].measure, pair, (before.q_pipes_w_m, saved_w_m)))
    return checks


def study_text(plan: Plan, checks: Sequence[Check]) -> str:
    variants = {}
    for number, check in enumerate(checks, 1):
        name = "".join(
            c if c.isprintable() else " " for c in plan.site.inventory.names[check.sections[0]][:80]
        )
        for state, keys in zip(("today", check.measure.name), check.keys, strict=True):
            variants[f"{number} {name}, {state}"] = study_keys(keys)
    yaml, text = YAML(), io.StringIO()
    yaml.default_flow_style, yaml.width = None, 1000
    yaml.dump({"format": 1, "channel": {"variants": variants}}, text)
    return STUDY_HEADING + text.getvalue()


def with_fem(checks: Sequence[Check], run_folder: Path) -> list[Check]:
    """With the run's figures wherever it solved exactly these two channels."""
    records = load_run(run_folder).records.values()
    solved = {record.case: record.result for record in records if isinstance(record.case, Channel)}
    found = []
    for check in checks:
        before, after = (solved.get(channel_of(keys)) for keys in check.keys)
        if before and after:
            saved_w_m = before.q_pipes_w_m - after.q_pipes_w_m + after.q_collector_w_m
            check = replace(check, fem_w_m=(before.q_pipes_w_m, saved_w_m))
        found.append(check)
    return found


def _water_keys(plan: Plan) -> Keys:
    curve = plan.site.curve
    keys = {
        "water.curve": f"{curve.supply_c:g}/{curve.return_c:g}",
        "water.design_outdoor_c": curve.design_outdoor_c,
        "water.floor_c": curve.floor_c,
        "water.outdoor_c": mean_outdoor_c(plan),
    }
    return tuple((key, value) for key, value in keys.items() if value is not None)


def _after(plan: Plan, option: Option, water: Keys) -> Keys:
    """A collector's tubes are held at the temperature that the plan's rule gives them at this point."""
    keys = measure_keys(plan, option) + water
    if not option.collector:
        return keys
    coldest = (("collector.temperature_c", plan.equipment.frost_free_c),)
    flows = Channels.of([channel_of(keys + coldest)]).aimed("permitted").flows(plan.site.calibration)
    return (*keys, ("collector.temperature_c", round(float(flows.t_collector_c[0]), 1)))
