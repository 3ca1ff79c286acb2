"""The Maxwell-Cremona diagram of a plane truss, in Bow's notation.

Each space between bars, or between two outer forces, becomes a point. Turning clockwise round a
joint from one space to the next, the point moves by the force that is crossed. So each bar's force
is the line between the points of its two sides, and every joint is a closed polygon.

Where bars cross, a joint is imagined that each force passes straight through. A load on an inner
joint is led to the outside along an imagined bar in the same way.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from string import ascii_uppercase

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

from statique.core.arrays import Floats, Ints
from statique.core.drawing import Drawing, Item, Label, Lines, Markers, arrows
from statique.core.errors import InputError, SolveError
from statique.core.geometry import left_normal, lengths
from statique.core.notes import Note
from statique.core.result import Facts, Study
from statique.core.roles import Role
from statique.core.tables import Column, Table
from statique.core.units import Quantity
from statique.frames.model import Frame
from statique.frames.trusses.pictures import MOST_LABELS, signed_lines
from statique.frames.trusses.regions import Network, overlapping
from statique.frames.trusses.statics import joint_forces, load_names, pin_jointed

_OWNER = "Force diagram"
_MOST_BARS = 600
_LEADER = np.array([0.0173, 0.99985])  # nearly up, but along no bar that anyone draws


@dataclass(frozen=True, eq=False)
class _Outer:
    """Loads and reactions: the node of each, its vector in the plane, and which of the two."""

    nodes: Ints
    vectors: Floats
    is_load: np.ndarray


@dataclass(frozen=True, eq=False, kw_only=True)
class ForceDiagram(Study):
    """Plane coordinates run to the right and up; `axes` (2, 3) are those directions in space.

    names, points  of the spaces: letters outside, clockwise, and numbers inside; points are in N
    places         where each space lies on the truss
    forces         of the bars, positive in tension
    sides          (lines, 2): the spaces that each line of the diagram joins
    bars           for each line its bar; -1 for a load and -2 for a reaction
    """

    frame: Frame
    case: str
    axes: Floats
    names: tuple[str, ...]
    points: Floats
    places: Floats
    forces: Floats
    sides: Ints
    bars: Ints
    outer: _Outer

    def findings(self) -> Facts:
        return (
            ("Load", self.case),
            ("Max tension", Quantity(max(float(self.forces.max()), 0.0), "force")),
            ("Max compression", Quantity(max(-float(self.forces.min()), 0.0), "force")),
        )

    def tables(self) -> tuple[Table, ...]:
        bars, first = np.unique(self.bars, return_index=True)
        spaces = ["–".join(self.names[i] for i in pair) for pair in self.sides[first[bars >= 0]]]
        columns = (
            Column("Bar", self.frame.structure.member_names.each(range(len(self.forces)))),
            Column("Between", spaces),
            Column("Force", self.forces, "force"),
        )
        return (Table("Bar forces", columns),)

    def drawing(self) -> Drawing:
        """The truss with its spaces named, and the diagram to its right."""
        nodes = self._nodes
        size, extent = np.ptp(nodes, axis=0).max(), np.ptp(self.points, axis=0).max()
        scale = 0.9 * size / extent
        left_middle = np.array([nodes[:, 0].max() + 0.2 * size, nodes[:, 1].mean()])
        corner = np.array(
            [self.points[:, 0].min(), np.ptp(self.points[:, 1]) / 2 + self.points[:, 1].min()]
        )
        drawn = left_middle + scale * (self.points - corner)
        step = 10 ** np.floor(np.log10(extent / 2))
        rule = drawn.min(axis=0) + np.array([[0, -0.07 * size], [scale * step, -0.07 * size]])
        items = (
            *self._truss(size),
            *self._figure(drawn),
            Lines.of("outline", [self._in_space(rule)]),
            Label("note", self._in_space(rule[1]), text=Quantity(step, "force"), side="right"),
        )
        return Drawing(items, (("Under ", self.case),))

    @property
    def _nodes(self) -> Floats:
        return (self.frame.nodes - self.frame.nodes[0]) @ self.axes.T

    def _in_space(self, points: Floats) -> Floats:
        return self.frame.nodes[0] + points @ self.axes

    def _truss(self, size: float) -> Iterator[Item]:
        yield from signed_lines(self.frame.nodes[self.frame.members], self.forces)
        outer, nodes = self.outer, self._nodes
        shafts = 0.1 * size * outer.vectors / lengths(outer.vectors)[:, None]
        joints = nodes[outer.nodes]
        pulls = (np.sum(shafts * (joints - nodes.mean(axis=0)), axis=1) > 0)[:, None]
        tails, heads = (self._in_space(joints + shafts * (pulls - end)) for end in (1.0, 0.0))
        yield arrows("load", tails[outer.is_load], heads[outer.is_load], legend="Load")
        yield arrows("thrust", tails[~outer.is_load], heads[~outer.is_load], legend="Reaction")
        for name, place in zip(self.names[: 2 * MOST_LABELS], self.places, strict=False):
            yield Label(
                "note", self._in_space(place), "Names", text=name, side="centre", priority=1
            )

    def _figure(self, drawn: Floats) -> Iterator[Item]:
        segments, is_bar = self._in_space(drawn[self.sides]), self.bars >= 0
        yield from signed_lines(segments[is_bar], self.forces[self.bars[is_bar]])
        roles: dict[int, Role] = {-2: "thrust", -1: "load"}
        for kind, role in roles.items():
            yield Lines.of(role, segments[self.bars == kind])
        yield Markers("hinge", self._in_space(drawn))
        together: dict[tuple[float, ...], list[int]] = {}
        for index, point in enumerate(np.round(drawn / np.ptp(drawn, axis=0).max(), 6).tolist()):
            together.setdefault(tuple(point), []).append(index)
        for group in list(together.values())[: 2 * MOST_LABELS]:
            text = ", ".join(self.names[index].lower() for index in group)
            yield Label("note", self._in_space(drawn[group[0]]), "Names", text=text, side="right")


def force_diagram(frame: Frame, case: str | None = None) -> ForceDiagram:
    """Under a case or combination; by default the ultimate one with the greatest bar forces."""
    solution = pin_jointed(_OWNER, frame, _MOST_BARS).solve()
    axes = _plane_axes(frame)
    states = {
        name: joint_forces(_OWNER, solution, name) for name in load_names(_OWNER, solution, case)
    }
    case = max(states, key=lambda name: np.abs(states[name][0]).sum())
    forces, loads, reactions = states[case]
    if not forces.any():
        raise InputError(f"{_OWNER}: no bar has a force under {case!r}. Load a free joint.")
    vectors = np.vstack([reactions, loads]) @ axes.T
    acting = np.flatnonzero(vectors.any(axis=1))
    outer = _Outer(acting % len(loads), vectors[acting], acting >= len(loads))
    nodes = (frame.nodes - frame.nodes[0]) @ axes.T
    network, pulls, exits, notes = _network(frame, nodes, forces, outer)
    spaces, crossed, count = _spaces(network, exits)

    sides = np.vstack([spaces.reshape(-1, 2), crossed])
    kinds = np.r_[np.arange(len(forces)), outer.is_load[exits != outer.nodes] - 2]
    letters = max(len(crossed), 1)
    return ForceDiagram(
        frame=frame,
        case=case,
        axes=axes,
        names=(*map(_letters, range(letters)), *map(str, range(1, count - letters + 1))),
        points=_points(sides, np.vstack([pulls[network.owner], outer.vectors]), count),
        places=_places(network, spaces, crossed, exits, letters, count),
        forces=forces,
        sides=sides,
        bars=np.r_[kinds[network.owner], outer.is_load - 2],
        outer=outer,
        assumptions=("Any load along a bar is shared by its ends.", *notes),
        missing=(Note("rule", "a force diagram shows forces, and checks nothing"),),
    )


def _plane_axes(frame: Frame) -> Floats:
    normal = frame.plane_normal
    if normal is None:
        raise InputError(
            f"{_OWNER}: the truss and its loads do not lie in one plane. Give a plane truss."
        )
    if frame.structure.part_of.max():
        raise InputError(f"{_OWNER}: the truss is in separate parts. Give one of them.")
    right = np.cross([0.0, 0.0, 1.0], normal)
    if np.linalg.norm(right) < 1e-6:
        return np.eye(3)[:2]
    right /= np.linalg.norm(right)
    return np.array([right * np.sign(right[np.abs(right).argmax()]), np.cross(normal, right)])


def _network(
    frame: Frame, nodes: Floats, forces: Floats, outer: _Outer
) -> tuple[Network, Floats, Ints, list[str]]:
    """The bars and any imagined ones, the pull of each on its start, and where forces enter."""
    lines = frame.members
    for one, other in overlapping(nodes, lines)[:1]:
        names = frame.structure.member_names
        raise InputError(f"{_OWNER}: {names[one]} lies along {names[other]}. Remove or move one.")
    chords = nodes[lines[:, 1]] - nodes[lines[:, 0]]
    pulls = chords * (forces / lengths(chords))[:, None]
    network, exits, notes = Network.of(nodes, lines), outer.nodes.copy(), []
    if len(network.edges) > len(lines):
        notes.append(
            "Bars cross. A joint is imagined there, so their forces appear more than once."
        )
    inner = np.flatnonzero(~np.isin(outer.nodes, network.tails[network.outline]))
    if len(inner):
        starts = nodes[outer.nodes[inner]]
        # A load and a reaction on one joint leave it in different directions.
        ways = _LEADER * np.where(outer.is_load[inner], 1.0, -1.0)[:, None]
        reach = np.where(ways[:, 1] > 0, nodes[:, 1].max(), nodes[:, 1].min()) - starts[:, 1]
        ends = starts + ways * (np.abs(reach) + 0.05 * np.ptp(nodes, axis=0).max())[:, None]
        exits[inner] = len(nodes) + np.arange(len(inner))
        leaders = np.c_[outer.nodes[inner], exits[inner]]
        network = Network.of(np.vstack([nodes, ends]), np.vstack([lines, leaders]))
        pulls = np.vstack([pulls, outer.vectors[inner]])
        notes.append("Forces on inner joints are led outside, so they appear more than once.")
    return network, pulls, exits, notes


def _spaces(network: Network, exits: Ints) -> tuple[Ints, Ints, int]:
    """The space left of each half-edge, the spaces before and after each force, and their count."""
    spaces, outside = np.zeros(len(network.tails), dtype=int), network.outline
    crossed, letter, waiting = np.zeros((len(exits), 2), dtype=int), -1, set(exits.tolist())
    for half in outside:
        if (node := int(network.tails[half])) in waiting:
            waiting.remove(node)
            for force in np.flatnonzero(exits == node):
                crossed[force], letter = (letter, letter + 1), letter + 1
        spaces[half] = letter
    letters = max(len(exits), 1)
    inside = network.regions != network.regions[outside[0]]
    regions, number = np.unique(network.regions[inside], return_inverse=True)
    middle = np.bincount(number, network.points[network.tails[inside], 0]) / np.bincount(number)
    spaces %= letters
    spaces[inside] = letters + np.argsort(np.argsort(middle, kind="stable"))[number]
    return spaces, crossed % letters, letters + len(regions)


def _points(sides: Ints, vectors: Floats, count: int) -> Floats:
    """Laid out from space A; the lines not needed for that must close by themselves."""
    links = {(p, q): vector for (p, q), vector in zip(sides.tolist(), vectors, strict=True)}
    graph = sparse.coo_matrix((np.ones(len(sides)), tuple(sides.T)), shape=(count, count))
    order, before = breadth_first_order(graph.tocsr(), 0, directed=False)
    points = np.zeros((count, 2))
    for space in order[1:].tolist():
        known = int(before[space])
        step = links[known, space] if (known, space) in links else -links[space, known]
        points[space] = points[known] + step
    gaps = points[sides[:, 1]] - points[sides[:, 0]] - vectors
    if not np.abs(gaps).max() <= 1e-5 * np.abs(vectors).max():
        raise SolveError(f"{_OWNER}: its polygons do not close, so the joints are out of balance.")
    return points


def _places(
    network: Network, spaces: Ints, crossed: Ints, exits: Ints, letters: int, count: int
) -> Floats:
    """Inner spaces are named in their middle, and outer ones beside their middle edge."""
    size = np.ptp(network.points, axis=0).max()
    middles = network.points[network.tails] + network.steps / 2
    edges = np.bincount(spaces, minlength=count)
    places = np.c_[tuple(np.bincount(spaces, axis, count) for axis in middles.T)]
    places /= np.maximum(edges, 1)[:, None]
    joints = network.points[exits]
    outward = joints - network.points.mean(axis=0)
    places[crossed[:, 1]] = (
        joints + 0.07 * size * outward / np.maximum(lengths(outward), 1e-9)[:, None]
    )
    outside = np.array(network.outline)
    for space in np.flatnonzero(edges[:letters]):
        own = outside[spaces[outside] == space]
        half = own[len(own) // 2]
        places[space] = middles[half] + 0.05 * size * left_normal(network.steps[half]) / lengths(
            network.steps[half]
        )
    return places


def _letters(index: int) -> str:
    """A to Z, then AA."""
    more, last = divmod(index, 26)
    return (_letters(more - 1) if more else "") + ascii_uppercase[last]
