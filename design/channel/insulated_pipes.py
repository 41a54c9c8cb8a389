"""Each pipe's size and insulation, from its own keys, the supply's and the catalogue."""

from typing import Any

from heatmain.design.channel.case import InsulatedPipe, Wrap
from heatmain.design.channel.catalogue import CATALOGUE, row_of_dn, row_of_steel
from heatmain.design.channel.keys import ChannelInput, ExtraPipeInput, PipeInput, WrapInput
from heatmain.design.core.errors import InputError
from heatmain.design.core.insulation import NEW_FOAM, NO_INSULATION, material_name

DEFAULT_DN = 200
THINNEST_INSULATION_MM = 2.0
THICKEST_FOIL_MM = 0.5  # a wrap no thicker is a sheet of metal, and insulates nothing
FOIL_EMISSIVITY = 0.15  # weathered aluminium
COVER_EMISSIVITY = 0.8


def insulated_pipes(given: ChannelInput) -> tuple[list[InsulatedPipe], list[InsulatedPipe]]:
    """The supply with its return if it has one, and the extra pipes."""
    if given.return_pipe and given.pipes.count == 1:
        mend = "Remove it, or set pipes.count to 2."
        raise InputError("A single pipe has no return.", key="return_pipe", mend=mend)
    try:
        supply = _insulated(given.pipes)
    except InputError as error:
        raise error.within(section="pipes") from None

    def other(own: PipeInput, key: str) -> InsulatedPipe:
        try:
            return _insulated(own.model_copy(update=_taken_from_supply(own, given.pipes, supply)))
        except InputError as error:
            raise error.within(section=key) from None

    pair = [supply, other(given.return_pipe, "return_pipe") if given.return_pipe else supply]
    extras = [other(own, f"extra_pipes.{number}") for number, own in enumerate(given.extra_pipes or (), 1)]
    return pair[: given.pipes.count], extras


def _taken_from_supply(own: PipeInput, typed: PipeInput, supply: InsulatedPipe) -> dict[str, Any]:
    """The keys that a return or an extra pipe leaves to the supply."""
    taken = {key: getattr(typed, key) for key in {"casing_type", "emissivity", "wrap"} - own.model_fields_set}
    if own.wrap and typed.wrap:
        taken["wrap"] = typed.wrap.model_copy(update=own.wrap.model_dump(exclude_unset=True))
    if own.dn is None and own.steel_od_mm is None:
        if isinstance(own, ExtraPipeInput):
            raise InputError("It is missing.", key="dn", mend="Give dn or steel_od_mm.")
        taken["steel_od_mm"] = supply.steel_od_mm
    own_material = own.insulation is not None or _gives_conductivity(own)
    if not own_material:
        taken["insulation"] = supply.insulation
        taken["insulation_conductivity_w_mk"] = supply.insulation_conductivity_w_mk
        taken["condition_factor"] = own.condition_factor or supply.condition_factor
    sized = own.insulation_od_mm, own.insulation_thickness_mm
    if sized != (None, None) or "casing_type" in own.model_fields_set or _is_none(own.insulation):
        return taken
    thickness_mm = (supply.insulation_od_mm - supply.steel_od_mm) / 2
    if not thickness_mm and own_material:
        mend = "Give it: the supply is bare, and has no thickness to share."
        raise InputError("It is missing.", key="insulation_thickness_mm", mend=mend)
    if not thickness_mm or typed.insulation_od_mm or typed.insulation_thickness_mm:
        taken["insulation_thickness_mm"] = thickness_mm
    return taken


def _gives_conductivity(pipe: PipeInput) -> bool:
    key = "insulation_conductivity_w_mk"
    return key in pipe.model_fields_set and getattr(pipe, key) is not None


def _is_none(material: str | None) -> bool:
    return material is not None and material_name(material) == NO_INSULATION


def _insulated(given: PipeInput) -> InsulatedPipe:
    steel_mm = _steel_od_mm(given)
    if given.insulation is not None and _gives_conductivity(given):
        mend = "Keep one, and set the other to null."
        problem = "insulation and insulation_conductivity_w_mk exclude each other."
        raise InputError(problem, key="insulation", mend=mend)
    material = (
        None if given.insulation is None or _is_none(given.insulation) else material_name(given.insulation)
    )
    return InsulatedPipe(
        steel_od_mm=steel_mm,
        insulation_od_mm=_insulation_od_mm(given, steel_mm),
        insulation_conductivity_w_mk=None
        if material
        else given.insulation_conductivity_w_mk or NEW_FOAM.k0_w_mk,
        insulation=material,
        condition_factor=given.condition_factor or 1.0,
        emissivity=given.emissivity,
        wrap=resolve_wrap(given.wrap) if given.wrap else None,
    )


def _steel_od_mm(given: PipeInput) -> float:
    row = row_of_dn(DEFAULT_DN if given.dn is None else given.dn)
    if row is None:
        mend = f"Choose from {', '.join(map(str, CATALOGUE))}, or give steel_od_mm and insulation_od_mm."
        raise InputError(f"DN{given.dn} is not in the catalogue.", key="dn", mend=mend)
    steel_mm = given.steel_od_mm or row.steel_od_mm
    if given.dn is not None and row_of_steel(steel_mm) != row:
        problem = f"DN{given.dn} is {row.steel_od_mm:g} mm, not {steel_mm:g}."
        raise InputError(problem, key="steel_od_mm", mend="Give dn or steel_od_mm, not both.")
    return steel_mm


def _insulation_od_mm(given: PipeInput, steel_mm: float) -> float:
    od_mm, key, mend = given.insulation_od_mm, "insulation_od_mm", "Give the insulation's outer diameter"
    if given.insulation_thickness_mm is not None:
        if od_mm is not None:
            problem = "insulation_od_mm and insulation_thickness_mm exclude each other."
            raise InputError(
                problem, key="insulation_thickness_mm", mend="Keep one, and set the other to null."
            )
        od_mm, key = steel_mm + 2 * given.insulation_thickness_mm, "insulation_thickness_mm"
    if _is_none(given.insulation):
        if od_mm not in (None, steel_mm):
            mend = "Name a material, or set insulation_thickness_mm to 0. A sweep can do so too: [50, 0]."
            raise InputError("Bare steel has no insulation to measure.", key=key, mend=mend)
        return steel_mm
    if od_mm is None:
        if row := row_of_steel(steel_mm):
            return row.casing_od_mm[given.casing_type - 1]
        problem = f"The catalogue has no casing for {steel_mm:g} mm steel."
        raise InputError(problem, key=key, mend=f"{mend}, or insulation_thickness_mm.")
    if od_mm < steel_mm:
        problem = f"{od_mm:g} mm is less than the steel's {steel_mm:g} mm."
        raise InputError(problem, key=key, mend=f"{mend}, or its thickness as insulation_thickness_mm.")
    if steel_mm < od_mm < steel_mm + 2 * THINNEST_INSULATION_MM - 1e-9:
        problem = f"The insulation is only {(od_mm - steel_mm) / 2:.4g} mm thick."
        mend = (
            f"Give at least {THINNEST_INSULATION_MM:g} mm, or an insulation_thickness_mm of 0 for bare steel."
        )
        raise InputError(problem, key=key, mend=mend)
    return od_mm


def resolve_wrap(given: WrapInput) -> Wrap:
    if given.model_fields_set & {"conductivity_w_mk", "thickness_mm"} == {"conductivity_w_mk"}:
        mend = "Give the new insulation's thickness. Foil alone needs no conductivity."
        raise InputError("It is missing.", key="wrap.thickness_mm", mend=mend)
    thickness_mm = given.thickness_mm if given.thickness_mm > THICKEST_FOIL_MM else 0.0
    emissivity = given.emissivity or (COVER_EMISSIVITY if thickness_mm else FOIL_EMISSIVITY)
    return Wrap(thickness_mm, given.conductivity_w_mk, emissivity)
