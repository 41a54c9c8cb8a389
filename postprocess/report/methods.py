"""The FEM beside the 1-D methods: the uncalibrated one, the library's, and the one fitted on this run."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

from heatmain.design.channel.estimate import estimate_many
from heatmain.design.coil import rating
from heatmain.design.core import model_error
from heatmain.design.core.coefficients import Calibration
from heatmain.design.core.errors import SolveError
from heatmain.postprocess.report import plots
from heatmain.postprocess.report.alerts import alert
from heatmain.postprocess.report.blocks import Alert, Block, Fold, Image, Images, Note, Numeral, Text, table
from heatmain.postprocess.report.cases import CaseSet, Entry, spread
from heatmain.postprocess.report.labels import change_unit, heading, in_sentence, name, number, scaled, show

LIBRARY, OWN, NORMATIVE, PUBLISHED = "Calibrated", "Fitted on this run", "Normative", "Published formula"
MOST_CASES = {"channel": 20_000, "coil": 100}  # a coil's rating takes a tenth of a second
MOST_ROWS = 300
QUANTITIES = {
    "channel": ("q_pipes_w_m", "screen_efficiency", "q_collector_w_m", "t_collector_c"),
    "coil": ("q_heating_w", "q_hot_water_w"),
}
EXPLAINED = {
    "channel": (
        "Calibrated is the resistance network with the coefficients that heatmain ships. Normative is the "
        "formula of Method 278, with a surface coefficient of 11 W/(m² K) and no allowance for supports; "
        "it has no term for a screen or a collector."
    ),
    "coil": (
        "Calibrated is the layered model with the coefficients that heatmain ships. The published formula "
        "is the same model with the three-circuit article's film coefficient in the shell."
    ),
}


@dataclass(frozen=True)
class Estimates:
    kind: str
    entries: Sequence[Entry]
    by_method: Mapping[str, Sequence[Mapping[str, Any]]]  # figures for each entry; empty where it failed

    def pairs(self, method: str, key: str) -> list[tuple[Entry, float]]:
        """Each case in which the FEM found the figure and the method gives it too."""
        return [
            (entry, figures[key])
            for entry, figures in zip(self.entries, self.by_method[method], strict=True)
            if _is_found(entry, key) and figures.get(key) is not None and math.isfinite(figures[key])
        ]

    def half_widths(self, key: str) -> dict[Entry, float]:
        """The shipped method's model error, for the cases that `pairs` gives."""
        given = dict(zip(self.entries, self.by_method[LIBRARY], strict=True))
        widths = {entry: given[entry].get(key + model_error.SUFFIX) for entry, _ in self.pairs(LIBRARY, key)}
        return {entry: width for entry, width in widths.items() if width is not None and math.isfinite(width)}


def _is_found(entry: Entry, key: str) -> bool:
    """A collector's temperature or uptake may be given, and then proves nothing."""
    if entry.figures[key] is None:
        return False
    if key == "t_collector_c":
        return entry.case.collector.temperature_c is None
    return key != "q_collector_w_m" or (
        entry.case.collector.uptake_share is None and abs(entry.figures["uptake_share"] or 1) > 0.05
    )


def estimates(cases: CaseSet, own: Calibration | None) -> Estimates:
    entries = spread(cases.distinct, MOST_CASES[cases.kind])
    inputs = [entry.case for entry in entries]
    fitted = own is not None and any(one.determined for one in own.coefficients.values())
    sources = {LIBRARY: None} | ({OWN: own} if fitted else {})
    if cases.kind == "channel":
        found = {
            label: [vars(one) for one in estimate_many(inputs, source)] for label, source in sources.items()
        }
        found[NORMATIVE] = [{"q_pipes_w_m": figures["q_normative_w_m"]} for figures in found[LIBRARY]]
    else:
        found = {
            label: [_rated(rating.rate, one, source) for one in inputs] for label, source in sources.items()
        }
        found[PUBLISHED] = [_rated(rating.rate_by_paper, unit) for unit in inputs]
    return Estimates(cases.kind, entries, found)


def _rated(rate: Any, *arguments: Any) -> dict[str, Any]:
    try:
        return vars(rate(*arguments))
    except SolveError:
        return {}


def range_alerts(found: Estimates) -> Iterator[Alert]:
    yield from alert(
        f"Outside the calibrated range: {{}} of the {found.kind}.",
        "The FEM figures hold there, but the 1-D method with the shipped coefficients is extrapolating.",
        [
            f"{entry.name}: {text.partition(': ')[2]}"
            for entry, figures in zip(found.entries, found.by_method[LIBRARY], strict=True)
            for text in figures.get("warnings", ())
            if text.startswith("Outside")
        ],
    )


def beside(found: Estimates) -> list[Block]:
    keys = [key for key in QUANTITIES[found.kind] if found.pairs(LIBRARY, key)]
    if not keys:
        return []
    note = f"{EXPLAINED[found.kind]} {model_error.MEANING}"
    if OWN in found.by_method:
        note += " The run's own fit has seen these cases, so its agreement here is no test."
    unanswered = len(found.entries) - len(found.pairs(LIBRARY, keys[0]))
    if unanswered:
        note += f" The calibrated method has no answer for {unanswered} of the cases."
    charts = [_parity(found, key) for key in keys if len(found.pairs(LIBRARY, key)) > 1]
    folds = [
        Fold(f"{heading(key)}, case by case", _side_by_side(found, key), open=len(found.entries) <= 4)
        for key in keys
    ]
    return [*(Text(_verdict(found, key)) for key in keys), Note(note), Images(charts, small=True), *folds]


def _error(entry: Entry, key: str, value: float) -> float | None:
    """In per cent of a heat flow, in kelvins, or in percentage points of an efficiency."""
    fem = entry.figures[key]
    if change_unit(key) != "%":
        return scaled(key, value - fem)
    return 100 * (value - fem) / abs(fem) if abs(fem) > 1e-3 else None


def _verdict(found: Estimates, key: str) -> str:
    def worst(method: str, equipped: bool | None = None) -> str | None:
        errors = [
            abs(error)
            for entry, value in found.pairs(method, key)
            if (error := _error(entry, key, value)) is not None
            and equipped in (None, bool(entry.record.bare))
        ]
        if not errors:
            return None
        typical = f" (median {number(median(errors), 1)})" if len(errors) > 2 else ""
        return f"{number(max(errors), 1)}\u00a0{change_unit(key)} off{typical}"

    if worst(LIBRARY) is None:
        return f"The {in_sentence(key)} is too near zero for a comparison."
    text = f"{name(key)}: the calibrated method is up to {worst(LIBRARY)}.{_promise(found, key)}"
    if found.kind == "coil":
        return (
            f"{text} With the published formula it is up to {worst(PUBLISHED)}." if worst(PUBLISHED) else text
        )
    scopes = {
        "for the unscreened channel": worst(NORMATIVE, False),
        "with a screen or a collector": worst(NORMATIVE, True),
    }
    phrases = [f"up to {error} {scope}" for scope, error in scopes.items() if error]
    return f"{text} The normative one is {', and '.join(phrases)}." if phrases else text


def _width(entry: Entry, key: str, half_width: float) -> float | None:
    """In the unit of `_error`."""
    return _error(entry, key, entry.figures[key] + half_width)


def _promise(found: Estimates, key: str) -> str:
    widths, values = found.half_widths(key), dict(found.pairs(LIBRARY, key))
    shown = [size for entry, width in widths.items() if (size := _width(entry, key, width)) is not None]
    if not shown:
        return ""
    held = sum(abs(values[entry] - entry.figures[key]) <= width for entry, width in widths.items())
    return (
        f" Its model error is ±{number(median(shown), 1)}\u00a0{change_unit(key)}"
        f"{' in the median' * (len(shown) > 1)}, and holds the FEM's figure in {held} of {len(widths)}."
    )


def _parity(found: Estimates, key: str) -> Image:
    series = {
        method.lower(): [(scaled(key, entry.figures[key]), scaled(key, value)) for entry, value in pairs]
        for method in found.by_method
        if method != OWN and (pairs := found.pairs(method, key))
    }
    return plots.parity(series, key, f"{name(key)}: 1-D against FEM.")


def _side_by_side(found: Estimates, key: str) -> list[Block]:
    entries = [entry for entry in found.entries if _is_found(entry, key)]
    rows: dict[Entry, dict[str, Any]] = {
        entry: {"Case": entry.name, "FEM": Numeral(show(key, entry.figures[key]))}
        for entry in spread(entries, MOST_ROWS)
    }
    widths = found.half_widths(key)
    for method in found.by_method:
        for entry, value in found.pairs(method, key):
            if entry in rows:
                error = _error(entry, key, value)
                rows[entry][method] = Numeral(show(key, value))
                rows[entry][f"{method}: error, {change_unit(key)}"] = (
                    None if error is None else Numeral(number(error, 1, signed=True))
                )
                if method == LIBRARY and entry in widths and (width := _width(entry, key, widths[entry])):
                    rows[entry][f"Its model error, {change_unit(key)}"] = Numeral(f"±{number(width, 1)}")
    cut = [Note(f"{len(rows)} of {len(entries):,} cases, taken evenly.")] if len(rows) < len(entries) else []
    return [*cut, table(list(rows.values()), long=len(rows) > 24)]
