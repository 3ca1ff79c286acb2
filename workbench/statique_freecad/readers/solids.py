"""The solids, meshes and IFC elements of a selection as one body, and its mid-plane."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import FreeCAD
import numpy as np
import Part

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import simplified
from statique.core.loops import area_of
from statique.core.solids import Solid, unit
from statique.core.tracing import trace
from statique.masonry.likeness import Likeness
from statique_freecad.quantities import METRE
from statique_freecad.readers import ifc
from statique_freecad.readers.compared import shape_solids, source_solids
from statique_freecad.readers.plane import Plane, plane_through
from statique_freecad.readers.shapes import global_shape, shape_edges
from statique_freecad.resources import tr

Cut = Literal["elevation", "section"]
"""Where a solid is a prism in several directions: cut across the shortest, or the longest."""

_FINEST, _COARSEST = 0.002, 0.02  # tolerances, m
_MOST_EXACT_FACES = 500  # beyond which a shape is a mesh in all but name
_HAIR = 1e-5  # m; keeps a cut off seams, poles and the joints between solids


@dataclass(frozen=True, eq=False)
class Piece:
    """One solid, with its `curved` shape where the triangles are not exact."""

    name: str
    solid: Solid
    tolerance: float = _FINEST
    curved: Any = None

    @property
    def volume(self) -> float:
        return self.solid.volume if self.curved is None else abs(self.curved.Volume) / METRE**3

    def cut(self, plane: Plane) -> list[Floats]:
        origin = plane.origin + _HAIR * plane.away
        if self.curved is None:
            loops = self.solid.cut(origin, plane.right, plane.up)
            return [edge for p in loops for edge in np.stack([p, np.roll(p, -1, axis=0)], axis=1)]
        normal, depth = FreeCAD.Vector(*plane.away), float(origin @ plane.away) * METRE
        # FreeCAD 1.0 finds nothing within a fuzz of an end face, which grows with the solid.
        further = depth + self.tolerance / 4 * METRE
        wires = self.curved.slice(normal, depth) or self.curved.slice(normal, further)
        return [plane.flatten(edge) for wire in wires for edge in shape_edges(wire)]


@dataclass(frozen=True, eq=False)
class Body:
    """`drawn` are the other sources, which hold only lines or sheets, each with its shape."""

    pieces: tuple[Piece, ...]
    drawn: tuple[tuple[Any, Any], ...] = ()

    @cached_property
    def solid(self) -> Solid:
        return Solid.joined([piece.solid for piece in self.pieces])

    @property
    def tolerance(self) -> float:
        return max(piece.tolerance for piece in self.pieces)

    @property
    def missing(self) -> tuple[str, ...]:
        cause = '"{}" is left out, as it is drawn in lines beside a solid'
        return tuple(cause.format(source.Label) for source, _ in self.drawn)

    def cut(self, plane: Plane) -> list[Floats]:
        """The edges in a plane, as (x, z)."""
        return [edge for piece in self.pieces for edge in piece.cut(plane)]


def read_body(sources: Sequence[Any], fused: bool = False, fineness: float = 1) -> Body:
    """Unless they are `fused`, a cut shows the joints between the solids of shapes.

    A reader that measures the triangles themselves asks for more `fineness`.
    """
    pieces, drawn, solids = [], [], []
    for source in sources:
        if source.isDerivedFrom("Mesh::Feature"):
            pieces += [_closed(source.Label, solid) for solid in source_solids(source)]
        elif ifc.is_native(source) and Part.getShape(source).isNull():
            meshes = (Solid.from_mesh(m.vertices, m.faces) for m in ifc.meshes_of(source))
            pieces += [_closed(source.Label, solid) for solid in meshes]
        elif found := (shape := global_shape(source)).Solids:
            solids += [(source.Label, solid) for solid in found]
        elif shells := _pieces(source.Label, shape, fineness):
            pieces += shells
        else:
            drawn.append((source, shape))
    if fused and len(solids) > 1:
        (name, first), *others = solids
        whole = first.fuse([solid for _, solid in others]).removeSplitter()
        solids = [(name, solid) for solid in whole.Solids]
    pieces += [piece for name, solid in solids for piece in _pieces(name, solid, fineness)]
    return Body(tuple(pieces), tuple(drawn))


def _closed(name: str, solid: Solid) -> Piece:
    if not solid.closed:
        raise InputError(tr('"{}" is not closed. Fill the holes in its surface.').format(name))
    return Piece(name, solid)


def _pieces(name: str, shape: Any, fineness: float) -> list[Piece]:
    count = shape.countElement("Face")
    if count < 4 and not shape.Solids:
        return []
    if count > _MOST_EXACT_FACES or all(isinstance(f.Surface, Part.Plane) for f in shape.Faces):
        return [Piece(name, solid) for solid in shape_solids(shape)]
    thickness = 2 * abs(shape.Volume) / shape.Area / METRE
    tolerance = float(np.clip(thickness / 100, _FINEST, _COARSEST))
    solids = shape_solids(shape, tolerance / 2 / fineness)
    return [Piece(name, solid, tolerance, shape) for solid in solids]


@dataclass(frozen=True, eq=False)
class MidPlane:
    """`edges` are (x, z), and `width` is the extent square to the plane."""

    plane: Plane
    edges: list[Floats]
    width: float
    likeness: Likeness

    @property
    def note(self) -> str:
        return f"The solid, {self.width:.3g} m wide, is cut on its mid-plane."


def centred_plane(source: Any, points: Floats, normal: Floats) -> tuple[Plane, float]:
    """The plane half way through some points, and their extent square to it."""
    depths = points @ normal
    point = points.mean(axis=0) + normal * ((depths.min() + depths.max()) / 2 - depths.mean())
    return plane_through(source, point, normal), round(float(np.ptp(depths)), 9)


def mid_plane(source: Any, body: Body, normal: Floats) -> MidPlane:
    """The body as a prism. Its plane has the axes of `source`, as far as it can."""
    plane, width = centred_plane(source, body.solid.vertices, normal)
    if not (edges := body.cut(plane)):
        raise InputError(
            tr("its mid-plane cuts no material. Select one solid, or sketch its outline.")
        )
    if not (loops := trace(edges).outlines):
        raise InputError(tr("its cut does not close. Mend the solid, or sketch its outline."))
    model = prism_of(loops, width, body.tolerance).placed(plane.matrix)
    return MidPlane(plane, edges, width, Likeness(model, body.solid, body.tolerance))


def prism_of(loops: Sequence[Floats], width: float, tolerance: float) -> Solid:
    """About y = 0. A loop that lies within material is a hole in it."""
    parts: list[Solid] = []
    for loop in sorted(loops, key=lambda each: -abs(area_of(each))):
        few = simplified(np.vstack([loop, loop[:1]]), tolerance / 4)[:-1]
        part = Solid.prism(few if len(few) > 2 else loop, width)
        corner = np.insert(loop[:1], 1, 0.0, axis=1)
        is_hole = bool(parts) and Solid.joined(parts).contains(corner)[0]
        parts.append(Solid(part.vertices, part.faces[:, ::-1]) if is_hole else part)
    return Solid.joined(parts)


def straight_share(solid: Solid, direction: Floats) -> float:
    """How much of the surface lies along a direction or square to it."""
    slant, areas = np.abs(unit(solid.areas) @ direction), np.linalg.norm(solid.areas, axis=1)
    return float(areas[(slant < 0.02) | (slant > 0.9999)].sum() / areas.sum())


def prism_direction(solid: Solid, cut: Cut) -> Floats:
    def rank(direction: Floats) -> tuple[float, bool, float]:
        straight, upright = straight_share(solid, direction), bool(abs(direction[2]) < 0.5)
        extent = float(np.ptp(solid.vertices @ direction))
        # Only a true prism may be read as lying flat.
        score = round(straight, 3) if upright or straight > 0.999 else -1
        return score, upright, -extent if cut == "elevation" else extent

    return max([*np.eye(3)[[1, 0, 2]], *solid.bearings(1e-3)[:8]], key=rank)
