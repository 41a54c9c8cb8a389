"""The three claims of Shitikova (2016) for the coil exchanger, beside what a design gives."""

from dataclasses import replace
from typing import NamedTuple

from heatmain.design.coil.case import Unit
from heatmain.design.coil.layered.conductances import Network
from heatmain.design.coil.layered.static import settle
from heatmain.design.coil.operation import operated
from heatmain.design.coil.rating import calibrated_model
from heatmain.design.coil.sizing import Design
from heatmain.design.coil.tubes.wound import tube_side
from heatmain.design.core.coefficients import Coefficients

CLAIMED_K_W_M2K = (2000.0, 2800.0)
CLAIMED_LENGTH_M = (2.2, 3.0)
THIN_TUBE_MM, THIN_PRIMARY_C, THIN_OUTLET_C = 8.0, 80.0, 55.0


class Claim(NamedTuple):
    claim: str
    found: str
    agrees: bool | None  # None where a limit of the search set the result

    @property
    def verdict(self) -> str:
        return {True: "agrees", False: "not here", None: "no evidence"}[self.agrees]


def beside_the_claims(
    design: Design, allowed_drop_kpa: float, coefficients: Coefficients = None
) -> list[Claim]:
    """They come with no geometry or load, so a claim that fails here may hold for their own unit."""
    asked, unit, _ = design.points["design"]
    k = (design.performance.k_heating_w_m2k, design.performance.k_hot_water_w_m2k)
    length_m, needed_kg_s = design.unit.shell.length_mm / 1000, asked.flows.hot_water_kg_s
    flow_kg_s, drop_kpa = thin_tube_flow(unit, allowed_drop_kpa, coefficients)
    is_bound = bool(design.on_limits.keys() & {"length", "shell"})
    return [
        Claim(
            "k is {:g} to {:g} W/(m² K)".format(*CLAIMED_K_W_M2K),
            "{:.0f} for heating, {:.0f} for hot water".format(*k),
            all(CLAIMED_K_W_M2K[0] <= value <= CLAIMED_K_W_M2K[1] for value in k),
        ),
        Claim(
            "The best length is {:.1f} to {:.1f} m".format(*CLAIMED_LENGTH_M),
            f"{length_m:.2f} m, "
            + ("which a limit of the search sets" if is_bound else "at these pressure drops"),
            None if is_bound else CLAIMED_LENGTH_M[0] <= round(length_m, 1) <= CLAIMED_LENGTH_M[1],
        ),
        Claim(
            f"An {THIN_TUBE_MM:g} mm tap-water tube reaches {THIN_OUTLET_C:g} °C with the primary at "
            f"{THIN_PRIMARY_C:g}",
            f"Up to {flow_kg_s:.2g} kg/s, losing {drop_kpa:.3g} kPa: "
            f"{100 * flow_kg_s / needed_kg_s:.0f} % of this building's flow",
            flow_kg_s >= needed_kg_s,
        ),
    ]


def thin_tube_flow(
    unit: Unit, allowed_drop_kpa: float, coefficients: Coefficients = None
) -> tuple[float, float]:
    """The most kg/s that a clean 8 mm coil in this shell brings to 55 °C within the drop, and its drop.

    The primary enters at 80 °C with the heating stopped. The turns are the best for the purpose.
    """
    from scipy.optimize import brentq

    model = calibrated_model(coefficients)
    thin = replace(
        unit.hot_water, tube_od_mm=THIN_TUBE_MM, pitch_mm=1.5 * THIN_TUBE_MM, wall_mm=1, scale_mm=0
    )
    most = max(1, int(unit.hot_water.height_mm / thin.pitch_mm))
    unit = operated(unit, primary_in_c=THIN_PRIMARY_C, heating_flow_kg_s=0.0)

    def turn_kpa(flow_kg_s: float) -> float:
        mean_c = (thin.inlet_c + THIN_OUTLET_C) / 2
        return float(tube_side(replace(thin, flow_kg_s=flow_kg_s), unit.fluid, mean_c).turn_drop_pa) / 1000

    def turns(flow_kg_s: float) -> int:
        return max(1, min(most, int(allowed_drop_kpa / turn_kpa(flow_kg_s))))

    def excess_k(flow_kg_s: float) -> float:
        coil = replace(thin, flow_kg_s=flow_kg_s, turns=turns(flow_kg_s))
        return float(settle(Network(replace(unit, hot_water=coil), model)).outlets_c[2]) - THIN_OUTLET_C

    if excess_k(1e-4) * excess_k(2.0) > 0:
        return 0.0, 0.0
    flow_kg_s = 0.998 * brentq(excess_k, 1e-4, 2.0, rtol=1e-3)
    return flow_kg_s, turns(flow_kg_s) * turn_kpa(flow_kg_s)
