"""The pipes that a replacement lays."""

from heatmain.design.channel.catalogue import CATALOGUE, nearest_dn
from heatmain.design.channel.from_keys import Keys
from heatmain.design.layings.from_keys import section_of
from heatmain.design.layings.section import Burial, Section

_NEW_COVER_M = 0.8  # the least over a replacement pair


def replacement(old: Section, nearby: Burial | None) -> Section:
    """The catalogue's foam pipes of the same sizes, hot-water pipes included, buried at the same depth.

    Pipes that come down from the air go into the soil of `nearby`, or else into the default soil.
    """
    dns = [nearest_dn(pipe.steel_od_mm) for pipe in old.pipes]
    least_depth_m = _NEW_COVER_M + CATALOGUE[max(dns[: old.pair])].casing_od_mm[0] / 2000
    depth_m = max(least_depth_m, old.burial.axis_depth_m) if old.burial else least_depth_m
    keys: Keys = ("pipes.dn", dns[0]), ("pipes.count", old.pair), ("duct.axis_depth_m", depth_m)
    if dns[old.pair - 1] != dns[0]:
        keys += (("return_pipe.dn", dns[1]),)
    if extras := tuple(zip(dns, (pipe.water_c for pipe in old.pipes), strict=True))[old.pair :]:
        keys += (("extra_pipes", extras),)
    if soil := old.burial or nearby:
        keys += (
            ("soil.conductivity_w_mk", soil.soil_conductivity_w_mk),
            ("soil.temperature_c", soil.soil_c),
            ("soil.heat_capacity_mj_m3k", soil.soil_heat_capacity_mj_m3k),
        )
    return section_of("buried", keys, old.wind_m_s, old.indoor_c, old.heating_only)
