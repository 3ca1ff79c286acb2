"""Where a drawn frame is most likely held, and the members that reach no support."""

from typing import NamedTuple

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.graphs import components
from statique.frames.drawn.segments import norms
from statique.frames.inputs.supports import Support, lowest_nodes


class LikelySupports(NamedTuple):
    """`bases` are all of one `kind`. Each of the `level` parts is a pin, then its rollers."""

    supports: dict[int, Support]
    kind: str
    bases: Ints
    level: list[list[int]]


def likely_supports(
    nodes: Floats, members: Ints, middles: Floats, column_bases: Ints, kind: str, tolerance: float
) -> LikelySupports:
    """At the lowest nodes and the given column bases. `middles` (m, 3) tell an arch from a beam.

    Where members run along the lowest level, as a beam or a bottom chord does, only its corners
    are held, and all but one can slide. Holding every node would hide its span and its tension.
    """
    lowest = lowest_nodes(nodes)
    rises = middles[:, 2] > nodes[lowest, 2].max() + tolerance
    level = members[np.isin(members, lowest).all(axis=1) & ~rises]
    label = components(len(nodes), level)
    bases = np.union1d(np.setdiff1d(lowest, level), column_bases)
    if kind == "fixed":
        corners = [
            _corners(nodes, np.flatnonzero(label == part)) for part in set(label[level].flat)
        ]
        bases, level = np.hstack([bases, *corners]), level[:0]
    kind = "fixed" if len(bases) == 1 and not len(level) else kind
    if kind == "pinned":
        bases = _without_lone_pins(len(nodes), members, bases, level)
    supports = dict.fromkeys(bases.tolist(), Support.of(kind))
    parts = []
    for part in np.unique(label[level]):
        first, *others = _corners(nodes, np.flatnonzero(label == part))
        along = (nodes[others[0]] - nodes[first]) * (1, 1, 0)
        angle = np.arctan2(along[1], along[0])
        axes = [(np.cos(angle), np.sin(angle), 0), (-np.sin(angle), np.cos(angle), 0), (0, 0, 1)]
        supports |= dict.fromkeys(others, Support.of("roller"))
        supports[first] = Support.of("pinned")
        supports[others[0]] = Support.of("roller", y=True, axes=axes)
        parts.append([first, *others])
    return LikelySupports(supports, kind, bases, parts)


def _without_lone_pins(count: int, members: Ints, bases: Ints, level: Ints) -> Ints:
    """A stray post would topple about a pin that nobody gave it, and leave the rest unsolved.

    With no support it is named and left out instead.
    """
    label = components(count, members)
    held = np.bincount(label[np.union1d(bases, level)])
    return bases[held[label[bases]] > 1] if held.max() > 1 else bases


def supported_members(count: int, members: Ints, supported: list[int]) -> Bools:
    label = components(count, members)
    return np.isin(label[members[:, 0]], label[supported])


def _corners(nodes: Floats, part: Ints) -> list[int]:
    """The outermost nodes in plan: the first, the one furthest from it, then the rest."""
    turn = np.radians(45.01 + 90 * np.array([2, 0, 1, 3]))
    plan = nodes[part, :2]
    along = plan[norms(plan - plan[0]).argmax()] - plan[0]
    directions = np.vstack([np.column_stack([np.cos(turn), np.sin(turn)]), along, -along])
    first, *others = dict.fromkeys(part[(plan @ directions.T).argmax(axis=0)].tolist())
    return [first, *sorted(others, key=lambda node: -norms(nodes[node] - nodes[first]))]
