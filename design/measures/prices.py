"""The keys of a price file: what things cost, how the measures are built, and how sure the inputs are."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from heatmain.design.core.errors import InputError
from heatmain.design.core.key_group import KeyGroup
from heatmain.design.core.money import present_worth

HIGHEST_PRICE = 1e12
_Price = Annotated[float, Field(ge=0, le=HIGHEST_PRICE)]
_Factor = Annotated[float, Field(ge=0.1, le=10)]
_Emissivity = Annotated[float, Field(ge=0.01, le=1)]


class MeasureKeys(KeyGroup):
    insulation_mm: tuple[Annotated[float, Field(ge=5, le=300)], ...] = Field(
        default=(20, 40, 60, 80), max_length=12
    )
    """The thicknesses of added insulation to try, such as [20, 40]."""
    insulation_conductivity_w_mk: float = Field(default=0.045, ge=0.005, le=0.2)
    """Of the added insulation, in service."""
    screen_gap_mm: float = Field(default=25, ge=2, le=200)
    """From a screen to the wall or to the pipes."""
    foil_emissivity: _Emissivity = 0.15
    """Of foil and screens, as a mean over their life."""


class RangeKeys(KeyGroup):
    """Each is [low, high]: one chance in ten that the truth is lower, and one that it is higher."""

    condition: tuple[_Factor, _Factor] = (0.75, 1.35)
    """Write [low, high], as factors on a stated condition factor."""
    unstated_condition: tuple[_Factor, _Factor] = (1.0, 2.0)
    """Write [low, high], as factors on the old insulation's conductivity where no condition is stated."""
    soil: tuple[_Factor, _Factor] = (0.7, 1.3)
    """Write [low, high], as factors on the soil's conductivity."""
    foil_emissivity: tuple[_Emissivity, _Emissivity] = (0.05, 0.4)
    """Write [low, high], as emissivities."""
    heat_price: tuple[_Factor, _Factor] = (0.8, 1.3)
    """Write [low, high], as factors on the price of heat."""

    @field_validator("condition", "unstated_condition", "soil", "heat_price")
    @classmethod
    def _holds_one(cls, ends: tuple[float, float]) -> tuple[float, float]:
        if not ends[0] <= 1 <= ends[1]:
            mend = "Give factors on the stated value, with 1 between them, such as [0.8, 1.3]."
            raise InputError("[{:g}, {:g}] can't be used.".format(*ends), mend=mend)
        return ends


class PriceList(KeyGroup):
    """In one currency, as installed. A measure whose price is missing is left out."""

    format: Literal[1] = 1
    currency: str = Field(default="", max_length=20)
    """Its name or sign, for the page."""
    made_up: bool = False
    """true marks the page as an example."""
    heat_per_mwh: _Price
    electricity_per_mwh: _Price | None = None
    discount_rate: float = Field(default=0.08, ge=0, le=1)
    life_years: float = Field(default=20, ge=1, le=100)
    upkeep_share: float = Field(default=0, ge=0, le=1)
    opening_per_m: _Price | None = None
    foil_per_m2: _Price | None = None
    screen_per_m2: _Price | None = None
    insulation_per_m3: _Price | None = None
    tube_per_m: _Price | None = None
    heat_pump_per_kw: _Price | None = None
    replacement_per_m: dict[Annotated[int, Field(gt=0)], _Price] | None = Field(default=None, min_length=1)
    """Write a buried pair's price by DN, such as {100: 240, 200: 430}."""
    measures: MeasureKeys = Field(default_factory=MeasureKeys)
    ranges: RangeKeys = Field(default_factory=RangeKeys)

    @model_validator(mode="after")
    def _range_holds_the_foil(self) -> Self:
        (low, high), stated = self.foil_range, self.measures.foil_emissivity
        if not low <= stated <= high:
            raise InputError(
                f"[{low:g}, {high:g}] does not hold the foil's emissivity of {stated:g}.",
                key="ranges.foil_emissivity",
                mend="Widen it, or change measures.foil_emissivity.",
            )
        return self

    @property
    def foil_range(self) -> tuple[float, float]:
        """The range as given; the default one grows to hold the foil's emissivity."""
        low, high = self.ranges.foil_emissivity
        if "foil_emissivity" in self.ranges.model_fields_set:
            return low, high
        return min(low, self.measures.foil_emissivity), max(high, self.measures.foil_emissivity)

    @property
    def present_worth(self) -> float:
        return present_worth(self.discount_rate, self.life_years)
