"""Many channels in many states at once, as arrays: for a network, a year, or samples of uncertain inputs."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from operator import attrgetter
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from heatmain.design.channel.accuracy import model_errors, ratio
from heatmain.design.channel.case import Channel, ScreenPlace
from heatmain.design.channel.normative import batch_loss
from heatmain.design.channel.resistances import apply_measures
from heatmain.design.channel.resistances.balance import TOLERANCE_K, Balance, solve, solve_with_bare
from heatmain.design.channel.resistances.batch import Aim, ChannelBatch, by_kind
from heatmain.design.channel.resistances.ground import ground_resistance
from heatmain.design.channel.resistances.methods import channel_calibration, linker_for
from heatmain.design.channel.resistances.states import State
from heatmain.design.channel.validity import frost_warnings, range_warnings
from heatmain.design.channel.workmanship import OPENINGS_MM, Workmanship
from heatmain.design.core.coefficients import Calibration, Coefficients
from heatmain.design.core.model_error import SUFFIX
from heatmain.design.core.units import Floats, Indices

_CHUNK = 16_000  # channels x states solved at once, to stay in the processor's cache

type Group = tuple[Indices, ChannelBatch]


class _Part(NamedTuple):
    channels: ChannelBatch
    q_pipes: Floats
    q_collector: Floats
    t_tubes: Floats


@dataclass(frozen=True)
class Flows:
    """(states, channels), or (channels,) with no states. NaN where a channel does not fit or settle."""

    q_pipes_w_m: Floats
    q_supply_w_m: Floats
    q_return_w_m: Floats
    q_extra_w_m: Floats
    q_soil_w_m: Floats
    q_collector_w_m: Floats
    t_collector_c: Floats
    t_air_c: Floats
    t_wall_c: Floats
    t_wall_min_c: Floats
    t_casing_supply_c: Floats
    t_casing_return_c: Floats
    q_pipes_w_m_model_error: Floats  # these three are NaN unless `errors` were asked for
    q_collector_w_m_model_error: Floats
    screen_efficiency_model_error: Floats
    q_each_w_m: Floats  # with a last axis over the pipes, filled up with 0
    _groups: Sequence[Group] = field(repr=False)
    _calibration: Calibration = field(repr=False)

    @property
    def settled(self) -> Any:
        return np.isfinite(self.q_pipes_w_m)

    def warnings(self, judged: Any = slice(None), ignore: Collection[str] = ()) -> dict[int, list[str]]:
        """Of range and frost, by the channel's place. `judged` picks the states that count for the range."""
        texts: dict[int, list[str]] = {}
        for places, channels in self._groups:
            columns = self.q_pipes_w_m, self.q_collector_w_m, self.t_collector_c
            part = _Part(channels, *(column[..., places] for column in columns))
            outside = range_warnings(part, self._calibration, judged, ignore)
            texts |= {int(places[place]): found for place, found in outside.items()}
        coldest = (np.fmin.reduce(np.atleast_2d(t_c)) for t_c in (self.t_collector_c, self.t_wall_min_c))
        for place, (tubes_c, wall_c) in enumerate(zip(*(t_c.tolist() for t_c in coldest), strict=True)):
            if tubes_c == tubes_c and (frosts := frost_warnings(tubes_c, wall_c)):
                texts.setdefault(place, []).extend(frosts)
        return texts


_FIGURES = [one.name for one in fields(Flows) if not one.name.startswith(("_", "q_each"))]


@dataclass(frozen=True)
class Channels:
    """Channels as columns of numbers. A measure gives new ones, and leaves out those that lack the room.

    Each number that a method takes may also be an array with a value for each channel.
    """

    groups: Sequence[Group]
    count: int

    @classmethod
    def of(cls, cases: Sequence[Channel]) -> Self:
        return cls(by_kind(cases), len(cases))

    def __len__(self) -> int:
        return self.count

    def select(self, places: ArrayLike) -> Self:
        """The channels at these places, in this order, or those that a mask picks."""
        chosen, groups = (
            np.arange(self.count)[np.asarray(places)] if np.size(places) else np.zeros(0, int),
            [],
        )
        for own, channels in self.groups:
            within = np.full(self.count, -1)
            within[own] = np.arange(len(own))
            if len(found := np.flatnonzero(within[chosen] >= 0)):
                groups.append((found, channels.select(within[chosen[found]])))
        return replace(self, groups=groups, count=len(chosen))

    taking = select  # its released name

    def bare(self) -> Self:
        return replace(self, groups=[(places, channels.bare()) for places, channels in self.groups])

    def aimed(self, aim: Aim) -> Self:
        """With any tubes following this aim."""
        return replace(self, groups=[(at, one.aimed(aim) if one.tubes else one) for at, one in self.groups])

    def with_screen(
        self,
        place: ScreenPlace,
        gap_mm: ArrayLike = 8.0,
        emissivity: ArrayLike = 0.15,
        workmanship: Workmanship | None = None,
    ) -> Self:
        """A wall screen and rings or a frame add up to a double one. With no workmanship it is sealed."""
        openings = OPENINGS_MM[workmanship] if workmanship else None
        return self._equipped(
            lambda one, gap, emissivity: apply_measures.with_screen(
                one, place, gap / 1000, emissivity, openings
            ),
            gap_mm,
            emissivity,
        )

    def with_collector(
        self,
        tubes: int = 6,
        od_mm: ArrayLike = 25.0,
        temperature_c: ArrayLike = -10.0,
        aim: Aim = "permitted",
    ) -> Self:
        """Tubes spread evenly, in the middle of the gap if there is a wall screen."""
        return self._equipped(
            lambda one, diameter, tubes_c: apply_measures.with_tubes(
                one, tubes, diameter / 1000, tubes_c, aim
            ),
            od_mm,
            temperature_c,
        )

    def with_wrap(self, thickness_mm: ArrayLike, conductivity_w_mk: ArrayLike, emissivity: ArrayLike) -> Self:
        """Over the insulation of every pipe. With no thickness it is foil alone."""
        return self._equipped(
            apply_measures.with_wrap, np.divide(thickness_mm, 1000), conductivity_w_mk, emissivity
        )

    def with_insulation(
        self, thickness_mm: ArrayLike, conductivity_w_mk: ArrayLike, emissivity: ArrayLike = 0.8
    ) -> Self:
        """Every pipe stripped and insulated anew."""
        thickness = np.divide(thickness_mm, 1000)
        return self._equipped(apply_measures.with_insulation, thickness, conductivity_w_mk, emissivity)

    def _equipped(self, equip: Callable[..., ChannelBatch], *numbers: ArrayLike) -> Self:
        columns, groups = [np.broadcast_to(np.asarray(one, float), self.count) for one in numbers], []
        for places, channels in self.groups:
            equipped = equip(channels, *(column[places] for column in columns))
            if len(roomy := np.flatnonzero(apply_measures.has_room(equipped))):
                groups.append((places[roomy], equipped.select(roomy)))
        return replace(self, groups=groups)

    @property
    def fits(self) -> Any:
        return self._gather(lambda channels: 1) == 1

    @property
    def has_tubes(self) -> Any:
        return self._gather(lambda channels: bool(channels.tubes)) == 1

    @property
    def aims(self) -> Any:
        """Where the tubes' temperature follows an aim."""
        return self._gather(lambda channels: channels.kind.aim not in (None, "temperature")) == 1

    @property
    def screen_area_m2_m(self) -> Floats:
        return self._gather(apply_measures.screen_area)

    @property
    def casing_area_m2_m(self) -> Floats:
        return self._gather(lambda channels: np.pi * channels.casings.diameter.sum(axis=0))

    def column(self, name: str) -> Floats:
        """A field of ChannelBatch, such as `width`, in SI units. `pair` counts the heating pipes."""
        return self._gather(attrgetter("kind.pipes" if name == "pair" else name))

    def ground_resistance(self, coefficients: Coefficients = None) -> Floats:
        """From the duct's inner face to the undisturbed ground, in m K/W."""
        calibration = channel_calibration(coefficients)
        return self._gather(lambda one: ground_resistance(one, linker_for(one, calibration).fitted))

    def _gather(self, column_of: Callable[[ChannelBatch], Any]) -> Floats:
        table = np.full(self.count, np.nan)
        for places, channels in self.groups:
            table[places] = column_of(channels)
        return table

    def normative_w_m(self, **conditions: Any) -> Floats:
        """The loss by Method 278, which takes no notice of screens and tubes, in a `State`."""
        state = State(**conditions)
        table = np.full(state.shape(self.count), np.nan)
        for places, channels in self._chunks(state):
            table[..., places] = batch_loss(channels).q_pipes_w_m
        return table

    def flows(
        self,
        coefficients: Coefficients = None,
        *,
        errors: bool = False,
        bare_w_m: Floats | None = None,
        tolerance_k: float = TOLERANCE_K,
        **conditions: Any,
    ) -> Flows:
        """The resistance network's answer. `conditions` are the fields of a `State`.

        `bare_w_m`, the bare channels' loss in the same states, spares tubes with an aim a second solve.
        """
        calibration, state = channel_calibration(coefficients), State(**conditions)
        shape, groups = state.shape(self.count), list(self._chunks(state))
        tables = {name: np.full(shape, np.nan) for name in _FIGURES}
        each = np.zeros((max((len(channels.pipes) for _, channels in groups), default=1), *shape))
        for places, channels in groups:
            if errors:
                found, bare = solve_with_bare(channels, calibration)
                half_widths = model_errors(found, bare, calibration)
            else:
                found = solve(
                    channels, calibration, None if bare_w_m is None else bare_w_m[..., places], tolerance_k
                )
                half_widths = {}
            void = np.where(found.settled, 0, np.nan)
            columns = _columns(found) | {name + SUFFIX: one for name, one in half_widths.items()}
            for name, column in columns.items():
                tables[name][..., places] = column + void
            for table, column in zip(each, found.q_each.values(), strict=False):
                table[..., places] = column
        each = np.moveaxis(each + 0 * tables["q_pipes_w_m"], 0, -1)
        return Flows(**tables, q_each_w_m=each, _groups=groups, _calibration=calibration)

    def _chunks(self, state: State) -> Iterator[Group]:
        size = max(1, _CHUNK // int(np.prod(state.shape(self.count)[:-1])))
        for places, channels in self.groups:
            for start in range(0, len(places), size):
                chunk = slice(start, start + size)
                yield places[chunk], state.put_on(channels.select(chunk), places[chunk])

    def efficiency_error(self, flows: Flows, before: Flows) -> Floats:
        """The model error of 1 - (the loss in `flows`)/(that in `before`), both with their errors.

        For a screen alone it is the calibrated one. For any other measure the two losses' errors add up.
        """
        both = np.hypot(flows.q_pipes_w_m_model_error, before.q_pipes_w_m_model_error)
        calibrated = flows.screen_efficiency_model_error
        return np.where(np.isnan(calibrated), np.abs(ratio(both, before.q_pipes_w_m)), calibrated)


def _columns(found: Balance) -> dict[str, Any]:
    return {
        "q_pipes_w_m": found.q_pipes,
        "q_supply_w_m": found.q_supply,
        "q_return_w_m": found.q_return,
        "q_extra_w_m": found.q_extra,
        "q_soil_w_m": found.q_soil,
        "q_collector_w_m": found.q_collector,
        "t_collector_c": found.t_tubes,
        "t_air_c": found.t_air,
        "t_wall_c": found.t_wall,
        "t_wall_min_c": found.t_wall_min,
        "t_casing_supply_c": found.t["supply casing"],
        "t_casing_return_c": found.t.get("return casing", np.nan),
    }
