"""Lines or beams in a row, as the spans of a girder."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from statique import Cutout, InputError, Section
from statique.core.arrays import Floats
from statique.core.comparison import Mismatch
from statique.core.notes import Note
from statique.frames.drawn.carving import Lump
from statique.ifc.physical.geometry.fitting import Fitted
from statique_freecad.quantities import METRE
from statique_freecad.readers.bars import OwnMaterial, own_material
from statique_freecad.readers.links import original, originals
from statique_freecad.readers.plane import Plane, own_axes
from statique_freecad.readers.shapes import global_shape, shape_edges
from statique_freecad.readers.solid_members import WELDED, solid_member, welded
from statique_freecad.readers.wire_profiles import UPRIGHT, wire_section
from statique_freecad.resources import tr

_UP = np.array([0.0, 0.0, 1.0])
_NO_MATERIAL = OwnMaterial()
_DRAWING_ERROR = 1e-3  # of the whole length
_LEVEL, _STEEPEST = 0.5, 6.0  # degrees


@dataclass(frozen=True, eq=False)
class _Piece:
    """A line, or the axis of a beam. `slack` is how far it may miss its neighbours."""

    owner: str
    ends: Floats
    section: Section | None = None
    material: OwnMaterial = _NO_MATERIAL
    slack: float = 0.0
    missing: tuple[str, ...] = ()
    solid: Fitted | None = None


@dataclass(frozen=True, eq=False)
class GirderLine:
    """`positions` are the ends of the spans along the plane's x, from 0.

    `sections` and `materials` are one a span, and empty where the source does not tell.
    """

    plane: Plane
    positions: Floats
    sections: tuple[Section | None, ...]
    materials: tuple[OwnMaterial, ...]
    notes: tuple[str, ...]
    missing: tuple[str, ...]
    cutouts: tuple[Cutout, ...] = ()
    lumps: tuple[Lump, ...] = ()
    mismatches: tuple[Mismatch, ...] = ()


def read_girder_line(sources: Sequence[Any]) -> GirderLine:
    pieces, made = _pieces(sources)
    plane = _plane(sources[0], pieces)
    along = np.sort([(piece.ends - plane.origin) @ plane.right for piece in pieces], axis=1)
    slack = np.maximum([piece.slack for piece in pieces], _DRAWING_ERROR * along.max())
    _refuse_strays(plane, pieces, slack)
    positions, notes = _supports(along, slack)
    middles = (positions[:-1] + positions[1:])[:, None] / 2
    covers = (along[:, 0] < middles) & (middles < along[:, 1])
    for span in np.flatnonzero(~covers.any(axis=1))[:1]:
        start, end = positions[span : span + 2]
        raise InputError(
            tr("it has a gap from {:.3f} to {:.3f} m. Join the lines end to end.").format(
                start, end
            )
        )
    if any(piece.section for piece in pieces) and covers.sum(axis=1).max() > 1:
        raise InputError(tr("its beams overlap. Select one row of beams, end to end."))
    owners = [pieces[index] for index in covers.argmax(axis=1)]
    if any(piece.section for piece in pieces):
        notes.append("Each end of a beam rests on a support.")
    return GirderLine(
        plane,
        positions,
        tuple(piece.section for piece in owners),
        tuple(piece.material for piece in owners),
        (*plane.notes, *notes, *sorted(made)),
        (*plane.missing, *(note for piece in pieces for note in piece.missing)),
        tuple(each for piece in pieces for each in _cutouts(piece, plane, positions)),
        tuple(each for piece in pieces for each in _lumps(piece, plane, positions[-1])),
        tuple(piece.solid.mismatch for piece in pieces if piece.solid),
    )


def _cutouts(piece: _Piece, plane: Plane, positions: Floats) -> Iterator[Cutout]:
    """One at the end of a beam runs on to the support."""
    ends = (piece.ends - plane.origin) @ plane.right
    supports = positions[np.abs(positions - ends[:, None]).argmin(axis=1)]
    for each in piece.solid.cutouts if piece.solid else ():
        x = ends[0] + np.sign(ends[1] - ends[0]) * np.array([each.start, each.end])
        x = np.where(np.abs(x - ends) < 1e-3, supports, x).clip(*sorted(supports))
        if np.ptp(x):
            yield replace(each, start=float(x.min()), end=float(x.max()))


def _lumps(piece: _Piece, plane: Plane, length: float) -> Iterator[Lump]:
    first, last = (piece.ends - plane.origin) @ plane.right
    for station, volume in piece.solid.lumps if piece.solid else ():
        yield Lump(float(np.clip(first + np.sign(last - first) * station, 0, length)), volume)


def _pieces(sources: Sequence[Any]) -> tuple[list[_Piece], set[str]]:
    """With what is assumed of them. The plates of a beam may each be an object."""
    pieces, solids = [], []
    for source in sources:
        shape = global_shape(source)
        owners = originals(source) or [source] * len(shape.Solids)
        solids += [(source.Label, *pair) for pair in zip(shape.Solids, owners, strict=True)]
        pieces += [] if shape.Solids else _lines(source, shape)
    notes = {UPRIGHT for piece in pieces if piece.section}
    for numbers, whole in sorted(welded([each[1] for each in solids]), key=lambda group: group[0]):
        name, materials = solids[numbers[0]][0], [own_material(solids[n][2]) for n in numbers]
        if len({own.material for own in materials}) > 1:
            raise InputError(
                tr('the plates of "{}" differ in material. Give them one.').format(name)
            )
        pieces.append(_beam(name, whole, materials[0]))
        notes |= {WELDED} if numbers[1:] else set()
    return pieces, notes


def _lines(source: Any, shape: Any) -> list[_Piece]:
    edges = shape_edges(shape)
    if any(len(edge) > 2 for edge in edges):
        raise InputError(
            tr('"{}" has a curved edge. Draw straight lines, or use Frame.').format(source.Label)
        )
    section = wire_section(original(source))
    material = own_material(original(source)) if section else _NO_MATERIAL
    return [_Piece(source.Label, edge, section, material) for edge in edges]


def _beam(name: str, solid: Any, material: OwnMaterial) -> _Piece:
    try:
        found = solid_member(solid)
    except InputError as error:
        raise InputError(
            tr('"{}": {}. Select beams.').format(name, str(error).rstrip("."))
        ) from None
    member = found.member
    if len(member.points) > 2:
        raise InputError(tr('"{}" is curved. Select straight beams, or use Frame.').format(name))
    missing = [Note.of(note).led_by(f"{name}: ").asking("") for note in found.missing]
    across = np.cross(member.direction, member.up[0])
    if (
        abs(across[2]) > math.sin(math.radians(_LEVEL))
        or abs(member.section.principal_angle) > _LEVEL
    ):
        missing.append(
            Note(
                "section",
                f"{name} also bends sideways, as its section is not upright",
                remedy="use Frame",
            )
        )
    return _Piece(
        name, member.points, member.section, material, member.depth, tuple(missing), found
    )


def _plane(source: Any, pieces: Sequence[_Piece]) -> Plane:
    """Its x runs along the girder from the left end, as seen in the source."""
    points = np.vstack([piece.ends for piece in pieces])
    longest = max(pieces, key=lambda piece: np.linalg.norm(np.diff(piece.ends, axis=0)))
    right = longest.ends[1] - longest.ends[0]
    if longest.solid is None:
        right = points[(points @ right).argmax()] - points[(points @ right).argmin()]
    right = right / np.linalg.norm(right)
    axes = own_axes(source)[1] if source.isDerivedFrom("Part::Part2DObject") else None
    seen = (*(() if axes is None else axes[:2]), *np.eye(3))
    right *= np.sign(next(right @ axis for axis in seen if abs(right @ axis) > 1e-6))
    origin = points[(points @ right).argmin()]
    slope = math.degrees(math.asin(min(abs(right[2]), 1.0)))
    if axes is not None and abs(axes[2, 2]) > math.cos(math.radians(_LEVEL)):
        note = "The drawing lies flat, so the girder is shown in its plane."
        return Plane(origin, right, np.cross(axes[2], right), (note,))
    if slope > 45:
        raise InputError(tr("it is steeper than 45°. Use Frame for a column or a strut."))
    up = _UP - right * right[2]
    plane = Plane(origin, right, up / np.linalg.norm(up))
    if slope > _STEEPEST:
        cause = f"it slopes at {slope:.0f}°, and axial force is left out"
        return replace(plane, missing=(Note("geometry", cause, remedy="use Frame"),))
    note = f"The girder slopes at {slope:.1f}°; its loads are taken square to it."
    return replace(plane, notes=(note,)) if slope > _LEVEL else plane


def _refuse_strays(plane: Plane, pieces: Sequence[_Piece], slack: Floats) -> None:
    """A beam may stand lower than its neighbour, as their depths differ, but not beside it."""
    offsets = np.array([piece.ends for piece in pieces]) - plane.origin
    height, aside = (np.abs(offsets @ axis).max(axis=1) for axis in (plane.up, plane.away))
    sideways = np.maximum(slack / 10, _DRAWING_ERROR * (offsets @ plane.right).max())
    for index in np.flatnonzero((height > slack.max()) | (aside > sideways))[:1]:
        distance = METRE * math.hypot(height[index], aside[index])
        raise InputError(
            tr(
                'its edges are not in line: one of "{}" strays by {:.0f} mm. '
                "Put them on one straight line, or use Frame."
            ).format(pieces[index].owner, distance)
        )


def _supports(along: Floats, slack: Floats) -> tuple[Floats, list[str]]:
    """Ends that nearly meet become one support, half-way between them."""
    order = np.argsort(along.ravel())
    x, reach = along.ravel()[order], np.repeat(slack, 2)[order]
    first = np.r_[0, np.flatnonzero(np.diff(x) > np.maximum(reach[1:], reach[:-1])) + 1]
    low, high = x[first], np.maximum.reduceat(x, first)
    if len(first) < 2:
        raise InputError(tr("it is no longer than it is deep. Select a line or a beam."))
    positions = np.r_[0.0, (low + high)[1:-1] / 2, x[-1]]
    widest = METRE * (high - low).max()
    note = f"Ends up to {widest:.3g} mm apart are taken to meet on one support."
    return positions, [note] if widest > 1e-3 else []
