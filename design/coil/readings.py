"""A table of steady readings from a unit in service."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from heatmain.design.core.errors import InputError
from heatmain.design.core.water import HOTTEST_C
from heatmain.design.tables import Number, read_table

OUTLETS = ("primary_out_c", "heating_out_c", "hot_water_out_c")
_CIRCUITS = {
    "primary": ("primary", "network", "мережа", "первинний"),
    "heating": ("heating", "опалення"),
    "hot_water": ("hot water", "tap water", "dhw", "гвп"),
}


@dataclass(frozen=True)
class Reading:
    """One measured steady state of a coil unit, in °C and kg/s, for `identify`."""

    inputs: Mapping[str, float]  # of operation.INPUTS; those left out are as in the case
    outlets: Mapping[str, float]  # those of OUTLETS that were measured
    label: str = ""


def _columns() -> list[Number]:
    columns = [Number("tank_c", "°C", names=("бак",), required=False, at_least=1, at_most=HOTTEST_C)]
    for circuit, words in _CIRCUITS.items():
        inlet, outlet, flow = (
            tuple(f"{word} {part}" for word in words for part in parts)
            for parts in (("in", "inlet", "вхід"), ("out", "outlet", "вихід"), ("flow", "витрата"))
        )
        columns += [
            Number(f"{circuit}_in_c", "°C", names=inlet, at_least=1, at_most=HOTTEST_C),
            Number(f"{circuit}_flow_kg_s", "kg/s", names=flow, at_least=0, at_most=100),
            Number(f"{circuit}_out_c", "°C", names=outlet, required=False, at_least=1, at_most=HOTTEST_C),
        ]
    return columns


def read_readings(
    path: str | PathLike[str], headings: Sequence[str] | None = None
) -> tuple[list[Reading], list[str]]:
    """The rows, and notes on what was left out. The outlet of a stopped circuit is not used.

    `headings` say what the table's own headings mean, as --column does.
    """
    columns = _columns()
    table, readings = read_table(Path(path), columns, headings), []
    for row in table.rows:
        values = {column.key: row[column.key] for column in columns if row[column.key] is not None}
        if values["primary_flow_kg_s"] == 0:
            raise table.error(row, "No primary water flows.", key="primary_flow_kg_s", mend="Remove the row.")
        outlets = {
            name: values[name]
            for name in OUTLETS
            if name in values and values[name.replace("out_c", "flow_kg_s")]
        }
        if not outlets:
            raise table.error(row, "It has no outlet temperature.", mend=f"Give any of {', '.join(OUTLETS)}.")
        inputs = {name: value for name, value in values.items() if name not in OUTLETS}
        readings.append(Reading(inputs, outlets, f"row {row.number}"))
    if not readings:
        raise InputError("It has no readings.", file=str(path), mend="Give a row for each steady state.")
    return readings, list(table.notes)
