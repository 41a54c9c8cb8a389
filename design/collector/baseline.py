"""The collector's rival: the same heat pump on outdoor air, which needs no digging."""

import numpy as np
from numpy.typing import ArrayLike

from heatmain.design.core.require import require
from heatmain.design.core.units import Floats
from heatmain.design.plant.heat_pump import HeatPump

DEFROST_SHARE = 0.10
DEFROST_BELOW_C = 7.0  # in colder air the coil's surface is below freezing


def air_source_cop(pump: HeatPump, outdoor_c: ArrayLike, defrost_share: float = DEFROST_SHARE) -> Floats:
    """COP = pump.cop(outdoor_c) x (1 - defrost_share) below +7 °C, and with no allowance from there.

    The allowance stands for defrosting and the fan. It is assumed, not measured. The COP is never below 1,
    which an electric heater gives.
    """
    require("defrost_share", defrost_share, 0, 0.5)
    outdoor = np.asarray(outdoor_c, float)
    works = pump.works_from(outdoor)
    cop = np.ones_like(outdoor)
    cop[works] = pump.cop(outdoor[works])
    return np.maximum(cop * np.where(outdoor < DEFROST_BELOW_C, 1 - defrost_share, 1), 1)
