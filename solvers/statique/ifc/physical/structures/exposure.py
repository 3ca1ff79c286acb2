"""Whether the wind reaches a wall."""

import numpy as np

from statique.core.arrays import Floats
from statique.core.solids import local
from statique.ifc.physical.loadpath.takedown import Takedown
from statique.ifc.physical.topology.parts import Part

_ROOM = 0.5  # m; less is a cavity, whose ties pass the wind on
_STATIONS = (-0.37, 0.03, 0.37)  # of the length; off the middle, where two walls often meet


def is_exposed(wall: Part, takedown: Takedown) -> bool:
    """Unless it has a covered room on both sides. Many files mark every wall as internal."""
    if takedown.model.property(wall.entity, "IsExternal") is True:
        return True
    plan, level = wall.body.plan, wall.bounds[:, 2].mean()
    corners, levels = takedown.wall_plans
    others = corners[(levels[:, 0] < level) & (level < levels[:, 1])]
    flat = local(others.reshape(-1, 3), plan.placement)[:, :2].reshape(-1, 4, 2)
    low, high = flat.min(axis=1), flat.max(axis=1)
    middles = []
    for along in plan.length * np.array(_STATIONS):
        opposite = (low[:, 0] <= along) & (along <= high[:, 0])
        for way, faces in ((1, low[opposite, 1]), (-1, -high[opposite, 1])):
            if not len(beyond := faces[faces > plan.width / 2 + _ROOM]):
                return True
            middles.append(plan.placement[:3] @ (along, way * beyond.min() / 2, 0, 1))
    points = np.array(middles)
    points[:, 2] = level
    return not _are_covered(points, takedown)


def _are_covered(points: Floats, takedown: Takedown) -> bool:
    covered = np.zeros(len(points), bool)
    for slab in (block.part for block in takedown.blocks if block.part.kind == "slab"):
        low, high = slab.bounds
        if ((points < high).all(axis=1) & (points[:, :2] > low[:2]).all(axis=1) & ~covered).any():
            spans = slab.body.pierce(points)
            covered[spans.line[spans.high > points[0, 2]]] = True
    return bool(covered.all())
