"""The values of studies/channel-reference.yaml, in SI units, from the duct's centre."""

from dataclasses import dataclass

PIPE_X_M = {"supply": -0.26, "return": 0.26}
PIPE_Y_M = -0.03
STEEL_RADIUS_M, CASING_RADIUS_M = 0.1095, 0.1575
HALF_WIDTH_M, HALF_HEIGHT_M, WALL_M = 0.6, 0.3, 0.1
GAP_M, FOIL_M = 0.008, 0.0005
SOIL_SIDE_M, SOIL_BELOW_M, SOIL_ABOVE_M = 8, 8.4, 1.6

FIXED_K = {"supply": 423.0, "return": 343.0, "soil": 276.5}
CONDUCTIVITY_W_MK = {
    "air": 0.0263,
    "supply": 0.035,
    "return": 0.035,
    "concrete": 1.8,
    "soil": 1.86,
    "screen": 204.0,
}
EMISSIVITY = {"supply": 0.8, "return": 0.8, "concrete": 0.9, "screen": 0.15}

FLUIDS = ("air", "gap")
DENSITY_KG_M3, VISCOSITY_M2_S, PRANDTL = 1.177, 1.57e-5, 0.71
REFERENCE_K = 300  # where the air has that density; its expansion is one over this
GRAVITY_M_S2 = 9.81


@dataclass(frozen=True)
class Screen:
    """Along the walls. An opening is in the middle of its side, and an infinite one leaves the side out."""

    gap_m: float = GAP_M
    top_m: float = 0.0
    bottom_m: float = 0.0

    @property
    def is_open(self) -> bool:
        return bool(self.top_m or self.bottom_m)
