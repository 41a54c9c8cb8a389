"""What neither the FEM nor the resistance network models, for the channels in which it matters most."""

from heatmain.design.channel.case import Channel

DAMP_CONDITION_FACTOR = 1.9  # where the classes of Method 278 reach 20 % of moisture
BARE_STEEL = (
    "With no insulation the loss is only as sure as the soil's conductivity and the steel's emissivity. "
    "Hot ground dries, and then conducts less than the figure that was given."
)
DAMP_WRAP = (
    "If the old insulation is wet, a wrap holds the water against the steel, and new insulation may get "
    "wet in turn. Neither is modelled: drain the channel first."
)
SEALED = (
    "A screen that names no openings is sealed. A built one has joints and a drain, and saves less: "
    "try screen.workmanship: ordinary."
)


def has_bare_steel(case: Channel) -> bool:
    return any(pipe.outer_od_mm == pipe.steel_od_mm for pipe in case.all_pipes)


def has_damp_wrap(case: Channel) -> bool:
    return case.pipes.wrap is not None and (case.pipes.condition_factor or 1) >= DAMP_CONDITION_FACTOR


def has_sealed_screen(case: Channel) -> bool:
    return any(screen and not screen.openings_mm for screen in (case.screen, case.inner_screen))


def cautions(case: Channel) -> list[str]:
    return [
        text
        for text, applies in (
            (BARE_STEEL, has_bare_steel),
            (DAMP_WRAP, has_damp_wrap),
            (SEALED, has_sealed_screen),
        )
        if applies(case)
    ]
