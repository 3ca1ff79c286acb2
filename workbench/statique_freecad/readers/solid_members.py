"""The members in FreeCAD's solids: one in a solid, one in several plates, or several in one."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import permutations, starmap
from typing import Any, NamedTuple

import numpy as np
import Part
from scipy.spatial import cKDTree

from statique import InputError
from statique.core.comparison import Mismatch
from statique.core.graphs import components
from statique.core.notes import Note
from statique.core.solids import Solid, unit
from statique.ifc.physical.geometry.fitting import Fitted, fitted
from statique_freecad.readers.remembering import remembered
from statique_freecad.readers.shapes import as_array
from statique_freecad.resources import tr

WELDED = "Plates that touch are taken as welded into one member. The welds are not checked."

_MOST_REMEMBERED = 10_000
_MOST_BARS = 200
_TOUCH = 1e-4  # mm
_SLENDER = 3  # the least length of a bar within a larger solid, in sizes of its section
_BETWEEN = Note("geometry", "parts of it belong to no bar", remedy="draw each bar as a solid")


def _meshed(shape: Any) -> Solid:
    girth = (abs(shape.Volume) / shape.BoundBox.DiagonalLength) ** 0.5
    # A copy, so that the source keeps the mesh that it is shown with.
    vertices, faces = shape.copy().tessellate(max(1e-3 * girth, 1e-3))
    return Solid.from_mesh(as_array(vertices), np.array(faces, dtype=int))


@remembered(_MOST_REMEMBERED)
def solid_member(shape: Any) -> Fitted:
    """The centroid line, section and cutouts of a beam or column."""
    found = fitted(_meshed(shape))
    member = found.member
    thinner = float(np.ptp(member.box, axis=0).min())
    if member.length < member.depth or member.depth > max(member.length / 2, 6 * thinner):
        raise InputError(tr("it is a plate or a block, not a beam or column."))
    return found


class Split(NamedTuple):
    """The members of one solid, and what they leave out of it."""

    members: tuple[Fitted, ...]
    missing: tuple[Note, ...] = ()


def members_in(solid: Any) -> Split:
    """One, unless several fit it better, as a pair of rafters or a fused frame."""
    try:
        one = solid_member(solid)
    except InputError:
        if several := _split(solid):
            return several
        raise
    is_bent = len(one.member.points) > 2
    several = _split(solid) if one.missing or (is_bent and _has_flat_sides(solid)) else None
    return several if several and (one.missing or not several.missing) else Split((one,))


def _has_flat_sides(solid: Any) -> bool:
    return all(isinstance(face.Surface, Part.Plane) for face in solid.Faces)


@remembered(_MOST_REMEMBERED)
def _split(solid: Any) -> Split | None:
    """Each long edge that no bar holds yet gives one. They overlap where they meet."""
    lines = (edge for edge in solid.Edges if not edge.Degenerated)
    edges = sorted((e for e in lines if isinstance(e.Curve, Part.Line)), key=lambda e: -e.Length)
    pieces: list[Any] = []
    members: list[Fitted] = []
    for edge in edges:
        if members and edge.Length < _SLENDER * 1e3 * min(each.member.depth for each in members):
            break
        if any(piece.isInside(edge.CenterOfMass, 100 * _TOUCH, True) for piece in pieces):
            continue
        with suppress(InputError, Part.OCCError):
            if (piece := _bar_along(solid, edge)) and not (bar := solid_member(piece)).missing:
                pieces.append(piece)
                members.append(bar)
        if not 0 < len(members) <= _MOST_BARS:
            return None
    if len(members) < 2 or any(starmap(_runs_inside, permutations(members, 2))):
        return None
    bars = Solid.joined([each.mismatch.source for each in members])
    whole = Mismatch(bars, _meshed(solid), max(each.mismatch.tolerance for each in members))
    return Split(tuple(members), (_BETWEEN,) * bool(len(whole.left_out)))


def _runs_inside(one: Fitted, other: Fitted) -> bool:
    """As the two depths of a stepped beam do, whose material would count twice."""
    if abs(one.member.direction @ other.member.direction) < 0.99:
        return False
    source = one.mismatch.source
    beneath = source.triangles.mean(axis=1) - one.mismatch.tolerance * unit(source.areas)
    lengthwise = np.abs(unit(source.areas) @ one.member.direction) < 0.01
    return bool(other.mismatch.source.contains(beneath[lengthwise]).any())


def _bar_along(solid: Any, edge: Any) -> Any:
    """The section beside the edge, swept both ways for as long as the solid holds it."""
    first, last = edge.ParameterRange
    along, cuts = edge.tangentAt(first), []
    for share in 0.13, 0.31, 0.47, 0.69, 0.87:
        point = edge.valueAt(first + share * (last - first))
        wires = [wire for wire in solid.slice(along, along.dot(point)) if wire.isClosed()]
        faces = Part.makeFace(wires, "Part::FaceMakerBullseye").Faces if wires else []
        cuts += [face for face in faces if face.isInside(point, 100 * _TOUCH, True)]
    cut = sorted(cuts, key=lambda face: face.Area)[len(cuts) // 2] if cuts else None
    if cut is None or edge.Length < _SLENDER * cut.BoundBox.DiagonalLength / 2**0.5:
        return None
    reach = along * solid.BoundBox.DiagonalLength
    parts = solid.common(cut.translated(-reach).extrude(reach * 2)).removeSplitter().Solids
    held = (part for part in parts if part.isInside(edge.CenterOfMass, 100 * _TOUCH, True))
    return next(held, None)


def welded(solids: Sequence[Any]) -> Iterator[tuple[list[int], Any]]:
    """Each solid by its number, but plates that touch and make one built-up member as one."""
    plates = [number for number, solid in enumerate(solids) if len(solids) > 1 and _is_plate(solid)]
    groups = {number: [number] for number in range(len(solids))}
    for group in _touching([solids[number] for number in plates]):
        numbers = [plates[each] for each in group]
        if whole := as_one(Part.Compound([solids[number] for number in numbers])):
            for number in numbers:
                del groups[number]
            yield numbers, whole
    yield from ((group, solids[number]) for number, group in groups.items())


@remembered(_MOST_REMEMBERED)
def as_one(shape: Any) -> Any:
    """Its solids fused, if they then make a thin-walled member. Stacked planks would slip."""
    first, *others = shape.Solids
    with suppress(InputError, Part.OCCError):
        fused = first.fuse(others).removeSplitter().Solids
        if len(fused) == 1 and not (found := solid_member(fused[0])).missing:
            section = found.member.section
            if section.area < 0.6 * section.width * section.depth:
                return fused[0]
    return None


def _is_plate(solid: Any) -> bool:
    """By the box that has its moments of inertia."""
    moments = np.array(solid.PrincipalProperties["Moments"]) / solid.Volume
    sizes = np.sqrt(np.sort(12 * (moments.sum() / 2 - moments)).clip(0))
    return bool(4 * sizes[0] < sizes[1] and solid.Volume > 0.7 * sizes.prod())


def _touching(solids: Sequence[Any]) -> list[list[int]]:
    """Groups of two or more, by their bounding boxes."""
    if len(solids) < 2:
        return []
    boxes = [solid.BoundBox for solid in solids]
    centres = np.array([tuple(box.Center) for box in boxes])
    halves = np.array([(box.XLength, box.YLength, box.ZLength) for box in boxes]) / 2 + _TOUCH
    pairs = cKDTree(centres / halves.max(axis=0)).query_pairs(2, np.inf, output_type="ndarray")
    meet = np.abs(np.diff(centres[pairs], axis=1)[:, 0]) <= halves[pairs].sum(axis=1)
    label = components(len(solids), pairs[meet.all(axis=1)])
    return [
        np.flatnonzero(label == each).tolist() for each in np.flatnonzero(np.bincount(label) > 1)
    ]
