"""What the plan calls its measures, layings and inputs."""

from collections.abc import Sequence

from heatmain.design.measures.measure import OBSTACLES, LeftOut, Measure
from heatmain.design.plan.plan import Plan
from heatmain.postprocess.plan.language import Language


def kind_names(language: Language) -> dict[str, str]:
    _ = language.gettext
    return {
        "foil": _("Foil on the pipes"),
        "insulation": _("Added insulation"),
        "pipe_screen": _("Screen round each pipe"),
        "frame_screen": _("Screen round all pipes"),
        "wall_screen": _("Screen at the walls"),
        "both_screens": _("Screens at the walls and round all pipes"),
        "collector": _("Collector and heat pump"),
        "replacement": _("New buried foam pipes"),
    }


def measure_name(measure: Measure, language: Language) -> str:
    _ = language.gettext
    if measure.kind == "insulation":
        return _("Added insulation, {thickness} mm", thickness=language.exact(measure.thickness_mm))
    return kind_names(language)[measure.kind]


def laying_names(language: Language) -> dict[str, str]:
    _ = language.gettext
    return {
        "channel": _("in a channel"),
        "buried": _("buried directly"),
        "air": _("in the air"),
        "indoor": _("indoors"),
    }


def input_names(language: Language) -> dict[str, str]:
    _ = language.gettext
    return {
        "condition": _("the insulation's condition"),
        "soil": _("the soil's conductivity"),
        "foil_emissivity": _("the foil's ageing"),
        "heat_price": _("the price of heat"),
    }


def reason(left_out: LeftOut, language: Language) -> str:
    return language.gettext(OBSTACLES[left_out.obstacle], detail=left_out.detail)


def section_list(plan: Plan, indices: Sequence[int], language: Language, most: int = 3) -> str:
    """The first few sections by name, and a count of the rest."""
    _, names = language.gettext, "; ".join(plan.site.inventory.names[index] for index in indices[:most])
    if len(indices) <= most:
        return names
    return _("{names} and {rest} more", names=names, rest=language.number(len(indices) - most))
