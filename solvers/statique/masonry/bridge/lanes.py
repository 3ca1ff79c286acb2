"""Each number of lanes on its own strip of the barrel.

The first lane of LM1 is the heaviest, so the mean over a wide carriageway flatters the strip under
it. The loaded width is taken for the carriageway, and the train is shared out by its `lanes`.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from statique.masonry.bridge.model import Bridge

LANE = 3.0


def strips(bridge: Bridge) -> list[Bridge]:
    """The bridge under each number of lanes that may govern."""
    train, width = bridge.train, bridge.loaded_width or 0.0
    if train is None or train.lanes is None or bridge.effective_width:
        return [bridge]
    lanes, found = train.lanes, []
    # Further lanes have no axles.
    for count in range(1, len(lanes.axles) + 1):
        if (part := count * lanes.width) >= width:
            break
        said = f"Each number of lanes is tried on its own strip. The worst is {count}."
        own = replace(
            train,
            loads=train.loads * lanes.axle(part) / lanes.axle(width),
            lane=train.lane * lanes.line_load(part) / lanes.line_load(width),
            assumptions=(*train.assumptions, said),
        )
        found.append(replace(bridge, train=own, loaded_width=part))
    kept: list[Bridge] = []
    for strip in sorted([bridge, *found], key=lambda one: tuple(-_intensity(one))):
        if not any((_intensity(strip) <= _intensity(other)).all() for other in kept):
            kept.append(strip)
    return kept


def _intensity(bridge: Bridge) -> np.ndarray:
    """Of the axles and of the lane load, on a metre of the strip."""
    assert bridge.train is not None
    return np.array([bridge.train.loads[0], bridge.train.lane]) / bridge.carrying_width
