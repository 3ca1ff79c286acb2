"""The supports that are assumed where none is given, and the members that reach no support."""

import numpy as np

import statique as st
from statique.core.arrays import Bools, Floats, Ints
from statique.core.graphs import components
from statique.frames.inputs.supports import lowest_nodes
from statique_freecad.readers.framework import Framework, place_name
from statique_freecad.readers.pieces import norms
from statique_freecad.readers.sources import listed

ASSUMED = "No support is given, so the lowest nodes are held"


def assumed_supports(framework: Framework, kind: str) -> tuple[dict[int, st.Support], str]:
    """At the lowest nodes and the free feet of solid columns, with a note that says so.

    Where members run along the lowest level, as a beam or a bottom chord does, only its corners
    are held, and all but one can slide. Holding every node would hide its span and its tension.
    """
    nodes, lowest = framework.nodes, lowest_nodes(framework.nodes)
    rises = framework.middles[:, 2] > nodes[lowest, 2].max() + framework.tolerance
    level = framework.members[np.isin(framework.members, lowest).all(axis=1) & ~rises]
    label = components(len(nodes), level)
    feet = np.union1d(np.setdiff1d(lowest, level), framework.column_feet)
    if kind == "fixed":
        corners = [
            _corners(nodes, np.flatnonzero(label == part)) for part in set(label[level].flat)
        ]
        feet, level = np.hstack([feet, *corners]), level[:0]
    kind = "fixed" if len(feet) == 1 and not len(level) else kind
    if kind == "pinned":
        feet = _without_lone_pins(framework, feet, level)
    supports = dict.fromkeys(feet.tolist(), st.Support.of(kind))
    said = [f"{kind} at {_places(nodes[feet])}"] if len(feet) else []
    for part in np.unique(label[level]):
        first, *others = _corners(nodes, np.flatnonzero(label == part))
        along = (nodes[others[0]] - nodes[first]) * (1, 1, 0)
        angle = np.arctan2(along[1], along[0])
        axes = [(np.cos(angle), np.sin(angle), 0), (-np.sin(angle), np.cos(angle), 0), (0, 0, 1)]
        supports |= dict.fromkeys(others, st.Support.of("roller"))
        supports[first] = st.Support.of("pinned")
        supports[others[0]] = st.Support.of("roller", y=True, axes=axes)
        said.append(f"pinned at {_places(nodes[[first]])}, rollers at {_places(nodes[others])}")
    return supports, f"{ASSUMED}: {listed(said)}."


def _without_lone_pins(framework: Framework, feet: Ints, level: Ints) -> Ints:
    """A stray post would topple about a pin that nobody gave it, and leave the rest unsolved.

    With no support it is named and left out instead.
    """
    label = components(len(framework.nodes), framework.members)
    held = np.bincount(label[np.union1d(feet, level)])
    return feet[held[label[feet]] > 1] if held.max() > 1 else feet


def supported_members(framework: Framework, supported: list[int]) -> Bools:
    label = components(len(framework.nodes), framework.members)
    return np.isin(label[framework.members[:, 0]], label[supported])


def _corners(nodes: Floats, part: Ints) -> list[int]:
    """The outermost nodes in plan: the first, the one furthest from it, then the rest."""
    turn = np.radians(45.01 + 90 * np.array([2, 0, 1, 3]))
    plan = nodes[part, :2]
    along = plan[norms(plan - plan[0]).argmax()] - plan[0]
    directions = np.vstack([np.column_stack([np.cos(turn), np.sin(turn)]), along, -along])
    first, *others = dict.fromkeys(part[(plan @ directions.T).argmax(axis=0)].tolist())
    return [first, *sorted(others, key=lambda node: -norms(nodes[node] - nodes[first]))]


def _places(points: Floats) -> str:
    return listed([place_name(point) for point in points])
