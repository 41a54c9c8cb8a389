import numpy as np
import pytest
from scipy import stats

from heatmain.design.core.coefficients import Calibration, ModelError, shipped
from heatmain.design.core.model_error import growth, half_width, kind_half_width, model_error


def calibration(geometries=30, **fields):
    own = {"q_pipes_w_m": {"bare": ModelError(half_width=1e-4, cases=30, geometries=geometries)}}
    return Calibration(method="any", coefficients={}, model_errors=own, **fields)


@pytest.mark.parametrize("count", [19, 30, 60])
@pytest.mark.parametrize("population", [stats.norm(), stats.laplace(), stats.t(4), stats.norm(1, 1)])
def test_the_half_width_holds_95_of_100_further_errors(population, count):
    samples = population.rvs((400, count), random_state=0)
    widths = np.array([half_width(sample) for sample in samples])
    assert 0.945 < np.mean(population.cdf(widths) - population.cdf(-widths)) < 0.99


@pytest.mark.parametrize("count", [1, 2, 3, 5, 10, 100])
def test_equal_errors_give_students_t(count):
    assert half_width([1.0] * count) == pytest.approx(stats.t.ppf(0.975, count), rel=0.02)


def test_it_grows_with_the_distance_from_the_range():
    known = calibration(range={"size_mm": (100, 400), "water_c": (50, 150)})
    assert growth(known, {"size_mm": np.array([100, 400, 800, 50]), "other": 1e9}) == pytest.approx(
        [1, 1, 1 + 3 * np.log(2), 1 + 3 * np.log(2)]
    )
    found = model_error(known, "channel", "q_pipes_w_m", kind="bare", scale=-200, features={"water_c": 200})
    assert found == pytest.approx(1e-4 * 200 * 2.5)


def test_a_narrow_study_or_an_unseen_kind_claims_no_less_than_the_shipped_error():
    def width(source, kind):
        return kind_half_width(source, "channel", "q_pipes_w_m", kind)

    library = shipped("channel")
    assert width(calibration(geometries=3), "bare") == width(library, "bare") > 1e-3
    assert width(calibration(), "wall screen") == width(library, "wall screen")
    assert width(library, "unheard of") >= 2 * width(library, "wall screen")
