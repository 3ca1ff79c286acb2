"""What a slab that runs on over a support adds to it, beyond the share of two simple spans.

By the three-moment equation, two spans a and b on rigid supports under one uniform load give the
middle one (a² - ab + b²) / 4ab more: a quarter if they are equal. A file does not say whether its
slabs run on, so the addition can withhold a pass, but never causes a failure.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence

import numpy as np
from scipy.spatial import cKDTree

from statique.core.arrays import Floats, Ints

MOST = 1.0
"""The whole of both bays. For more, the far ends of the slab would have to be held down."""

RUNS_ON = (
    "slabs are continuous over their inner supports: set continuous_slabs = false if they are not"
)
ALLOWED_FOR = "A pass must also hold with the load that a continuous slab adds to inner supports."

_REACHES = 0.125 * 2.0 ** np.arange(8)  # m at which the far side of a bay is sought
_NO_SPAN = 0.15  # m; supports that are closer act as one
_STRAY = 0.05  # of a support's area, on its outer side


def opposite(places: cKDTree, at: Floats, near: Ints, chosen: Ints) -> Ints:
    """For the `chosen` points (n, 2), the place across the bay from `near`; else `near` itself."""
    away = at - places.data[near]
    away /= np.maximum(np.linalg.norm(away, axis=1, keepdims=True), 1e-30)
    far = near.copy()
    for reach in _REACHES:
        found = places.query(at[chosen] + reach * away[chosen])[1]
        step = places.data[found] - at[chosen]
        across = np.sum(step * away[chosen], axis=1) > 0.7 * np.linalg.norm(step, axis=1)
        far[chosen[across]] = found[across]
        chosen = chosen[~across]
    return far


class Bays:
    """The spans on either side of each support, gathered from the slabs that rest on it."""

    def __init__(self) -> None:
        self._sides: dict[Hashable, list[Floats]] = defaultdict(list)

    def add(
        self, at: Floats, areas: Floats, places: Floats, along: Floats, supports: Sequence[Hashable]
    ) -> None:
        """One slab in plan, sampled `at` (n, 2). It is held at `places` (k, 2), each on one of
        `supports`, whose unit direction there is `along` (k, 2), or zero for a post.
        """
        tree = cKDTree(places)
        near = tree.query(at)[1]
        far = opposite(tree, at, near, np.flatnonzero(along[near].any(axis=1)))
        step = places[far] - places[near]
        spans = along[near, 0] * step[:, 1] - along[near, 1] * step[:, 0]
        rows: dict[Hashable, list[int]] = defaultdict(list)
        for index in np.flatnonzero(np.abs(spans) > _NO_SPAN):
            if supports[near[index]] != supports[far[index]]:
                rows[supports[near[index]]].append(index)
        for support, own in rows.items():
            self._sides[support].append(np.column_stack([spans[own], areas[own]]))

    def surplus(self) -> dict[Hashable, float]:
        """Of each inner support, as a fraction of its share."""
        found = {}
        for support, rows in self._sides.items():
            spans, areas = np.vstack(rows).T
            sides = spans > 0, spans < 0
            if min(areas[side].sum() for side in sides) > _STRAY * areas.sum():
                a, b = (np.median(np.abs(spans[side])) for side in sides)
                found[support] = min(float(a * a - a * b + b * b) / float(4 * a * b), MOST)
        return found
