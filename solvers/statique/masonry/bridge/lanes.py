"""Each number of lanes on its own strip of the barrel.

The first lane of LM1 is the heaviest, so the mean over a wide carriageway flatters the strip under
it. The loaded width is taken for the carriageway, and the train is shared out as LM1 shares it.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from statique.loads.traffic import traffic

if TYPE_CHECKING:
    from statique.masonry.bridge.model import Bridge

LANE = 3.0
_MODEL = "LM1"
_WIDEST = 100.0


def strips(bridge: Bridge) -> list[Bridge]:
    """The bridge under each number of lanes that may govern."""
    train, width = bridge.train, min(bridge.loaded_width or 0.0, _WIDEST)
    if train is None or train.name != _MODEL or bridge.effective_width or width <= LANE:
        return [bridge]
    whole, found = traffic(_MODEL, width=width), []
    # Lanes past the third have no axles.
    for lanes in (lanes for lanes in (1, 2, 3) if lanes * LANE < width):
        part = traffic(_MODEL, width=lanes * LANE)
        said = f"Each number of lanes is tried on its own strip. The worst is {lanes}."
        own = replace(
            train,
            loads=train.loads * part.loads[0] / whole.loads[0],
            lane=train.lane * part.lane / whole.lane,
            assumptions=(*train.assumptions, said),
        )
        found.append(replace(bridge, train=own, loaded_width=lanes * LANE))
    kept: list[Bridge] = []
    for strip in sorted([bridge, *found], key=lambda one: tuple(-_intensity(one))):
        if not any((_intensity(strip) <= _intensity(other)).all() for other in kept):
            kept.append(strip)
    return kept


def _intensity(bridge: Bridge) -> np.ndarray:
    """Of the axles and of the lane load, on a metre of the strip."""
    assert bridge.train is not None
    return np.array([bridge.train.loads[0], bridge.train.lane]) / bridge.carrying_width
