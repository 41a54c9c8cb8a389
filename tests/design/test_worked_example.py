"""The formulas and the worked example of docs/channel-1d.md, with no code of the library."""

from math import asin, log, pi, sin, sinh, sqrt
from pathlib import Path

import pytest
from CoolProp.CoolProp import PropsSI

from heatmain.design import estimate_many
from heatmain.design.channel.resistances.link_table import link_rows
from heatmain.design.core.coefficients import shipped

PAGE = Path(__file__).parents[2] / "docs" / "channel-1d.md"
D, B, H, Z, GAP = 0.315, 1.5, 0.6, 1.6, 0.008
CLEARANCES = 0.157, 0.112, 0.5845, 0.5845
K_AIR, BUOYANCY = 0.0253, 1.14e8  # from tables, at 13 °C


def black(one_c, other_c):
    return 5.67e-8 * ((one_c + 273.15) ** 2 + (other_c + 273.15) ** 2) * (one_c + other_c + 546.3)


def ground(c):
    def shape(b, h):
        radius = c["duct_radius"] * (b + h) / (1 + c["duct_flatness"] * (b - h) ** 2 / (b + h) ** 2)
        return log(2 * Z / radius) + (b**2 - 3 * h**2) / (32 * Z**2)

    angle = pi * Z / 10
    box = log(sin(angle) / angle) - log(1 + (sin(angle) / sinh(pi * 8 / 10)) ** 2)
    inner, outer = shape(B, H), shape(B + 0.2, H + 0.2)
    return ((inner - outer) / 1.8 + (outer + box) / 1.86) / (2 * pi)


def strength(rayleigh, turbulence):
    return rayleigh**0.25 + turbulence * rayleigh ** (1 / 3)


def by_hand(c, rounds):
    casing, air, screen, wall = 30.0, 22.0, 18.0, 13.0
    b, h, headroom = B - 2 * GAP, H - 2 * GAP, CLEARANCES[0]
    narrows = c["narrows"] * K_AIR * sum(sqrt(D / clearance) for clearance in CLEARANCES)
    nearness = sum(D / 2 / (4 * (D / 2 + clearance)) for clearance in CLEARANCES)
    view = 1 + (c["reflection"] * 0.85 + c["warming"] * b * 0.15) * nearness
    for _ in range(rounds):
        rising = strength(BUOYANCY * (casing - air) * D**3, c["turbulence"])
        pipe = pi * K_AIR * (0.4 + c["pipe_convection"] * (1 + c["warm_floor"] * 0.8) * rising)
        stirred = strength(BUOYANCY * pipe * (casing - air) / K_AIR * b**3, c["wall_turbulence"])
        law = c["wall_convection"] * headroom / (headroom + c["low_roof"])
        shell = 0.3 * 2 * (b + h) + law * K_AIR * (0.7 + 2 * h / b) * stirred
        bright = (1 / 0.15 - 1 + c["hot_spots"]) / (2 * (b + h))
        radiation = black(casing, screen) / ((1 / 0.8 - 1 + view) / (pi * D) + bright)
        by_air = narrows + 1 / (1 / pipe + 1 / shell)
        run, up = B - GAP, 2 * (H - GAP)
        gap = K_AIR * (c["gap_across"] * 2 * run + c["gap_upright"] * up) / GAP
        gap += c["gap_radiation"] * black(screen, wall) * (2 * run + up) / (1 / 0.15 + 1 / 0.9 - 1)
        share = by_air / (by_air + radiation)
        chain = [
            log(D / 0.219) / (2 * pi * 0.035),
            1 / (radiation + by_air),
            1 / gap,
            ground(c) / (1 + c["roof_heating"] * share * (B + H) / Z),
        ]
        loss = (150 - 3.35) / sum(chain)
        casing, screen, wall = (150 - loss * sum(chain[:links]) for links in (1, 2, 3))
        air = (pipe * casing + shell * screen) / (pipe + shell)
    return loss


def test_the_library_the_page_and_a_hand_calculation_agree(channel):
    (found,) = estimate_many([channel(pipes={"count": 1}, screen={})])
    loss = by_hand(shipped("channel").values, rounds=2)
    assert found.q_pipes_w_m == pytest.approx(loss, rel=0.002)
    assert f"**{loss:.1f} W/m**" in PAGE.read_text(encoding="utf-8")


def page_links(case, t, c):
    """The page's links of air and radiation for two pipes and tubes, as (node, node, is radiation): G."""
    pipes, duct, screen, tubes = case.pipes, case.duct, case.screen, case.collector
    b, h, d, axis = (
        duct.width_mm / 1e3,
        duct.height_mm / 1e3,
        pipes.insulation_od_mm / 1e3,
        pipes.axis_height_mm / 1e3,
    )
    gap, tube, count, spacing = (
        screen.gap_mm / 1e3,
        tubes.od_mm / 1e3,
        len(tubes.positions_mm),
        pipes.spacing_mm / 1e3,
    )
    k, buoyancy = air_at(t["duct air"])

    def ra4(one, other, length):
        return (buoyancy * abs(t[one] - t[other]) * length**3) ** 0.25

    def radiant(one, other, area):
        return {(one, other, True): area * black(t[one], t[other])}

    tube_area = pi * tube * count * tubes.emissivity
    if screen.place == "wall":
        run, up = b - gap, 2 * (h - gap)
        inner = run + up + c["gap_stirred"] * (run + up / 3) * ra4("screen back", "duct air", gap)
        outer = run + up + c["gap_stirred"] * (run + 0.75 * up) * ra4("wall", "duct air", gap)
        nusselt = 0.1 + c["tube_in_gap"] * ra4("tubes", "duct air", tube)
        return {
            ("screen back", "wall", False): k * run / gap,
            ("screen back", "duct air", False): k * inner / gap,
            ("wall", "duct air", False): k * outer * sqrt(6 / count) / gap,
            # One tube under the roof, one on a side, and one under the roof 30 mm from the corner.
            ("tubes", "duct air", False): pi * k * (2 * c["roof_tube"] + 1.25) * nusselt,
            ("tubes", "screen back", False): 0.06 * pi * k * count * ra4("tubes", "screen back", tube),
            **radiant("tubes", "screen back", 0.25 * screen.emissivity * tube_area),
            **radiant("tubes", "wall", 0.75 * tube_area),
        }
    size = d + 2 * gap
    nusselt = (
        c["tube_still"]
        + 0.13 * ra4("tubes", "duct air", tube)
        + c["tube_swept"] * ra4("screen", "wall", tube)
    )
    lit = (2 * (b + h) - count * tube) / (1 / duct.emissivity - 1 + c["hot_spots"])
    links = {
        ("tubes", "duct air", False): pi * k * count * nusselt,
        **radiant("tubes", "duct radiation", tube_area),
        **radiant("wall", "duct radiation", lit),
    }
    even = 1 / (1 + 5 * pi * d * log(d / 0.219) / (2 * pi * pipes.insulation_conductivity_w_mk))
    above, below, beside = h - axis - size / 2, axis - size / 2, (b - spacing - size) / 2
    outside = strength(ra4("screen", "duct air", size) ** 4, c["turbulence"])
    if screen.place == "pipe":
        k_under, buoyancy_under = air_at((t["supply casing"] + t["screen"]) / 2)
        under = buoyancy_under * (t["supply casing"] - t["screen"]) * gap**3
        moving = c["ring_convection"] * under ** (1 / 3) + c["ring_circling"] * (under * gap / d) ** 0.25
        nusselt = (1 + (moving / (1 + c["ring_steel"] * even)) ** 8) ** (1 / 8)
        law = c["pipe_convection"] * (1 + c["warm_floor"] * screen.emissivity)
        around = above, below, beside, beside + spacing
        facing = sqrt(spacing**2 - size**2) + size * asin(size / spacing) - spacing
        hidden, nearness = facing / (pi * size), sum(size / (4 * size + 8 * one) for one in around)
        back = c["reflection"] * (1 - duct.emissivity) + c["warming"] * b * duct.emissivity
        view = 1 / (1 - hidden) + c["shading"] * hidden + back * nearness
        grey = 1 / pipes.emissivity + d / size * (1 / screen.emissivity - 1)
        mutual = c["neighbour_radiation"] * screen.emissivity**2 * facing
        return links | {
            ("supply casing", "screen", False): 2 * pi * k_under * nusselt / log(size / d),
            ("screen back", "duct air", False): pi * k * (0.4 + law * outside),
            ("screen back", "wall", False): c["narrows"] * k * sum(sqrt(size / one) for one in around),
            **radiant("supply casing", "screen", pi * d / grey),
            **radiant("screen back", "duct radiation", pi * size / (1 / screen.emissivity - 1 + view)),
            **radiant("screen back", "return screen back", mutual),
        }
    wide, area = spacing + size, 2 * (spacing + 2 * size)
    k_under, buoyancy_under = air_at((t["frame air"] + t["screen"]) / 2)
    drops = [abs(t[f"{water} casing"] - t["frame air"]) for water in ("supply", "return")]
    law = c["frame_inside"] / (1 + c["frame_steel"] * even)
    films = [0.4 + law * strength(buoyancy_under * drop * d**3, c["turbulence"]) for drop in drops]
    plumes = sum(pi * film * drop for film, drop in zip(films, drops, strict=True))
    stirred = strength(buoyancy_under * plumes * wide**3, c["wall_turbulence"]) * (0.7 + 2 * size / wide)
    grey, mirror = pi * d * pipes.emissivity, (1 / screen.emissivity - 1) / area
    fading = 1 + c["frame_apart"] * pipes.emissivity * spacing**2 / (size * (size - 0.75 * d))
    mutual = c["frame_exchange"] * grey**2 * mirror / (1 + 2 * mirror * grey) / fading
    layer = ra4("screen", "wall", above) ** 4
    cells = 1.44 * max(0, 1 - 1708 / layer) + max(0, (layer / 5830) ** (1 / 3) - 1)
    straight = (1 + cells / (1 + cells / c["frame_roof"])) * wide / above
    straight += (wide / below + 2 * size / beside) / (1 + 2 * c["frame_beside"] * outside)
    outside = c["frame_still"] + 2 * c["frame_outside"] * outside + 0.2 * ra4("tubes", "duct air", wide)
    uneven = c["frame_warming"] * screen.emissivity * wide * h / size**2
    return links | {
        ("supply casing", "frame air", False): pi * k_under * films[0],
        ("frame air", "screen", False): 0.3 * area + c["frame_wall"] * k_under * stirred,
        ("supply casing", "screen", False): c["frame_conduction"] * k_under * 3 * sqrt(d / gap),
        ("screen back", "duct air", False): k * outside,
        ("screen back", "wall", False): k * straight,
        **radiant("supply casing", "screen", grey / (1 + 2 * mirror * grey)),
        **radiant("supply casing", "return casing", mutual),
        **radiant("screen back", "duct radiation", area / (1 / screen.emissivity + uneven)),
    }


def air_at(t_c):
    """k, and Ra over dt L³, by CoolProp."""
    k, viscosity, density, prandtl = (
        PropsSI(name, "T", t_c + 273.15, "P", 101325, "Air") for name in ("L", "V", "D", "Prandtl")
    )
    return k, 9.81 / (t_c + 273.15) * prandtl * (density / viscosity) ** 2


@pytest.mark.parametrize("place", ["wall", "pipe", "frame"])
def test_the_listed_links_are_those_of_the_page(channel, place):
    tubes = {"positions_mm": [[100, 275], [-725, 0], [695, 275]]}
    case = channel(pipes={"spacing_mm": 450}, screen={"place": place, "gap_mm": 50}, collector=tubes)
    rows = link_rows(case, shipped("channel"))
    t = {row[end]: row[f"{end}_c"] for row in rows for end in ("from", "to")}
    listed = {(frozenset((row["from"], row["to"])), row["radiation"]): row["g_w_mk"] for row in rows}
    for (one, other, radiation), expected in page_links(case, t, shipped("channel").values).items():
        assert listed[frozenset((one, other)), radiation] == pytest.approx(expected, rel=0.015), (one, other)
