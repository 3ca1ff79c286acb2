"""Influence lines by reciprocity (Müller-Breslau): one solve gives a whole line.

The line of a reaction is the shape when that support is moved by one, that of a section force the
shape when the section is dislocated by one, and that of a displacement the shape under a unit load.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.frames.analysis.actions import gather
from statique.frames.analysis.plane import find_plane
from statique.frames.analysis.state import FORCES, SIGNS, Field, positions
from statique.frames.analysis.system import System
from statique.frames.inputs import arguments
from statique.frames.inputs.axis import carried, dot, to_global
from statique.frames.inputs.loads import NodeLoad
from statique.frames.inputs.structure import Structure

DISPLACEMENTS = ("ux", "uy", "uz", "rx", "ry", "rz")
REACTIONS = ("Rx", "Ry", "Rz", "RMx", "RMy", "RMz")


@dataclass(frozen=True, eq=False)
class FrameInfluence:
    """The value of one result for a load of 1 N in `direction`, wherever that load stands."""

    direction: Floats
    _field: Field = field(repr=False)
    _cut: tuple[int, float, Floats] | None = field(repr=False)

    @property
    def at_nodes(self) -> Floats:
        """(n,): with the load on each node."""
        moved = self._field.system.kinematics.in_space(self._field.response.movement)
        return moved[:, :3] @ self.direction

    def along(self, members: Any = None, at: Any = 0.5) -> Floats:
        """(members, positions), less the axis of a single one: with the load on the members."""
        shape = self._field
        picked, where = positions(shape.system, members, at)
        moved = shape.read(shape.movements, picked, where)
        if self._cut is not None:
            member, position, jump = self._cut
            point = shape.system.structure.axis.locate(picked.ravel(), where.ravel())[0]
            beyond = (picked == member) & (where > position)
            moved += beyond[..., None] * carried(jump, point)[:, :3].reshape(moved.shape)
        return moved @ self.direction


def influence_line(
    structure: Structure, plane: bool, result: Any, member: Any, at: Any, node: Any, direction: Any
) -> FrameInfluence:
    """See `Frame.influence_line`."""
    owner = "Influence line"
    direction = arguments.direction(owner, "direction", direction)
    if structure.ties.any() or structure.ground.one_way.any():
        raise InputError(
            f"{owner}: ties and compression-only supports make the frame nonlinear, so it has "
            "none. Make them Bars and ordinary supports."
        )
    unit = gather(structure, {"unit": [NodeLoad(0, direction)]})
    system = System(structure, unit, find_plane(structure, unit) if plane else None)
    if system.loose.mechanisms:
        raise InputError(f"{owner}: the frame is a mechanism, so it has none. Check it to see how.")
    deformation = np.zeros((*system.elements.basis.shape[:2], 1))
    nodal, cut = np.zeros((*system.free.shape, 1)), None
    if isinstance(result, str) and result in DISPLACEMENTS + REACTIONS:
        node = validate.count(owner, "node", node, 0, len(structure.nodes) - 1)
        column = (DISPLACEMENTS + REACTIONS).index(result)
        nodal[node, :, 0] = system.kinematics.basis[node, :, column % 6]
        if column >= 6 and node not in structure.ground.nodes:
            raise InputError(
                f"{owner}: {structure.node_names[node]} has no support. Give one that has."
            )
        loads, ground = (nodal, None) if column < 6 else (None, -nodal)
        response = system.respond(deformation, loads=loads, ground=ground)
    else:
        member = validate.count(owner, "member", member, 0, len(structure.ends) - 1)
        at = validate.between(owner, "at", at, 0, 1)
        point, axes, _ = structure.axis.locate(np.array([member]), np.array([at]))
        jump = carried(to_global(axes[0], SIGNS * _weights(owner, result)), -point[0])
        deformation[member, :, 0] = dot(system.elements.lever[member], jump)
        response, cut = system.respond(deformation), (member, at, jump)
    return FrameInfluence(direction, Field(system, response.combined(np.ones(1)), np.zeros(1)), cut)


def _weights(owner: str, result: Any) -> Floats:
    weights = np.zeros(6)
    if isinstance(result, str):
        validate.choice(owner, "result", result, FORCES + DISPLACEMENTS + REACTIONS)
        result = {result: 1.0}
    for name, weight in validate.instance(owner, "result", result, dict).items():
        column = FORCES.index(validate.choice(owner, "a section force", name, FORCES))
        weights[column] = validate.finite(owner, f"the weight of {name}", weight)
    return weights
