"""What lifts a collector's heat."""

from dataclasses import dataclass

from heatmain.design.collector.baseline import DEFROST_BELOW_C, DEFROST_SHARE
from heatmain.design.collector.brine import FROST_FREE_C, Brine
from heatmain.design.plant.heat_pump import HeatPump


@dataclass(frozen=True)
class Equipment:
    """With no brine, the heat pump works from the tubes' surface."""

    heat_pump: HeatPump = HeatPump()  # noqa: RUF009
    brine: Brine | None = Brine()  # noqa: RUF009
    defrost_share: float = DEFROST_SHARE

    @property
    def frost_free_c(self) -> float:
        return self.brine.frost_free_c if self.brine else FROST_FREE_C

    @property
    def notes(self) -> list[str]:
        pump, brine = self.heat_pump, self.brine
        lines = [f"Heat pump: {pump.fluid}, condensing at {pump.condensing_c:g} °C."]
        if brine:
            lines.append(
                f"Brine: {brine.glycol} glycol that warms by {brine.brine_rise_k:g} K, out in one tube and "
                f"back in the next, losing at most {brine.pressure_limit_kpa:g} kPa. The COP counts its "
                "film, the tube's wall and its pump."
            )
        return [
            *lines,
            f"On outdoor air the heat pump delivers the same heat, with {100 * self.defrost_share:g} % off "
            f"its COP below {DEFROST_BELOW_C:+g} °C for defrosting and the fan (assumed).",
        ]
