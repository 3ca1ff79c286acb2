"""A beam or column as a line with a section, and its recovery from a bare mesh.

A straight member runs in the direction that most of its surface is parallel to. A curved one is
followed from the middle to each end by cuts square to the faces that they meet. The axis is the
line of the cuts' centroids, never the file's 'Axis' curve, which is often an edge of the section.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.core.errors import InputError
from statique.core.geometry import area_and_moment, lengths, running_sum
from statique.core.loops import area_of
from statique.core.sections import Section
from statique.core.solids import UP, Solid, square_to, unit

_STATIONS = 7
_MOST_STEPS = 400
_STEP_ANGLE = np.radians(6)


@dataclass(frozen=True, eq=False)
class Member:
    """The centroid line `points` (n, 3), and the section's drawn z on each piece, `up` (n - 1, 3).

    `box` (2, 2) is the least and greatest (y, z) of the section about its centroid.
    `missing` says what the line and section fail to represent. `breaks` are the stations where one
    solid ends and the next begins.
    """

    points: Floats
    up: Floats
    section: Section
    box: Floats
    missing: tuple[str, ...] = ()
    breaks: tuple[float, ...] = ()

    @cached_property
    def stations(self) -> Floats:
        return running_sum(np.linalg.norm(np.diff(self.points, axis=0), axis=1))

    @cached_property
    def length(self) -> float:
        return float(self.stations[-1])

    @cached_property
    def depth(self) -> float:
        """The larger size of the section."""
        return float((self.box[1] - self.box[0]).max())

    @cached_property
    def direction(self) -> Floats:
        return unit(self.points[-1] - self.points[0])

    @property
    def upright(self) -> bool:
        return bool(abs(self.direction[2]) > 0.9)

    def piece_at(self, stations: Floats) -> Ints:
        return np.searchsorted(self.stations[1:-1], stations, side="right")

    def at(self, stations: Floats) -> Floats:
        """Points at distances along the axis, which runs on straight beyond each end."""
        piece = self.piece_at(stations)
        tangent = unit(self.points[piece + 1] - self.points[piece])
        return self.points[piece] + tangent * (stations - self.stations[piece])[..., None]


def box_of(outline: Floats) -> Floats:
    return np.array([outline.min(axis=0), outline.max(axis=0)])


@dataclass(frozen=True, eq=False)
class _Cut:
    """A section through a solid: its `loops` lie about the `centre`, in axes (up × along, up)."""

    centre: Floats
    along: Floats
    up: Floats
    loops: list[Floats]
    area: float

    @cached_property
    def size(self) -> Floats:
        return np.ptp(np.vstack(self.loops), axis=0)


def member_from_solid(solid: Solid, along: Floats | None = None) -> Member:
    """The axis and section of a mesh. `along` is the direction, where the caller knows it."""
    direction = prism_directions(solid)[0] if along is None else along
    cuts = _straight_cuts(solid, direction, hasty=along is None)
    if along is not None or _in_line(solid, cuts):
        if not cuts:
            raise InputError("no closed section can be cut from its shape")
        typical = _typical(cuts)
        points = np.array([_end(solid, typical, sense, np.inf) for sense in (-1, 1)])
        return _member(points, typical.up[None], typical, cuts)
    square, cuts = cuts, _followed(solid)
    reach = 3 * cuts[0].size.max() + np.linalg.norm(cuts[1].centre - cuts[0].centre)
    first, last = _end(solid, cuts[0], -1, reach), _end(solid, cuts[-1], 1, reach)
    points = np.array([first, *(cut.centre for cut in cuts[1:-1]), last])
    kept = _bends(points, 0.004 * _typical(cuts).size.max())
    points, ups = points[kept], running_sum(np.array([cut.up for cut in cuts]))
    tangents, ups = unit(np.diff(points, axis=0)), ups[kept[1:] + 1] - ups[kept[:-1]]
    ups = unit(ups - tangents * np.sum(ups * tangents, axis=1, keepdims=True))
    # A notch deep enough to pass for a bend can lie between the steps that follow the bar.
    is_straight = len(points) == 2 and abs(tangents[0] @ direction) > 0.9999
    member = _member(
        points, ups, _truest(solid, cuts, first), cuts + (square if is_straight else [])
    )
    if not 0.75 < member.length * member.section.area / solid.volume < 1.33:
        raise InputError("its shape is not that of one straight or curved bar")
    return member


def _truest(solid: Solid, cuts: list[_Cut], end: Floats) -> _Cut:
    """Between its rings a curved mesh is warped by its facets, so an end face is the best cut."""
    typical, normals = _typical(cuts), -unit(solid.areas)
    reach = float(typical.size.max())
    near = np.linalg.norm(solid.triangles - end, axis=2).max(axis=1) < reach
    facing = np.where(near, normals @ cuts[0].along, 0.0)
    if facing.max() < 0.9:
        return typical
    face = int(np.argmax(np.where(facing > 0.9, np.linalg.norm(solid.areas, axis=1), 0.0)))
    along = normals[face]
    at = end + along * ((solid.triangles[face, 0] - end) @ along + 1e-4)
    cut = _cut(solid, at, along, cuts[0].up, reach)
    if (
        cut is None
        or np.abs(np.r_[cut.area / typical.area, cut.size / typical.size] - 1).max() > 0.02
    ):
        return typical
    return cut


def _bends(points: Floats, tolerance: float) -> Ints:
    """The indices of the ends of a polyline, and of the points where it turns."""
    kept = [0]
    for index in range(1, len(points) - 1):
        chord = unit(points[index + 1] - points[kept[-1]])
        aside = np.cross(points[kept[-1] : index + 1] - points[kept[-1]], chord)
        if np.linalg.norm(aside, axis=1).max() > tolerance:
            kept.append(index)
    return np.array([*kept, len(points) - 1])


def prism_directions(solid: Solid) -> Floats:
    """Directions in which a solid might be extruded, by the area of the faces parallel to them."""
    areas = np.linalg.norm(solid.areas, axis=1)
    normals = unit(solid.areas)
    chosen: list[Floats] = []
    left = areas.copy()
    while len(chosen) < 6 and left.max() > 1e-9 * areas.max():
        chosen.append(normals[np.argmax(left)])
        left[np.abs(normals @ chosen[-1]) > 0.97] = 0
    one, other = np.triu_indices(len(chosen), 1)
    if not len(one):
        raise InputError("its shape is flat")
    found = unit(np.cross(np.array(chosen)[one], np.array(chosen)[other]))
    parallel = np.abs(found @ normals.T) < 0.02
    extent = np.ptp(found @ solid.vertices.T, axis=1)
    return found[np.argsort(-(parallel @ areas) * (1 + 0.05 * extent / extent.max()))]


def level_up(along: Floats) -> Floats:
    guide = UP if abs(along[2]) < 0.99 else np.array([1.0, 0.0, 0.0])
    return unit(guide - along * (guide @ along))


def _cut(solid: Solid, at: Floats, along: Floats, up: Floats, reach: float = np.inf) -> _Cut | None:
    """The section square to `along`, of the material within `reach` of the point."""
    up = unit(up - along * (up @ along))
    side = square_to(up, along)
    loops = [loop for loop in solid.cut(at, side, up) if lengths(loop).min() < reach]
    if not loops:
        return None
    areas, moments = zip(*map(area_and_moment, loops), strict=True)
    area, moment = sum(areas), np.add.reduce(moments)
    if area < 1e-9:
        return None
    y, z = moment / area
    return _Cut(at + y * side + z * up, along, up, [loop - (y, z) for loop in loops], float(area))


def _squared(solid: Solid, cut: _Cut, reach: float = np.inf) -> _Cut:
    """The cut again, turned about the axis to lie square with its own sides."""
    steps = np.vstack([np.roll(loop, -1, axis=0) - loop for loop in cut.loops])
    lean = np.sum(lengths(steps) ** 2 * np.exp(4j * np.arctan2(steps[:, 1], steps[:, 0])))
    angle = np.angle(lean) / 4 if abs(lean) > 0.1 * np.sum(steps**2) else 0.0
    if abs(angle) < 1e-7:
        return cut
    up = np.cos(angle) * cut.up - np.sin(angle) * np.cross(cut.up, cut.along)
    return _cut(solid, cut.centre, cut.along, up, reach) or cut


def _straight_cuts(solid: Solid, along: Floats, hasty: bool) -> list[_Cut]:
    """Cuts at even steps, and between the inner vertices, where notches and holes are.

    If `hasty`, they stop at the first that shows the bar to be bent.
    """
    middle = solid.bounds.mean(axis=0)
    heights = (solid.vertices - middle) @ along
    low, high = heights.min(), heights.max()
    tries = (low + share * (high - low) for share in (0.5, 0.37, 0.71))
    found = (_cut(solid, middle + along * height, along, level_up(along)) for height in tries)
    if (first := next(filter(None, found), None)) is None:
        return []
    first = _squared(solid, first)
    margin = min(1.2 * first.size.max(), 0.3 * (high - low))
    levels = np.unique(np.round(heights, 3))
    between = (levels[1:] + levels[:-1]) / 2
    between = between[(between > low + margin) & (between < high - margin)]
    if len(levels) > 2 and len(between) > 1:
        even = np.linspace(low + margin, high - margin, _STATIONS)
        between = np.r_[even, between[:: len(between) // 40 + 1]]
    elif len(levels) == 2 or len(between) == 1:
        between = np.r_[low + margin, high - margin, between]
    cuts = [first]
    for cut in (_cut(solid, middle + along * height, along, first.up) for height in between):
        cuts += [cut] if cut else []
        if cut and hasty and _drift(cut, first) > 1:
            break
    return cuts


def _drift(cut: _Cut, other: _Cut) -> float:
    """How far one cut lies off the axis through another, in depths of that one."""
    return float(
        np.linalg.norm(square_to(cut.centre - other.centre, other.along)) / other.size.max()
    )


def _in_line(solid: Solid, cuts: list[_Cut]) -> bool:
    """Whether the cuts are those of a straight bar, and not of a curved one seen from the side."""
    if not cuts:
        return False
    typical = _typical(cuts)
    length = np.ptp(solid.vertices @ typical.along)
    whole = np.array([abs(cut.area / typical.area - 1) < 0.03 for cut in cuts])
    drift = np.array([_drift(cut, typical) for cut in cuts])
    compact = len(typical.loops[0]) <= 6 or length > typical.size.max()
    return bool(compact and drift[whole].max() < 0.02 and drift.max() < 0.4)


def _typical(cuts: list[_Cut]) -> _Cut:
    return sorted(cuts, key=lambda cut: round(cut.area, 9))[len(cuts) // 2]


def _end(solid: Solid, cut: _Cut, sense: int, reach: float) -> Floats:
    """Where the axis through a cut leaves the solid: the mean level of the end's faces."""
    along = sense * cut.along
    offsets = solid.triangles - cut.centre
    heights = offsets @ along
    near = np.linalg.norm(offsets, axis=2).max(axis=1) < reach
    if not near.any():
        return cut.centre
    tip = heights[near].max()
    cap = near & (heights.min(axis=1) > tip - min(2 * cut.size.max(), 0.45 * np.ptp(heights)))
    cap &= np.abs(unit(solid.areas) @ along) > 0.25
    facing = solid.areas[cap] @ along
    if abs(facing.sum() / cut.area - 1) < 0.05:
        tip = facing @ heights[cap].mean(axis=1) / facing.sum()
    return cut.centre + tip * along


def _tangent(solid: Solid, at: Floats, guess: Floats, reach: float) -> Floats:
    """The direction square to the normals of the faces that a cut meets."""
    faces, segments, _ = solid.crossed(at, guess)
    near = np.linalg.norm(segments - at, axis=2).min(axis=1) < reach
    if near.sum() < 3:
        return guess
    weights = np.linalg.norm(segments[near, 1] - segments[near, 0], axis=1)
    normals = unit(solid.areas[faces[near]])
    found = np.linalg.eigh((normals.T * weights) @ normals)[1][:, 0]
    return found * np.sign(found @ guess) if abs(found @ guess) > 0.5 else guess


def _followed(solid: Solid) -> list[_Cut]:
    """Cuts along a curved bar, in order."""
    spread = solid.vertices - solid.vertices.mean(axis=0)
    chord = np.linalg.eigh(spread.T @ spread)[1][:, -1]
    heights = solid.vertices @ chord
    middle = solid.vertices[0] + chord * ((heights.min() + heights.max()) / 2 - heights[0])
    rough = _cut(solid, middle, chord, level_up(chord))
    if rough is not None:
        reach = float(rough.size.max())
        along = _tangent(solid, rough.centre, chord, reach)
        rough = _cut(solid, rough.centre, along, level_up(along), reach)
    if rough is None:
        raise InputError("no closed section can be cut from its shape")
    start = _squared(solid, rough, reach)
    step = float(np.ptp(heights)) / 12
    cuts = [*_march(solid, start, -step)[::-1], start, *_march(solid, start, step)]
    if len(cuts) < 3:
        raise InputError("its shape is not that of one straight or curved bar")
    return cuts


def _march(solid: Solid, start: _Cut, step: float) -> list[_Cut]:
    """Cuts from one towards an end, the step shortened where the bar turns sharply."""
    cuts, reach, share = [start], float(start.size.max()), 1.0
    for _ in range(_MOST_STEPS):
        last = cuts[-1]
        at = last.centre + share * step * last.along
        along = _tangent(solid, at, last.along, reach)
        cut = _cut(solid, at, along, last.up, reach)
        whole = cut is not None and 0.8 < cut.area / last.area < 1.25
        if share > 0.13 and (not whole or along @ last.along < np.cos(_STEP_ANGLE)):
            share /= 2
        elif cut is None or not whole:
            return cuts[1:]
        else:
            cuts.append(cut)
            share = min(1.0, 2 * share)
    raise InputError("its axis could not be followed to an end")


def _canonical(loop: Floats) -> Floats:
    """The same numbers for the same section, wherever it was cut, so that it is worked out once."""
    loop = np.round(loop, 6) + 0.0
    return np.roll(loop, -np.lexsort(loop.T)[0], axis=0)


def _section(cut: _Cut) -> tuple[Section, tuple[str, ...]]:
    outlines = [loop for loop in cut.loops if area_of(loop) > 0]
    if len(outlines) == 1:
        holes = [_canonical(loop) for loop in cut.loops if area_of(loop) < 0]
        return Section.from_outline(_canonical(outlines[0]), holes), ()
    y, z = (np.concatenate([loop[:, axis] for loop in cut.loops]) for axis in (0, 1))
    y1, z1 = (np.concatenate([np.roll(lp[:, axis], -1) for lp in cut.loops]) for axis in (0, 1))
    doubled = y * z1 - y1 * z
    thin = sum(
        area_of(lp) ** 3 / lengths(lp - np.roll(lp, 1, axis=0)).sum() ** 2 for lp in outlines
    )
    section = Section(
        area=cut.area,
        inertia_y=float(doubled @ (z * z + z * z1 + z1 * z1) / 12),
        inertia_z=float(doubled @ (y * y + y * y1 + y1 * y1) / 12),
        torsion_constant=4 * float(thin) / 3,
        name=f"{len(outlines)} parts",
    )
    return section, ("its section is made of separate parts, and nothing shows how they act",)


def _member(points: Floats, up: Floats, typical: _Cut, cuts: list[_Cut]) -> Member:
    section, missing = _section(typical)
    areas = np.array([cut.area for cut in cuts]) / typical.area
    sizes = np.array([cut.size for cut in cuts]) / typical.size
    if areas.min() < 0.97 or sizes.min() < 0.95 or areas.max() > 1.25:
        missing += (
            f"its section varies, from {areas.min():.0%} to {areas.max():.0%} of the area used",
        )
    return Member(points, up, section, box_of(np.vstack(typical.loops)), missing)
