"""Parts of a drawing that every arch, wall and dome has."""

from collections.abc import Iterator, Sequence

import numpy as np

from statique.core.arrays import Floats
from statique.core.drawing import Areas, Item, Lines
from statique.core.roles import Role
from statique.masonry.joints import Joints, zone_name

_SEVERITY: tuple[Role, ...] = ("pass", "caution", "fail")


def coloured_blocks(
    outlines: Sequence[Floats], joint_roles: Sequence[Role], zone: float, layer: str = "Blocks"
) -> Iterator[Item]:
    """Blocks coloured by the worse of their two joints. Failed ones are also struck through."""
    rank = np.array([_SEVERITY.index(role) for role in joint_roles])
    rank = np.maximum(rank[:-1], rank[1:])
    legends = (f"Within the {zone_name(zone)}", "Cracked", "Hinges, slides or crushes")
    for level, (role, legend) in enumerate(zip(_SEVERITY, legends, strict=True)):
        yield Areas.of(role, [outlines[i] for i in np.flatnonzero(rank == level)], layer, legend)
    failed = [outlines[i] for i in np.flatnonzero(rank == 2)]
    corners = [o[[0, len(o) // 2, len(o) // 2 - 1, -1]] for o in failed]
    yield Lines.of("outline", np.reshape(corners, (-1, 2, 2)), layer)


def zone_lines(joints: Joints, zone: float, layer: str = "Zone") -> Lines:
    """The edges of the required zone, or of the middle third where the whole ring is allowed."""
    share = zone if zone < 1 else 1 / 3
    edges = [joints.at(side * share * joints.depth / 2) for side in (-1, 1)]
    return Lines.of("guide", edges, layer, zone_name(share).capitalize())
