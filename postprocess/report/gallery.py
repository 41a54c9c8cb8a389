"""Pictures of a selection of cases."""

from collections.abc import Collection, Sequence

from heatmain.postprocess.pictures.scene import Scene
from heatmain.postprocess.pictures.store import FOLDER, Pictures
from heatmain.postprocess.report import channel_gallery, coil_gallery
from heatmain.postprocess.report.blocks import Block, Fold, Image, Images, Note
from heatmain.postprocess.report.cases import CaseSet, Entry, grouped, spread
from heatmain.postprocess.report.labels import amount, in_sentence
from heatmain.postprocess.report.situations import Build

MOST_PICTURED = {"channel": 9, "coil": 4}
MOST_OPEN = 3
_GALLERIES = {"channel": channel_gallery, "coil": coil_gallery}
_HEADLINE = ("q_pipes_w_m", "q_collector_w_m", "q_heating_w", "q_hot_water_w")


def selection(cases: CaseSet, wanted: Collection[str] = ()) -> list[Entry]:
    """The wanted cases, and a few of each arrangement: the one with most heat first, then evenly down."""
    ranked = sorted(cases.distinct, key=lambda entry: -_heat(entry))
    groups = list(grouped(ranked, _arrangement).values())
    most = MOST_PICTURED[cases.kind]
    if len(ranked) > most:
        ranked = [entry for group in groups for entry in spread(group, max(1, most // len(groups)))]
    chosen = {*ranked[:most], *(entry for entry in cases.distinct if entry.record.id in wanted)}
    return sorted((entry for entry in cases.distinct if entry in chosen), key=lambda entry: -_heat(entry))


def _heat(entry: Entry) -> float:
    """The same for all cases of one unscreened channel, so that they are chosen and shown together."""
    return entry.figures.get("q_bare_w_m") or entry.figures.get("q_heating_w") or 0.0


def _arrangement(entry: Entry) -> tuple[object, ...]:
    places = (entry.values.get(key) for key in ("screen.place", "inner_screen.place", "arrangement"))
    build = Build.of(entry.case) if entry.record.kind == "channel" else None
    return *places, build, "collector.od_mm" in entry.values, "pipes.wrap.thickness_mm" in entry.values


def scenes(kind: str, entries: Sequence[Entry]) -> dict[str, Scene]:
    return {_name(entry, scene.quantity): scene for entry, scene in _GALLERIES[kind].scenes(entries)}


def _name(entry: Entry, quantity: str) -> str:
    return f"{entry.record.id}-{quantity}"


def gallery(cases: CaseSet, entries: Sequence[Entry], pictures: Pictures) -> list[Block]:
    if not entries:
        return []
    note = f"Each case's fields.vtu opens in ParaView, and these pictures are also in {FOLDER}/."
    if len(entries) < len(cases.distinct):
        note = (
            f"{len(entries)} of {len(cases.distinct):,} cases are pictured: "
            "for each arrangement the one with the "
            "most heat, and others evenly down to the least. "
            "To add any other: heatmain report DIR --picture CASE. "
        ) + note
    folds = [
        Fold(_title(entry), _blocks(cases.kind, entry, pictures), open=index < MOST_OPEN)
        for index, entry in enumerate(entries)
    ]
    return [Note(note), *folds]


def _title(entry: Entry) -> str:
    figures = {key: entry.figures[key] for key in _HEADLINE if entry.figures.get(key) is not None}
    return f"{entry.name}: " + ", ".join(f"{in_sentence(key)} {amount(key, x)}" for key, x in figures.items())


def _blocks(kind: str, entry: Entry, pictures: Pictures) -> list[Block]:
    module = _GALLERIES[kind]
    captions = {"temperature": module.TEMPERATURE_CAPTION, "velocity": module.FLOW_CAPTION}
    if kind == "channel" and Build.of(entry.case).open:
        captions["velocity"] += channel_gallery.PASSING_CAPTION
    wide = kind == "coil" and coil_gallery.is_slender(entry)
    images = [
        Image(path.read_bytes(), "image/png", caption, wide)
        for quantity, caption in captions.items()
        if (path := pictures.files.get(_name(entry, quantity)))
    ]
    absent = (
        [] if len(images) == len(captions) else [Note("A picture is missing here: the warnings say why.")]
    )
    return [*absent, Images([*images, *module.charts(entry)]), Note(f"Case {entry.record.id}.")]
