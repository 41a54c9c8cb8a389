"""How the uncertain inputs are carried to a net present value.

Each section is solved at seven points: as stated, and with the condition, the soil and the foil each at both
ends of its range. Between them the reciprocal of the loss is interpolated, because resistances in series add.
"""

from dataclasses import dataclass, fields
from typing import Any, Literal, Self, get_args

import numpy as np

from heatmain.design.core.units import Floats, Indices
from heatmain.design.measures.appraisal import Worth, worth
from heatmain.design.measures.prices import PriceList
from heatmain.design.network.inventory import Inventory

type Input = Literal["condition", "soil", "foil_emissivity", "heat_price"]

INPUTS: tuple[Input, ...] = get_args(Input.__value__)
POINTS = 7
POINTS_WITHOUT_FOIL = 5  # the foil's two come last
DRAWS = 2048
REACH = 1.25  # draws run evenly over ±REACH, so that the range's ends, ±1, are the 10th and 90th percentile
_ROUNDING_MWH = 1e-8
_LEAST_RESISTANCE_SHARE = 0.05  # only the widest ranges, all at their worst, would go below it


@dataclass(frozen=True)
class Points:
    """The inputs at each point, as points x sections."""

    insulation_factor: Floats
    soil_factor: Floats
    foil_emissivity: Floats

    @classmethod
    def of(cls, inventory: Inventory, prices: PriceList) -> Self:
        """No insulation is taken to be better than sound."""
        ranges, shape = prices.ranges, (POINTS, len(inventory.names))
        sound = np.array([1 / section.condition_factor for section in inventory.sections])
        # A factor given for the whole network, such as the meters', may err either way too.
        is_stated = (sound != 1) | ["condition_factor" in row for row in inventory.rows]
        condition, soil = np.ones(shape), np.ones(shape)
        foil = np.full(shape, prices.measures.foil_emissivity)
        condition[1:3] = np.where(is_stated, np.c_[[*ranges.condition]], np.c_[[*ranges.unstated_condition]])
        condition[1] = np.maximum(condition[1], np.minimum(sound, 1))
        soil[3:5], foil[5:7] = np.c_[[*ranges.soil]], np.c_[[*prices.foil_range]]
        return cls(condition, soil, foil)

    def changes(self, points: slice, indices: Indices, foil_key: str | None) -> dict[str, Any]:
        """The arguments of a solve of these sections, repeated for each of these points."""
        columns = {"insulation_factor": self.insulation_factor, "soil_factor": self.soil_factor}
        if foil_key:
            columns[foil_key] = self.foil_emissivity
        return {name: column[points, indices].ravel() for name, column in columns.items()}


@dataclass(frozen=True)
class Outcomes:
    """Options on whole sections. Heat is in MWh a year, as points x options."""

    capital: Floats
    before_mwh: Floats
    after_mwh: Floats
    recovered_mwh: Floats
    electricity_mwh: Floats

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        empty = cls(np.zeros(0), *np.zeros((4, POINTS, 0)))
        names = [field.name for field in fields(cls)]
        return cls(*(np.concatenate([getattr(one, name) for one in (empty, *parts)], -1) for name in names))

    def select(self, options: Indices) -> Self:
        return type(self)(*(column[..., options] for column in vars(self).values()))

    @property
    def saves_mwh(self) -> Floats:
        """The loss saved and the heat that a collector delivers, with every input as stated."""
        return _saved(self.before_mwh[0], self.after_mwh[0]) + self.recovered_mwh[0]

    def worth(self, prices: PriceList, draws: Floats | None = None) -> Worth:
        """As draws x options.

        A draw has a position in the range of each of INPUTS: -1 at its low end, 0 as stated, 1 at its high
        end.
        """
        draws = np.zeros((1, len(INPUTS))) if draws is None else draws
        ends = np.stack([np.maximum(-draws, 0), np.maximum(draws, 0)], axis=-1)
        weights = ends[:, :-1].reshape(len(draws), -1)
        weights = np.c_[1 - weights.sum(axis=1), weights]
        price_factor = np.maximum(1 + ends[:, -1] @ (np.array(prices.ranges.heat_price) - 1), 0)
        gained_mwh = _saved(_loss(self.before_mwh, weights), _loss(self.after_mwh, weights))
        electricity_mwh: Any = 0.0
        if self.recovered_mwh.any():
            gained_mwh += np.maximum(weights @ self.recovered_mwh, 0)
            electricity_mwh = np.maximum(weights @ self.electricity_mwh, 0)
        return worth(prices, self.capital, gained_mwh, electricity_mwh, price_factor[:, None])


def _saved(before_mwh: Floats, after_mwh: Floats) -> Floats:
    """Like for like saves nothing, and not a rounding error that pays back in a million years."""
    saved_mwh = before_mwh - after_mwh
    return np.where(np.abs(saved_mwh) > _ROUNDING_MWH, saved_mwh, 0.0)


def _loss(at_points: Floats, weights: Floats) -> Floats:
    resistance = np.divide(at_points[0], at_points, out=np.ones_like(at_points), where=at_points != 0)
    return at_points[0] / np.maximum(weights @ resistance, _LEAST_RESISTANCE_SHARE)


def seeded_draws(seed: int) -> Floats:
    """Draws x inputs, from a scrambled Sobol sequence. One draw holds for every section at once."""
    from scipy.stats import qmc  # slow to import

    return REACH * (2 * qmc.Sobol(len(INPUTS), seed=seed).random(DRAWS) - 1)


def alone(name: Input, positions: Floats | list[float]) -> Floats:
    """Draws in which one input takes these positions in its range, and the others stay as stated."""
    return np.outer(positions, [one == name for one in INPUTS])
