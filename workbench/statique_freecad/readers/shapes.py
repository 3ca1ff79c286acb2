"""An object's shape in global coordinates, and its edges as polylines in metres."""

import math
from typing import Any

import FreeCAD
import numpy as np
import Part

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique_freecad.quantities import METRE
from statique_freecad.readers import ifc
from statique_freecad.readers.links import holder_of
from statique_freecad.resources import tr

_STEP = math.radians(0.25)


def container_placement(obj: Any) -> Any:
    """Where the Parts, Bodies and link arrays around an object put it."""
    placement = FreeCAD.Placement()
    while (obj := holder_of(obj)) is not None:
        placement = obj.Placement.multiply(placement)
    return placement


def global_shape(obj: Any) -> Any:
    """Construction lines are no part of it."""
    shape = Part.getShape(obj)
    if shape.isNull() and ifc.is_native(obj):
        return ifc.shape_of(obj)
    if shape.isNull() or not shape.Edges:
        raise InputError(
            tr('"{}" has no edges. Draw in it, and not with construction lines alone.').format(
                obj.Label
            )
        )
    holder = obj
    while (holder := holder_of(holder)) is not None:
        if tuple(getattr(holder, "ScaleVector", (1, 1, 1))) != (1, 1, 1):
            scaled = tr('"{}" is part of the scaled "{}". Select that instead.')
            raise InputError(scaled.format(obj.Label, holder.Label))
    shape = shape.copy(False)
    shape.Placement = container_placement(obj).multiply(shape.Placement)
    return shape


def as_array(vectors: Any) -> Floats:
    """FreeCAD's points as (n, 3), in metres."""
    return np.array([(point.x, point.y, point.z) for point in vectors]).reshape(-1, 3) / METRE


def _evenly(edge: Any, count: int) -> Floats:
    """Points about evenly spaced. OCC's own even spacing takes seconds on some B-splines."""
    first, last = edge.ParameterRange
    parameters = np.linspace(first, last, 8 * count - 7)
    steps = np.diff(as_array(map(edge.valueAt, parameters.tolist())), axis=0)
    arc = np.r_[0, np.cumsum(np.linalg.norm(steps, axis=1))]
    even = np.interp(np.linspace(0, arc[-1], count), arc, parameters)
    return as_array(map(edge.valueAt, even.tolist()))


def edge_points(edge: Any) -> Floats:
    """A straight edge's two ends; along a curve, points about a quarter of a degree apart."""
    first, last = edge.ParameterRange
    coarse = _evenly(edge, 25)
    steps = np.diff(coarse, axis=0)
    steps /= np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-300)
    turn = np.linalg.norm(np.diff(steps, axis=0), axis=1)
    if turn.sum() < 1e-7:
        return as_array([edge.valueAt(first), edge.valueAt(last)])
    # Even spacing must serve the tightest bend too.
    count = np.clip(max(turn.sum(), 6 * turn.max()) / _STEP, 8, 2880)
    return _evenly(edge, 2 * math.ceil(count / 2) + 1)


def shape_edges(shape: Any) -> list[Floats]:
    return [
        edge_points(edge) for edge in shape.Edges if not edge.Degenerated and edge.Length > 1e-7
    ]
