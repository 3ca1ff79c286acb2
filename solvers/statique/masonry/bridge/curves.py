"""Picks the arches out of the loose edges of an elevation, by their shape alone.

Going from left to right, an arch turns clockwise all the way. The lowest such curve at any place
is an intrados, and one that follows it closely is its extrados.
"""

from dataclasses import dataclass

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import lengths, nearest_on, place, turning_angles
from statique.masonry.bridge.elevation import Span
from statique.masonry.bridge.surveyed import joined_surveys, taut

_LEAST_TURN = np.radians(15)
_FACET_TURN = np.radians(45)
_TANGENT = np.radians(2)
_LEAST_FACETS = 5


@dataclass(frozen=True, eq=False)
class _Chain:
    points: Floats
    edges: tuple[int, ...]
    turn: float

    @property
    def reach(self) -> Floats:
        return self.points[[0, -1], 0]

    def shares_with(self, other: "_Chain") -> bool:
        """Does it lie over or under at least half of the shorter of the two?"""
        common = min(self.reach[1], other.reach[1]) - max(self.reach[0], other.reach[0])
        return bool(common > 0.5 * min(np.ptp(self.reach), np.ptp(other.reach)))


def find_spans(edges: list[Floats], near: float) -> tuple[list[Span], list[Floats]]:
    """The spans from left to right, and the edges that are no part of them."""
    surveys, edges = joined_surveys(edges, near)
    edges = [*surveys, *edges]
    inner: list[_Chain] = []
    outer: dict[_Chain, _Chain] = {}
    for chain in sorted(
        _arches(edges, len(surveys), near), key=lambda each: each.points[:, 1].max()
    ):
        below = [each for each in inner if each.shares_with(chain)]
        if not below:
            inner.append(chain)
        elif len(below) == 1 and _follows(chain, below[0], edges, near):
            if below[0] in outer:
                raise InputError(
                    f"Bridge: three arches lie one over another at {place(_middle(chain))}. Keep "
                    "the intrados and the extrados, and make the rest construction lines."
                )
            outer[below[0]] = chain
    if not inner:
        raise InputError(
            "Bridge: nothing in it is shaped like an arch. Draw the underside of each span as a "
            "curve, with z up."
        )
    taken = {index for chain in (*inner, *outer.values()) for index in chain.edges}
    rest, spans = [edge for index, edge in enumerate(edges) if index not in taken], []
    for chain in sorted(inner, key=lambda each: each.reach[0]):
        spans.append(Span(chain.points))
        if chain in outer:
            spans[-1], rest = _with_joints(chain.points, outer[chain].points, rest, near)
    return spans, rest


def _follows(chain: _Chain, arch: _Chain, edges: list[Floats], near: float) -> bool:
    """Is it that arch's extrados? A humped road turns less, or runs on past the springings."""
    if chain.turn <= arch.turn / 2:
        return False
    crown, ends = depths_over(arch.points, chain.points)
    far = ends > max(min(3 * crown, float(np.ptp(arch.reach)) / 4), 1.5 * crown)
    runs_on = (
        far and chain.reach[0] < arch.reach[0] + near and chain.reach[1] > arch.reach[1] - near
    )
    return not runs_on or is_closed(arch.points, chain.points, edges, near)


def depths_over(inner: Floats, outer: Floats) -> tuple[float, float]:
    """How far one curve is from another: at the crown, and at the further of its own ends."""
    crown = nearest_on(outer, inner[inner[:, 1].argmax()][None])[1][0]
    return float(crown), float(nearest_on(inner, outer[[0, -1]])[1].max())


def is_closed(inner: Floats, outer: Floats, edges: list[Floats], near: float) -> bool:
    """Whether one edge at each end joins the two curves."""
    return all(
        any(nearest_on(edge, np.array([inner[end], outer[end]]))[1].max() < near for edge in edges)
        for end in (0, -1)
    )


def _middle(chain: _Chain) -> Floats:
    return np.asarray(chain.points[len(chain.points) // 2])


def _with_joints(
    inner: Floats, outer: Floats, edges: list[Floats], near: float
) -> tuple[Span, list[Floats]]:
    """The lines at the springings are left among the edges, since they may bound a skewback."""
    joints: list[Floats] = []
    rest: list[Floats] = []
    for edge in edges:
        across = False
        if (
            len(edge) == 2
            and inner[0, 0] - near < edge[:, 0].max()
            and edge[:, 0].min() < inner[-1, 0] + near
        ):
            gaps = nearest_on(inner, edge)[1], nearest_on(outer, edge)[1][::-1]
            springs = lengths(edge[:, None] - inner[[0, -1]]).min() < near
            across = np.maximum(*gaps).min() < near and not springs
        (joints if across else rest).append(edge)
    return Span(inner, outer, np.array(joints) if joints else None), rest


def _arches(edges: list[Floats], surveys: int, near: float) -> list[_Chain]:
    """The first few edges are `surveys`, whose turns are those of a string pulled over them."""
    turned = [*edges[:surveys], *map(_clockwise, edges[surveys:])]
    guides = [*(edge[taut(edge)] for edge in edges[:surveys]), *turned[surveys:]]
    starts, ends = (np.array([edge[end] for edge in turned]) for end in (0, -1))
    links = []
    for index, edge in enumerate(guides):
        meeting = np.flatnonzero(lengths(starts - ends[index]) < near).tolist()
        bends = {other: _bend(edge, guides[other]) for other in meeting if other != index}
        if bends and np.isfinite(bends[best := min(bends, key=bends.__getitem__)]):
            links.append((bends[best], index, best))
    # Where a joint and a face both lead on to an edge, the smoother one has it.
    before = {following: index for _, index, following in sorted(links, reverse=True)}
    after = {index: following for following, index in before.items()}
    found = []
    for first in sorted(set(range(len(edges))) - set(after.values())):
        run = [first]
        while run[-1] in after and after[run[-1]] not in run:
            run.append(after[run[-1]])
        points, guide = (
            np.vstack([parts[first][:1], *(parts[index][1:] for index in run)])
            for parts in (turned, guides)
        )
        if _is_arch(chain := _Chain(points, tuple(run), -float(turning_angles(guide).sum()))):
            found.append(chain)
    return found


def _clockwise(edge: Floats) -> Floats:
    """A curve the way that it turns clockwise, and a line from left to right."""
    turn = turning_angles(edge).sum() if len(edge) > 2 else 0.0
    backward = turn > 0 if abs(turn) > 1e-6 else edge[0, 0] > edge[-1, 0]
    return edge[::-1] if backward else edge


def _bend(edge: Floats, following: Floats) -> float:
    """The turn from one edge to the next; infinite where no arch would turn so."""
    steps = np.array([edge[-1] - edge[-2], following[1] - following[0]])
    turn = -float(turning_angles(np.vstack([edge[-2:], edge[-1] + steps[1]]))[0])
    straight = np.array([len(edge) == 2, len(following) == 2])
    slopes = np.degrees(np.arctan2(steps[:, 1], steps[:, 0]))
    is_apex = 0 < slopes[0] < 90 and -90 < slopes[1] < 0
    if straight.all():
        # A line that is plumb, or steep and much longer than the facet by it, is a pier's face.
        steepest, sizes = np.abs(slopes).max(), lengths(steps)
        is_face = steepest > 87 and (abs(steepest - 90) < 0.05 or sizes.max() > 2 * sizes.min())
        fits = (turn < _FACET_TURN or is_apex) and not is_face
    elif straight.any():
        # A steep line that runs on from a curve is the face of a pier.
        fits = (turn < _TANGENT and np.abs(slopes).max() < 60) or (
            is_apex and turn < 2 * _FACET_TURN
        )
    else:
        fits = turn < _FACET_TURN or is_apex
    return abs(turn) if fits and turn > -_TANGENT else np.inf


def _is_arch(chain: _Chain) -> bool:
    points = chain.points
    if (np.abs(turning_angles(points)) > 1e-6).sum() < _LEAST_FACETS - 1:
        return False
    width, height = np.ptp(points, axis=0)
    return bool(
        chain.turn > _LEAST_TURN and points[-1, 0] - points[0, 0] > 0.3 * max(width, height / 2)
    )
