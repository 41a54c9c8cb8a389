"""What a plan rests on, in the reader's language."""

import re
from collections.abc import Iterator

from heatmain.design.climate.stations import stations
from heatmain.design.climate.year import Year
from heatmain.design.network.defaults import DefaultsInUse
from heatmain.design.plan.plan import Plan
from heatmain.postprocess.plan.language import Language


def price_lines(plan: Plan, language: Language) -> list[tuple[str, str]]:
    _, prices, exact = language.gettext, plan.site.prices, language.exact
    labels = {
        "heat_per_mwh": _("Heat, a MWh"),
        "electricity_per_mwh": _("Electricity, a MWh"),
        "opening_per_m": _("Opening and closing a channel, a metre"),
        "foil_per_m2": _("Foil, a m²"),
        "screen_per_m2": _("Screen, a m²"),
        "insulation_per_m3": _("Insulation, a m³"),
        "tube_per_m": _("Collector tube, a metre"),
        "heat_pump_per_kw": _("Heat pump, a kW"),
    }
    given = {label: getattr(prices, key) for key, label in labels.items()}
    for dn, price in sorted((prices.replacement_per_m or {}).items()):
        given[_("New buried pair of DN{dn}, a metre", dn=dn)] = price
    return [
        *((label, language.in_currency(exact(price))) for label, price in given.items() if price is not None),
        (_("Life, years"), exact(prices.life_years)),
        (_("Discount rate"), f"{exact(100 * prices.discount_rate)} %"),
        (_("Upkeep a year, of the cost"), f"{exact(100 * prices.upkeep_share)} %"),
    ]


def method_lines(plan: Plan, language: Language) -> Iterator[str]:
    _, exact, site = language.gettext, language.exact, plan.site
    built, kinds = site.prices.measures, {option.measure.kind for option in plan.options}
    yield from _service(plan, language)
    yield _(
        "Every figure is computed, by 1-D methods; those for channels are calibrated on finite elements. "
        "Supports, valves and leaks are not counted."
    )
    yield _(
        "Net present value = saving a year × (1 − (1 + r)^−life)/r − cost. Prices stay as they are today, "
        "and every measure lasts the whole life. The cost includes opening a channel, unless it is being "
        "opened anyway."
    )
    yield _(
        "Added insulation conducts {conductivity} W/(m K) and stays dry. Foil and screens have an "
        "emissivity of {emissivity}, and a screen stands {gap} mm from the wall or the pipes. It is "
        "taken as sealed: with ordinary joints it saves up to a third less, and with bad ones far less.",
        conductivity=exact(built.insulation_conductivity_w_mk),
        emissivity=exact(built.foil_emissivity),
        gap=exact(built.screen_gap_mm),
    )
    if "replacement" in kinds:
        yield _("New pipes are valued for their heat alone. Fewer leaks and repairs would add to that.")
    if "indoor" in site.layings:
        yield _(
            "All the heat that pipes give off indoors counts as lost, though some of it warms the building."
        )
    if "collector" in kinds:
        yield _(
            "A collector's tubes stay above 0 °C, and serve a heating load at {condensing} °C. The heat "
            "pump on outdoor air beside it loses {share} of its COP to defrosting and its fan.",
            condensing=exact(plan.equipment.heat_pump.condensing_c),
            share=language.percent(plan.equipment.defrost_share),
        )
    if plan.shortfall >= 0.5:
        yield _(
            "So many sections are alike that another choice might be better, by {amount} at most.",
            amount=language.money(plan.shortfall),
        )


def _service(plan: Plan, language: Language) -> Iterator[str]:
    _, exact, climate, curve = language.gettext, language.exact, plan.site.climate, plan.site.curve
    local_names = {one.name: one.ukrainian for one in stations()} if language.code == "uk" else {}
    place = local_names.get(climate.name, climate.name)
    days = float(climate.hours @ climate.heating) / 24 if isinstance(climate, Year) else climate.days
    yield _(
        "Weather: {place}. Days of heating: {days}. The water is at {supply}/{back} °C when it is "
        "{outdoor} °C outdoors.",
        place=place,
        days=language.number(days),
        supply=exact(curve.supply_c),
        back=exact(curve.return_c),
        outdoor=exact(curve.design_outdoor_c),
    )
    if curve.floor_c:
        yield _("The supply is never below {floor} °C in the heating season.", floor=exact(curve.floor_c))
    if not isinstance(climate, Year):
        yield _("Only the heating season is counted, with the soil at one temperature.")
    elif climate.summer:
        water = "/".join(map(exact, climate.summer))
        yield _(
            "The soil follows the weather through the year. In summer the water is at {water} °C.",
            water=water,
        )
    else:
        yield _("The soil follows the weather through the year. In summer the network rests.")


def default_lines(plan: Plan, language: Language) -> list[tuple[str, str, str, str]]:
    """Each column left empty, its stand-in, the count of such sections and their share of the loss."""
    _ = language.gettext
    phrases = {
        "channel": _("in a channel"),
        "supply and return": _("supply and return"),
        "the supply alone": _("the supply alone"),
        "that of the catalogue's foam casing": _("that of the catalogue's foam casing"),
        "the catalogue's channel": _("the catalogue's channel"),
        "up to 200 mm clear": _("up to 200 mm clear"),
        "no: all its pipes run in summer": _("no: all its pipes run in summer"),
        "yes": _("yes"),
        ", for bare steel": _(", for bare steel"),
        " W/(m K)": " " + _("W/(m K)"),
        " MJ/(m³ K)": " " + _("MJ/(m³ K)"),
        " m/s": " " + _("m/s"),
        " m": " " + _("m"),
    }

    def translated(taken_as: str) -> str:
        if measured := re.fullmatch(r"(-?[\d.]*\d)(.*)", taken_as):
            return language.exact(float(measured[1])) + phrases.get(measured[2], measured[2])
        return phrases.get(taken_as, taken_as)

    return [
        (one.column, translated(one.taken_as), language.number(one.sections), language.percent(one.share))
        for one in DefaultsInUse(plan.site.inventory, plan.site.climate).shares(plan.loss_mwh)
    ]
