"""What a screen, or a screen with tubes behind it, would bring on each channel of a network."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from heatmain.design.channel.channel_arrays import Channels, Flows
from heatmain.design.channel.from_keys import Keys
from heatmain.design.channel.keys import CollectorInput
from heatmain.design.channel.resolve import DEFAULT_GAP_MM
from heatmain.design.channel.season import Season, season_of
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.year import Year
from heatmain.design.collector.brine import FROST_FREE_C
from heatmain.design.collector.sizing import COLDEST_TUBES_C, binding_limit
from heatmain.design.layings.sections import Sections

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

    @property
    def screen_keys(self) -> Keys:
        return ("screen.place", self.screen), ("screen.emissivity", self.screen_emissivity)

    @property
    def collector_keys(self) -> Keys:
        return *self.screen_keys, ("collector.tubes", self.tubes), ("collector.temperature_c", self.coldest_c)

    def on(self, channels: Channels) -> tuple[Channels, Channels, Channels]:
        """With the screen alone, with the tubes at their coldest, and with tubes that stay free of frost."""
        place: Any = self.screen
        tube_mm = CollectorInput().od_mm
        screened, roomy = (
            channels.with_screen(place, gap_mm, self.screen_emissivity)
            for gap_mm in (DEFAULT_GAP_MM, 2 * tube_mm if place == "wall" else DEFAULT_GAP_MM)
        )
        coldest = roomy.with_collector(self.tubes, tube_mm, self.coldest_c)
        return screened, coldest, roomy.with_collector(self.tubes, tube_mm, max(self.coldest_c, FROST_FREE_C))


def design_water(curve: Curve) -> dict[str, Any]:
    water = curve.at_outdoor(curve.design_outdoor_c)
    return {"supply_c": water.supply_c, "return_c": water.return_c}


def measure_columns(
    sections: Sections, found: Season, measures: Measures, curve: Curve, texts: dict[int, list[str]]
) -> dict[str, Any]:
    """For a metre of each channel among the sections, whose losses are `found`. Warnings go into `texts`.

    In a Year the design point has the soil of its coldest stage, so that the frost limit holds there too.
    """
    channels, places, calibration = sections.channels, sections.in_channel, sections.calibration
    point, bare, ignored = design_water(curve), found.select(places), []
    if isinstance(year := found.climate, Year):
        _, first = np.unique(year.stage[year.heating], return_index=True)
        point["soil_c"] = bare.at("t_soil_c", np.flatnonzero(year.heating)[first]).min(axis=1)
        ignored.append("soil.temperature_c")
    bare_w_m = channels.flows(calibration, **point).q_pipes_w_m

    def through(equipped: Channels) -> Season:
        only = sections.heating_only[places]
        quick: Any = {"tolerance_k": _QUICK_TOLERANCE_K} if len(places) > _MANY_CHANNELS else {}
        return season_of(
            equipped, curve, found.climate, calibration, warn=False, heating_only=only, bare=bare, **quick
        )

    def at_design_point(name: str, equipped: Channels) -> Flows:
        flows = equipped.flows(calibration, bare_w_m=bare_w_m, **point)
        misfits = {at: [f"The {name} does not fit."] for at in np.flatnonzero(~equipped.fits).tolist()}
        for at, new in (flows.warnings(ignore=ignored) | misfits).items():
            known = texts.setdefault(int(places[at]), [])
            # A second sentence on the range would repeat the first, with other decimals.
            said = {text.partition(":")[0] for text in known}
            known += [text for text in new if text.partition(":")[0] not in said]
        return flows

    screened, coldest, frost_free = measures.on(channels)
    efficiency = 1 - at_design_point("screen", screened).q_pipes_w_m / bare_w_m
    design = at_design_point("collector", coldest)
    frost_free_w_m = frost_free.flows(calibration, bare_w_m=bare_w_m, **point).q_collector_w_m
    limits = [
        binding_limit(tubes_c, measures.coldest_c, wall_c) if tubes_c == tubes_c else None
        for tubes_c, wall_c in zip(design.t_collector_c.tolist(), design.t_wall_min_c.tolist(), strict=True)
    ]
    return {
        "screen_efficiency": efficiency,
        "screen_saves_gj": bare.loss.gj - through(screened).loss.gj,
        "q_collector_w_m": design.q_collector_w_m.round(9),
        "t_collector_c": design.t_collector_c,
        "collector_kw": design.q_collector_w_m.round(9) / 1000,
        "collector_takes_gj": through(coldest).uptake.gj,
        "limited_by": np.array(limits, object),
        "frost_free_kw": frost_free_w_m.round(9) / 1000,
        "frost_free_takes_gj": through(frost_free).uptake.gj,
    }
