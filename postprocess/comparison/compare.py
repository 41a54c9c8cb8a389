"""The comparison of several runs, as sentences and tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from heatmain.postprocess.comparison.matching import Match, match_cases
from heatmain.postprocess.kinds import KINDS
from heatmain.postprocess.records import Run, load_run
from heatmain.postprocess.report.blocks import Numeral
from heatmain.postprocess.report.cases import case_set
from heatmain.postprocess.report.labels import (
    change_unit,
    count,
    in_sentence,
    listing,
    number,
    scaled,
    show,
)
from heatmain.postprocess.report.provenance import distinct_values, versions

HEADLINE = {
    "channel": ("q_pipes_w_m", "screen_efficiency", "q_collector_w_m", "t_collector_c", "t_air_c"),
    "coil": ("q_heating_w", "q_hot_water_w", "hot_water_out_c", "primary_out_c"),
}
_NOT_PHYSICAL = ("status", "warnings", "balance_error", "swing", "unknowns", "iterations", "cpu_s")


@dataclass(frozen=True)
class Comparison:
    names: Sequence[str]  # of the runs, all different
    runs: Sequence[Run]
    matches: dict[str, list[Match]]  # by kind

    def quantities(self, kind: str) -> list[str]:
        """The headline figures that some case has."""
        entries = [entry for match in self.matches[kind] for entry in match.present]
        return [key for key in HEADLINE[kind] if any(entry.figures[key] is not None for entry in entries)]


def compare_runs(folders: Sequence[Path]) -> Comparison:
    runs = [load_run(folder) for folder in folders]
    kinds = dict.fromkeys(kind for run in runs for kind in run.kinds)
    matches = {
        kind: match_cases([case_set(run, kind).entries if kind in run.kinds else [] for run in runs])
        for kind in kinds
    }
    return Comparison(_names(folders), runs, matches)


def _names(folders: Sequence[Path]) -> list[str]:
    for depth in (1, 2, 3):
        names = ["/".join(folder.resolve().parts[-depth:]) for folder in folders]
        if len(set(names)) == len(names):
            return names
    return [f"{folder.resolve().name} ({index})" for index, folder in enumerate(folders, 1)]


def input_rows(comparison: Comparison) -> list[dict[str, Any]]:
    """A row for each resolved input that differs in some match, and for each version that differs."""
    labels = [f"In {name}" for name in comparison.names]
    rows = []
    for kind, matches in comparison.matches.items():
        for key in dict.fromkeys(key for match in matches for key in match.differing):
            touched = [match for match in matches if key in match.differing]
            values = [
                distinct_values(key, [one.inputs[index].get(key) for one in touched if one.inputs[index]])
                for index in range(len(labels))
            ]
            rows.append(
                {"Input": f"{kind}: {key}", **dict(zip(labels, values, strict=True)), "Cases": len(touched)}
            )
    made_with = [versions(run.records.values()) for run in comparison.runs]
    for name in dict.fromkeys(name for found in made_with for name in found):
        if len({found[name] for found in made_with if name in found}) > 1:
            values = [found.get(name, "") for found in made_with]
            rows.append({"Input": f"version of {name}", **dict(zip(labels, values, strict=True))})
    return rows


def shown_change(match: Match, index: int, key: str) -> float | None:
    """In the unit that `change_unit` names."""
    if change_unit(key) == "%":
        relative = match.relative_change(index, key)
        return None if relative is None else 100 * relative
    change = match.change(index, key)
    return None if change is None else scaled(key, change)


def result_rows(comparison: Comparison, kind: str, key: str) -> list[dict[str, Any]]:
    """One figure, with a column for each run and one for each later run's change."""
    rows = []
    for match in comparison.matches[kind]:
        if any(entry.figures[key] is not None or entry.result is None for entry in match.present):
            row: dict[str, Any] = {"Case": match.name}
            for index, (name, entry) in enumerate(zip(comparison.names, match.entries, strict=True)):
                unsolved = entry and entry.result is None
                row[f"In {name}"] = Numeral(
                    entry.record.status if entry and unsolved else show(key, match.figure(index, key))
                )
                if index:
                    change = shown_change(match, index, key)
                    label = f"Change{f' in {name}' if len(comparison.names) > 2 else ''}, {change_unit(key)}"
                    row[label] = None if change is None else Numeral(number(change, 2, signed=True))
            rows.append(row)
    return rows


def sentences(comparison: Comparison) -> Iterator[str]:
    for kind, matches in comparison.matches.items():
        for index, name in list(enumerate(comparison.names))[1:]:
            shared = [match for match in matches if match.entries[0] and match.entries[index]]
            effects = [effect for key in HEADLINE[kind][:3] if (effect := _effect(shared, index, key))]
            if effects:
                cases = count(len(shared), f"{kind} case")
                yield f"From {comparison.names[0]} to {name}, in {cases}, {listing(effects)}."
        for index, name in enumerate(comparison.names):
            if alone := sum(1 for match in matches if match.entries[index] and len(match.present) == 1):
                yield f"Only in {name}: {count(alone, f'{kind} case')}."
    for name, run in zip(comparison.names, comparison.runs, strict=True):
        if run.failed():
            yield f"With no result in {name}: {count(len(run.failed()), 'case')}."


def _effect(matches: Sequence[Match], index: int, key: str) -> str | None:
    changes = sorted(change for match in matches if (change := shown_change(match, index, key)) is not None)
    if not changes:
        return None
    ends = dict.fromkeys(number(change, 2, signed=True) for change in (changes[0], changes[-1]))
    if list(ends) == ["0.00"]:
        return f"the {in_sentence(key)} stays the same"
    return f"the {in_sentence(key)} changes by {' to '.join(ends)} {change_unit(key)}"


def csv_rows(comparison: Comparison) -> list[dict[str, Any]]:
    """A row for each case of each run: the inputs that differ, every figure, and each figure's change."""
    rows = []
    for kind, matches in comparison.matches.items():
        inputs = list(dict.fromkeys(key for match in matches for key in match.differing))
        numbers = [field.name for field in fields(KINDS[kind].result_type) if field.default != ()]
        figures = [name for name in numbers if name not in _NOT_PHYSICAL]
        figures += [key for key in HEADLINE[kind] if key not in figures]
        for serial, match in enumerate(matches, 1):
            for index, entry in enumerate(match.entries):
                if entry:
                    record = entry.record
                    row = {"kind": kind, "match": serial, "name": match.name, "run": comparison.names[index]}
                    row |= {"case": record.id, "variant": record.variant, "status": record.status}
                    row |= {key: match.inputs[index].get(key) for key in inputs}
                    row |= {key: entry.figures[key] for key in figures}
                    rows.append(row | {f"{key}_change": match.change(index, key) for key in figures})
    return rows
