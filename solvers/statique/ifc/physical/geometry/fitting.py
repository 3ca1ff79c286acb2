"""A member fitted to a solid, with its cutouts, and compared with that solid in world axes."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from statique.core.arrays import Floats
from statique.core.comparison import Mismatch
from statique.core.errors import InputError
from statique.core.geometry import lengths
from statique.core.loops import area_of
from statique.core.notes import Note
from statique.core.solids import Solid, local, square_to, unit
from statique.frames.drawn.carving import Carving, Lump, areas_along, swept
from statique.ifc.physical.geometry.members import (
    Member,
    level_up,
    member_from_solid,
    prism_directions,
)
from statique.resistance.cutouts import Cutout, between, stretches_of

_TOLERANCE = 2e-3  # of the section's size
_FINEST = 2e-4  # m: well above the sag of a facet
_DRIFT = 0.02  # of it: how far the axis of a bar that is not quite straight may lie from the true
_USUAL = 0.25  # of the length: the largest section that runs so far is the member's
_VARIES = Note("section", "its section varies along it", remedy="draw it as lines with sections")


@dataclass(frozen=True, eq=False)
class Fitted:
    """`cutouts` and `lumps` are measured from the member's start."""

    member: Member
    mismatch: Mismatch
    cutouts: tuple[Cutout, ...] = ()
    lumps: tuple[Lump, ...] = ()

    @property
    def missing(self) -> tuple[str, ...]:
        """What keeps the member from standing for its solid."""
        return (*self.member.missing, *self.mismatch.notes())


def fitted(solid: Solid) -> Fitted:
    """A prism less its cutouts, or else a bar that bends or tapers."""
    try:
        found = member_from_solid(solid)
    except InputError:
        with suppress(InputError):
            if carved := _carved(solid, prism_directions(solid)[0]):
                return carved
        raise
    is_straight = len(found.points) == 2
    if is_straight and not found.missing and (plain := _plain(solid, found)):
        return plain
    with suppress(InputError):
        if carved := _carved(solid, prism_directions(solid)[0]):
            return carved
    varies = is_straight and not found.missing and _is_uneven(solid, found)
    return _followed(solid, replace(found, missing=(_VARIES,)) if varies else found)


def _placement(origin: Floats, along: Floats, up: Floats, degrees: float = 0.0) -> Floats:
    """Of a bar's own axes, with y and z turned about it."""
    side, matrix = square_to(up, along), np.eye(4)
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    matrix[:3] = np.array([along, cos * side + sin * up, cos * up - sin * side, origin]).T
    return matrix


def _loops(solid: Solid, axes: Floats, x: float) -> list[Floats]:
    return solid.cut(axes[:3, 3] + x * axes[:3, 0], axes[:3, 1], axes[:3, 2])


def _tolerance(member: Member, loops: list[Floats]) -> float:
    """A probe must fit inside the thinnest wall."""
    rim = sum(lengths(loop - np.roll(loop, 1, axis=0)).sum() for loop in loops)
    return float(min(max(_TOLERANCE * member.depth, _FINEST), member.section.area / rim / 2))


def _plain(solid: Solid, member: Member) -> Fitted | None:
    """A prism with square ends has corners at those alone."""
    axes = _placement(member.points[0], member.direction, member.up[0])
    x = (solid.vertices - member.points[0]) @ member.direction
    if np.minimum(np.abs(x), np.abs(x - member.length)).max() > 1e-5:
        return None
    loops = _loops(solid, axes, member.length / 2)
    body = swept(loops, 0, member.length).placed(axes)
    mismatch = Mismatch(body, solid, _tolerance(member, loops))
    return None if len(mismatch.lacking) else Fitted(member, mismatch)


def _usual_level(solid: Solid, axes: Floats) -> float:
    levels, areas = areas_along(Solid(local(solid.vertices, axes), solid.faces))
    _, kind = np.unique((areas / areas.max()).round(4), return_inverse=True)
    runs = np.bincount(kind, np.diff(levels))
    usual = np.flatnonzero(runs >= min(_USUAL * runs.sum(), runs.max()))[-1]
    longest = int(np.argmax(np.diff(levels) * (kind == usual)))
    return float(levels[longest : longest + 2].mean())


def _carved(solid: Solid, along: Floats) -> Fitted | None:
    """None where the solid is no prism, even with cutouts."""
    axes = _placement(solid.vertices[0], along, level_up(along))
    level = _usual_level(solid, axes)
    if not (loops := _loops(solid, axes, level)):
        return None
    reach = (solid.vertices - axes[:3, 3]) @ along
    prism = member_from_solid(swept(loops, reach.min(), reach.max()).placed(axes), along)
    axes = _placement(prism.points[0], along, prism.up[0], prism.section.principal_angle)
    loops = _loops(solid, axes, level - reach.min())
    tolerance = _tolerance(prism, loops)
    carving = Carving(Solid(local(solid.vertices, axes), solid.faces), loops, tolerance)
    start, end = carving.ends
    if not carving.is_prismatic or end <= start:
        return None
    member = replace(prism, points=prism.at(np.array([start, end])))
    cutouts = between(carving.cutouts, start, end)
    try:
        stretches_of(member.section, cutouts)
        model = carving.model
    except InputError:  # together they leave nothing, so the comparison must show them
        cutouts, model = (), swept(loops, start, end)
    lumps = tuple(lump._replace(station=lump.station - start) for lump in carving.lumps)
    return Fitted(member, Mismatch(model.placed(axes), solid, tolerance), cutouts, lumps)


def _is_uneven(solid: Solid, member: Member) -> bool:
    """Whether its volume is not that of the member, which must weigh all of it."""
    return abs(member.section.area * member.length / solid.volume - 1) > 0.02


def _followed(solid: Solid, member: Member) -> Fitted:
    """The section is swept along the chords, which may miss a curved bar by their sag."""
    section, tangents = member.section, unit(np.diff(member.points, axis=0))
    turns = np.linalg.norm(np.diff(tangents, axis=0), axis=1)
    chords = np.diff(member.stations)
    sag = np.minimum(turns * np.maximum(chords[1:], chords[:-1]) / 8, 0.1 * member.depth)
    (a, c), (b, d) = member.box
    loops, angle = [np.array([(a, c), (b, c), (b, d), (a, d)])], 0.0
    if section.outline is not None:
        holes = (hole if area_of(hole) < 0 else hole[::-1] for hole in section.holes)
        loops, angle = [section.outline, *holes], section.principal_angle
    # Each piece stops short of the mitre that joins it to the next, and of a bevelled end.
    short = np.r_[_bevel(solid, member, 0), turns * member.depth / 2, _bevel(solid, member, -1)]
    pieces = []
    for k, chord in enumerate(chords):
        axes = _placement(member.points[k], tangents[k], member.up[k], angle)
        pieces.append(
            swept(loops, short[k], max(chord - short[k + 1], short[k] + 1e-3)).placed(axes)
        )
    tolerance = _DRIFT * member.depth + 2.5 * sag.max(initial=0.0)
    return Fitted(member, Mismatch(Solid.joined(pieces), solid, float(tolerance)))


def _bevel(solid: Solid, member: Member, end: int) -> float:
    """How far the faces at its very start (0) or end (-1) lean back into it."""
    outward = unit(member.points[end] - member.points[1 if end == 0 else -2])
    offsets = solid.triangles - member.points[end]
    near = np.linalg.norm(offsets, axis=2).max(axis=1) < 2 * member.depth
    heights = offsets[near & (unit(solid.areas) @ outward > 0.25)] @ outward
    return float(-heights[heights.max(axis=1) > -1e-4].min(initial=0.0))
