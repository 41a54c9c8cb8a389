"""Amounts of heat in the units of the trade."""

from dataclasses import dataclass

from heatmain.design.core.units import Floats

GJ_PER_MWH = 3.6
GJ_PER_GCAL = 4.1868
GJ_PER_TONNE_OF_FUEL = 7 * GJ_PER_GCAL  # standard fuel has 7000 kcal/kg


@dataclass(frozen=True)
class Energy:
    """An amount of heat, or an array of them, in the units of the trade."""

    mwh: Floats

    @property
    def gj(self) -> Floats:
        return self.mwh * GJ_PER_MWH

    @property
    def gcal(self) -> Floats:
        return self.gj / GJ_PER_GCAL

    @property
    def fuel_t(self) -> Floats:
        """Tonnes of standard fuel that hold this heat; a boiler burns more by its efficiency."""
        return self.gj / GJ_PER_TONNE_OF_FUEL
