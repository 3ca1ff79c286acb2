"""Remembers picked edges and vertices so that they can be found again after an edit.

FreeCAD's names, such as "Edge3", pass to other edges when a sketch changes. An anchor keeps what
the edge was instead: its points, and the tag that the Sketcher gives it until the file is closed.
An edge is looked for as the parts that it was split into, by its tag, by its points, and last,
for objects that have no tags and as many edges as before, by its number.
"""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import Part
from scipy.spatial import cKDTree

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.frames.drawn.segments import Segments, norms
from statique_freecad.quantities import METRE
from statique_freecad.readers.shapes import as_array, container_placement
from statique_freecad.resources import tr

Anchor = dict[str, Any]
"""As saved: "source", and for an edge or vertex "count" and "edges", each [number, tag, points,
which of the three points is meant or None]."""

_SAME = 1e-6  # m


@dataclass(frozen=True, eq=False)
class Pick:
    """An edge of a source, or a vertex (in global metres) and its edges, or with neither, all."""

    source: Any
    edges: tuple[int, ...] = ()
    point: Floats | None = None


def three_points(edge: Any) -> list[Any]:
    first, last = edge.ParameterRange
    return [edge.valueAt(first), edge.valueAt((first + last) / 2), edge.valueAt(last)]


class Outline:
    """The edges of an object as they are now, in its own axes. Lone vertices follow the edges."""

    def __init__(self, source: Any) -> None:
        self.source, self.shape = source, Part.getShape(source)
        self.is_sketch = source.isDerivedFrom("Sketcher::SketchObject")
        placement = getattr(source, "Placement", self.shape.Placement)
        self._to_global = container_placement(source).multiply(placement)
        self._to_own = placement.inverse()
        self.edge_count = 0 if self.shape.isNull() else self.shape.countElement("Edge")

    @cached_property
    def points(self) -> Floats:
        """(n, 3, 3): the start, middle and end of each."""
        shape = self.shape
        points = [point for edge in shape.Edges for point in three_points(edge)]
        if not shape.isNull() and (not points or shape.ShapeType == "Compound"):
            lone = shape.childShapes() if points else shape.Vertexes
            points += [each.Point for each in lone if each.ShapeType == "Vertex" for _ in range(3)]
        return _moved(as_array(points), self._to_own).reshape(-1, 3, 3)

    @cached_property
    def tags(self) -> list[str]:
        tags = [""] * len(self.points)
        if self.is_sketch and tags:
            tree = cKDTree(_signatures(self.points))
            for index, geometry in enumerate(self.source.Geometry):
                if not self.source.getConstruction(index):
                    drawn = geometry.toShape()
                    points = three_points(drawn) if drawn.Edges else [drawn.Point] * 3
                    near = tree.query_ball_point(_signatures(as_array(points)[None])[0], _SAME)
                    for edge in [each for each in sorted(near) if not tags[each]][:1]:
                        tags[edge] = geometry.Tag
        return tags

    def anchor(self, name: str) -> Anchor:
        """For "Edge3" or "Vertex2"; for a face its solid, and for no name the whole object."""
        found = re.search(r"(?:^|\.)(Edge|Vertex|Face)(\d+)$", name)
        if not name or (found and found[1] == "Face" and len(self.shape.Solids) < 2):
            return {"source": self.source.Name}
        count = self.shape.countElement(found[1]) if found and not self.shape.isNull() else 0
        if not found or not 1 <= int(found[2]) <= count:
            raise InputError(
                tr('"{}" has no {}. Pick an edge or a vertex of it.').format(
                    self.source.Label, name
                )
            )
        if found[1] == "Edge":
            return self._edge_anchor(int(found[2]) - 1)
        part = self.shape.getElement(found[1] + found[2])
        if found[1] == "Face":
            return self._edge_anchor(list(map(part.Edges[0].isSame, self.shape.Edges)).index(True))
        point = as_array([part.Point])
        return self._vertex_anchor(_moved(point, self._to_own)[0])

    def follow(self, anchor: Anchor) -> list[Anchor]:
        """The anchor as it now lies: several if its edge was split, and none if it came loose."""
        if "edges" not in anchor:
            return [anchor]
        for number, tag, points, end in anchor["edges"]:
            old = np.reshape(points, (3, 3))
            edges = self._edges_now(number, tag, old, anchor["count"])
            if edges and end is None:
                return [self._edge_anchor(edge) for edge in edges]
            if edges:
                stays = len(edges) > 1 or self._alike(old)[edges[0]]
                return [self._vertex_anchor(old[end] if stays else self.points[edges[0], end])]
        # The lines were drawn again, through the same point.
        stayed = self._vertex_anchor(old[end]) if end is not None else {"edges": []}
        return [stayed] if stayed["edges"] else []

    def pick(self, anchor: Anchor) -> Pick:
        """Of an anchor that `follow` gave."""
        rows = anchor.get("edges", [])
        edges = tuple(number for number, *_ in rows if number < self.edge_count)
        if rows and rows[0][3] is not None:
            point = self.points[rows[0][0], rows[0][3]]
            return Pick(self.source, edges, _moved(point[None], self._to_global)[0])
        if not rows and not self.edge_count and len(self.points) == 1:
            return Pick(self.source, (), _moved(self.points[0], self._to_global)[0])
        return Pick(self.source, edges)

    def _row(self, edge: int, end: int | None) -> list[Any]:
        return [edge, self.tags[edge], self.points[edge].ravel().tolist(), end]

    def _anchor(self, rows: list[list[Any]]) -> Anchor:
        return {"source": self.source.Name, "count": len(self.points), "edges": rows}

    def _edge_anchor(self, edge: int) -> Anchor:
        return self._anchor([self._row(edge, None)])

    def _vertex_anchor(self, point: Floats) -> Anchor:
        meeting = np.argwhere(norms(self.points[:, ::2] - point) < 10 * _SAME).tolist()
        return self._anchor([self._row(edge, 2 * side) for edge, side in meeting])

    def _alike(self, old: Floats) -> Any:
        return norms(_signatures(self.points) - _signatures(old[None])) < _SAME

    def _edges_now(self, number: int, tag: str, old: Floats, count: int) -> list[int]:
        alike = np.flatnonzero(self._alike(old)).tolist()
        if not alike and (parts := self._parts(old)):
            return parts
        if tag and tag in self.tags:
            return [self.tags.index(tag)]
        renumbered = self.is_sketch or count != len(self.points)
        return alike[:1] if renumbered else [number]

    def _parts(self, old: Floats) -> list[int]:
        """Two or more edges that together lie exactly where the old one did."""
        if norms(old[2] - old[0]) < _SAME:
            return []
        whole, index = Segments(old[None]), np.zeros(self.points.shape[:2], dtype=int)
        along = whole.nearest(index, self.points)
        on = (norms(whole.at(index, along) - self.points) < 10 * _SAME).all(axis=1)
        on &= np.ptp(along, axis=1) > 0
        covered = np.ptp(along[on], axis=1).sum()
        return np.flatnonzero(on).tolist() if on.sum() > 1 and abs(covered - 1) < 1e-6 else []


def _signatures(points: Floats) -> Floats:
    """The same for an edge whichever way it runs."""
    return np.hstack([points[:, 1], points[:, ::2].min(axis=1), points[:, ::2].max(axis=1)])


def _moved(points: Floats, placement: Any) -> Floats:
    matrix = np.reshape(placement.toMatrix().A, (4, 4))
    return points @ matrix[:3, :3].T + matrix[:3, 3] / METRE
