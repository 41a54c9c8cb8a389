"""What a coil exchanger delivers, and what changes between the curves, in sentences and small tables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from heatmain.design.coil.season.points import USUAL_BREAK_POINT
from heatmain.postprocess.report.alerts import scalds
from heatmain.postprocess.report.blocks import Block, Fold, Note, Text, table
from heatmain.postprocess.report.cases import CaseSet, Entry, spread
from heatmain.postprocess.report.coil_curves import (
    BREAK_POINT,
    MOST_COMPARISONS,
    SETTINGS,
    CurveComparison,
    comparisons,
    place_of,
    service_figures,
)
from heatmain.postprocess.report.labels import amount, degrees, in_sentence, listing, number, show, span, unit
from heatmain.postprocess.report.tables import ranges

MOST_ROWS = 12
MOST_NAMED = 2
SAME_DUTY = 0.05  # duties within this share of each other serve the same building
DUTIES = ("q_heating_w", "q_hot_water_w", "q_tank_w")
OUTLETS = ("heating_out_c", "hot_water_out_c", "primary_out_c")
NETWORK = (
    "return_margin_k",
    "primary_in_c",
    "primary.flow_kg_s",
    "network_water_t_mwh",
    "boiling_margin_bar",
)
TUBES = ("k_heating_w_m2k", "k_hot_water_w_m2k", "dp_heating_pa", "dp_hot_water_pa", "dp_primary_pa")


def coil_answers(cases: CaseSet) -> list[Block]:
    entries = cases.distinct
    if not entries:
        return [Text("No coil case has a result. The warnings say why.")]
    if cases.sampled and len(entries) > 1:
        return [_overall(entries), *ranges(dict.fromkeys((*DUTIES, *OUTLETS, *TUBES), entries))]
    shown = [(entry.name, service_figures(entry)) for entry in spread(entries, MOST_ROWS)]
    service, tubes = (
        table([{"Case": name} | {key: row[key] for key in keys} for name, row in shown])
        for keys in ((*DUTIES, *OUTLETS, *NETWORK), TUBES)
    )
    note = (
        "A study gives flows and no loads, so check these duties against the building's. "
        "The margin to boiling is the primary water's, at its inlet."
    )
    if len(shown) < len(entries):
        note += f" These are {len(shown)} of {len(entries):,} cases, taken evenly."
    tubes_note = (
        "k is on the tube's outer surface. Pressure drops are friction alone, without nozzles and fittings."
    )
    fold = Fold("The coils' heat transfer and pressure drops", [tubes, Note(tubes_note)])
    return [*_in_words(cases), service, Note(note), fold]


def _in_words(cases: CaseSet) -> Iterator[Block]:
    entries, found = cases.distinct, comparisons(cases)
    shown = spread(found, MOST_COMPARISONS)
    for one in shown:
        yield Text(" ".join(_compared(one)), f"Coil exchanger, {one.title[0].lower()}{one.title[1:]}.")
        yield Note(_cause(one))
    if len(shown) < len(found):
        yield Note(f"These are {len(shown)} of {len(found):,} comparisons of the curves, taken evenly.")
    if not found:
        yield from (_sentence(entry, len(entries) > 1) for entry in entries[:MOST_NAMED])
    if len(entries) > max(MOST_NAMED, len({entry for one in shown for entry in one.places})):
        yield _overall(entries)
    if not found and len({place.name for entry in cases.entries if (place := place_of(entry))}) > 1:
        yield Note(
            "The curves are not compared. That needs the same unit solved once on each curve, "
            "at the same point of the curves."
        )


def _overall(entries: list[Entry]) -> Text:
    heating, hot_water = (span(key, [entry.figures[key] for entry in entries]) for key in DUTIES[:2])
    text = f"the heating coil takes {heating} and the hot-water coil {hot_water}"
    return Text(f"Over all {len(entries):,} cases {text}.", "Coil exchanger.")


def _on_each(comparison: CurveComparison, phrases: Iterable[str]) -> str:
    """Such as `5.89 kW on 150/70 and 6.03 kW on 95/70`."""
    places = comparison.places.values()
    return listing([f"{phrase} on {place.name}" for phrase, place in zip(phrases, places, strict=True)])


def _amounts(comparison: CurveComparison, key: str) -> str:
    return _on_each(comparison, (amount(key, service_figures(entry)[key]) for entry in comparison.places))


def _compared(comparison: CurveComparison) -> Iterator[str]:
    rows, each = [service_figures(entry) for entry in comparison.places], partial(_amounts, comparison)
    if all(row["network_water_t_mwh"] for row in rows):
        yield _network_water(comparison, rows)
    yield f"The heating gets {each('q_heating_w')}, and the tap water {each('q_hot_water_w')}."
    if rows[0]["q_tank_w"] is not None:
        yield f"The tank takes {each('q_tank_w')}."
    margins = (
        f"{amount('return_margin_k', abs(margin_k))} {'below' if margin_k >= 0 else 'above'}"
        for margin_k in (row["return_margin_k"] for row in rows)
    )
    yield (
        f"The network water returns at {each('primary_out_c')}. "
        f"Against the curve's own return, that is {_on_each(comparison, margins)}."
    )
    yield f"Tap water leaves its coil at {each('hot_water_out_c')}."
    yield from _cautions(comparison)


def _network_water(comparison: CurveComparison, rows: Sequence[Mapping[str, Any]]) -> str:
    def is_same(key: str) -> bool:
        duties_w = [row[key] or 0 for row in rows]
        return max(duties_w) - min(duties_w) <= SAME_DUTY * max(map(abs, duties_w))

    key, basis = "primary.flow_kg_s", "nearly the same duties"
    if not all(map(is_same, DUTIES)):
        key, basis = "network_water_t_mwh", "each MWh delivered"
    names = [place.name for place in comparison.places.values()]
    least, *_, most = sorted(zip((row[key] for row in rows), names, strict=True))
    times = number(most[0] / least[0], 1)
    more = "every curve takes about as much network water"
    if times != "1.0":
        more = f"{most[1]} takes {times} times as much network water as {least[1]}"
    return f"For {basis}, {more}: {_amounts(comparison, key)}."


def _cautions(comparison: CurveComparison) -> Iterator[str]:
    names = {entry: place.name for entry, place in comparison.places.items()}
    tap_c = USUAL_BREAK_POINT.tap_c
    for text, found in {
        "It scalds on {}, unless it is blended.": [one for one in names if scalds(one)],
        f"It stays below the usual {tap_c:g}\u00a0°C on {{}}.": [
            one for one in names if round(one.result.hot_water_out_c) < tap_c
        ],
        "Water could boil on {}: see the warnings.": [
            one for one in names if any("boil" in warning for warning in one.result.warnings)
        ],
        "A pressure drop is too high on {}: see the warnings.": [
            one
            for one in names
            if any("pressure drop" in warning or "friction" in warning for warning in one.result.warnings)
        ],
    }.items():
        if found:
            yield text.format(listing([names[one] for one in found]))


def _cause(comparison: CurveComparison) -> str:
    """What else differs, so that the reader does not take the curve for the cause of everything."""
    places, differing = comparison.places.values(), []
    for key in SETTINGS:
        values = [show(key, entry.values[key]) for entry in comparison.places]
        if key != "primary.inlet_c" and len(set(values)) > 1:
            differing.append(f"the {in_sentence(key)} ({listing(values)}\u00a0{unit(key)})")
    text = "The unit and its flows are the same, so these differences come from the curve alone."
    if differing:
        curves = listing([place.name for place in places])
        text = f"The unit is the same, but the cases on {curves} also differ in {listing(differing)}."
    if comparison.point == BREAK_POINT:
        weather = _on_each(comparison, (f"{degrees(place.outdoor_c)}\u00a0°C" for place in places))
        loads = listing([number(100 * place.load, 0) for place in places])
        text += (
            f" The weather differs too: the supply reaches its floor at {weather}, "
            f"where a building needs {loads}\u00a0% of its design heating load."
        )
    return text


def _sentence(entry: Entry, named: bool) -> Text:
    case = entry.case

    def figure(key: str) -> str:
        return amount(key, entry.figures[key])

    def from_to(inlet_c: float, outlet: str) -> str:
        return f"from {degrees(inlet_c)} to {figure(outlet)}"

    text = (
        f"Primary water at {number(case.primary.flow_kg_s)}\u00a0kg/s goes "
        f"{from_to(case.primary.inlet_c, 'primary_out_c')}. "
        f"It gives {figure('q_heating_w')} to the heating circuit, "
        f"{from_to(case.heating.inlet_c, 'heating_out_c')}, "
        f"and {figure('q_hot_water_w')} to tap water, {from_to(case.hot_water.inlet_c, 'hot_water_out_c')}."
    )
    if case.tank:
        text += f" The tank takes {figure('q_tank_w')}."
    return Text(text, f"Coil exchanger, {entry.name}." if named else "Coil exchanger.")
