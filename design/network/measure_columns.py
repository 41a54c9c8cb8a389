"""What a screen, or a screen with tubes behind it, would bring on each channel of a network."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from heatmain.design.channel.channel_arrays import Channels, Flows
from heatmain.design.channel.from_keys import Keys, validated
from heatmain.design.channel.keys import ChannelInput
from heatmain.design.channel.resolve import DEFAULT_GAP_MM
from heatmain.design.channel.season import season_of
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.season import Season
from heatmain.design.climate.year import Year
from heatmain.design.collector.brine import FROST_FREE_C
from heatmain.design.collector.sizing import COLDEST_TUBES_C, binding_limit
from heatmain.design.layings.sections import Sections
from heatmain.design.measures.measure import Measure
from heatmain.design.measures.prices import MeasureKeys

# For so many channels the measures' iteration stops sooner, far within the method's own error.
_MANY_CHANNELS, _QUICK_TOLERANCE_K = 2000, 0.2


@dataclass(frozen=True)
class Measures:
    """Two alternatives for each channel: a screen alone, or the same screen with tubes behind it."""

    screen: str = "wall"
    """Where the screen goes: wall, pipe or frame."""
    screen_emissivity: float = 0.15
    """Of the screen."""
    tubes: int = 6
    """Collector tubes of 25 mm."""
    coldest_c: float = COLDEST_TUBES_C
    """The tubes are never colder than this."""
    screen_gap_mm: float = DEFAULT_GAP_MM
    """From the wall or the pipes. A wall screen with tubes behind it stands at 50 mm."""

    @property
    def screen_keys(self) -> Keys:
        return self.alternatives[0].study_keys

    @property
    def collector_keys(self) -> Keys:
        return *self.alternatives[1].study_keys, ("collector.temperature_c", self.coldest_c)

    @property
    def alternatives(self) -> tuple[Measure, Measure, Measure]:
        """The screen alone, the tubes at their coldest, and tubes that stay free of frost."""
        screen = {"place": self.screen, "emissivity": self.screen_emissivity, "gap_mm": self.screen_gap_mm}
        validated(
            ChannelInput,
            {"screen": screen, "collector": {"tubes": self.tubes, "temperature_c": self.coldest_c}},
        )
        kind: Any = f"{self.screen}_screen"
        built = MeasureKeys.model_construct(
            screen_gap_mm=self.screen_gap_mm, foil_emissivity=self.screen_emissivity
        )
        alone = Measure(kind, built)
        return (
            alone,
            alone.with_tubes(self.tubes, self.coldest_c),
            alone.with_tubes(self.tubes, max(self.coldest_c, FROST_FREE_C)),
        )

    def on(self, channels: Channels) -> tuple[Channels, Channels, Channels]:
        """The channels with each of the alternatives."""
        alone, coldest, frost_free = (measure.put_in(channels) for measure in self.alternatives)
        return alone, coldest, frost_free


def design_water(curve: Curve) -> dict[str, Any]:
    water = curve.at_outdoor(curve.design_outdoor_c)
    return {"supply_c": water.supply_c, "return_c": water.return_c}


def measure_columns(
    sections: Sections, found: Season, measures: Measures, curve: Curve, texts: dict[int, list[str]]
) -> dict[str, Any]:
    """For a metre of each channel among the sections, whose losses are `found`. Warnings go into `texts`.

    In a Year the design point has the soil of its coldest stage, so that the frost limit holds there too.
    """
    channels, indices, calibration = sections.channels, sections.in_channel, sections.calibration
    point, unscreened, ignored = design_water(curve), found.select(indices), []
    if isinstance(year := found.climate, Year):
        _, first = np.unique(year.stage[year.heating], return_index=True)
        point["soil_c"] = unscreened.at("t_soil_c", np.flatnonzero(year.heating)[first]).min(axis=1)
        ignored.append("soil.temperature_c")
    unscreened_w_m = channels.flows(calibration, **point).q_pipes_w_m

    def through(equipped: Channels) -> Season:
        only = sections.heating_only[indices]
        quick: Any = {"tolerance_k": _QUICK_TOLERANCE_K} if len(indices) > _MANY_CHANNELS else {}
        return season_of(
            equipped,
            curve,
            found.climate,
            calibration,
            warn=False,
            heating_only=only,
            unscreened=unscreened,
            **quick,
        )

    def at_design_point(name: str, equipped: Channels) -> Flows:
        flows = equipped.flows(calibration, bare_w_m=unscreened_w_m, **point)
        misfits = {at: [f"The {name} does not fit."] for at in np.flatnonzero(~equipped.fits).tolist()}
        for at, new in (flows.warnings(ignore=ignored) | misfits).items():
            known = texts.setdefault(int(indices[at]), [])
            # A second sentence on the range would repeat the first, with other decimals.
            said = {text.partition(":")[0] for text in known}
            known += [text for text in new if text.partition(":")[0] not in said]
        return flows

    screened, coldest, frost_free = measures.on(channels)
    efficiency = 1 - at_design_point("screen", screened).q_pipes_w_m / unscreened_w_m
    design = at_design_point("collector", coldest)
    frost_free_w_m = frost_free.flows(calibration, bare_w_m=unscreened_w_m, **point).q_collector_w_m
    limits = [
        None if math.isnan(tubes_c) else binding_limit(tubes_c, measures.coldest_c, wall_c)
        for tubes_c, wall_c in zip(design.t_collector_c.tolist(), design.t_wall_min_c.tolist(), strict=True)
    ]
    return {
        "screen_efficiency": efficiency,
        "screen_saves_gj": unscreened.loss.gj - through(screened).loss.gj,
        "q_collector_w_m": design.q_collector_w_m.round(9),
        "t_collector_c": design.t_collector_c,
        "collector_kw": design.q_collector_w_m.round(9) / 1000,
        "collector_takes_gj": through(coldest).uptake.gj,
        "limited_by": np.array(limits, object),
        "frost_free_kw": frost_free_w_m.round(9) / 1000,
        "frost_free_takes_gj": through(frost_free).uptake.gj,
    }
