"""Physical constants, and the array type that the numerical code shares."""

import numpy as np
from numpy.typing import NDArray

type Floats = NDArray[np.float64]
type Indices = NDArray[np.integer]

ZERO_CELSIUS_K = 273.15
GRAVITY_M_S2 = 9.81
STEFAN_BOLTZMANN_W_M2K4 = 5.670374419e-8
