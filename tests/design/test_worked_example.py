"""The formulas and the worked example of docs/channel-1d.md, with no code of the library."""

from collections import defaultdict
from itertools import combinations
from math import asin, atan, dist, hypot, log, pi, sin, sinh, sqrt
from pathlib import Path

import pytest
from CoolProp.CoolProp import PropsSI

from heatmain.design import estimate_many
from heatmain.design.channel.resistances.link_table import link_rows
from heatmain.design.core.coefficients import shipped

PAGE = Path(__file__).parents[2] / "docs" / "channel-1d.md"
C = shipped("channel").values
D, B, H, Z, CASING, WALL, FOIL = 0.315, 1.5, 0.6, 1.6, 0.8, 0.9, 0.15
R_INS = log(D / 0.219) / (2 * pi * 0.035)
SPACING, AXIS, GAP = 0.5, 0.28, 0.06
TUBES = [(0.04, 0.27), (-0.72, 0.01), (0.6, 0.27)]  # two under the roof, one on the left wall
SIDES = "top", "bottom", "left", "right"


def black(one_c, other_c):
    return 5.67e-8 * ((one_c + 273.15) ** 2 + (other_c + 273.15) ** 2) * (one_c + other_c + 546.3)


def ground():
    def shape(b, h):
        radius = C["duct_radius"] * (b + h) / (1 + C["duct_flatness"] * (b - h) ** 2 / (b + h) ** 2)
        return log(2 * Z / radius) + (b**2 - 3 * h**2) / (32 * Z**2)

    angle = pi * Z / 10
    box = log(sin(angle) / angle) - log(1 + (sin(angle) / sinh(pi * 8 / 10)) ** 2)
    inner, outer = shape(B, H), shape(B + 0.2, H + 0.2)
    return ((inner - outer) / 1.8 + (outer + box) / 1.86) / (2 * pi)


def view(d, clearances, shell, hidden=0, closed=(1, 1, 1, 1)):
    near = sum(share * d / (4 * d + 8 * c) for share, c in zip(closed, clearances, strict=True))
    return 1 / (1 - hidden) + C["reflection"] * (1 - shell) * near


def example():
    """Each round's column of the page's table."""
    casing, air, screen, wall, gap, k, buoyancy = 30.0, 22.0, 18.0, 13.0, 0.008, 0.0253, 1.14e8
    b, h, clearances = B - 2 * gap, H - 2 * gap, (0.157, 0.112, 0.5845, 0.5845)
    run, up = B - gap, 2 * (H - gap)
    for _ in range(2):
        pipe = pi * k * (0.4 + C["pipe_convection"] * (buoyancy * (casing - air) * D**3) ** (1 / 3))
        stirred = (buoyancy * pipe * (casing - air) / k * b**3) ** (2 / 7)
        shell = 0.3 * 2 * (b + h) + C["wall_convection"] * k * (0.7 + 2 * h / b) * stirred
        narrows = C["narrows"] * k * sum(sqrt(D / c) for c in clearances)
        bright = (1 / FOIL - 1 + C["hot_spots"] * D / h) / (2 * (b + h))
        rays = black(casing, screen) / ((1 / CASING - 1 + view(D, clearances, FOIL)) / (pi * D) + bright)
        across = k * (C["gap_across"] * 2 * run + C["gap_upright"] * up) / gap
        across += black(screen, wall) * (2 * run + up) / (1 / FOIL + 1 / WALL - 1)
        chain = [R_INS, 1 / (rays + narrows + 1 / (1 / pipe + 1 / shell)), 1 / across, ground()]
        loss = (150 - 3.35) / sum(chain)
        casing, screen, wall = (150 - loss * sum(chain[:links]) for links in (1, 2, 3))
        air = (pipe * casing + shell * screen) / (pipe + shell)
        yield [
            *(f"{g:.2f}" for g in (pipe, shell, narrows, rays, across)),
            *(f"{r:.3f}" for r in chain),
            f"{loss:.1f}",
            ", ".join(f"{t:.1f}" for t in (casing, air, screen, wall)),
        ]


def test_the_library_the_page_and_a_hand_calculation_agree(channel):
    (found,) = estimate_many([channel(pipes={"count": 1}, screen={})])
    page, rows = PAGE.read_text(encoding="utf-8").replace("**", ""), list(zip(*example(), strict=True))
    assert found.q_pipes_w_m == pytest.approx(float(rows[-2][1]), rel=0.003)
    assert [row for row in rows if "| {} | {} |".format(*row) not in page] == []
    assert f"The library gives {found.q_pipes_w_m:.1f} " in page


def throttled(x, y):
    return x * y / hypot(x, y) if x and y else 0


def facing(d):
    return sqrt(SPACING**2 - d**2) + d * asin(d / SPACING) - SPACING


class Air:
    """At one temperature, by CoolProp."""

    def __init__(self, t_c):
        self.k, viscosity, density, prandtl = (
            PropsSI(name, "T", t_c + 273.15, "P", 101325, "Air") for name in ("L", "V", "D", "Prandtl")
        )
        self.buoyancy = 9.81 / (t_c + 273.15) * prandtl * (density / viscosity) ** 2

    def ra(self, dt, x):
        return self.buoyancy * abs(dt) * x**3

    def body(self, law, dt, d):
        return pi * (0.4 + law * (C["cold_pipe"] if dt < 0 else 1) * self.ra(dt, d) ** (1 / 3))

    def pe(self, dt, w, height):
        return w * sqrt(0.71 * self.ra(dt, 1) * height)

    def shell(self, law, plumes, b, h):
        return 0.6 * (b + h) + law * self.k * (0.7 + 2 * h / b) * self.ra(plumes / self.k, b) ** (2 / 7)


class Page:
    """The links of two pipes under one screen at given temperatures, as (nodes, is radiation): G."""

    def __init__(self, t, place, openings, tubes, frost):
        self.t, self.links, self.air, self.plumes = t, defaultdict(float), Air(t["duct air"]), 0
        self.w = dict.fromkeys(SIDES, 0) | {side: mm / 1e3 for side, mm in openings.items()}
        self.tube, self.d_t, self.n = "frost" if frost else "tubes", 0.025 + 2 * frost / 1e3, len(tubes)
        self.grey = pi * self.d_t * self.n * (0.97 if frost else 0.96)
        if frost:
            self.add("frost", "tubes", 2 * pi * 0.2 * self.n / log(self.d_t / 0.025))
        {"wall": self.wall_screen, "pipe": self.rings, "frame": self.frame}[place]()

    def add(self, one, other, g, plume=False):
        self.links[frozenset((one, other)), False] += g
        self.plumes += plume * g * abs(self.t[one] - self.t[other])

    def radiate(self, one, other, area):
        self.links[frozenset((one, other)), True] += area and area * black(self.t[one], self.t[other])

    def shares(self, b, h):
        closed = [1 - self.w[side] / length for side, length in zip(SIDES, (b, b, h, h), strict=True)]
        return closed, sum(self.w.values()) / (2 * (b + h))

    def width(self, upper=C["upper_draught"], lower=C["lower_draught"]):
        top, bottom, left, right = self.w.values()
        n = upper if top > bottom else lower
        return throttled(top, bottom) + n * throttled(left + right, abs(top - bottom))

    def swept(self, dt):
        return (
            pi * self.air.k * self.n * (C["tube_still"] + C["tube_swept"] * self.air.ra(dt, self.d_t) ** 0.25)
        )

    def bodies(self, nodes, d, own, space, shell, inset=0, closed=(1, 1, 1, 1), solid=1):
        t, k, side = self.t, self.air.k, (B - SPACING - d) / 2 - inset
        bright = FOIL if inset else WALL
        for node, beside in zip(nodes, [(side, side + SPACING), (side + SPACING, side)], strict=True):
            around = H - AXIS - d / 2 - inset, AXIS - d / 2 - inset, *beside
            film = self.air.body(C["pipe_convection"], t[node] - t[f"{space} air"], d)
            self.add(node, f"{space} air", solid * k * film, plume=True)
            near = sum(share * sqrt(d / c) for share, c in zip(closed, around, strict=True))
            self.add(node, shell, C["narrows"] * k * near)
            v = view(d, around, bright, facing(d) / (pi * d), closed)
            self.radiate(node, f"{space} radiation", solid * pi * d / (1 / own - 1 + v))

    def open_duct(self):
        t, tube, cover = self.t, self.tube, self.n * self.d_t
        shell = self.air.shell(C["wall_convection"], self.plumes, B, H)
        self.add("duct air", "wall", shell / (1 + C["tube_shelter"] * cover / B))
        self.radiate(
            "duct radiation", "wall", (2 * (B + H) - cover) / (1 / WALL - 1 + C["hot_spots"] * D / H)
        )
        apart = min(dist(*two) for two in combinations(TUBES, 2))
        self.add(tube, "duct air", self.swept(t["screen back"] - t["wall"]))
        self.radiate(tube, "duct radiation", C["tube_radiation"] * self.grey * (1 - self.d_t / (pi * apart)))

    def seen(self, casing, sheet, area, dark, emissivity):
        self.radiate(casing, sheet, area * (1 - dark / emissivity))
        self.radiate(casing, "duct radiation", area * dark / emissivity)

    def rings(self):
        t, size = self.t, D + 2 * GAP
        closed, opened = self.shares(pi * size / 4, pi * size / 4)
        self.bodies(["screen back", "return screen back"], size, FOIL, "duct", "wall", solid=1 - opened)
        dark = C["ring_view"] * opened / (1 + (C["ring_view"] - 1) * opened)
        emissivity = dark + (1 - dark) * FOIL
        for casing, ring in ("supply casing", "screen"), ("return casing", "return screen"):
            mean = (t[casing] + t[ring]) / 2
            under, dt = Air(mean), mean - t["duct air"]
            moving = C["ring_convection"] * under.ra(t[casing] - t[ring], GAP) ** (1 / 3)
            self.add(
                casing, ring, (1 - opened) * 2 * pi * under.k * (1 + moving**8) ** (1 / 8) / log(size / D)
            )
            self.seen(casing, ring, pi * D / (1 / CASING + D / size * (1 / emissivity - 1)), dark, emissivity)
            pe = throttled(C["ring_draught"] * under.pe(dt, self.width(), size), under.ra(dt, GAP) / 6)
            free = self.air.body(C["pipe_convection"], t[casing] - t["duct air"], D)
            bare = opened - (1 - C["ring_bottom"]) * (1 - closed[1]) / 4
            self.add(casing, "duct air", self.air.k * free * (bare + (1 - opened) * pe / (pe + free)), True)
        self.open_duct()

    def frame(self):
        t, w, air, b, h = self.t, self.w, self.air, SPACING + D + 2 * GAP, D + 2 * GAP
        (closed, opened), area, dt = self.shares(b, h), 2 * (b + h), t["frame air"] - t["duct air"]
        under, passing = (Air((t["frame air"] + t[node]) / 2) for node in ("screen", "duct air"))
        pe = C["frame_draught"] * passing.pe(dt, self.width(upper=C["frame_upper"]), h**2 / b)
        pe += 0.2 * sum(passing.pe(dt, w[side], w[side]) for side in ("left", "right"))
        self.add("frame air", "duct air", air.k * pe, plume=True)
        dark = C["frame_view"] * opened / (1 + (C["frame_view"] - 1) * opened)
        emissivity, plumes = dark + (1 - dark) * FOIL, 0
        grey, mirror = pi * D * CASING, (1 / emissivity - 1) / area
        law = C["frame_inside"] / (1 + C["frame_steel"] / (1 + 5 * pi * D * R_INS) + C["frame_dark"] * FOIL)
        for casing, end in ("supply casing", closed[2]), ("return casing", closed[3]):
            film = under.k * under.body(law, t[casing] - t["frame air"], D)
            plumes += film * abs(t[casing] - t["frame air"])
            self.add(casing, "frame air", film + C["frame_swept"] * air.k * sqrt(pe))
            self.add(
                casing, "screen", C["frame_conduction"] * under.k * (sum(closed[:2]) + end) * sqrt(D / GAP)
            )
            self.seen(casing, "screen", grey / (1 + 2 * mirror * grey), dark, emissivity)
            bare = C["frame_bottom"] * sqrt(min(1, w["bottom"] / D)) + C["frame_top"] * (1 - closed[0])
            self.add(casing, "duct air", air.k * bare * air.ra(t[casing] - t["duct air"], D) ** 0.25, True)
        fading = 1 + C["frame_apart"] * CASING * SPACING**2 / (h * (h - 0.75 * D))
        self.radiate("supply casing", "return casing", grey**2 * mirror / (1 + 2 * mirror * grey) / fading)
        self.add("frame air", "screen", (1 - opened) * under.shell(C["frame_wall"], plumes, b, h))
        outside = 0.4 + C["frame_outside"] * air.ra(t["screen back"] - t["duct air"], b + 2 * h) ** (1 / 3)
        self.add("screen back", "duct air", (1 - opened) * air.k * outside, plume=True)
        slots = b / (H - AXIS - h / 2), b / (AXIS - h / 2), 2 * h / (B - b), 2 * h / (B - b)
        near = sum(share * slot for share, slot in zip(closed, slots, strict=True))
        self.add("screen back", "wall", C["frame_narrows"] * air.k * near)
        self.radiate("screen back", "duct radiation", (1 - opened) * FOIL * area)
        self.open_duct()

    def wall_screen(self):
        t, w, air, k, b, h = self.t, self.w, self.air, self.air.k, B - 2 * GAP, H - 2 * GAP
        (closed, opened), above = self.shares(b, h), w["top"] + w["left"] + w["right"]
        self.bodies(["supply casing", "return casing"], D, CASING, "inner", "screen", GAP, closed)
        shell = air.shell(C["wall_convection"], self.plumes, b, h)
        self.add("inner air", "screen", shell)
        self.add("inner air", "wall", C["open_wall"] * shell * above / b)
        lit = (1 - opened) * 2 * (b + h)
        self.radiate("inner radiation", "screen", lit / (1 / FOIL - 1 + C["hot_spots"] * D / h))
        for node, width in ("floor", w["bottom"]), ("wall", above):
            self.radiate("inner radiation", node, width / (1 / WALL - opened + C["wall_warming"] * D))
        if w["bottom"]:
            self.add("floor", "wall", 2 * (1.8 + 1.86))
            self.add(
                "floor", "duct air", 0.15 * k * air.ra(t["floor"] - t["duct air"], w["bottom"]) ** (1 / 3)
            )
        runs = (B - GAP) * closed[0], (B - GAP) * closed[1], (H - GAP) * sum(closed[2:])
        self.radiate("screen back", "wall", sum(runs) / (1 / FOIL + 1 / WALL - 1))
        (self.gap_with_tubes if self.n else self.empty_gap)(*runs, H, t["inner air"] - t["wall"])

    def empty_gap(self, roof, floor, up, h, dt):
        air, ra = self.air, self.air.ra(self.t["screen back"] - self.t["wall"], GAP)
        cells = 1 + 1.44 * max(0, 1 - 1708 / ra) + max(0, (ra / 5830) ** (1 / 3) - 1)
        g = C["gap_across"] * (floor + roof * cells) + C["gap_upright"] * up * max(1, 0.0605 * ra ** (1 / 3))
        width = throttled(self.width(lower=C["wall_lower"]), C["wall_passage"] * GAP)
        pe = throttled(
            C["wall_draught"] * air.pe(dt, width, h), air.ra(dt, GAP) * h / (3 * (roof + floor + up))
        )
        for node in "screen back", "wall":
            self.add(node, "duct air", 2 * air.k * g / GAP)
        for node in "duct air", "wall":
            self.add("inner air", node, air.k * pe / 2)

    def gap_with_tubes(self, roof, floor, up, h, dt):
        t, w, air, k, tube = self.t, self.w, self.air, self.air.k, self.tube

        def stirred(node, law, part):
            moving = law * (roof + part * up) * air.ra(t[node] - t["duct air"], GAP) ** 0.25
            return k * (roof + up + moving) / GAP

        self.add("screen back", "wall", k * floor / GAP)
        self.add("screen back", "duct air", stirred("screen back", C["gap_stirred"], 1 / 3))
        self.add("wall", "duct air", stirred("wall", C["gap_stirred_wall"], 0.75) * sqrt(6 / self.n))
        pe = C["tubes_draught"] * air.pe(dt, self.width(), h) + 0.2 * air.pe(
            dt, throttled(w["left"], GAP), h / 2
        )
        self.add("inner air", "duct air", k * pe)
        places = (TUBES[0][0], w["top"]), (TUBES[1][1], w["left"]), (TUBES[2][0], w["top"])
        out = sum(atan((2 * x + one) / GAP) - atan((2 * x - one) / GAP) for x, one in places) / (3 * pi)
        draught = C["tube_in_draught"] * pi * k * sqrt(pe * self.d_t / GAP)
        still = pi * k * C["tube_in_gap"] * air.ra(t[tube] - t["duct air"], self.d_t) ** 0.25
        self.add(tube, "duct air", (1 - out) * ((1 + 2 * C["roof_tube"]) * still + self.n * draught))
        first = bool(w["top"]) * sum(1 / (1 + (x / (3 * GAP)) ** 2) for x, _ in TUBES[::2])
        self.add(tube, "inner air", out * self.swept(dt) + draught * first)
        self.radiate(tube, "screen back", (1 - out) * 0.25 * FOIL * self.grey)
        self.radiate(tube, "wall", ((1 - out) * 0.75 + out / 2) * self.grey)
        self.radiate(tube, "inner radiation", out / 2 * self.grey)


@pytest.mark.parametrize("frost", [0, 8])
@pytest.mark.parametrize(
    "openings",
    [{}, {"top": 150, "bottom": 40, "left": 60, "right": 20}, {"top": 10, "bottom": 250, "right": 80}],
    ids=["sealed", "wide top", "wide bottom"],
)
@pytest.mark.parametrize("place", ["wall", "pipe", "frame", "wall with no tubes"])
def test_the_listed_links_are_those_of_the_page(channel, place, openings, frost):
    place, tubes, frost = ("wall", [], 0) if "no tubes" in place else (place, TUBES, frost)
    positions = [[1e3 * x, 1e3 * y] for x, y in tubes]
    case = channel(
        pipes={"spacing_mm": 1e3 * SPACING, "axis_height_mm": 1e3 * AXIS},
        screen={"place": place, "gap_mm": 1e3 * GAP, "thickness_mm": 0.01, "openings_mm": openings},
        collector={"positions_mm": positions, "temperature_c": -8, "frost_mm": frost} if tubes else None,
    )
    rows = link_rows(case, shipped("channel"))
    t = {row[end]: row[f"{end}_c"] for row in rows for end in ("from", "to")}
    listed = {(frozenset((row["from"], row["to"])), row["radiation"]): row["g_w_mk"] for row in rows}
    expected = {link: g for link, g in Page(t, place, openings, tubes, frost).links.items() if g}
    solids = {link for link in listed if link[0] & {"supply", "return", "soil"} or listed[link] > 1e6}
    assert {link: listed[link] for link in listed.keys() - solids} == pytest.approx(expected, rel=0.015)
