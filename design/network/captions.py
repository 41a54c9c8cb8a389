"""What an inventory's titles, group headings and footnotes say of its rows."""

import re
from functools import lru_cache

from heatmain.design.core.errors import InputError
from heatmain.design.network.columns import LAYING
from heatmain.design.tables.mapping import Headings, as_texts
from heatmain.design.tables.read import Table
from heatmain.design.tables.words import meanings_in

_SINGLE_PIPES = re.compile(r"\b(одно|1-?(но)?) ?трубн|\b(single|one).pipe\b", re.IGNORECASE)
# Повітрофлотський проспект and відкрита система are no layings.
_NO_LAYING = re.compile(
    r"\b(вул|ул|просп|пров|пер|street|road|систем|товариств|обществ)(иц\w|ект\w*|улок|[аоі]|ы)?\b",
    re.IGNORECASE,
)


def refuse_length_in_doubt(table: Table, headings: Headings) -> None:
    """A title or a footnote may say that the lengths count each pipe."""
    heading = table.headings.get("length_m")
    caption = next((text for text in (*table.titles, *table.captions) if _SINGLE_PIPES.search(text)), None)
    if not heading or not caption or "single_pipe_length_m" in table.headings:
        return
    if _is_length_settled(heading, headings):
        return
    raise InputError(
        f"{caption[:100]!r} speaks of single pipes, so the lengths may count each pipe.",
        file=table.file,
        key=heading,
        mend=f'If they do, add --column "{heading}=single_pipe_length_m"; '
        f'if they are the route\'s, add --column "{heading}=length_m".',
    )


def note_length_of_pipes(table: Table, headings: Headings) -> None:
    """Under "pipe length" some utilities give the route, and others the supply and the return together."""
    heading = table.headings.get("length_m", "")
    said = meanings_in(heading)
    if "pipe" not in said or said & {"route", "supply"} or "single_pipe_length_m" in table.headings:
        return
    if not _is_length_settled(heading, headings):
        table.note(
            f"Warning: {heading!r} is taken as the route's length. If it counts the supply and the return "
            f'each, the loss is doubled: add --column "{heading}=single_pipe_length_m".'
        )


def _is_length_settled(heading: str, headings: Headings) -> bool:
    return "pair" in meanings_in(heading) or any("=length_m" in text for text in as_texts(headings))


def laying_of_title(table: Table) -> str | None:
    """The one laying that the titles name in so many words, if no column gives it."""
    if "laying" in table.headings:
        return None
    said = {meaning for title in table.titles for meaning in meanings_in(title)}
    named = said & {"overhead", "buried", "in_channel", "channel", "basement"}
    if named == {"buried"}:
        return "buried"
    return "air" if named == {"overhead"} and "underground" not in said else None


@lru_cache(maxsize=256)
def layings_of_group(heading: str) -> list[str]:
    """The layings that a group's heading names, unless it is an address or the like."""
    return [] if _NO_LAYING.search(heading) else LAYING.named_in(heading)


def is_title_of_hot_water(table: Table) -> bool:
    """Whether a title speaks of hot water and not of heating."""
    return any("hot_water" in said and "heating" not in said for said in map(meanings_in, table.titles))
