"""The points, lines and faces of structural items, in metres and world axes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import moved, running_sum
from statique.ifc.reading.curves import STEP, arc_through, chained, curve_points
from statique.ifc.reading.findings import Entity
from statique.ifc.reading.model import Model
from statique.ifc.reading.placements import mapped_matrix, point_of

TOLERANCE = 1e-3
"""Points of an analysis model that are nearer than this coincide, in metres."""


@dataclass(frozen=True, eq=False)
class Path:
    """A polyline. A station is a distance along it. An `arc` is drawn by points on one circle."""

    points: Floats
    arc: bool = False

    @cached_property
    def stations(self) -> Floats:
        return running_sum(np.linalg.norm(np.diff(self.points, axis=0), axis=1))

    @property
    def length(self) -> float:
        return float(self.stations[-1])

    def at(self, station: ArrayLike) -> Floats:
        where = np.asarray(station, dtype=float)
        return np.stack([np.interp(where, self.stations, c) for c in self.points.T], axis=-1)

    def on_curve(self, station: float) -> Floats:
        """Like `at`, but on the circle itself rather than on its chords."""
        point = self.at(station)
        if not self.arc:
            return point
        start, *others = self.points[[0, len(self.points) // 2, -1]]
        chords = np.array(others) - start
        gram = chords @ chords.T
        centre = start + np.linalg.solve(gram, np.diag(gram) / 2) @ chords
        return centre + (point - centre) * math.dist(start, centre) / math.dist(point, centre)

    def tangent(self, station: float) -> Floats:
        index = int(np.clip(np.searchsorted(self.stations, station), 1, len(self.points) - 1))
        step = self.points[index] - self.points[index - 1]
        return step / math.hypot(*step)

    def axes(self, station: float, up: ArrayLike = (0, 0, 1)) -> Floats:
        """The local x, y and z of IFC, as columns: z is on the side of `up`."""
        x = self.tangent(station)
        for side in (np.asarray(up), (0, 0, 1), (1, 0, 0)):
            y = np.cross(side, x)
            if math.hypot(*y) > 1e-6:
                break
        y /= math.hypot(*y)
        return np.column_stack([x, y, np.cross(x, y)])

    def nearest(self, point: Floats) -> tuple[float, float]:
        """The station nearest to a point, and the distance to it."""
        steps = np.diff(self.points, axis=0)
        along = np.sum((point - self.points[:-1]) * steps, axis=1) / np.sum(steps**2, axis=1)
        along = np.clip(along, 0, 1)
        gaps = np.linalg.norm(self.points[:-1] + along[:, None] * steps - point, axis=1)
        best = int(np.argmin(gaps))
        station = self.stations[best] + along[best] * math.hypot(*steps[best])
        return float(station), float(gaps[best])


Face = list[Floats]
"""The outer boundary of a plane face, then its holes."""


class Topology:
    """Reads the items of one analysis model. `axes` are that model's "global" directions."""

    def __init__(self, model: Model, shared_placement: Entity) -> None:
        self.model, self.scale = model, model.units.length
        self._shared = model.placement_matrix(shared_placement)
        self.axes = self._shared[:3, :3]

    def placement(self, product: Entity) -> Floats:
        return self.model.placement(product) if product.ObjectPlacement else self._shared

    def _items(self, product: Entity, *classes: str) -> Iterator[tuple[Entity, Floats]]:
        shapes = product.Representation.Representations if product.Representation else ()
        pending = [(shape, self.placement(product)) for shape in shapes]
        for shape, matrix in pending:
            for item in shape.Items:
                if item.is_a("IfcMappedItem"):
                    inner = matrix @ mapped_matrix(item, self.scale)
                    pending.append((item.MappingSource.MappedRepresentation, inner))
                elif any(map(item.is_a, classes)):
                    yield item, matrix

    def point(self, product: Entity) -> Floats | None:
        for item, matrix in self._items(product, "IfcVertexPoint", "IfcCartesianPoint"):
            point = item.VertexGeometry if item.is_a("IfcVertexPoint") else item
            return moved(point_of(point, self.scale), matrix)
        return None

    def path(self, product: Entity) -> Path | None:
        """The product's edges, or failing those its axis curve."""
        edges = list(self._items(product, "IfcEdge", "IfcPath"))
        runs = [
            moved(self._edge(edge), matrix)
            for item, matrix in edges
            for edge in (item.EdgeList if item.is_a("IfcPath") else (item,))
        ]
        if not runs:
            curves = self._items(product, "IfcBoundedCurve")
            runs = [moved(self._curve(curve), matrix) for curve, matrix in curves][:1]
        return _simplified(chained(runs)) if runs else None

    def faces(self, product: Entity) -> list[Face]:
        faces: list[Face] = []
        for item, matrix in self._items(product, "IfcFace", "IfcConnectedFaceSet"):
            for face in getattr(item, "CfsFaces", (item,)):
                rings = [moved(self._loop(bound.Bound), matrix) for bound in face.Bounds]
                outer = sum(bound.is_a("IfcFaceOuterBound") for bound in face.Bounds)
                # Some exporters write a whole mesh as the outer bounds of one face.
                rings.sort(key=lambda ring: -np.linalg.norm(area_vector(ring)))
                faces += [[ring] for ring in rings] if outer == len(rings) else [rings]
        return [face for face in faces if np.linalg.norm(area_vector(face[0])) > 1e-10]

    def _loop(self, loop: Entity) -> Floats:
        if loop.is_a("IfcPolyLoop"):
            return np.array([point_of(point, self.scale) for point in loop.Polygon])
        return chained([self._edge(edge) for edge in loop.EdgeList])[:-1]

    def _curve(self, curve: Entity) -> Floats:
        points = curve_points(curve, self.model.units)
        return np.pad(points, ((0, 0), (0, 3 - points.shape[1])))

    def _edge(self, edge: Entity) -> Floats:
        if edge.is_a("IfcOrientedEdge"):
            return self._edge(edge.EdgeElement)[:: 1 if edge.Orientation else -1]
        ends = np.array([point_of(v.VertexGeometry, self.scale) for v in (edge[0], edge[1])])
        curve = getattr(edge, "EdgeGeometry", None)
        if curve is None or getattr(curve, "BasisCurve", curve).is_a("IfcLine"):
            return ends
        whole = Path(self._curve(curve)[:: 1 if edge.SameSense else -1])
        start, end = (whole.nearest(point)[0] for point in ends)
        if math.dist(whole.points[0], whole.points[-1]) < TOLERANCE:
            end += whole.length if end <= start + TOLERANCE else 0.0
            whole = Path(np.vstack([whole.points, whole.points[1:]]))
        low, high = sorted((start, end))
        inner = whole.points[
            (whole.stations > low + TOLERANCE) & (whole.stations < high - TOLERANCE)
        ]
        return np.vstack([ends[:1], inner[:: 1 if start < end else -1], ends[1:]])


def area_vector(ring: Floats) -> Floats:
    """The normal of a plane polygon in space, as long as its area."""
    spokes = ring - ring[0]
    return np.cross(spokes[:-1], spokes[1:]).sum(axis=0) / 2


def _simplified(points: Floats) -> Path:
    """Two points if they lie on a line, an arc if they lie on a circle, else the polyline."""
    points = points[np.r_[True, np.linalg.norm(np.diff(points, axis=0), axis=1) > 1e-9]]
    if len(points) < 2 or np.ptp(points, axis=0).max() < TOLERANCE:
        raise InputError("it has no length")
    if len(points) == 2 or math.dist(points[0], points[-1]) < TOLERANCE:
        return Path(points)
    chord = Path(points[[0, -1]])
    if all(chord.nearest(point)[1] < TOLERANCE / 10 for point in points):
        return chord
    arc = Path(arc_through(*points[[0, len(points) // 2, -1]]), arc=True)
    # A polyline of few points lies on a circle too, and must keep its corners.
    if len(points) >= max(4, len(arc.points) - 1) and len(arc.points) > 2:
        sag = arc.length / (len(arc.points) - 1) * STEP / 8
        if all(arc.nearest(point)[1] < 1.5 * sag + TOLERANCE / 10 for point in points):
            return arc
    return Path(points)
