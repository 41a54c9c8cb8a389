"""What the channel loses, what a screen saves and what a collector takes, in sentences and a small table."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from heatmain.postprocess.report.blocks import Block, Note, Text, table
from heatmain.postprocess.report.cases import CaseSet, Entry, spread
from heatmain.postprocess.report.labels import amount, count, listing, number, span
from heatmain.postprocess.report.measures import measures
from heatmain.postprocess.report.situations import (
    Build,
    Situation,
    by_build,
    collector_words,
    screen_words,
    screens_of,
    situations,
)
from heatmain.postprocess.report.tables import ranges

MOST_ROWS = 16
MOST_POINTS_NAMED = 4
NO_RISE = 0.002  # a change in the pipes' loss that is within the solver's tolerance
LOSS = "q_pipes_w_m"
AIR_THROUGH = ("air_through_screen_m3_h_m", "air_through_inner_screen_m3_h_m")
SEALED = (
    "A built screen has joints and a drain, and saves less than a sealed one. To see how much less, "
    "give it screen.workmanship: ordinary, or screen.openings_mm."
)


def channel_answers(cases: CaseSet) -> list[Block]:
    everywhere = situations(cases)
    if not everywhere:
        return [Text("No channel case has a result. The warnings say why.")]
    if cases.sampled and len(everywhere) > 1:
        return _of_sample(cases, everywhere)
    lead = _lead(everywhere)
    sentences = [_loss(lead, everywhere), *_screens(lead, everywhere), *_collectors(lead, everywhere)]
    shown = spread(everywhere, MOST_ROWS)
    screens = _usual_screens(shown)
    named = len({screens_of(entry.case) for entry in screens if entry}) > 1
    rows = [_row(one, screen, named) for one, screen in zip(shown, screens, strict=True)]
    return [
        *filter(None, sentences),
        table(rows),
        Note(_footnote(shown, screens, len(everywhere))),
        *measures(everywhere),
    ]


def _lead(everywhere: Sequence[Situation]) -> Situation:
    """The one that the study says most about. Of equals: the most pipes, the hottest water, the first."""
    return max(
        everywhere, key=lambda one: (len(one.entries), len(one.bare.all_pipes), one.bare.water.supply_c)
    )


def _loss(lead: Situation, everywhere: Sequence[Situation]) -> Text | None:
    known = [one for one in everywhere if one.bare_loss_w_m is not None]
    if not known:
        return None
    first = lead if lead in known else known[0]
    points = sorted((one for one in known if one.structure == first.structure), key=_hottest_first)
    named = spread(points, MOST_POINTS_NAMED)
    losses = listing([f"{amount(LOSS, one.bare_loss_w_m)} at {one.water}" for one in named])
    text = f"With no screen, the channel ({first.name}) loses {losses}."
    if len(known) > len(named):
        all_losses = [one.entries[0].figures["q_bare_w_m"] for one in known]
        text += f" Over all {len(known)} channels and operating points the loss is {span(LOSS, all_losses)}."
    return Text(text, "Loss.")


def _hottest_first(one: Situation) -> float:
    return -one.bare.water.supply_c


def _with(entries: Sequence[Entry], figure: str) -> list[Entry]:
    return [entry for entry in entries if entry.figures[figure] is not None]


def _span(entries: Sequence[Entry], figure: str) -> str:
    return span(figure, [entry.figures[figure] for entry in entries])


def _screens(lead: Situation, everywhere: Sequence[Situation]) -> Iterator[Text]:
    screened = _with([entry for one in everywhere for entry in one.screened], "screen_efficiency")
    for build, alike in by_build(screened).items():
        members = set(alike)
        home = next(one for one in (lead, *everywhere) if members.intersection(one.screened))
        here = [entry for entry in home.screened if entry in members]
        text = f"A {screen_words(here[0].case)}, {_saving(here[0])}{_where(home, everywhere)}."
        best = max(here, key=lambda entry: entry.figures["screen_efficiency"])
        if best is not here[0]:
            text += f" The best of the {len(here)} tried there, a {screen_words(best.case)}, {_saving(best)}."
        if len(alike) > 1:
            text += f" Over all {len(alike)} cases {build.screen} saves {_span(alike, 'screen_efficiency')}."
        yield _of_screen(build, text, alike)


def _of_screen(build: Build, text: str, entries: Sequence[Entry]) -> Text:
    if not build.open:
        return Text(f"{text} {SEALED}", "Sealed screen.")
    flows = [entry.figures[key] for entry in entries for key in AIR_THROUGH if entry.figures[key] is not None]
    return Text(
        text + (f" The air that passes is {span(AIR_THROUGH[0], flows)}." if flows else ""), "Open screen."
    )


def _where(home: Situation, everywhere: Sequence[Situation]) -> str:
    return f" ({home.title})" if len(everywhere) > 1 else ""


def _saving(entry: Entry) -> str:
    figures = entry.figures
    saved = amount(LOSS, figures["q_bare_w_m"] - figures[LOSS])
    return f"saves {amount('screen_efficiency', figures['screen_efficiency'])} of the loss, or {saved}"


def _collectors(lead: Situation, everywhere: Sequence[Situation]) -> Iterator[Text]:
    home = next((one for one in (lead, *everywhere) if one.collecting), None)
    if home is None:
        return
    groups = by_build(home.collecting)
    for build, group in groups.items():
        entry = _greediest(group) if build.unscreened else best_collector(group)
        share = entry.figures["uptake_share"]
        text = (
            f"A collector of {collector_words(entry.case)} takes {amount(LOSS, entry.result.q_collector_w_m)}"
            + (f", or {amount('uptake_share', share)} of the unscreened loss," if share is not None else "")
            + f" with its tubes at {amount('t_collector_c', entry.result.t_collector_c)}"
            + f"{_where(home, everywhere)}."
            + f" The pipes then lose {amount(LOSS, entry.result.q_pipes_w_m)}{_cost(entry)}."
        )
        yield Text(text + _frost(entry), _collector_lead(build, len(groups)))


def _collector_lead(build: Build, builds: int) -> str:
    return f"Collector {build.tubes}." if builds > 1 else "Collector."


def _greediest(entries: Sequence[Entry]) -> Entry:
    return max(entries, key=lambda entry: entry.result.q_collector_w_m)


def best_collector(entries: Sequence[Entry]) -> Entry:
    """The largest uptake that doesn't raise the pipes' loss, or else the one that raises it least."""
    useful = [entry for entry in entries if (entry.figures["uptake_share"] or 0) > 0.02] or entries
    harmless = [entry for entry in useful if (entry.figures["loss_change"] or 0) <= NO_RISE]
    return _greediest(harmless) if harmless else min(useful, key=lambda entry: entry.result.q_pipes_w_m)


def _cost(entry: Entry) -> str:
    change = entry.figures["loss_change"]
    if change is None:
        return ""
    if abs(change) <= NO_RISE:
        return ", just what they lose unscreened: this is the neutral uptake"
    return f", {number(100 * abs(change), 1)}\u00a0% {'more' if change > 0 else 'less'} than unscreened"


def _frost(entry: Entry) -> str:
    soil_c = entry.result.t_soil_min_c
    face_c = entry.result.t_frost_c
    dangers = {
        "the tubes frost over": face_c is None and entry.result.t_collector_c < 0,
        f"that frost would melt, as its face is at {amount('t_frost_c', face_c)}": (face_c or 0) > 0,
        f"the soil freezes, at {amount('t_soil_min_c', soil_c)}": soil_c < 0,
    }
    found = [words for words, applies in dangers.items() if applies]
    return f" But {listing(found)}." if found else ""


def _usual_screens(shown: Sequence[Situation]) -> list[Entry | None]:
    """For each row the screen that most rows have, so that like stands beside like."""
    tried = Counter(screens_of(entry.case) for one in shown for entry in one.screened)
    return [max(one.screened, key=lambda entry: tried[screens_of(entry.case)], default=None) for one in shown]


def _row(one: Situation, screened: Entry | None, named: bool) -> dict[str, Any]:
    row: dict[str, Any] = {"Channel": one.name, "Water": one.water, "q_bare_w_m": one.bare_loss_w_m}
    screen = screened.figures if screened else {}
    row["Screen"] = screen_words(screened.case) if screened and named else None
    row |= {"q_screened_w_m": screen.get(LOSS), "screen_efficiency": screen.get("screen_efficiency")}
    clean = [entry for entry in one.collecting if not Build.of(entry.case).frosted]  # nobody chooses frost
    best = best_collector(clean or one.collecting) if one.collecting else None
    collector = best.figures if best else {}
    is_plain = not any(build.open or build.frosted for build in by_build(one.collecting))
    row["Collector"] = collector_words(best.case) if best and not is_plain else None
    row |= {"q_collector_w_m": collector.get("q_collector_w_m"), "q_collecting_w_m": collector.get(LOSS)}
    return row | {key: collector.get(key) for key in ("loss_change", "t_collector_c")}


def _footnote(shown: Sequence[Situation], screens: Sequence[Entry | None], total: int) -> str:
    notes = ["Per metre of channel, for all its pipes together, without supports and fittings."]
    described = {screen_words(entry.case) for entry in screens if entry}
    if len(described) == 1 and any(len(one.screened) > 1 for one in shown):
        notes.append(f"The table is for the {described.pop()}; the charts have the others.")
    if any(len(one.collecting) > 1 for one in shown):
        notes.append(
            "Of several collectors it gives the one that takes most without raising the pipes' loss, "
            "or else the one that raises it least. Clean tubes go before frosted ones."
        )
    if len(shown) < total:
        notes.append(f"These are {len(shown)} of {total:,}, taken evenly.")
    return " ".join(notes)


def _of_sample(cases: CaseSet, everywhere: Sequence[Situation]) -> list[Block]:
    bare = _with([one.entries[0] for one in everywhere], "q_bare_w_m")
    screened = _with(cases.distinct, "screen_efficiency")
    collecting = _with(_with(cases.distinct, "loss_change"), "q_collector_w_m")
    blocks: list[Block] = []
    if bare:
        text = (
            "With no screen, "
            f"the {count(len(bare), 'channel')} of this sample lose {_span(bare, 'q_bare_w_m')}."
        )
        blocks.append(Text(text, "Loss."))
    figures = {"q_bare_w_m": bare}
    for build, alike in by_build(screened).items():
        saved = _span(alike, "screen_efficiency")
        text = f"In {count(len(alike), 'case')} {build.screen} saves {saved} of the loss."
        blocks.append(_of_screen(build, text, alike))
        figures[f"screen_efficiency with {build.screen}"] = alike
    groups = by_build(collecting)
    for build, alike in groups.items():
        text = (
            f"In {count(len(alike), 'case')} the tubes, at {_span(alike, 't_collector_c')}, take "
            f"{_span(alike, 'q_collector_w_m')}, "
            f"and the pipes' loss is {_span(alike, 'loss_change')} against unscreened."
        )
        blocks.append(Text(text, _collector_lead(build, len(groups))))
        figures |= {
            f"{key} {build.tubes}": alike for key in ("q_collector_w_m", "loss_change", "t_collector_c")
        }
    return [*blocks, *ranges(figures)]
