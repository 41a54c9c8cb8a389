"""The reference of study keys: `python -m heatmain.workflow.study.reference > docs/study-keys.md`."""

import re
from collections.abc import Iterator, Sequence

from heatmain.design.core.insulation import MATERIALS
from heatmain.design.core.key_group import KeyGroup
from heatmain.design.core.key_schema import Key, keys_of
from heatmain.design.measures.prices import PriceList
from heatmain.postprocess.kinds import KINDS
from heatmain.postprocess.summary import as_text
from heatmain.workflow.study.sample import SampleInput

_OPENING = """# Study keys

Every key of a [study file](study.md). This page is generated from the schema that checks studies, by
`python -m heatmain.workflow.study.reference > docs/study-keys.md`. Where the default is empty, the meaning
says what happens without the key.
"""
_MATERIALS_OPENING = """## Insulation materials

The values are those of [Method 278](bibliography.md#norms) for dry, sound material:
k = k0 + slope × (t + 40)/2, with t the water's temperature in °C. A number in a name is the density in kg/m³.
`mineral_wool` is stitched mats of 100 kg/m³, and `glass_fibre` is mats of 50. `polyurethane` is the old foam
of that table, and `polyurethane_new` is this project's default. `none` is bare steel. Spaces may stand for
underscores, and the common Ukrainian and Russian names are known.
"""


def reference() -> str:
    models = {kind.name: kind.keys for kind in KINDS.values()} | {"sample": SampleInput}
    chapters = (line for name, model in models.items() for line in _chapter(name, model))
    return "\n".join([_OPENING, *chapters, *_materials()])


def price_reference() -> str:
    """The keys of a price file, for the manual's site."""
    return "\n".join(_chapter("prices", PriceList))


def _chapter(title: str, model: type[KeyGroup]) -> Iterator[str]:
    yield f"## {title}\n"
    yield from _table(_own_keys(model))
    described: list[Key] = []
    for name, key in keys_of(model).items():
        group = key.group or key.item
        if group is None or (key.group and "." in name and any(one.group is group for one in described)):
            continue
        yield f"### {title}: {name}\n"
        if remark := _remark(name, key):
            yield f"{remark}\n"
        yield from _table(_own_keys(group), shown_before=described if key.field.description else [])
        described.append(key)


def _own_keys(model: type[KeyGroup]) -> dict[str, Key]:
    return {
        name: key for name, key in keys_of(model).items() if "." not in name and not (key.group or key.item)
    }


def _table(keys: dict[str, Key], shown_before: Sequence[Key] = ()) -> Iterator[str]:
    """Keys that an earlier group has too, with the same meaning, are only named."""
    earlier = {
        (name, _meaning(key))
        for one in shown_before
        if one.group
        for name, key in _own_keys(one.group).items()
    }
    shared = [name for name, key in keys.items() if (name, _meaning(key)) in earlier]
    if shared:
        yield f"As above: {', '.join(f'`{name}`' for name in shared)}.\n"
    if rows := [_row(name, key) for name, key in keys.items() if name not in shared]:
        yield "\n".join(["| Key | Default | Allowed | Meaning |", "|---|---|---|---|", *rows, ""])


def _materials() -> Iterator[str]:
    yield _MATERIALS_OPENING
    yield "| Name | k0, W/(m K) | Slope, W/(m K²) | k with water at 90 °C |\n|---|---|---|---|"
    for name, law in MATERIALS.items():
        yield f"| `{name}` | {law.k0_w_mk:g} | {law.slope_w_mk2:g} | {law.at(90.0):.3f} |"
    yield ""


def _remark(name: str, key: Key) -> str:
    if key.is_optional_part and key.field.default is None and not key.field.description:
        return f"There is none unless it is given; `{name}: {{}}` gives one with the defaults."
    return _meaning(key)


def _row(name: str, key: Key) -> str:
    given = not key.field.is_required() and key.field.default not in (None, "")
    default = f"`{as_text(key.field.default)}`" if given else ""
    allowed = "true, false" if bool in key.types else key.allowed
    return f"| `{name}` | {default} | {allowed} | {_meaning(key)} |"


def _meaning(key: Key) -> str:
    return re.sub(r"\s+", " ", key.field.description or "")


if __name__ == "__main__":
    print(reference(), end="")
