"""An inventory's losses, and what a screen and a collector would bring on each of its channels."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.climate.schedule import Operation
from heatmain.design.climate.year import MONTHS, Year
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.columns import column_names
from heatmain.design.core.energy import Energy
from heatmain.design.core.insulation import NEW_FOAM
from heatmain.design.core.result import records
from heatmain.design.core.units import Floats, Indices
from heatmain.design.layings.section import Section
from heatmain.design.layings.sections import Sections
from heatmain.design.network.against_norm import against_norm
from heatmain.design.network.inventory import Inventory
from heatmain.design.network.measure_columns import Measures, design_water, measure_columns
from heatmain.design.network.norms import Norm

MONTH_COLUMNS = tuple(f"{month[:3].lower()}_gj" for month in MONTHS)
_ORDER, _SUMMED = column_names("network"), column_names("network", "sum")
_FOAM_FROM_YEAR = 1990

type Columns = dict[str, Any]  # each with a value for every section; NaN or None where it does not apply


def survey(
    inventory: Inventory,
    curve: Curve | None = None,
    climate: Climate = KRYVYI_RIH,
    measures: Measures | None = None,
    *,
    supports: bool = False,
    coefficients: Coefficients = None,
    norms: Sequence[Norm] = (),
) -> list[dict[str, Any]]:
    """A row for each section, in the inventory's order, with the columns of `heatmain network`.

    `Network.losses` gives the same rows ranked, with their total and the notes. With no `curve` it is 150/70
    at the climate's design temperature. `supports` puts the allowance of Order 325 on the losses. The
    collector takes what both conditions of sizing permit. A figure that does not apply is None. A channel
    outside the calibrated range has a warning.
    """
    curve, measures = curve or climate.default_curve, measures or Measures()
    numbers: dict[int, int] = {}  # like sections are one object, and are solved once
    alike = np.array([numbers.setdefault(id(one), len(numbers)) for one in inventory.sections])
    distinct = [inventory.sections[index] for index in np.unique(alike, return_index=True)[1]]
    sections = Sections(distinct, coefficients)
    year = sections.through(curve, climate)
    texts = {index: list(found) for index, found in year.warnings.items()}
    allowance, length_m = inventory.allowance(supports), inventory.length_m

    flows = {
        name: allowance * column[alike] for name, column in _design_point(sections, distinct, curve).items()
    }
    loss = Energy(allowance * length_m * year.loss.mwh[alike])
    measured = {
        name: _among(column, sections.in_channel, len(distinct))[alike]
        for name, column in measure_columns(sections, year, measures, curve, texts).items()
    }
    columns: Columns = {
        "section": inventory.names,
        "length_m": length_m,
        **{name: column[alike] for name, column in _description(distinct).items()},
        **flows,
        "loss_kw": flows["q_pipes_w_m"] * length_m / 1000,
        "season_gj": loss.gj,
        "season_gcal": loss.gcal,
        "season_mwh": loss.mwh,
        "season_fuel_t": loss.fuel_t,
        **{name: column * length_m if name in _SUMMED else column for name, column in measured.items()},
        **against_norm(inventory, year, alike, norms, supports),
        "warnings": [
            " ".join(dict.fromkeys([*_insulation_warnings(row, distinct[number]), *texts.get(number, ())]))
            for row, number in zip(inventory.rows, alike.tolist(), strict=True)
        ],
    }
    if isinstance(climate, Year):
        columns |= zip(MONTH_COLUMNS, allowance * length_m * year.monthly().gj[alike].T, strict=True)
    return records({name: _cells(columns[name]) for name in _ORDER if name in columns})


def totals(rows: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """A row of the same columns, with the sum of each that can be summed and that applies to any section."""
    found = {
        name: [row[name] for row in rows if row[name] is not None] for name in _SUMMED if name in rows[0]
    }
    return (
        dict.fromkeys(rows[0])
        | {"section": "Total"}
        | {name: sum(cells) for name, cells in found.items() if cells}
    )


def _cells(column: Any) -> list[Any]:
    """With None for NaN."""
    if not isinstance(column, np.ndarray):
        return column
    return (
        np.where(np.isnan(column), np.array(None), column).tolist()
        if column.dtype == float
        else column.tolist()
    )


def _description(sections: Sequence[Section]) -> Columns:
    def described(section: Section) -> dict[str, Any]:
        duct = section.channel and section.channel.duct
        return {
            "steel_od_mm": section.supply.steel_od_mm,
            "insulation_od_mm": section.supply.insulation_od_mm,
            "axis_depth_m": section.burial and section.burial.axis_depth_m,
            "duct_width_mm": duct and duct.width_mm,
            "duct_height_mm": duct and duct.height_mm,
            "laying": section.laying,
            "condition_factor": section.condition_factor if section.is_insulated else None,
        }

    rows = list(map(described, sections))
    return {name: np.array([row[name] for row in rows], object) for name in rows[0]}


def _design_point(sections: Sections, distinct: Sequence[Section], curve: Curve) -> dict[str, Floats]:
    each = sections.each_pipe_w_m(Operation.on_curve(curve, curve.design_outdoor_c))
    pair, extras = np.array([(one.pair, len(one.pipes) - one.pair) for one in distinct]).T
    number = np.arange(each.shape[1])
    water = design_water(curve)
    error = sections.channels.flows(sections.calibration, errors=True, **water).q_pipes_w_m_model_error
    return {
        "q_supply_w_m": each[:, 0],
        "q_return_w_m": (each * ((number == 1) & (pair[:, None] == 2))).sum(axis=1),
        "q_extra_w_m": np.where(extras, (each * (number >= pair[:, None])).sum(axis=1), np.nan),
        "q_pipes_w_m": each.sum(axis=1),
        "q_normative_w_m": _among(sections.channels.normative_w_m(**water), sections.in_channel, len(each)),
        "q_pipes_w_m_model_error": _among(error, sections.in_channel, len(each)),
    }


def _among(column: Any, indices: Indices, count: int) -> Any:
    """The channels' column among all the sections."""
    whole = np.full(count, None if column.dtype == object else np.nan)
    whole[indices] = column
    return whole


def _insulation_warnings(row: dict[str, Any], section: Section) -> list[str]:
    """Where the year of laying speaks against the insulation that was taken."""
    pipes, year = section.supply, row.get("year")
    if year is None or not section.is_insulated or "insulation_conductivity_w_mk" in row:
        return []
    if (
        year < _FOAM_FROM_YEAR
        and pipes.insulation is None
        and pipes.insulation_conductivity_w_mk == NEW_FOAM.k0_w_mk
    ):
        return [f"Laid before {_FOAM_FROM_YEAR}, but taken as new foam, as no insulation is named."]
    if year >= _FOAM_FROM_YEAR and pipes.insulation == "polyurethane":
        return [
            "Polyurethane has Method 278's 0.05 W/(m K). For a pre-insulated pipe write polyurethane_new, "
            "0.035."
        ]
    return []
