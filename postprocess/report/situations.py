"""Channel cases gathered by the unscreened channel that they share, and those channels in words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from heatmain.design.channel.case import (
    FROST_W_MK,
    Channel,
    InsulatedPipe,
    Openings,
    Pipes,
    Screen,
    Water,
    Wrap,
)
from heatmain.postprocess.report.cases import CaseSet, Entry, grouped
from heatmain.postprocess.report.labels import OPERATING_POINT, count, degrees, listing, number, setting

_PLACES = {"wall": "from the walls", "pipe": "round each pipe", "frame": "round the pipes as a frame"}
_SAID_ELSEWHERE = (
    "screen.",
    "inner_screen.",
    "collector.",
    "pipes.wrap",
    "pipes.dn",
    "pipes.steel_od_mm",
    "pipes.count",
    "water.curve",
    "water.point",
    "water.outdoor_c",
    "water.supply_c",
    "water.return_c",
    "numerics.error_estimate",
)
_INSULATION_KEYS = ("pipes.insulation", "pipes.condition_factor")
_WHOLE_PARTS = ("pipes", "return_pipe", "extra_pipes", "duct", "soil", "air", "numerics")


@dataclass(frozen=True)
class Situation:
    """One channel with its water, and the solved cases that equip it."""

    name: str  # of the channel, without its water
    entries: Sequence[Entry]

    @property
    def bare(self) -> Channel:
        return self.entries[0].case.bare()

    @property
    def bare_loss_w_m(self) -> float | None:
        return self.entries[0].figures["q_bare_w_m"]

    @property
    def structure(self) -> Channel:
        """What is the same at every operating point."""
        return replace(self.bare, water=Water(0, None))

    @property
    def screened(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.case.screen and not entry.case.collector]

    @property
    def collecting(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.case.collector]

    @property
    def water(self) -> str:
        """Such as `95/70 season edge (42.5/36.2 °C)`."""
        water, point = self.bare.water, self.entries[0].values.get(OPERATING_POINT)
        typed = "/".join(degrees(t) for t in (water.supply_c, water.return_c) if t is not None)
        if point is None:
            return f"{typed}\u00a0°C"
        return str(point) if str(point).endswith("design") else f"{point} ({typed}\u00a0°C)"

    @property
    def title(self) -> str:
        return f"{self.name}, at {self.water}"


def situations(cases: CaseSet) -> list[Situation]:
    groups = grouped(cases.distinct, lambda entry: (entry.record.bare or entry.record).id).values()
    keys = _naming_keys(cases)
    variants = [{entry.record.variant for entry in group} for group in groups]
    if all(len(names) == 1 for names in variants) and len(set().union(*variants)) > 1:
        # Each variant is a channel of its own.
        keys = ["variant", *(key for key in keys if key in cases.swept)]
    found = [Situation(_name(group[0], keys), group) for group in groups]
    if len({one.title for one in found}) == len(found):
        return found
    keys += [key for key in cases.swept if key in _WHOLE_PARTS]
    return [Situation(_name(group[0], keys), group) for group in groups]


def _naming_keys(cases: CaseSet) -> list[str]:
    """The keys that tell the channels apart, and that a title does not give in other words."""
    if cases.sampled:
        return []
    keys = [key for key in cases.factors if "." in key and not key.startswith(_SAID_ELSEWHERE)]
    return [key for key in keys if not key.startswith("extra_pipes.") or _differs(cases, key)]


def _differs(cases: CaseSet, key: str) -> bool:
    """Among the cases that have it."""
    return len({entry.values.get(key) for entry in cases.distinct} - {None}) > 1


def _name(entry: Entry, keys: Sequence[str]) -> str:
    case, dn = entry.case, entry.values.get("pipes.dn")
    size = f"DN{dn}" if dn else f"{number(case.pipes.steel_od_mm)} mm steel"
    if insulation := _insulation_words(case.pipes):
        keys = [key for key in keys if not key.startswith(_INSULATION_KEYS)]
    rest = [setting(key, entry.values[key]) for key in keys if entry.values.get(key) is not None]
    wrap = [f"under {words}"] if (words := wrap_words(case)) else []
    draw = [f"draw {entry.record.draw}"] if entry.record.draw else []
    return ", ".join(
        [size, count(len(case.all_pipes), "pipe"), *rest, *insulation, *_return_words(case), *wrap, *draw]
    )


def _return_words(case: Channel) -> list[str]:
    if not (own := case.return_pipe):
        return []
    size = [f"{number(own.steel_od_mm)}\u00a0mm steel"] if own.steel_od_mm != case.pipes.steel_od_mm else []
    insulation = _insulation_words(own)
    if insulation == _insulation_words(case.pipes):
        insulation = []
    return [f"return ({', '.join(size + insulation) or 'unlike the supply'})"]


def _insulation_words(pipes: Pipes | InsulatedPipe) -> list[str]:
    """Where a pipe is bare or of a named material."""
    thickness_mm = (pipes.insulation_od_mm - pipes.steel_od_mm) / 2
    if not thickness_mm:
        return ["bare steel"]
    if not pipes.insulation:
        return []
    factor = pipes.condition_factor or 1
    condition = [f"condition factor {number(factor)}"] if factor != 1 else []
    return [f"{number(thickness_mm)}\u00a0mm of {pipes.insulation.replace('_', ' ')}", *condition]


def wrap_words(case: Channel) -> str:
    """Empty if no pipe has a wrap."""
    wraps = grouped(case.all_pipes, lambda pipe: pipe.wrap)
    return " and ".join(
        _one_wrap(wrap)
        + (f" on {listing([pipe.name.replace('_', ' ') for pipe in pipes])}" if len(wraps) > 1 else "")
        for wrap, pipes in wraps.items()
        if wrap
    )


def _one_wrap(wrap: Wrap) -> str:
    if not wrap.thickness_mm:
        return f"foil of emissivity {number(wrap.emissivity)}"
    conductivity = f"{number(wrap.conductivity_w_mk)}\u00a0W/(m\u00a0K)"
    face = f"emissivity {number(wrap.emissivity)}"
    return f"{number(wrap.thickness_mm)}\u00a0mm of new insulation ({conductivity}, {face})"


def screens_of(case: Channel) -> tuple[Screen, ...]:
    """None, one or two, from the wall inward."""
    return tuple(screen for screen in (case.screen, case.inner_screen) if screen)


def screen_words(case: Channel) -> str:
    return ", with a second ".join(
        f"{_placed(screen)}, of emissivity {number(screen.emissivity)}" for screen in screens_of(case)
    )


def _placed(screen: Screen) -> str:
    return f"screen {number(screen.gap_mm)}\u00a0mm {_PLACES[screen.place]}{opening_words(screen)}"


def opening_words(screen: Screen) -> str:
    """Such as ` (5 mm open at the top, no bottom)`. Empty if it is sealed."""
    sides = [
        f"no {side}" if width == "all" else f"{number(width)}\u00a0mm open at the {side}"
        for side, width in vars(screen.openings_mm or Openings()).items()
        if width
    ]
    return f" ({', '.join(sides)})" if sides else ""


def frost_words(case: Channel) -> str:
    """Such as ` under 10 mm of frost`. Empty on clean tubes."""
    tubes = case.collector
    if not tubes or not tubes.frost_mm:
        return ""
    conductivity = tubes.frost_conductivity_w_mk or FROST_W_MK
    unusual = f" of {number(conductivity)}\u00a0W/(m\u00a0K)" if conductivity != FROST_W_MK else ""
    return f" under {number(tubes.frost_mm)}\u00a0mm of frost{unusual}"


class Build(NamedTuple):
    """Cases that differ in this share no range and no advice."""

    unscreened: bool
    open: bool
    frosted: bool

    @classmethod
    def of(cls, case: Channel) -> "Build":
        is_open = any(screen.openings_mm for screen in screens_of(case))
        return cls(case.screen is None, is_open, bool(case.collector and case.collector.frost_mm))

    @property
    def screen(self) -> str:
        return "no screen" if self.unscreened else "an open screen" if self.open else "a sealed screen"

    @property
    def tubes(self) -> str:
        """Where a collector's tubes are, such as `under frost behind an open screen`."""
        return (
            f"{'under frost ' if self.frosted else ''}{'with' if self.unscreened else 'behind'} {self.screen}"
        )


def by_build(entries: Iterable[Entry]) -> dict[Build, list[Entry]]:
    """Clean tubes behind a sealed screen come first."""
    return dict(sorted(grouped(entries, lambda entry: Build.of(entry.case)).items()))


def collector_words(case: Channel) -> str:
    assert case.collector
    tubes = f"{count(len(case.collector.positions_mm), 'tube')} of {number(case.collector.od_mm)}\u00a0mm"
    tubes += frost_words(case)
    if case.screen is None:
        return f"{tubes} with no screen"
    inner = f" (with a second {_placed(case.inner_screen)})" if case.inner_screen else ""
    return f"{tubes} behind a {_placed(case.screen)}{inner}"
