"""IfcBoundaryCondition as six stiffnesses in SI: 0 is free, infinity is rigid."""

import math
from typing import Any

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.ifc.reading.findings import Entity
from statique.ifc.reading.model import Model
from statique.ifc.reading.units import plain

_RIGID_FROM = 1e12
"""N/m or N·m/rad. Exporters write such numbers where they mean rigid."""


def stiffnesses(model: Model, condition: Entity, unset: float) -> Floats:
    """Along x, y, z, then about them; for each metre, if the condition is an edge's."""
    prefix = "line " if condition.is_a("IfcBoundaryEdgeCondition") else ""
    scales = [model.units.scale(f"{kind}{prefix}spring") for kind in ("", "rotational ")]
    old = model.file.schema == "IFC2X3"
    return np.array(
        [_stiffness(plain(condition[1 + i]), scales[i // 3], unset, old) for i in range(6)]
    )


def _stiffness(value: Any, scale: float, unset: float, old: bool) -> float:
    if value is None:
        return unset
    if isinstance(value, bool):  # before the numbers, as True == 1
        return math.inf if value else 0.0
    if value < 0 and not (old and value == -1):
        raise InputError(
            f"a boundary condition has the stiffness {value:g}; since IFC4, rigid is written TRUE"
        )
    return math.inf if value < 0 or value * scale >= _RIGID_FROM else value * scale


def in_member_axes(springs: Floats, turn: Floats) -> Floats:
    """An end condition given along the columns of `turn`, which must be the member's own axes."""
    turned = []
    for three in (springs[:3], springs[3:]):
        for cosines in np.abs(turn):
            along = three[cosines > 1e-3]
            if (along != along[0]).any():
                raise InputError("an end release lies askew to the member's axes")
            turned.append(along[0])
    return np.array(turned)
