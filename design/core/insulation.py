"""Insulation materials by name, with a conductivity that follows the water's temperature."""

import math
import re
from difflib import get_close_matches
from typing import NamedTuple

from heatmain.design.core.errors import InputError
from heatmain.design.core.units import Floats

NO_INSULATION = "none"
ASSUMED_SURFACE_C = 40.0  # Method 278 takes the insulation's outer face at this temperature


class Conductivity(NamedTuple):
    """k = k0 + slope (t_water + 40)/2 in W/(m K), with t_water in °C (Method 278)."""

    k0_w_mk: float
    slope_w_mk2: float = 0.0

    def at[T: (float, Floats)](self, water_c: T) -> T:
        return self.k0_w_mk + self.slope_w_mk2 * (water_c + ASSUMED_SURFACE_C) / 2

    def times(self, condition_factor: float) -> "Conductivity":
        return Conductivity(condition_factor * self.k0_w_mk, condition_factor * self.slope_w_mk2)


NEW_FOAM = Conductivity(0.035)

# Method 278's table of dry, sound materials. A number in a name is the grade, the density in kg/m³.
MATERIALS = {
    "mineral_wool": Conductivity(0.045, 0.0002),  # stitched mats of grade 100, the usual kind
    "mineral_wool_75": Conductivity(0.043, 0.00022),
    "mineral_wool_125": Conductivity(0.049, 0.0002),
    "mineral_wool_150": Conductivity(0.049, 0.0002),
    "mineral_wool_200": Conductivity(0.052, 0.000185),
    "mineral_wool_250": Conductivity(0.056, 0.000185),
    "mineral_wool_100_block": Conductivity(0.044, 0.00021),
    "mineral_wool_125_block": Conductivity(0.047, 0.000185),
    "mineral_wool_200_cord": Conductivity(0.056, 0.000185),
    "mineral_wool_250_cord": Conductivity(0.058, 0.000185),
    "mineral_wool_300_cord": Conductivity(0.061, 0.000185),
    "mineral_wool_plastered": Conductivity(0.069, 0.00019),
    "glass_fibre": Conductivity(0.042, 0.00028),  # staple mats of grade 50
    "glass_fibre_75": Conductivity(0.044, 0.00023),
    "glass_fibre_continuous": Conductivity(0.04, 0.00026),
    "polyurethane": Conductivity(0.05),
    "polyurethane_new": NEW_FOAM,  # not Method 278's: the foam of today's pre-insulated pipes
    "phenolic_foam": Conductivity(0.043, 0.00019),
    "phenolic_foam_cast": Conductivity(0.05),
    "polymer_concrete": Conductivity(0.07),
    "foam_concrete": Conductivity(0.11, 0.0003),
    "bitumen_perlite": Conductivity(0.12, 0.00023),
    "bitumen_clay": Conductivity(0.13, 0.00023),
    "bitumen_vermiculite": Conductivity(0.13, 0.00023),
    "perlite_cement_300": Conductivity(0.076, 0.000185),
    "perlite_cement_350": Conductivity(0.081, 0.000185),
    "diatomite_500": Conductivity(0.116, 0.00023),
    "diatomite_600": Conductivity(0.14, 0.00023),
    "calcium_silicate_200": Conductivity(0.069, 0.00015),
    "sovelite_350": Conductivity(0.076, 0.000185),
    "sovelite_400": Conductivity(0.078, 0.000185),
    "volcanite_300": Conductivity(0.074, 0.00015),
    "asbestos_sovelite": Conductivity(0.087, 0.00012),
    "asbestos_glass_fibre": Conductivity(0.058, 0.00023),
    "asbestos_cloth": Conductivity(0.13, 0.00026),
    "asbestos_cord": Conductivity(0.12, 0.00031),
    "asbestos_cord_common": Conductivity(0.13, 0.00026),
    "asbestos_cord_lint": Conductivity(0.093, 0.0002),
    "asbestos_vermiculite_250": Conductivity(0.081, 0.0002),
    "asbestos_vermiculite_300": Conductivity(0.087, 0.00023),
}

# As inventories write them, and as the R package pipenostics does.
_OTHER_NAMES = {
    NO_INSULATION: "no, bare, missing, немає, відсутня, без ізоляції, нет, отсутствует, без изоляции",
    "mineral_wool": "mineral wool 100, rock wool, stone wool, мінвата, мінеральна вата, мін вата, "
    "мінераловатні мати, мати мінераловатні, минвата, минеральная вата, мин вата, минераловатные маты, "
    "маты минераловатные",
    "mineral_wool_75": "mineral wool 075",
    "glass_fibre": "glass fibre 50, glass fiber, glass wool, fibreglass, fiberglass, glasfiber 50, скловата, "
    "скловолокно, стекловата, стекловолокно",
    "glass_fibre_75": "glasfiber 75",
    "glass_fibre_continuous": "glasfiber 00",
    "polyurethane": "polyurethane foam, pur, ппу, пінополіуретан, пенополиуретан",
    "phenolic_foam": "plastic, фрп, фрп 1",
    "phenolic_foam_cast": "porous plastic",
    "polymer_concrete": "пінополімербетон, пенополимербетон",
    "foam_concrete": "aerocrete, пінобетон, армопінобетон, пенобетон, армопенобетон",
    "bitumen_perlite": "bituminous pearlite, бітумоперліт, битумоперлит",
    "bitumen_clay": "bituminous clay, бітумокерамзит, битумокерамзит",
    "bitumen_vermiculite": "bituminous vermiculite, бітумовермикуліт, битумовермикулит",
    "calcium_silicate_200": "calcic silicon 200",
    "asbestos_glass_fibre": "asbestic glassfiber",
}


def _plain(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.casefold()).replace("asbestic", "asbestos")


_NAMES = {
    _plain(spelling): name
    for name in (NO_INSULATION, *MATERIALS)
    for spelling in (name, *_OTHER_NAMES.get(name, name).split(","))
}


def material_name(text: str) -> str:
    """The key in MATERIALS, or NO_INSULATION, for a name in English, Ukrainian or Russian."""
    if name := _NAMES.get(_plain(text)):
        return name
    likely = get_close_matches(_plain(text), _NAMES, n=1, cutoff=0.7)
    guess = f"Did you mean {_NAMES[likely[0]]}? " if likely else ""
    raise InputError(
        f"{text[:60]!r} is not a known insulation.",
        key="insulation",
        mend=f"{guess}Give mineral_wool, glass_fibre, polyurethane, none or another name from "
        "docs/study-keys.md, or give the conductivity.",
    )


def layer_resistance_mk_w[T: (float, Floats)](inner_od: float, outer_od: float, conductivity_w_mk: T) -> T:
    """R = ln(outer/inner)/(2 pi k) of a round layer, in m K/W. The diameters are in any one unit."""
    return math.log(outer_od / inner_od) / (2 * math.pi * conductivity_w_mk)
