"""Joins the short straight edges of a surveyed arch into one curve, since it has dents."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.spatial import cKDTree

from statique.core.arrays import Floats, Ints
from statique.core.geometry import cross, lengths, turning_angles
from statique.core.graphs import components
from statique.masonry import survey

_FEWEST_POINTS = 7


def joined_surveys(edges: list[Floats], near: float) -> tuple[list[Floats], list[Floats]]:
    """The surveyed curves, each from left to right, and the other edges."""
    curves, taken = [], set()
    for indices, points in _runs(edges, near):
        steps = lengths(np.diff(points, axis=0))
        long = np.flatnonzero(steps > 4 * np.median(steps))  # drawn lines, such as a pier's face
        stops = np.unique(np.r_[0, survey.corners(points)[0], long, long + 1, len(points) - 1])
        for start, stop in pairwise(stops.tolist()):
            for first, last in _humps(points, start, stop):
                curve = points[first : last + 1]
                curves.append(curve if curve[0, 0] < curve[-1, 0] else curve[::-1])
                taken.update(indices[first:last])
    return curves, [edge for index, edge in enumerate(edges) if index not in taken]


def taut(points: Floats) -> Ints:
    """The points that a string touches when it is pulled over a clockwise curve."""
    places, kept = (points[:, 0] + 1j * points[:, 1]).tolist(), [0]
    for index in range(1, len(places)):
        while len(kept) > 1:
            last, step = places[kept[-1]] - places[kept[-2]], places[index] - places[kept[-1]]
            if (last.conjugate() * step).imag < 0:
                break
            kept.pop()
        kept.append(index)
    return np.array(kept)


def _humps(points: Floats, first: int, last: int) -> Iterator[tuple[int, int]]:
    """The stretches that are convex but for shallow dents. A deep dent parts two of them."""
    own = points[first : last + 1]
    if len(own) < _FEWEST_POINTS or own[0, 0] == own[-1, 0]:
        return
    way = 1 if own[0, 0] < own[-1, 0] else -1
    curve = own[::way]
    if turning_angles(curve).max() < 1e-6:
        return
    string = taut(curve)
    under = np.minimum(np.searchsorted(string, np.arange(len(curve)), "right"), len(string) - 1)
    start, chord = curve[string[under - 1]], curve[string[under]] - curve[string[under - 1]]
    depths = cross(curve - start, chord) / lengths(chord)
    span = curve[-1] - curve[0]
    rise = cross(span, curve - curve[0]).max() / lengths(span)
    if depths.max() < min(0.25 * rise, 4 * survey.scatter(curve) + 0.002 * lengths(span)):
        yield first, last
        return
    deepest = first + int(np.argmax(depths[::way]))
    if first < deepest < last and survey.is_rough(own):
        yield from _humps(points, first, deepest)
        yield from _humps(points, deepest, last)


def _runs(edges: list[Floats], near: float) -> Iterator[tuple[list[int], Floats]]:
    """Long chains of straight edges that nothing else meets: the edges, and their points."""
    if sum(len(edge) == 2 for edge in edges) < _FEWEST_POINTS - 1:
        return
    ends = np.array([edge[end] for edge in edges for end in (0, -1)])
    nodes = components(len(ends), cKDTree(ends).query_pairs(near / 100, output_type="ndarray"))
    meeting = defaultdict(list)
    for end, node in enumerate(nodes.tolist()):
        meeting[node].append(end)
    across: dict[int, int] = {}
    for pair in meeting.values():
        if len(pair) == 2 and all(len(edges[end // 2]) == 2 for end in pair):
            across |= {pair[0]: pair[1], pair[1]: pair[0]}
    seen: set[int] = set()
    # A closed chain is opened at its lowest point, which is no part of a curve's middle.
    for end in sorted(range(len(ends)), key=lambda each: (each in across, ends[each, 1])):
        chain: list[int] = []
        while end >= 0 and end // 2 not in seen:
            seen.add(end // 2)
            chain.append(end)
            end = across.get(end ^ 1, -1)
        if len(chain) >= _FEWEST_POINTS - 1:
            yield [each // 2 for each in chain], ends[[*chain, chain[-1] ^ 1]]
