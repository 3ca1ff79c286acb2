"""What touches a wall from the side, and may hold it though the wall is checked alone."""

from collections.abc import Iterator

import numpy as np

from statique.core.arrays import Floats
from statique.core.solids import local
from statique.ifc.physical.loadpath.takedown import Takedown
from statique.ifc.physical.topology.contacts import GAP
from statique.ifc.physical.topology.parts import Part
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt

_CAVITY = 0.3  # m; the widest that ties span
_BETWEEN, _BEYOND = 30, 15
"""In thicknesses: a longer panel between two held edges, or beyond one, gains nothing from them
against buckling (EN 1996-1-1, 5.5.1.2)."""


def stiffening(wall: Part, takedown: Takedown, spans_sideways: bool) -> Iterator[Doubt]:
    """Under wind, or cut into piers by openings, a wall `spans_sideways` to any held edge."""
    plan, (low, high) = wall.body.plan, wall.bounds[:, 2]
    half = np.array([plan.length, plan.width]) / 2
    uprights = [block.part for block in takedown.blocks if block.upright]
    uprights += [part for part in takedown.members if part.line.upright]
    edges: dict[float, Part] = {}
    for other in uprights:
        shared = min(high, other.bounds[1, 2]) - max(low, other.bounds[0, 2])
        if other is wall or shared < (high - low) / 2:
            continue
        corners = local(_corners(other), plan.placement)[:, :2]
        start, end = corners.min(axis=0), corners.max(axis=0)
        along, across = np.maximum(start - half, -half - end)
        parallel = other.member is None and np.ptp(corners[:, 0]) > np.ptp(corners[:, 1])
        if parallel and across < _CAVITY and -along > half[0]:
            yield causes.OTHER_LEAF(other.name)
        elif max(along, across) < 2 * GAP and not (parallel and half[0] > 2 * half[1]):
            edges[float(np.clip((start[0] + end[0]) / 2, -half[0], half[0]))] = other
    if edges:
        places = np.sort(list(edges))
        beyond = max(places[0] + half[0], half[0] - places[-1])
        short = beyond < _BEYOND * plan.width and (np.diff(places) < _BETWEEN * plan.width).all()
        if short or spans_sideways:
            yield causes.CROSS_WALL(next(iter(edges.values())).name)


def _corners(part: Part) -> Floats:
    if part.member is not None:
        return part.bounds
    corners = part.body.plan.at(np.array([(0, 0), (0, 1), (1, 0), (1, 1)]))
    return np.pad(corners, ((0, 0), (0, 1)))
