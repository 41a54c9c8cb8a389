"""The soil's year against a closed form, and against finite volumes stepped through the days."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu

from heatmain.design.climate.soil import Ground, undisturbed_c
from heatmain.design.climate.year import MONTH_STARTS, Year
from heatmain.design.core.errors import InputError

CAPACITY, FILM, DAY_S = 2.6e6, 14.6, 86400
DAYS = np.arange(365) + 0.5
OUTDOOR_C = 8.5 - 13 * np.cos(2 * np.pi * (DAYS - 15.5) / 365)


def daily_year(outdoor_c=OUTDOOR_C, days=DAYS, summer=None):
    each = np.ones(len(days))
    names = tuple(map(str, days))
    return Year(
        "made up",
        names,
        outdoor_c,
        24 * each,
        day=days,
        span_days=each,
        heating=outdoor_c <= 8,
        summer=summer,
    )


@pytest.mark.parametrize(("depth_m", "k"), [(0.0, 1.86), (0.8, 1.1), (1.6, 1.86), (4.0, 2.6)])
def test_the_undisturbed_soil_is_the_damped_and_delayed_wave(depth_m, k):
    year = daily_year()
    damping_m = np.sqrt(k / CAPACITY * 365 * DAY_S / np.pi)
    biot = k / (FILM * damping_m)
    amplitude = 13 * np.exp(-depth_m / damping_m) / np.sqrt(1 + 2 * biot + 2 * biot**2)
    lag = depth_m / damping_m + np.arctan(biot / (1 + biot))
    exact = 8.5 - amplitude * np.cos(2 * np.pi * (DAYS - 15.5) / 365 - lag)
    found = undisturbed_c(year, np.array([depth_m]), np.array([k]), np.array([CAPACITY]))[:, 0]
    assert found == pytest.approx(np.bincount(year.stage, exact) / np.bincount(year.stage), abs=0.01)


def test_a_winter_alone_is_no_year():
    with pytest.raises(InputError, match="lacks May, June"):
        daily_year(OUTDOOR_C[:120], DAYS[:120])


@pytest.mark.parametrize("water", ["70", "40/70", "hot"])
def test_a_summer_needs_a_supply_and_a_cooler_return(water):
    with pytest.raises(InputError, match=r"--summer.*70/40"):
        daily_year().with_summer(water)


class SoilGrid:
    """Half the soil round a box whose wall has one temperature: the last unknown."""

    def __init__(self, width_m, height_m, depth_m, k):
        outward = np.cumsum(0.02 * 1.3 ** np.arange(24))
        top, bottom, side = depth_m - height_m / 2, depth_m + height_m / 2, width_m / 2
        x = np.r_[side * np.sin(np.linspace(0, np.pi / 2, 7)), side + outward]
        eased = (1 - np.cos(np.linspace(0, np.pi, 11))) / 2
        z = np.r_[top * eased, top + height_m * eased[1:], bottom + outward]
        dx, dz = np.meshgrid(np.diff(x), np.diff(z))
        mid_x, mid_z = np.meshgrid((x[1:] + x[:-1]) / 2, (z[1:] + z[:-1]) / 2)
        soil = ~((mid_x < side) & (top < mid_z) & (mid_z < bottom))
        self.size = soil.sum() + 1
        node = np.where(soil, np.cumsum(soil).reshape(soil.shape) - 1, self.size - 1)
        links = sparse.csr_array((self.size, self.size))
        for n, along, across, is_soil in ((node, dz, dx, soil), (node.T, dx.T, dz.T, soil.T)):
            half = along * is_soil / (2 * k * across)
            real = n[1:] != n[:-1]
            links += sparse.coo_array(
                (1 / (half[1:] + half[:-1])[real], (n[1:][real], n[:-1][real])), links.shape
            )
        links = links + links.T
        self.conduction = sparse.diags_array(links.sum(axis=1)) - links
        self.capacity = np.r_[CAPACITY * (dx * dz)[soil], 0] / DAY_S
        self.wall = np.eye(self.size)[-1]
        self._surface = dx[0], dz[0] / (2 * k)

    def surface(self, film):
        widths, half = self._surface
        return np.r_[widths / (half + 1 / film), np.zeros(self.size - len(widths))]

    def solver(self, diagonal):
        return splu((self.conduction + sparse.diags_array(diagonal)).tocsc()).solve

    def resistance(self):
        return self.solver(self.surface(np.inf))(self.wall)[-1] / 2

    def daily_loss(self, inner_w_mk, water_c, running):
        surface, pipes = self.surface(FILM), self.wall * inner_w_mk / 2
        steps = [self.solver(self.capacity + surface + on * pipes) for on in (0, 1)]
        mean = self.solver(surface + running.mean() * pipes)
        t = mean(surface * OUTDOOR_C.mean() + pipes * (running * water_c).mean())
        for _ in range(4):
            loss = []
            for air_c, pipe_c, on in zip(OUTDOOR_C, water_c, running, strict=True):
                t = steps[int(on)](self.capacity * t + surface * air_c + on * pipes * pipe_c)
                loss.append(on * inner_w_mk * (pipe_c - t[-1]))
        return np.array(loss)


@pytest.mark.parametrize(
    ("width_m", "height_m", "depth_m", "k", "inner_w_mk", "summer"),
    [
        (0.9, 0.45, 0.9, 1.2, 0.8, None),
        (2.1, 1.2, 2.2, 2.5, 8.0, None),  # large and wet
        (1.2, 0.6, 1.6, 1.86, 15.0, None),  # bare steel
        (1.2, 0.6, 1.6, 1.86, 2.0, (70, 40)),
    ],
)
def test_stored_heat_agrees_with_finite_volumes(width_m, height_m, depth_m, k, inner_w_mk, summer):
    year, grid = daily_year(summer=summer), SoilGrid(width_m, height_m, depth_m, k)
    water_c = np.where(year.heating, 66 - 1.6 * OUTDOOR_C, 55)
    exact = grid.daily_loss(inner_w_mk, water_c, year.in_service)

    sizes = depth_m, depth_m - height_m / 2, 0.29 * (width_m + height_m), k, CAPACITY, grid.resistance()
    ground = Ground(*np.array(sizes)[:, None])
    conductance, mean_c = (
        (np.bincount(year.stage, column) / np.bincount(year.stage))[:, None]
        for column in (year.in_service / (1 / inner_w_mk + grid.resistance()), water_c)
    )
    steady = conductance * (mean_c - ground.temperature_c(year))
    found = (steady - conductance * ground.memory_k(year, steady, conductance))[year.stage, 0]

    found_months, exact_months = (np.add.reduceat(loss, MONTH_STARTS[:-1]) for loss in (found, exact))
    assert found.sum() == pytest.approx(exact.sum(), rel=0.01)
    assert found_months == pytest.approx(exact_months, rel=0.025)
