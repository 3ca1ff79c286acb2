"""What a solid means as a wall: each leg's openings, and the sections that must be checked."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.graphs import components
from statique.core.notes import Note
from statique.core.solids import Carved, Solid
from statique.masonry.wall.group import Section
from statique.masonry.wall.legs import NEAR, Leg, distinct, find_legs, lying
from statique.masonry.wall.openings import Opening
from statique.masonry.wall.slices import Slice, slices

MOST_SECTIONS = 100

_INSET = 5e-4  # m, from each end of a strip to the slice that stands for that end
_WEIGHTS = (1 / 6, 4 / 6, 1 / 6)
_LONGEST_MITRE = 0.6  # m
_STEP = 0.3  # m; a leg that starts further above the lowest one may be hanging from it
_HELP = 3.0  # heights, over which a return or a buttress may hold a wall against side loads


@dataclass(frozen=True, eq=False)
class WallSolid:
    """`model` is the body that the sections stand for. It leaves out what is in `excused`."""

    sections: tuple[Section, ...]
    model: Solid
    excused: Solid | None
    notes: tuple[str, ...]
    missing: tuple[Note, ...]
    closes_a_room: bool


def read_solid(solid: Solid) -> WallSolid:
    """The first leg must run along y."""
    legs = [_Leg(leg, lying(solid, leg.placement)) for leg in find_legs(solid)]
    sections: list[Section] = []
    for number, leg in enumerate(legs, 1):
        # Lines of ground and water are drawn behind the first leg, and serve behind each.
        shift = legs[0].main.outline[:, 0].max() - leg.main.outline[:, 0].max()
        own = [each.shifted(shift) for each in leg.sections(number, len(legs))]
        sections += own
        if not leg.leg.sided:
            sections += [each.reversed(own[0]) for each in own]
    if len(sections) > MOST_SECTIONS:
        raise InputError(
            f"it has more than {MOST_SECTIONS} different sections. Sketch the ones that matter."
        )
    model = Solid.joined([part for leg in legs for part in leg.solids()])
    voids = [void for leg in legs for void in leg.voids()]
    if voids:
        model = Carved(model.vertices, model.faces, Solid.joined(voids))
    excused = [*voids, *(box for leg in legs for box in leg.corner_boxes())]
    notes = {
        f"The solid, {legs[0].leg.length:.3g} m long, is cut across.": len(legs) == 1,
        f"The solid is read as {len(legs)} straight legs, each with the same loads.": len(legs) > 1,
        "Each opening is the rectangle round it.": bool(voids),
        "A top load and a prop act on each section's own top.": len(sections) > len(legs),
        "Buttresses carry themselves, and give no help.": any(leg.buttresses for leg in legs),
    }
    told = tuple(note for note, applies in notes.items() if applies)
    ground = min(leg.foot for leg in legs)
    aloft = tuple(
        Note("support", "it rests on nothing that is drawn", f"leg {number}", "check it alone")
        for number, leg in enumerate(legs, 1)
        if leg.foot > ground + _STEP
    )
    is_room = sum(len(leg.leg.corners) > 1 for leg in legs) > 2
    spared = Solid.joined(excused) if excused else None
    return WallSolid(tuple(sections), model, spared, told, aloft, is_room)


@dataclass(eq=False)
class _Strip:
    """A stretch within which no face has a corner, and its slices at both ends and the middle."""

    start: float
    end: float
    cuts: list[Slice]
    ceiling: float = 0.0  # up to which the space over it is an opening
    filled: list[Slice] = field(default_factory=list)

    @property
    def stations(self) -> Floats:
        return np.linspace(self.start, self.end, 3)

    @property
    def top(self) -> float:
        return max(cut.top for cut in self.cuts)

    @property
    def slope(self) -> float:
        rise = abs(self.cuts[0].top - self.cuts[-1].top)
        return rise / (self.end - self.start) if rise > NEAR else 0.0


@dataclass(eq=False)
class _Family:
    """Sections that differ in height alone, as those of a gable do.

    Each of the `places` is a top, a station, a share of the length, and the ends of the strip.
    """

    tallest: Slice
    places: list[tuple[float, float, float, float, float]] = field(default_factory=list)

    @property
    def length(self) -> float:
        return sum(place[2] for place in self.places)

    def examples(self, least: float) -> list[tuple[Slice, float]]:
        """The middling height, then the greatest and the `least` or more, each with its station."""
        foot = self.tallest.foot
        rows = np.array(sorted(self.places, key=lambda place: (round(place[0], 3), place[2])))
        middling = rows[np.searchsorted(np.cumsum(rows[:, 2]), self.length / 2)]
        found: list[tuple[Slice, float]] = []
        for top, y, *_ in (middling, rows[-1], *rows[rows[:, 0] > foot + least][:1]):
            if all(abs(top - other.top) > NEAR for other, _ in found):
                level = rows[np.abs(rows[:, 0] - top) <= NEAR]
                y = level[level[:, 2].argmax(), 1]
                found.append((self.tallest.between(foot, top), float(y)))
        return found


class _Leg:
    def __init__(self, leg: Leg, turned: Solid) -> None:
        self.leg, self.strips = leg, list(_strips(leg, turned))
        if not self.strips:
            raise InputError("no section can be cut from it. Sketch its cross-section.")
        self.foot = min(cut.foot for strip in self.strips for cut in strip.cuts)
        tops = np.array([strip.top for strip in self.strips])
        self.top = float(tops.max())
        # A lower stretch puts its share of the load on the rest, unless the whole top rakes.
        hemmed = np.minimum(np.maximum.accumulate(tops), np.maximum.accumulate(tops[::-1])[::-1])
        rakes = sum(s.end - s.start for s in self.strips if s.slope) > 0.25 * leg.length
        for strip, level in zip(self.strips, hemmed, strict=True):
            if not rakes:
                strip.ceiling = self.top
            elif not strip.slope:
                strip.ceiling = float(level)
        self.families = self._sorted_into_families()
        self.main = self.families[0].examples(leg.width)[0][0]

    def _sorted_into_families(self) -> list[_Family]:
        """The longest first. A slice through an opening joins one that it is like elsewhere."""

        def whole_first(each: tuple[_Strip, int]) -> tuple[bool, float, float]:
            strip, cut = each[0], each[0].cuts[each[1]]
            return (
                len(cut.gaps(self.foot, strip.ceiling)) > 0,
                -round(cut.top, 3),
                strip.start - strip.end,
            )

        families: list[_Family] = []
        for strip, index in sorted(
            ((s, i) for s in self.strips for i in range(3)), key=whole_first
        ):
            cut = strip.cuts[index]
            top = max(cut.top, strip.ceiling)
            known = sorted(families, key=lambda each: -each.length)
            if (family := next((f for f in known if cut.is_like(f.tallest)), None)) is None:
                families.append(family := _Family(cut.between(self.foot, top)))
            elif top > family.tallest.top:
                family.tallest = family.tallest.between(self.foot, top)
                if not cut.is_like(family.tallest):
                    families.append(family := _Family(cut.between(self.foot, top)))
            share = _WEIGHTS[index] * (strip.end - strip.start)
            family.places.append((top, strip.stations[index], share, strip.start, strip.end))
            strip.filled = strip.filled or list(strip.cuts)
            strip.filled[index] = family.tallest.between(self.foot, top)
        return sorted(families, key=lambda each: -each.length)

    @cached_property
    def _reaches(self) -> Floats:
        """Of each strip, with any sliver beside it, as at the side of a round window."""
        ends = np.array([(strip.start, strip.end) for strip in self.strips])
        beside = np.r_[self.leg.reach[0], ends[:-1, 1]], np.r_[ends[1:, 0], self.leg.reach[1]]
        return np.where(np.abs(ends.T - beside) < 5 * NEAR, beside, ends.T).T

    @cached_property
    def gaps(self) -> Floats:
        """The rectangle (y, y, z, z) round each opening."""
        rows = [
            (*reach, *gap)
            for strip, reach in zip(self.strips, self._reaches, strict=True)
            for cut in strip.cuts
            for gap in cut.gaps(self.foot, strip.ceiling)
        ]
        boxes = np.unique(np.reshape(rows, (-1, 4)).round(6), axis=0)
        low, high = boxes[:, ::2], boxes[:, 1::2]
        touching = np.argwhere(
            (low[:, None] <= high[None] + NEAR).all(axis=2)
            & (high[:, None] >= low[None] - NEAR).all(axis=2)
        )
        label = components(len(boxes), touching)
        merged = [
            np.c_[low[label == each].min(axis=0), high[label == each].max(axis=0)].ravel()
            for each in np.unique(label)
        ]
        return np.reshape(merged, (-1, 4))

    def _opening(self, start: float, end: float, sill: float, head: float) -> Opening:
        start, sill = max(start, self.leg.reach[0]), max(sill, self.foot)
        return Opening(start - self.leg.reach[0], end - start, sill - self.foot, head - sill)

    @cached_property
    def buttresses(self) -> list[_Family]:
        """Those that hold the main section, and whose remainder stands on its own base."""
        found, main = [], self.families[0].tallest
        for family in self.families[1:]:
            extra = family.tallest.beyond(main)[:, 1:]
            faces = family.tallest.bands[..., 1:].reshape(-1, 2) * (-1, 1)
            stands = (np.diff(faces, axis=0) < NEAR)[:, (extra > NEAR).any(axis=0)].all()
            is_low = max(place[0] for place in family.places) < main.top + NEAR
            if (extra > -NEAR).all() and stands and is_low:
                found.append(family)
        return found

    def _recesses(self, family: _Family) -> tuple[Opening, ...]:
        """Where it is the main section less something: the rectangles in which it is thinner."""
        rows = family.tallest.beyond(self.families[0].tallest)
        thinner = np.flatnonzero((rows[:, 1:] < -NEAR).any(axis=1))
        if (
            (rows[:, 1:] > NEAR).any()
            or not len(thinner)
            or family.tallest.top > self.families[0].tallest.top + NEAR
        ):
            return ()
        sill, head = rows[[thinner[0] & ~1, thinner[-1] | 1], 0] + (-5e-5, 5e-5)
        return tuple(self._opening(*ends, sill, head) for ends in {p[3:] for p in family.places})

    def _is_mitre(self, family: _Family) -> bool:
        """Whether it is only the splayed or rebated end of the wall."""
        (first, last), most = (
            self.leg.reach,
            min(1.5 * self.leg.width, _LONGEST_MITRE, self.leg.length / 8),
        )
        at_end = all(
            min(end - first, last - start) < most + NEAR for *_, start, end in family.places
        )
        recesses = self._recesses(family)
        height = family.tallest.top - self.foot
        return at_end and bool(recesses) and recesses[0].height > height - NEAR

    def sections(self, number: int, count: int) -> Iterator[Section]:
        """The main one first."""
        leg, name = self.leg, f"leg {number}" * (count > 1)
        mitres = [family for family in self.families[1:] if self._is_mitre(family)]
        openings = [self._opening(*gap) for gap in self.gaps.tolist()]
        if openings:  # a pier cannot count on a splayed end
            openings += [each for family in mitres for each in self._recesses(family)]
        for family in self.families:
            if family in self.buttresses or family in mitres:
                continue
            for rank, (cut, y) in enumerate(family.examples(leg.width)):
                is_main = not rank and family is self.families[0]
                where = "" if is_main else f"{y - leg.reach[0]:.3g} m along"
                placement = leg.placement.copy()
                placement[:3, 3] += y * placement[:3, 1]
                yield Section(
                    ", ".join(filter(None, (name, where))),
                    cut.outline,
                    leg.length,
                    tuple(openings),
                    placement,
                    number,
                    is_main and self._is_square(),
                    self._is_helped(),
                    self._recesses(family) if family is not self.families[0] else (),
                )

    def _is_square(self) -> bool:
        """Whether the rectangles do the leg justice, as those round a sloping base do not."""
        gaps = sum(
            weight * (strip.end - strip.start) * np.diff(cut.gaps(self.foot, strip.ceiling)).sum()
            for strip in self.strips
            for weight, cut in zip(_WEIGHTS, strip.cuts, strict=True)
        )
        return bool(gaps >= 0.7 * np.prod(self.gaps[:, 1::2] - self.gaps[:, ::2], axis=1).sum())

    def _is_helped(self) -> bool:
        """Whether returns, buttresses or the low wall between tall piers may take side loads."""
        low = sum(s.end - s.start for s in self.strips if s.top < s.ceiling - NEAR)
        held = [y for y, _ in self.leg.corners] + [p[1] for f in self.buttresses for p in f.places]
        longest = np.diff(np.sort([*self.leg.reach, *held])).max()
        return low > self.leg.length / 2 or bool(held and longest < _HELP * (self.top - self.foot))

    def _beside_corners(self) -> Iterator[tuple[float, float, Slice, float]]:
        """The half of each corner on either side, the section that runs into it, and its rake."""
        for y, half in self.leg.corners:
            for edge, end in ((y - half, -1), (y + half, 0)):
                for strip in self.strips:
                    if abs(strip.stations[end] - edge) < NEAR and half > _INSET:
                        yield edge, y, strip.filled[end], strip.slope * half

    def solids(self) -> Iterator[Solid]:
        runs: list[tuple[float, float, Floats, Floats]] = []
        for strip, (start, end) in zip(self.strips, self._reaches.tolist(), strict=True):
            first, middle, last = (cut.outline for cut in strip.filled)
            first, last = (first, last) if first.shape == last.shape else (middle, middle)
            goes_on = bool(runs) and runs[-1][1] >= start
            if goes_on and all(np.array_equal(first, each) for each in (last, *runs[-1][2:])):
                start = runs.pop()[0]
            runs.append((start, end, first, last))
        for edge, y, cut, rake in self._beside_corners():
            outline = cut.between(self.foot, max(cut.top - rake, self.foot + NEAR)).outline
            runs.append((edge, y, outline, outline))
        return (self._lofted(*run) for run in runs if len(run[2]) > 2)

    def voids(self) -> Iterator[Solid]:
        x = np.concatenate([family.tallest.outline[:, 0] for family in self.families])
        left, right = np.clip(
            [x.min(), x.max()], *np.add(self.leg.band, (-self.leg.width, self.leg.width))
        )
        return (self._box(left - NEAR, right + NEAR, *gap) for gap in self.gaps.tolist())

    def corner_boxes(self) -> Iterator[Solid]:
        """The quoins, which stand on their own base."""
        for edge, y, cut, rake in self._beside_corners():
            half = max(abs(y - edge), self.leg.width / 2)
            yield self._box(*self.leg.band, y - half, y + half, self.foot, cut.top + 2 * rake)

    def _box(
        self, left: float, right: float, start: float, end: float, low: float, high: float
    ) -> Solid:
        outline = np.array([(left, low), (right, low), (right, high), (left, high)])
        return self._lofted(start, end, outline, outline)

    def _lofted(self, start: float, end: float, first: Floats, last: Floats) -> Solid:
        rings = [np.insert(first, 1, start, axis=1), np.insert(last, 1, end, axis=1)]
        return Solid.lofted(np.array(rings)).placed(self.leg.placement)


def _strips(leg: Leg, turned: Solid) -> Iterator[_Strip]:
    y, _, x = turned.vertices.T
    own = y[(x > leg.band[0] - leg.width) & (x < leg.band[1] + leg.width)]
    edges = [middle + side * half for middle, half in leg.corners for side in (-1, 1)]
    stops = distinct(np.r_[own, edges, leg.reach].clip(*leg.reach).round(6))
    kept = stops[:1].tolist()
    for stop, following in pairwise([*stops[1:].tolist(), np.inf]):
        if max(stop - kept[-1], following - stop) > 3 * _INSET:  # fine facets go several to a strip
            kept.append(stop)
    ends = [
        (start, end)
        for start, end in pairwise(kept)
        if end - start > 3 * _INSET
        and all(abs((start + end) / 2 - middle) > half for middle, half in leg.corners)
    ]
    if not ends:
        return
    stations = np.array([(a + _INSET, (a + b) / 2, b - _INSET) for a, b in ends])
    cuts = slices(turned, stations.ravel(), leg.band)
    for index, (start, end) in enumerate(ends):
        if found := [cut for cut in cuts[3 * index : 3 * index + 3] if cut]:
            yield _Strip(start, end, found if len(found) == 3 else found[:1] * 3)
