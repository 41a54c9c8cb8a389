"""Holding an argument to its range."""

import math

from heatmain.design.core.errors import InputError


def require(key: str, value: float, low: float, high: float = math.inf, *, above: bool = False) -> None:
    """Refuse a value outside low..high, NaN and infinity; with `above`, also `low` itself."""
    if not (low <= value <= high and math.isfinite(value)) or (above and value == low):
        lower = f"above {low:g}" if above else f"of at least {low:g}"
        upper = f" and at most {high:g}" if high < math.inf else ""
        raise InputError(f"{value:g} is out of range.", key=key, mend=f"Give a number {lower}{upper}.")
