"""The resistance network's coefficients: what each means, and where a fit from nothing starts.

A start is the textbook's value for the nearest simple case. Where there is none, it is 1 for a factor and a
round guess otherwise.
"""

from typing import NamedTuple


class Term(NamedTuple):
    start: float
    meaning: str


SQUARE = 0.295  # the radius that conducts as a square does, over two of its sides
LAMINAR, TURBULENT = 0.48, 0.125  # Nu/Ra^(1/4) and Nu/Ra^(1/3) of a cylinder, Morgan (1975)
UPRIGHT_LAYER = 0.0605  # Nu/Ra^(1/3), ElSherbiny et al. (1982)
NARROWS = 2.22  # pi/sqrt(2): conduction from a cylinder to a plane that it almost touches
ORIFICE = 0.86  # sqrt(2) times a slit's discharge coefficient of 0.61
HALF_HEIGHT = 0.7  # an opening in a side has half the lift
CROSS_FLOW = 0.5  # Nu/sqrt(Re) of a cylinder

TERMS = {
    "duct_radius": Term(
        SQUARE, "Radius of the cylinder that stands for the duct, over its width plus height"
    ),
    "duct_flatness": Term(0.1, "Reduction of that radius for a flat duct"),
    "pipe_convection": Term(TURBULENT, "Nu/Ra^(1/3) from a casing or ring to the open air"),
    "cold_pipe": Term(1, "Convection to a casing or ring that is colder than its air, over a warm one's"),
    "narrows": Term(NARROWS, "Conduction from a casing or ring straight to a near wall or wall screen"),
    "wall_convection": Term(0.1, "Nu/Ra^(2/7) from the air to the wall, or to the inside of a wall screen"),
    "hot_spots": Term(0.2, "Extra resistance to radiation that falls unevenly on the wall or a wall screen"),
    "reflection": Term(1, "Radiation that a near, bright wall screen reflects back to the same body"),
    "gap_across": Term(1, "Factor on the air's conductance behind a wall screen, at roof and floor"),
    "gap_upright": Term(1, "Factor on the air's conductance behind a wall screen, at the side walls"),
    "ring_convection": Term(UPRIGHT_LAYER, "Nu/Ra^(1/3) across the gap under a ring"),
    "frame_conduction": Term(NARROWS, "Conduction through the narrow gaps between a casing and its frame"),
    "frame_inside": Term(TURBULENT, "Nu/Ra^(1/3) from a casing to the air in its frame"),
    "frame_steel": Term(0.2, "Reduction of convection inside a frame for bare steel, which is evenly warm"),
    "frame_dark": Term(0.5, "Reduction of convection inside a frame of high emissivity, which is warmer"),
    "frame_wall": Term(0.1, "Nu/Ra^(2/7) from the air in a frame to the frame"),
    "frame_apart": Term(0.2, "Decrease of the radiation between two casings in a frame with their distance"),
    "frame_outside": Term(TURBULENT, "Nu/Ra^(1/3) from a frame to the open air"),
    "frame_narrows": Term(1, "Factor on conduction from a frame straight to the wall or wall screen"),
    "tube_still": Term(1, "Nu of a tube in the open air, without the part due to the pipes' plume"),
    "tube_swept": Term(LAMINAR, "Nu/Ra^(1/4) that the pipes' plume adds to a tube in the open air"),
    "tube_radiation": Term(1, "Radiation to a tube in the open duct, over that in an even field"),
    "tube_shelter": Term(1, "Reduction of the wall's film by the tubes in front of it"),
    "gap_stirred": Term(LAMINAR, "Nu/Ra^(1/4) from a wall screen to air that tubes keep in motion"),
    "gap_stirred_wall": Term(LAMINAR, "Nu/Ra^(1/4) from the wall to air that tubes keep in motion"),
    "tube_in_gap": Term(LAMINAR, "Nu/Ra^(1/4) of a tube behind a wall screen"),
    "roof_tube": Term(1, "Uptake of a roof tube behind a wall screen, over that of a tube on a side wall"),
    "upper_draught": Term(HALF_HEIGHT, "Draught from a screen's sides to its top, over that from its bottom"),
    "lower_draught": Term(HALF_HEIGHT, "Draught from a screen's bottom to its sides, over that to its top"),
    "wall_draught": Term(ORIFICE, "Draught through a wall screen, over width times speed of free fall"),
    "wall_lower": Term(HALF_HEIGHT, "As lower_draught, for a wall screen with no tubes"),
    "wall_passage": Term(2, "Width of the throttle that the gap behind a wall screen makes, in gaps"),
    "wall_warming": Term(0.5, "Reduction of radiation to uncovered wall, for each m of the largest casing"),
    "open_wall": Term(0.3, "Convection to an uncovered roof, over that to the whole wall screen"),
    "tubes_draught": Term(ORIFICE, "As wall_draught, with tubes in the gap"),
    "tube_in_draught": Term(CROSS_FLOW, "Nu/sqrt(Pe) that the draught adds to a tube behind a wall screen"),
    "frame_draught": Term(ORIFICE, "Draught through a frame, over width times speed of free fall"),
    "frame_upper": Term(HALF_HEIGHT, "As upper_draught, for a frame"),
    "frame_swept": Term(1, "Convection, over sqrt(Pe), that the draught adds to a casing in a frame"),
    "frame_bottom": Term(LAMINAR, "Convection, over Ra^(1/4), from a casing through a frame's open bottom"),
    "frame_top": Term(LAMINAR, "Convection, over Ra^(1/4), from a casing through a frame's open top"),
    "frame_view": Term(1, "Radiation through a narrow opening in a frame, over that in an even field"),
    "ring_draught": Term(ORIFICE, "Draught through a ring, over width times speed of free fall"),
    "ring_bottom": Term(1, "Convection from a casing through a ring's open bottom, over another side's"),
    "ring_view": Term(1, "Radiation through a narrow opening in a ring, over that in an even field"),
    "cold_corner": Term(0.01, "Coldest wall: its drop below the mean, from the pipes' uneven heating"),
    "cold_ground": Term(0.1, "Coldest wall: its drop below the mean, where the ground cools it most"),
    "cold_tube": Term(0.05, "Coldest wall: its drop below the mean beside a tube"),
}
