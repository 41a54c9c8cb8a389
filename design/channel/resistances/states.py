"""The conditions under which a batch of channels is solved, in place of those that its cases give."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from heatmain.design.channel.resistances.batch import ChannelBatch
from heatmain.design.core.units import Indices


@dataclass(frozen=True)
class State:
    """Each is None for the channels' own, a number, or an array that broadcasts to (states, channels)."""

    supply_c: ArrayLike | None = None
    return_c: ArrayLike | None = None
    extra_c: Sequence[ArrayLike | None] = ()  # of the first extra pipe, the second and so on
    soil_c: ArrayLike | None = None
    tube_c: ArrayLike | None = None
    heating_on: ArrayLike | None = None  # where False, the supply and the return carry no heat
    insulation_factor: ArrayLike | None = None  # on the insulation's conductivity, but not the wrap's
    soil_factor: ArrayLike | None = None  # on the soil's conductivity
    screen_emissivity: ArrayLike | None = None  # of every sheet
    casing_emissivity: ArrayLike | None = None

    def shape(self, count: int) -> tuple[int, ...]:
        given: list[Any] = [
            *(value for name, value in vars(self).items() if name != "extra_c"),
            *(self.extra_c or ()),
        ]
        return np.broadcast_shapes((count,), *map(np.shape, given))

    def put_on(self, channels: ChannelBatch, indices: Indices) -> ChannelBatch:
        """`indices` are those of these channels in the state's arrays."""

        def either(given: ArrayLike | None, own: Any) -> Any:
            if given is None:
                return own
            column = np.asarray(given, float)
            return column if column.shape[-1:] in ((), (1,)) else column[..., indices]

        factor, extras_c = either(self.insulation_factor, 1.0), dict(enumerate(self.extra_c or ()))
        pipes = tuple(
            replace(
                pipe,
                k0=factor * pipe.k0,
                slope=factor * pipe.slope,
                emissivity=either(self.casing_emissivity, pipe.emissivity),
            )
            for pipe in channels.pipes
        )
        screen, inner_screen = (
            sheet and replace(sheet, emissivity=either(self.screen_emissivity, sheet.emissivity))
            for sheet in (channels.screen, channels.inner_screen)
        )
        tubes = channels.tubes
        return replace(
            channels,
            pipes=pipes,
            screen=screen,
            inner_screen=inner_screen,
            tubes=tubes and replace(tubes, temperature_c=either(self.tube_c, tubes.temperature_c)),
            supply_c=either(self.supply_c, channels.supply_c),
            return_c=either(self.return_c, channels.return_c),
            extra_c=tuple(either(extras_c.get(n), own) for n, own in enumerate(channels.extra_c)),
            soil_c=either(self.soil_c, channels.soil_c),
            soil_k=either(self.soil_factor, 1.0) * channels.soil_k,
            heating_on=either(self.heating_on, True),
        )
