"""Loose edges, as people draw them, traced into curves and outlines.

Edges may come in any order and direction. Small gaps are closed, duplicates dropped, and an edge
that ends on another one splits it. Edges that merely cross are not joined.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.spatial import cKDTree

from statique.core import geometry
from statique.core.arrays import Floats, Ints
from statique.core.geometry import arc_lengths, interpolate, lengths, place
from statique.core.graphs import components

SMALL_GAP = 2e-3
"""The widest gap that is closed, as a share of the figure's size."""

_COINCIDENT = 1e-6
_ON_EDGE = 5e-5  # allows for the sag of a chord on a curve


@dataclass(frozen=True, eq=False)
class Tracing:
    """What the edges make. Closed polygons run anticlockwise and do not repeat their first point.

    curves    open chains
    outlines  the outer boundary of each closed figure
    dividers  the edges inside those figures
    cells     the regions that the dividers cut them into
    branches  points where a figure forks into a loose end; its edges are then among `curves`
    """

    curves: tuple[Floats, ...]
    outlines: tuple[Floats, ...]
    dividers: tuple[Floats, ...]
    cells: tuple[Floats, ...]
    branches: tuple[Floats, ...]
    notes: tuple[str, ...]

    @property
    def only_curve(self) -> Floats | None:
        """The open curve, where there is one and nothing else."""
        return self.curves[0] if len(self.curves) == 1 and not self.outlines else None


def trace(polylines: Sequence[Floats]) -> Tracing:
    size = float(np.ptp(np.vstack(polylines), axis=0).max())
    edges, notes = healed(polylines, size)
    if not edges:
        return Tracing((), (), (), (), (), ())
    return _figures(edges, _nodes(edges, size), notes)


def healed(polylines: Sequence[Floats], size: float) -> tuple[list[Floats], tuple[str, ...]]:
    """The edges with their ends meeting, and what was mended. Gaps are judged beside `size`."""
    edges = [geometry.without_repeats(line, 1e-9 * size) for line in polylines]
    edges = [edge for edge in edges if arc_lengths(edge)[-1] > 2 * _COINCIDENT * size]
    if not edges:
        return [], ()
    unique = _without_duplicates(edges, size)
    repeats = len(edges) - len(unique)
    split = _split_at_ends(unique, size)
    edges = _without_duplicates(split, size)
    repeats += len(split) - len(edges)
    notes = _close_gaps(edges, size)
    if repeats:
        notes.append(f"Dropped {repeats} duplicate edge{'s' if repeats > 1 else ''}.")
    return edges, tuple(notes)


def _ends(edges: list[Floats]) -> Floats:
    return np.array([edge[end] for edge in edges for end in (0, -1)])


def _nodes(edges: list[Floats], size: float) -> Ints:
    """The node at each end of each edge, (edges, 2)."""
    ends = _ends(edges)
    pairs = cKDTree(ends).query_pairs(_COINCIDENT * size, output_type="ndarray")
    return components(len(ends), pairs).reshape(-1, 2)


def _without_duplicates(edges: list[Floats], size: float) -> list[Floats]:
    def samples(edge: Floats) -> Floats:
        along = arc_lengths(edge)
        return interpolate(np.linspace(0, along[-1], 5), along, edge)

    marks = np.array([samples(edge) for edge in edges])
    both_ways = np.concatenate([marks, marks[:, ::-1]]).reshape(-1, 10)
    pairs = cKDTree(both_ways).query_pairs(2 * _ON_EDGE * size, np.inf, output_type="ndarray")
    _, first = np.unique(components(len(edges), pairs % len(edges)), return_index=True)
    return [edges[index] for index in np.sort(first)]


def _split_at_ends(edges: list[Floats], size: float) -> list[Floats]:
    """Splits each edge wherever another ends on it, or a loose end stops just short of it."""
    ends, nodes = _ends(edges), _nodes(edges, size).ravel()
    loose = np.bincount(nodes)[nodes] == 1
    reach, owner = np.where(loose, SMALL_GAP, _ON_EDGE) * size, np.arange(len(ends)) // 2
    pieces = []
    for index, edge in enumerate(edges):
        low, high = edge.min(axis=0) - reach[:, None], edge.max(axis=0) + reach[:, None]
        near = ((ends >= low) & (ends <= high)).all(axis=1) & (owner != index)
        for end in (0, -1):
            near &= lengths(ends - edge[end]) > reach
        stations = arc_lengths(edge)
        along, gap = geometry.nearest_on(edge, ends[near])
        cuts = np.sort(np.r_[0, along[gap <= reach[near]], stations[-1]])
        cuts = cuts[np.r_[True, np.diff(cuts) > _COINCIDENT * size]]
        for start, stop in pairwise(cuts):
            margin = _ON_EDGE * size
            inside = stations[(stations > start + margin) & (stations < stop - margin)]
            pieces.append(interpolate(np.r_[start, inside, stop], stations, edge))
    return pieces


def _close_gaps(edges: list[Floats], size: float) -> list[str]:
    """Draws each end to a node close by, in place, and says so where the gap could be seen."""
    ends, nodes = _ends(edges), _nodes(edges, size).ravel()
    degree, tree, notes = Counter(nodes.tolist()), cKDTree(ends), []
    for end, near in enumerate(tree.query_ball_point(ends, SMALL_GAP * size)):
        if len(near) == degree[nodes[end]]:
            continue
        edge = edges[end // 2]
        along = arc_lengths(edge)
        # The far end of a short edge is near, but is no gap.
        far_end = nodes[end ^ 1] if along[-1] < 4 * SMALL_GAP * size else -1
        others = [other for other in near if nodes[other] not in (nodes[end], far_end)]
        if not others:
            continue
        other = min(others, key=lambda each: float(lengths(ends[each] - ends[end])))
        shift = ends[other] - ends[end]
        gap = float(lengths(shift))
        if gap > (SMALL_GAP if degree[nodes[end]] == 1 else _ON_EDGE) * size:
            continue
        # Spread along the edge, the shift leaves no kink.
        share = along / along[-1] if end % 2 else 1 - along / along[-1]
        edges[end // 2] = edge + share[:, None] * shift
        degree.subtract([nodes[end]])
        ends[end], nodes[end] = ends[other], nodes[other]
        degree.update([nodes[end]])
        if gap > _ON_EDGE * size:
            notes.append(f"Closed a gap of {gap * 1e3:.3g} mm at {place(ends[end])}.")
    return notes


def _figures(edges: list[Floats], nodes: Ints, notes: tuple[str, ...]) -> Tracing:
    """Walks round every face. Half-edge 2i runs along edge i, and 2i + 1 back along it."""
    halves = [half for edge in edges for half in (edge, edge[::-1])]
    start = nodes.ravel()
    degree, figure = np.bincount(start), components(start.max() + 1, nodes)[start]
    leaving = defaultdict(list)
    for half in np.argsort([np.arctan2(*(h[1] - h[0])[::-1]) for h in halves]).tolist():
        leaving[start[half]].append(half)
    after = {h ^ 1: fan[i - 1] for fan in leaving.values() for i, h in enumerate(fan)}

    def walk(first: int) -> list[int]:
        path = [first]
        while after[path[-1]] != first:
            path.append(after[path[-1]])
        return path

    def points(path: list[int]) -> Floats:
        return np.vstack([halves[half][:-1] for half in path])

    curves, outlines, dividers, cells, branches = [], [], [], [], []
    for number in np.unique(figure):
        own = np.flatnonzero(figure == number)
        loose, forks = own[degree[start[own]] == 1], own[degree[start[own]] > 2]
        if len(loose) and len(forks):
            branches.append(halves[min(forks, key=lambda h: h ^ 1 not in loose)][0])
            curves += [halves[half] for half in own[::2]]
        elif len(loose):
            path = walk(int(loose[0]))[: len(own) // 2]
            curves.append(np.vstack([points(path), halves[path[-1]][-1:]]))
        else:
            faces, unseen = [], set(own.tolist())
            while unseen:
                faces.append(walk(min(unseen)))
                unseen.difference_update(faces[-1])
            faces.sort(key=lambda path: float(geometry.area_and_moment(points(path))[0]))
            outlines.append(points(faces[0])[::-1])
            cells += [points(path) for path in faces[1:]]
            dividers += [edges[i] for i in sorted(set(own // 2) - {h // 2 for h in faces[0]})]
    return Tracing(
        tuple(curves), tuple(outlines), tuple(dividers), tuple(cells), tuple(branches), notes
    )
