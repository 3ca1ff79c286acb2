"""What the edges of an elevation mean as a bridge: its arches, its supports and its road.

A support is what lies between its two faces at each level, so it need not be drawn closed. Level
lines bound nothing, and are passed over. Any other edge that finds no place is refused.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import numpy as np

from statique.core import geometry, validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import lengths, place
from statique.core.tracing import healed
from statique.masonry.bridge.curves import depths_over, find_spans, is_closed
from statique.masonry.bridge.elevation import Elevation, Span
from statique.masonry.bridge.inputs import MOST_SPANS, support_name
from statique.masonry.bridge.pier import Pier
from statique.masonry.mortar import without_mortar

MOST_EDGES = 5000


def read_elevation(polylines: Sequence[Floats]) -> Elevation:
    validate.count("Bridge", "the number of edges", len(polylines), 1, MOST_EDGES)
    length, height = np.ptp(np.vstack(polylines), axis=0)
    # A gap that is small beside a long viaduct may be the whole thickness of a ring.
    size = float(min(max(length, height), 3 * height) or length)
    polylines, pointed = without_mortar(polylines)
    edges, mended = healed(polylines, size)
    near = 2e-4 * size
    spans, edges = find_spans(edges, near)
    validate.count("Bridge", "the number of spans", len(spans), 1, MOST_SPANS)
    road, edges = _road(spans, edges, near)
    _refuse_loose_road(spans, road, edges, near)
    steps = np.vstack([np.empty((0, 2, 2)), *(np.stack([e[:-1], e[1:]], axis=1) for e in edges)])
    rise, run = np.abs(steps[:, 1] - steps[:, 0]).T[::-1]
    sides = steps[rise > np.minimum(near, 0.01 * run)]
    place_of = np.searchsorted([span.crown[0] for span in spans], sides[..., 0].mean(axis=1))
    supports, notes = [], []
    for index in range(len(spans) + 1):
        name, own = support_name(index, len(spans)), sides[place_of == index]
        beside = [
            (spans[i], end) for i, end in ((index - 1, -1), (index, 0)) if 0 <= i < len(spans)
        ]
        supports.append(_support(name, own, beside, near))
        if supports[-1] is None and len(own) and not _are_springings(own, beside, near).all():
            notes.append(f"Only one face of {name} is drawn, so it is taken as rigid.")
    return Elevation(
        tuple(spans),
        tuple(supports),
        road,
        notes=(*pointed, *mended, _summary(spans, supports, road), *notes),
        missing=tuple(_doubts(spans, edges, near)) if road is None else (),
    )


def _doubts(spans: list[Span], edges: list[Floats], near: float) -> Iterator[str]:
    """A humped road that is taken for an extrados would make a ring of the fill."""
    for number, span in enumerate(spans, 1):
        if span.extrados is None or span.joints is not None:
            continue
        crown, ends = depths_over(span.intrados, span.extrados)
        if ends > 1.2 * crown and not is_closed(span.intrados, span.extrados, edges, near):
            yield (
                f"the curve over span {number} may be its extrados or the road: close the ring's "
                "ends with lines, or draw the road well past them"
            )


def _refuse_loose_road(
    spans: list[Span], road: Floats | None, edges: list[Floats], near: float
) -> None:
    """A gentle line over an arch, and under no road, is a piece of road that would be lost."""
    for edge, span in product(edges, spans):
        (start, foot), (end, top) = edge.min(axis=0), edge.max(axis=0)
        left, right = span.intrados[[0, -1], 0]
        over = min(end, right) - max(start, left) > near and foot > span.crown[1]
        if not over or top - foot > end - start:
            continue
        if road is None or (edge[:, 1] > np.interp(edge[:, 0], *road.T) + near).any():
            raise InputError(
                f"Bridge: the line from {place(edge[0])} lies over an arch and is no part of the "
                "road. Draw the road as one unbroken line over a crown, and make the rest "
                "construction lines."
            )


def _summary(spans: list[Span], supports: list[Pier | None], road: Floats | None) -> str:
    def some(count: int, word: str) -> str:
        return f"{count or 'no'} {word}{'s' * (count != 1)}"

    backed = sum(span.extrados is not None for span in spans)
    return (
        f"The drawing is read as {some(len(spans), 'span')} ({backed or 'none'} with an extrados), "
        f"{some(sum(map(bool, supports)), 'support')} and {'no' if road is None else 'a'} road. "
        "Other level lines, such as beds and the ground, are passed over."
    )


def _road(
    spans: list[Span], edges: list[Floats], near: float
) -> tuple[Floats | None, list[Floats]]:
    """The gentle line that passes over a crown, followed both ways."""
    edges = [edge if edge[0, 0] < edge[-1, 0] else edge[::-1] for edge in edges]
    gentle = {i for i, e in enumerate(edges) if (np.diff(e[:, 0]) > np.abs(np.diff(e[:, 1]))).all()}
    over = [
        index
        for index in sorted(gentle)
        for span in spans
        if np.interp(span.crown[0], edges[index][:, 0], edges[index][:, 1], -np.inf, -np.inf)
        > (span.crown[1] + span.intrados[[0, -1], 1].max()) / 2
    ]
    if not over:
        return None, edges
    run = over[:1]
    for end in (0, -1):
        while meeting := [
            i for i in gentle - {*run} if lengths(edges[i][-1 - end] - edges[run[end]][end]) < near
        ]:
            run.insert(len(run) if end else 0, max(meeting, key=lambda i: edges[i][end, 1]))
    if stray := set(over) - {*run}:
        raise InputError(
            f"Bridge: a second line runs over the arches from {place(edges[min(stray)][0])}. Draw "
            "the road as one line, and make parapets construction lines."
        )
    road = np.vstack([edges[run[0]][:1], *(edges[index][1:] for index in run)])
    return road, [edge for index, edge in enumerate(edges) if index not in run]


def _are_springings(sides: Floats, beside: list[tuple[Span, int]], near: float) -> Floats:
    """Which of the sides lie along a springing joint."""
    found = np.zeros(len(sides), dtype=bool)
    for span, end in beside:
        if span.extrados is not None:
            joint = np.array([span.intrados[end], span.extrados[end]])
            gaps = geometry.nearest_on(joint, sides.reshape(-1, 2))[1]
            found |= gaps.reshape(-1, 2).max(axis=1) < near
    return found


def _support(name: str, sides: Floats, beside: list[tuple[Span, int]], near: float) -> Pier | None:
    """From its base up, as far as it has two faces."""
    springing = max(span.intrados[end, 1] for span, end in beside)
    skewback = _are_springings(sides, beside, near)
    if skewback.all():
        return None
    low, high = sides[..., 1].min(axis=1), sides[..., 1].max(axis=1)
    levels = np.unique(sides[..., 1])
    levels = levels[np.diff(levels, prepend=-np.inf) > near / 10]
    left, right = [], []
    lone: list[Floats] = []
    for band in map(np.array, pairwise(levels)):
        crossing = (low < band.mean()) & (band.mean() < high)
        if crossing.sum() > 2:
            crossing &= ~skewback
        start, step = sides[crossing, 0], sides[crossing, 1] - sides[crossing, 0]
        x = start[:, :1] + step[:, :1] * (band - start[:, 1:]) / step[:, 1:]
        x = x[np.argsort(x.sum(axis=1))]
        if len(x) > 2 or (len(x) == 2 and lone):
            points = " and ".join(place(np.array([at, band.mean()])) for at in x[:3].mean(axis=1))
            raise InputError(
                f"Bridge: {name} is no single outline, with lines through {points}. Draw two "
                "unbroken faces on a level base, and make the rest construction lines."
            )
        if len(x) == 2:
            left.append(np.c_[x[0], band])
            right.append(np.c_[x[1], band])
        else:
            lone.append(np.array([x.mean() if len(x) else sides[0, 0, 0], band.mean()]))
    if left:
        return Pier(_corners(np.vstack([*right, np.vstack(left)[::-1]]), near))
    if len(beside) == 2 and lone and lone[0][1] < springing:
        raise InputError(f"Bridge: {name} has one face only, at {place(lone[0])}. Draw the other.")
    return None


def _corners(loop: Floats, near: float) -> Floats:
    """Without the points that the levels of the other face put along a straight one."""
    loop = geometry.without_repeats(np.vstack([loop, loop[:1]]), near / 10)[:-1]
    turns = geometry.turning_angles(np.vstack([loop[-1:], loop, loop[:1]]))
    return np.asarray(loop[np.abs(turns) > 1e-6])
