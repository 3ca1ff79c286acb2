"""IFC placements and transformation operators as 4 x 4 matrices in metres.

`scale` is the metres in one length unit of the file.
"""

import math

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.ifc.reading.findings import Entity

Triple = tuple[float, float, float]


def _triple(entity: Entity, default: Triple) -> Triple:
    """The coordinates of a point or the ratios of a direction, in three dimensions."""
    if entity is None:
        return default
    values = entity[0]
    return values if len(values) == 3 else (values[0], values[1], 0.0)


def point_of(point: Entity, scale: float) -> Floats:
    return np.array(_triple(point, (0.0, 0.0, 0.0))) * scale


def direction_of(direction: Entity) -> Floats:
    return np.array(_unit(_triple(direction, (0.0, 0.0, 1.0))))


def _unit(vector: Triple) -> Triple:
    size = math.hypot(*vector)
    if not size > 0:
        raise InputError("a direction has no length")
    return vector[0] / size, vector[1] / size, vector[2] / size


def _axes(z: Triple, x: Triple) -> tuple[Triple, Triple, Triple]:
    """Right-handed unit axes. Plain floats, as numpy costs more than it saves on three numbers."""
    z = _unit(z)
    for a, b, c in (x, (1.0, 0.0, 0.0), (0.0, 1.0, 0.0)):
        y = (z[1] * c - z[2] * b, z[2] * a - z[0] * c, z[0] * b - z[1] * a)
        if math.hypot(*y) > 1e-9:
            break
    y = _unit(y)
    return (y[1] * z[2] - y[2] * z[1], y[2] * z[0] - y[0] * z[2], y[0] * z[1] - y[1] * z[0]), y, z


def _matrix(axes: tuple[Triple, Triple, Triple], origin: Entity, scale: float) -> Floats:
    (x, y, z), at = axes, _triple(origin, (0.0, 0.0, 0.0))
    rows = [(x[i], y[i], z[i], at[i] * scale) for i in range(3)]
    return np.array([*rows, (0.0, 0.0, 0.0, 1.0)])


def axis_matrix(placement: Entity, scale: float) -> Floats:
    """An IfcAxis2Placement2D or 3D; None is the identity."""
    if placement is None:
        return np.eye(4)
    spatial = len(placement) == 3
    z = _triple(placement[1] if spatial else None, (0.0, 0.0, 1.0))
    x = _triple(placement[2 if spatial else 1], (1.0, 0.0, 0.0))
    return _matrix(_axes(z, x), placement[0], scale)


def operator_matrix(operator: Entity, scale: float) -> Floats:
    """An IfcCartesianTransformationOperator, which may stretch and mirror."""
    if operator is None:
        return np.eye(4)
    z = _triple(getattr(operator, "Axis3", None), (0.0, 0.0, 1.0))
    matrix = _matrix(_axes(z, _triple(operator[0], (1.0, 0.0, 0.0))), operator[2], scale)
    if operator[1] is not None and matrix[:3, 1] @ direction_of(operator[1]) < 0:
        matrix[:3, 1] *= -1
    stretch = operator[3] or 1.0
    others = (getattr(operator, name, None) or stretch for name in ("Scale2", "Scale3"))
    matrix[:3, :3] *= (stretch, *others)
    return matrix


def mapped_matrix(item: Entity, scale: float) -> Floats:
    """From the items of an IfcMappedItem's source to the representation that holds it."""
    source = axis_matrix(item.MappingSource.MappingOrigin, scale)
    return operator_matrix(item.MappingTarget, scale) @ source
