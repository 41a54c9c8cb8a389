"""Which links and which coefficients a calibration stands for, whichever method it was written for."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple, Protocol

from heatmain.design.channel.resistances import links
from heatmain.design.channel.resistances.batch import ChannelBatch
from heatmain.design.channel.resistances.coefficient_list import TERMS
from heatmain.design.channel.resistances.linker import Linker
from heatmain.design.core.coefficients import Calibration, Coefficients, calibration_for, shipped
from heatmain.design.legacy import channel_network_1 as network_1
from heatmain.design.legacy import channel_network_2 as network_2
from heatmain.design.legacy import channel_network_3 as network_3


class Fitted(Protocol):
    """A method's name and its coefficients, as a Calibration has them."""

    @property
    def method(self) -> str: ...

    @property
    def values(self) -> Mapping[str, Any]: ...


class _EarlierMethod(NamedTuple):
    """An earlier method, for which users have coefficient files."""

    linker: type[Linker]
    names: Collection[str]
    same_meaning: Collection[str]  # in channel-network-3
    later_terms: Mapping[str, float]


_STORED = {
    network_1.METHOD: _EarlierMethod(
        network_1.Network1Links, network_1.NAMES, network_1.SAME_MEANING, network_1.LATER_TERMS
    ),
    network_2.METHOD: _EarlierMethod(
        network_2.Network2Links, network_2.NAMES, network_2.SAME_MEANING, network_2.LATER_TERMS
    ),
    network_3.METHOD: _EarlierMethod(network_3.Network3Links, network_3.VALUES, network_3.VALUES, {}),
}


def channel_calibration(coefficients: Coefficients = None) -> Calibration:
    """The channel's section of a coefficients file, or the shipped one."""
    names = {links.METHOD: TERMS, **{method: stored.names for method, stored in _STORED.items()}}
    return calibration_for("channel", coefficients, names)


def linker_for(channels: ChannelBatch, fitted: Fitted) -> Linker:
    """A stored method keeps its own equations for all that it knew.

    None knew openings or frost. There the shipped method stands in whole: its terms are fitted together.
    """
    values = fitted.values
    if fitted.method == links.METHOD:
        return links.Links(channels, values)
    if channels.kind.is_open or channels.kind.has_frost:
        return links.Links(channels, shipped("channel").values)
    stored = _STORED[fitted.method]
    if channels.kind.extra_pipes or channels.inner_screen:
        kept = {name: values[name] for name in stored.same_meaning}
        return network_3.Network3Links(channels, network_3.VALUES | kept)
    return stored.linker(channels, {**stored.later_terms, **values})
