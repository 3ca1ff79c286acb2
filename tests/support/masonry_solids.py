"""Masonry as people model it. Sizes are in metres."""

import math

import numpy as np
import pytest

from support.freecad import FreeCAD

Part = pytest.importorskip("Part")


def vector(*metres):
    return FreeCAD.Vector(*(1000 * float(each) for each in metres))


def box(size, at=(0, 0, 0)):
    return Part.makeBox(*vector(*size), vector(*at))


def upright(points, closed=False):
    """A wire through points (x, z)."""
    corners = [vector(x, 0, z) for x, z in points]
    return Part.makePolygon(corners + corners[:1] * closed)


def extruded(points, depth):
    return Part.Face(upright(points, closed=True)).extrude(vector(0, depth, 0))


def on_plan(points, height):
    corners = [vector(x, y, 0) for x, y in [*points, points[0]]]
    return Part.Face(Part.makePolygon(corners)).extrude(vector(0, 0, height))


def polar(radius, angles):
    return np.c_[radius * np.cos(angles), radius * np.sin(angles)]


def stones(inner, outer, count, joint=0.0):
    """The corners of each stone of a semicircle."""
    cuts, half = np.linspace(0, math.pi, count + 1), joint / 2 / inner
    ends = np.c_[cuts[:-1] + half, cuts[1:] - half]
    return [np.vstack([polar(inner, each), polar(outer, each[::-1])]) for each in ends]


def barrel(inner, outer, width):
    drums = [
        Part.makeCylinder(1000 * r, 1000 * width, vector(0, 0, 0), vector(0, 1, 0))
        for r in (outer, inner)
    ]
    return drums[0].cut(drums[1]).common(box((2 * outer, width, outer), (-outer, 0, 0)))


def chimney_mesh(sides, courses, height=30.0):
    """Triangles of a shaft whose radius goes from 2 m to 1.2 m, round a flue of 0.8 m."""
    rise = np.linspace(0, 1, courses + 1)
    r, z = np.r_[2 - 0.8 * rise, 0.8 + 0 * rise], height * np.r_[rise, rise[::-1]]
    turn = 2 * np.pi * np.arange(sides)[:, None] / sides
    a = np.stack([r * np.cos(turn), r * np.sin(turn), z + 0 * turn], axis=-1)
    b, d = np.roll(a, -1, axis=0), np.roll(a, -1, axis=1)
    c = np.roll(b, -1, axis=1)
    corners = np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3)
    return pytest.importorskip("Mesh").Mesh([vector(*corner) for corner in corners])


def source(doc, shape, as_mesh=False, placement=None):
    """A shape, its triangles, or a ready mesh, as an object within a placed Part."""
    if as_mesh:
        points, facets = shape.tessellate(2)
        shape = pytest.importorskip("Mesh").Mesh([points[i] for facet in facets for i in facet])
    if isinstance(shape, Part.Shape):
        obj = doc.addObject("Part::Feature", "Source")
        obj.Shape = shape
    else:
        obj = doc.addObject("Mesh::Feature", "Source")
        obj.Mesh = shape
    if placement is not None:
        holder = doc.addObject("App::Part", "Holder")
        holder.addObject(obj)
        holder.Placement = placement
    return obj


def marked(check, legend):
    """The global points that a check's picture marks under a legend."""
    solution = check.Proxy.solution(check)
    found = (p for item in solution.drawing.items if item.legend == legend for p in item.points)
    return np.reshape([solution.placement.multVec(vector(*p)) for p in found], (-1, 3)) / 1000
