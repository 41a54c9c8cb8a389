"""The coldest spot of a wall beside cold tubes, which sets the frost limit, against the FEM.

The FEM's figures are from `heatmain run` on the default mesh. None of these channels is in the calibration.
"""

import numpy as np
import pytest

from heatmain.design import channel_from, estimate_many

# DN, tubes and their °C; then the wall's mean and coldest °C with open tubes, and behind a wall screen.
FEM = {
    (100, 4, -15): ((2.59, 1.42), (2.68, 0.50)),
    (200, 6, -10): ((3.93, 2.62), (4.03, 2.25)),
    (300, 8, -5): ((5.00, 3.74), (5.01, 3.65)),
}
FEM_C = np.array(list(FEM.values()))
TOLERANCE_K = 1.1


@pytest.fixture(scope="module")
def walls_c():
    cases = [
        channel_from(
            {
                "pipes": {"dn": dn},
                "water": {"supply_c": 90, "return_c": 50},
                "collector": {"tubes": tubes, "temperature_c": tubes_c},
                **screen,
            }
        )
        for dn, tubes, tubes_c in FEM
        for screen in ({}, {"screen": {"place": "wall"}})
    ]
    return np.reshape([(one.t_wall_c, one.t_wall_min_c) for one in estimate_many(cases)], FEM_C.shape)


def test_the_coldest_spot_is_the_fems(walls_c):
    assert walls_c[..., 1] == pytest.approx(FEM_C[..., 1], abs=TOLERANCE_K)


@pytest.mark.xfail(strict=True, reason="The estimate deepens it by 0.34 K, and the FEM by 0.53.")
def test_a_wall_screen_deepens_the_cold_spot_as_in_the_fem(walls_c):
    """To a third. Single channels scatter by 0.3 K."""

    def deepening_k(walls_c):
        open_dip_k, screened_dip_k = (walls_c[..., 0] - walls_c[..., 1]).mean(axis=0)
        return screened_dip_k - open_dip_k

    assert deepening_k(walls_c) == pytest.approx(deepening_k(FEM_C), rel=1 / 3)
