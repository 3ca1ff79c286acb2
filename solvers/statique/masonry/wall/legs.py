"""The straight legs of a wall in plan, and where they meet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, groupby

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import cross
from statique.core.solids import Solid, local, upright_plane

NEAR = 2e-3
"""In metres: faces that are closer than this are one face."""

_MOST_BEARINGS, _MOST_LEVELS, _MOST_STOPS = 12, 40, 3000
_SLIM = 3.0  # length over thickness, below which a projection is a buttress and no leg
_CAVITY = 0.3  # m


@dataclass(frozen=True, eq=False)
class Leg:
    """In the axes of `placement`, it lies between the two x of `band` and the two y of `reach`.

    corners   for each leg that meets it: the y of its centre line, and half the y that they share
    sided     whether its +x is known to be the same side of the wall as that of the first leg
    """

    placement: Floats
    band: tuple[float, float]
    reach: tuple[float, float]
    corners: tuple[tuple[float, float], ...] = ()
    sided: bool = True

    @property
    def width(self) -> float:
        return self.band[1] - self.band[0]

    @property
    def length(self) -> float:
        return self.reach[1] - self.reach[0]

    @property
    def along(self) -> Floats:
        return self.placement[:2, 1]

    def point(self, y: float) -> Floats:
        """On its centre line."""
        return self.placement[:3] @ (sum(self.band) / 2, y, 0.0, 1.0)

    def covers(self, point: Floats, margin: float = 0.0) -> bool:
        x, y, _ = local(point, self.placement)
        beside = self.band[0] - margin <= x <= self.band[1] + margin
        return bool(beside and self.reach[0] <= y <= self.reach[1])

    def turned(self) -> "Leg":
        """The same leg, seen from its other end."""
        band, reach = ((-high, -low) for low, high in (self.band, self.reach))
        corners = tuple((-y, half) for y, half in self.corners)
        return Leg(self.placement * (-1, -1, 1, 1), band, reach, corners)


def lying(solid: Solid, placement: Floats) -> Solid:
    """In a leg's axes (y, z, x), so that `pierce` goes through its thickness."""
    return solid.placed(np.linalg.inv(placement)[[1, 2, 0, 3]])


def distinct(values: Floats, gap: float = 2e-4) -> Floats:
    rising = np.sort(values)
    return np.asarray(rising[np.diff(rising, prepend=-np.inf) > gap])


def find_legs(solid: Solid) -> list[Leg]:
    """The first runs along y, and keeps the axes of the solid."""
    along_y = list(_candidates(solid, np.eye(4)))
    if not along_y:
        raise InputError("no section can be cut from it. Sketch its cross-section.")
    legs = [max(along_y, key=lambda each: (each[0] > 0, each[0], each[2].length))[2]]
    for across in solid.bearings(0.7)[:_MOST_BEARINGS]:
        if abs(across[1]) > 2e-3:
            along_y += _candidates(solid, upright_plane(np.zeros(3), across))
    for run, middle, leg in sorted(along_y, key=lambda each: -each[0]):
        if run >= _SLIM * leg.width and not any(other.covers(middle) for other in legs):
            if any(_are_leaves(other, leg, middle) for other in legs):
                raise InputError(
                    "its section is hollow, or in several leaves. Select one leaf, or sketch it."
                )
            legs.append(leg)
    return _joined(legs)


def _are_leaves(one: Leg, other: Leg, middle: Floats) -> bool:
    is_parallel = abs(cross(one.along, other.along)) < 0.05
    return bool(is_parallel and one.covers(middle, _CAVITY + other.width / 2))


def _candidates(solid: Solid, placement: Floats) -> Iterator[tuple[float, Floats, Leg]]:
    """Each stretch of even thickness: its length and middle, and the leg that it is part of."""
    stops, shadows = _shadows(lying(solid, placement))
    near, far = shadows[::2], shadows[1::2]

    def goes_on(index: int, low: float, high: float) -> bool:
        def overlaps(row: list[tuple[float, float]]) -> bool:
            return any(min(b, high) - max(a, low) > 0.2 * (high - low) for a, b in row)

        return 0 <= index < len(near) and overlaps(near[index]) and overlaps(far[index])

    places: dict[tuple[int, int], list[tuple[int, float, float, bool]]] = {}
    for index, (one, other) in enumerate(zip(near, far, strict=True)):
        for a, b in one:
            c, d = min(other, key=lambda each: abs(sum(each) - a - b), default=(a, b))
            is_straight = abs(a + b - c - d) < 0.2 * (b - a)
            key = round((a + c) / 2 / NEAR), round((b + d) / 2 / NEAR)
            places.setdefault(key, []).append((index, (a + c) / 2, (b + d) / 2, is_straight))
    for found in places.values():
        for _, group in groupby(enumerate(found), key=lambda each: each[1][0] - each[0]):
            run = [each for _, each in group]
            (first, low, high, _), last = run[0], run[-1][0]
            start, end = stops[first], stops[last + 1]
            while goes_on(first - 1, low, high):
                first -= 1
            while goes_on(last + 1, low, high):
                last += 1
            leg = Leg(placement, (low, high), (float(stops[first]), float(stops[last + 1])))
            length = float(end - start) * all(each[3] for each in run)
            yield length, leg.point((start + end) / 2), leg


def _shadows(turned: Solid) -> tuple[Floats, list[list[tuple[float, float]]]]:
    """The y of its corners, and the x that it covers in plan at two stations between each pair."""
    stops, levels = distinct(turned.vertices[:, 0]), distinct(turned.vertices[:, 1])
    if len(stops) > _MOST_STOPS:
        raise InputError("it has too many faces to be read as straight legs. Sketch its section.")
    tallest = np.argsort(-np.diff(levels))[:_MOST_LEVELS]
    z = (levels[tallest, None] + np.diff(levels)[tallest, None] * (0.001, 0.5)).ravel()
    y = (stops[:-1, None] + np.diff(stops)[:, None] * (0.25, 0.75)).ravel()
    spans = turned.pierce(np.c_[np.repeat(y, len(z)), np.tile(z, len(y))])
    station, rows = spans.line // len(z), [list[tuple[float, float]]() for _ in y]
    for index, low, high in np.unique(
        np.c_[station, spans.low, spans.high].round(6), axis=0
    ).tolist():
        row = rows[int(index)]
        if row and low <= row[-1][1] + NEAR:
            row[-1] = row[-1][0], max(row[-1][1], high)
        else:
            row.append((low, high))
    return stops, rows


def _joined(legs: list[Leg]) -> list[Leg]:
    """At a corner each leg ends on the other's centre line, so that they share what is there."""
    in_turn = []
    for i, j in combinations(range(len(legs)), 2):
        pair, sine = (legs[i], legs[j]), float(cross(legs[i].along, legs[j].along))
        if abs(sine) < 0.02:
            continue
        cosine, gap = (
            float(pair[0].along @ pair[1].along),
            (pair[1].point(0) - pair[0].point(0))[:2],
        )
        crossing = [float(cross(gap, leg.along)) / sine for leg in pair[::-1]]
        halves = _halves(pair, abs(cosine), sine)
        shared = list(zip(pair, crossing, halves, strict=True))
        if not all(g.reach[0] - h - NEAR <= y <= g.reach[1] + h + NEAR for g, y, h in shared):
            continue
        ends = [(g.reach[1] <= y + h + NEAR) - (g.reach[0] >= y - h - NEAR) for g, y, h in shared]
        if all(ends):
            halves = _halves(pair, cosine * ends[0] * ends[1], sine)
            in_turn.append((i, j, ends[0] != ends[1]))
        for index, leg, y, half, end in zip((i, j), pair, crossing, halves, ends, strict=True):
            reach = (y if end < 0 else leg.reach[0], y if end > 0 else leg.reach[1])
            legs[index] = replace(leg, reach=reach, corners=(*leg.corners, (y, half)))
    return _head_to_tail(legs, in_turn)


def _halves(pair: Sequence[Leg], cosine: float, sine: float) -> list[float]:
    return [abs((b.width + a.width * cosine) / sine) / 2 for a, b in (pair, pair[::-1])]


def _head_to_tail(legs: list[Leg], corners: list[tuple[int, int, bool]]) -> list[Leg]:
    """So that what the first leg retains lies on the same side of each, round every corner."""
    as_it_is = {0: True}
    for _ in legs:
        for i, j, agree in corners:
            for known, other in ((i, j), (j, i)):
                if known in as_it_is:
                    as_it_is.setdefault(other, as_it_is[known] == agree)
    return [
        (leg if as_it_is[i] else leg.turned()) if i in as_it_is else replace(leg, sided=False)
        for i, leg in enumerate(legs)
    ]
