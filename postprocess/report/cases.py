"""A run's cases of one kind as the report sees them: their figures, and the inputs in which they differ."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from heatmain.design.channel.case import Channel, Openings
from heatmain.design.channel.catalogue import CATALOGUE
from heatmain.design.climate.operating_point import DEFAULT_CURVE
from heatmain.postprocess.kinds import KINDS
from heatmain.postprocess.records import CaseRecord, Run, swept_keys
from heatmain.postprocess.report.labels import OPERATING_POINT, is_number, number, setting
from heatmain.postprocess.summary import as_text, summary_rows

_CURVE_KEYS = ("water.curve", "water.point")
_TEMPERATURE_KEYS = ("water.supply_c", "primary.inlet_c")
_DN_BY_STEEL_MM = {row.steel_od_mm: dn for dn, row in CATALOGUE.items()}
_OPTIONAL_PARTS = ("screen", "inner_screen", "return_pipe", "collector", "tank")
_FOLLOWING_THE_SUPPLY = ("return_pipe.", "extra_pipes.")


@dataclass(frozen=True, eq=False)
class Entry:
    record: CaseRecord
    figures: Mapping[str, Any]  # its row of summary.csv
    given: Mapping[str, Hashable]  # by dotted key, as typed or by default; None where it is derived or absent
    values: Mapping[str, Hashable]  # the same, with what is derived filled in
    swept: Sequence[str]

    @property
    def case(self) -> Any:
        return self.record.case

    @property
    def result(self) -> Any:
        return self.record.result

    @property
    def name(self) -> str:
        """Such as `screen · 2 pipes · 150/70 design`."""
        if self.record.draw:
            settings = [f"draw {self.record.draw}", self.record.id]
        else:
            settings = [setting(key, self.values.get(key)) for key in self.swept]
        return " · ".join(
            settings if settings and self.record.variant == "base" else [self.record.variant, *settings]
        )


@dataclass(frozen=True)
class CaseSet:
    run: Run
    kind: str
    entries: Sequence[Entry]
    swept: Sequence[str]
    factors: Sequence[str]  # the swept keys, then those in which the variants differ

    @cached_property
    def solved(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.result is not None]

    @cached_property
    def distinct(self) -> list[Entry]:
        """The solved cases, each once, though several variants may come to the same."""
        return [group[0] for group in grouped(self.solved, lambda entry: entry.record.id).values()]

    @property
    def sampled(self) -> bool:
        return bool(self.entries[0].record.draw)


def case_set(run: Run, kind: str) -> CaseSet:
    records = run.cases(kind)
    swept = swept_keys(records)
    fused = all(key in swept for key in _CURVE_KEYS)
    typed = list(dict.fromkeys(key for record in records for key in flatten(record.typed)))
    inputs = [_inputs(record) for record in records]
    varied = [key for key in typed if len({given.get(key) for given, _ in inputs}) > 1]
    factors = list(dict.fromkeys([*swept, *(key for key in varied if not _is_swept_part(key, records))]))
    if all(key in factors for key in _CURVE_KEYS) and (fused or not set(swept) & set(_CURVE_KEYS)):
        factors, swept = _fuse(factors), _fuse(swept)
    entries = [
        Entry(record, _with_share(row), given, values, _fuse(record.swept) if fused else list(record.swept))
        for record, row, (given, values) in zip(records, summary_rows(run, kind), inputs, strict=True)
    ]
    return CaseSet(run, kind, entries, swept, factors)


def flatten(nested: Mapping[str, Any], prefix: str = "") -> dict[str, Hashable]:
    """By dotted key. A part that a case may lack also stands under its own name, as True or False.

    The groups in a list are numbered, as in `extra_pipes.1.dn`.
    """
    flat: dict[str, Hashable] = {}
    for name, value in nested.items():
        if not prefix and name in _OPTIONAL_PARTS:
            flat[name] = value is not None
        if isinstance(value, dict):
            flat |= flatten(value, f"{prefix}{name}.")
        elif isinstance(value, list | tuple) and value and isinstance(value[0], dict):
            flat |= flatten({str(index): item for index, item in enumerate(value, 1)}, f"{prefix}{name}.")
        else:
            flat.setdefault(prefix + name, _plain(value))
    return flat


def grouped[T, K: Hashable](items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def spread[T](items: Sequence[T], most: int) -> list[T]:
    """At most so many, evenly from the first to the last."""
    if len(items) <= most:
        return list(items)
    return [items[round(step * (len(items) - 1) / max(most - 1, 1))] for step in range(most)]


def _plain(value: Any) -> Hashable:
    return value if value is None or is_number(value) or isinstance(value, bool | str) else as_text(value)


def _inputs(record: CaseRecord) -> tuple[dict[str, Hashable], dict[str, Hashable]]:
    given = flatten(KINDS[record.kind].keys.model_validate(record.typed).model_dump())
    if all(given.get(key) is None for key in _TEMPERATURE_KEYS):
        curve = given.get("water.curve") or DEFAULT_CURVE
        outdoor_c: Any = given.get("water.outdoor_c")
        point = given.get("water.point") or ("design" if outdoor_c is None else None)
        where = (
            setting("water.point", point) if outdoor_c is None else f"with {number(outdoor_c)} °C outdoors"
        )
        given |= {"water.curve": curve, "water.point": point, OPERATING_POINT: f"{curve} {where}"}
    if record.kind == "channel":
        given |= _pipes_in_effect(record, given) | _widths_in_effect(record.case)
    whole_parts = {
        key: _plain(value) for key, value in record.swept.items() if isinstance(value, dict | list)
    }
    given |= {"variant": record.variant} | whole_parts
    return given, flatten(asdict(record.case)) | {
        key: value for key, value in given.items() if value is not None
    }


def _pipes_in_effect(record: CaseRecord, given: Mapping[str, Hashable]) -> dict[str, Hashable]:
    """Where a key's default is not what the case uses."""
    pipes, typed = record.case.pipes, flatten(record.typed)
    return {key: None for key in given if key.startswith(_FOLLOWING_THE_SUPPLY) and key not in typed} | {
        "pipes.dn": _DN_BY_STEEL_MM.get(pipes.steel_od_mm),
        "pipes.insulation_conductivity_w_mk": pipes.insulation_conductivity_w_mk,
        "pipes.condition_factor": pipes.condition_factor or 1.0,
    }


def _widths_in_effect(case: Channel) -> dict[str, Hashable]:
    """A closed side and a clean tube count as 0, however typed, so that they start a chart's line."""
    widths: dict[str, Hashable] = {}
    for part, screen in (("screen", case.screen), ("inner_screen", case.inner_screen)):
        if screen:
            sides = vars(screen.openings_mm or Openings())
            widths |= {f"{part}.openings_mm.{side}": width or 0 for side, width in sides.items()}
    return widths | ({"collector.frost_mm": case.collector.frost_mm or 0} if case.collector else {})


def _is_swept_part(key: str, records: Sequence[CaseRecord]) -> bool:
    """Whether the key comes with a part that is swept whole, as in `water: [{...}, {...}]`."""
    return any(
        key != part and key in flatten({part: whole})
        for record in records
        for part, whole in record.swept.items()
    )


def _fuse(keys: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(OPERATING_POINT if key in _CURVE_KEYS else key for key in keys))


def _with_share(row: Mapping[str, Any]) -> dict[str, Any]:
    """The collector's figures, with its share of the unscreened loss. Without one they are empty."""
    if "q_collector_w_m" not in row:
        return dict(row)
    uptake = row["q_collector_w_m"] if row["t_collector_c"] is not None else None
    has_share = uptake is not None and (row["q_bare_w_m"] or 0) > 1e-3
    return {
        **row,
        "q_collector_w_m": uptake,
        "uptake_share": uptake / row["q_bare_w_m"] if has_share else None,
    }
