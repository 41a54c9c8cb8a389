"""Three grades of a built screen. They are assumed: no survey of built screens is known."""

from typing import Literal

from heatmain.design.channel.case import Openings

type Workmanship = Literal["good", "ordinary", "bad"]

OPENINGS_MM: dict[Workmanship, Openings] = {
    "good": Openings(bottom=20.0),  # a drain, and every joint taped
    "ordinary": Openings(bottom=20.0, top=5.0),  # the sheets only overlap at the top
    "bad": Openings(bottom="all", top=20.0),  # no floor sheet, and the top joint gapes
}
