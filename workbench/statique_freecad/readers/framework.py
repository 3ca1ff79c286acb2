"""Sketches, lines, edges and solid members as one joined framework.

A plane drawing is read in its own axes: x to the right, z up and y away. Anything else is read in
global axes.
"""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from statique import InputError, Section
from statique.core.arrays import Bools, Floats, Ints
from statique.frames.drawn.flatness import flattened, nearly_plane
from statique.frames.drawn.joining import Network, join
from statique.frames.drawn.segments import Segments, norms
from statique.frames.inputs.axis import is_plumb
from statique_freecad.readers.anchors import Pick
from statique_freecad.readers.bars import WHOLE, Bars, solid_bars
from statique_freecad.readers.plane import Plane, own_axes, plane_through
from statique_freecad.readers.sources import Sources, left_out, listed, read_sources, role
from statique_freecad.resources import tr

MOST_PIECES = 100_000

_GAP = 2e-3  # of the usual length of a line
_HAIR = 1e-3  # m
_GLOBAL = Plane(np.zeros(3), np.array([1.0, 0, 0]), np.array([0, 0, 1.0]))


@dataclass(frozen=True, eq=False)
class Stretches:
    """Members, and the `fractions` of their edges at which each starts and ends."""

    members: Ints
    fractions: Floats


class Framework:
    """Nodes and members in the axes of `plane`. Pass `notes`, `warnings` and `missing` on."""

    def __init__(
        self,
        selection: Sequence[Any],
        down: str = "Automatic",
        tolerance: float = 0.0,
        crossings: bool = False,
        points: Sequence[Floats] = (),
        edges: Mapping[str, set[int]] | None = None,
    ) -> None:
        """`points`, which are global, become nodes where they lie on a member."""
        self.sources = found = read_sources(selection, edges)
        members = {index: each.member for index, each in found.solids.items()}
        solids = [solid_bars(members, tolerance or None)] if members else []
        bars = Bars.joined([*found.drawn, *solids])
        if len(bars.points) > MOST_PIECES:
            raise InputError(tr("it has over {} lines. Check it in parts.").format(MOST_PIECES))
        bars, flat_notes = _in_its_plane(bars, found)
        self._bars = bars
        self.plane = _axes(found, bars.points.reshape(-1, 3), down)
        self._pieces = Segments(self.local(bars.points))
        self.tolerance = _GAP * float(np.median(self._pieces.lengths))
        if tolerance and found.drawn:
            self.tolerance = tolerance
        extra = self.local(np.reshape([*points, *found.supports], (-1, 3)))
        network = join(
            self._pieces, self.tolerance, crossings, extra, sum(len(s.edge) for s in solids)
        )
        if not len(network.members):
            raise InputError(tr("the join tolerance swallows every line. Give a smaller one."))
        self._take(network)
        self.notes = [*self.plane.notes, *flat_notes, *found.notes, *_notes(network, bool(solids))]
        self.missing = found.missing
        repeats = bars.source[network.piece[len(network.members) :]].tolist()
        if inside := [found.label(i) for i in repeats if i in found.solids]:
            cause = f"{listed(inside)}: on the axis of another member, so left out there"
            self.missing.append(left_out("geometry", cause))
        self.warnings = []
        if len(network.near_misses):
            places = listed([place_name(point) for point in network.near_misses])
            self.warnings.append(f"A free end nearly meets another member at {places}.")

    def _take(self, network: Network) -> None:
        self._network, self.nodes, self.members = network, network.nodes, network.members
        self._piece = network.piece[: len(self.members)]
        self._fractions = network.fractions[: len(self.members)]
        self.source = self._bars.source[self._piece]

    def only(self, kept: Bools) -> "Framework":
        """Some of the members. Nodes keep their order."""
        network, part = self._network, copy(self)
        used, members = np.unique(network.members[kept], return_inverse=True)
        rows = kept[network.member]
        part._take(
            replace(
                network,
                nodes=network.nodes[used],
                members=members.reshape(-1, 2),
                member=(np.cumsum(kept) - 1)[network.member[rows]],
                piece=network.piece[rows],
                fractions=network.fractions[rows],
            )
        )
        return part

    def holds(self, pick: Pick) -> bool:
        try:
            _ = self.stretches(pick) if pick.point is None else self.node_of(pick)
        except InputError:
            return False
        return True

    def local(self, points: Floats) -> Floats:
        plane = self.plane
        return (points - plane.origin) @ np.column_stack([plane.right, plane.away, plane.up])

    @property
    def curved(self) -> Ints:
        return np.flatnonzero(self._pieces.curved[self._piece])

    @property
    def middles(self) -> Floats:
        return self._pieces.at(self._piece, self._fractions.mean(axis=1))

    @property
    def up(self) -> Floats:
        """A post that was drawn plumb keeps its axes, however far closing a gap has tilted it."""
        up = self.local(self._bars.up[self._piece] + self.plane.origin).round(9)
        drawn = np.diff(self._pieces.points[self._piece, ::2], axis=1)[:, 0]
        joined = np.diff(self.nodes[self.members], axis=1)[:, 0]
        tilted = is_plumb(drawn) & ~is_plumb(joined) & ~up.any(axis=1)
        tilted &= np.abs(joined[:, 2]) > norms(joined) / 2
        up[tilted] = np.cross(drawn[tilted], (0, 1, 0))
        return up

    @property
    def arms(self) -> Floats:
        """(m, 2, 3) from the nodes to the centroid lines."""
        arms, share = self._bars.arms[self._piece], self._fractions[..., None]
        between = arms[:, :1] * (1 - share) + arms[:, 1:] * share
        return self.local(between + self.plane.origin).round(9)

    @property
    def ends_an_edge(self) -> Bools:
        """(m, 2): whether each end of a member is an end of its edge or solid too."""
        covered = self._bars.fractions[self._piece]
        return np.abs(covered[:, :1] + np.diff(covered) * self._fractions - 0.5) > 0.5 - 1e-9

    @property
    def stations(self) -> Floats:
        """(m, 2): how far along its solid each member starts and ends."""
        covered = self._bars.stations[self._piece]
        return covered[:, :1] + np.diff(covered) * self._fractions

    @property
    def seated(self) -> Bools:
        """(m, 2): the ends of solids that only rest on another."""
        return self._bars.seated[self._piece] & (self._fractions == (0, 1))

    @property
    def column_bases(self) -> Ints:
        """The nodes where a solid column ends below, and nothing else meets it."""
        solids, original = self.sources.solids, self.sources.original
        columns = [
            i
            for i, solid in solids.items()
            if solid.member.upright and role(original(i)) == "Column"
        ]
        ends = self.members[np.isin(self.source, columns)]
        lower = ends[np.arange(len(ends)), self.nodes[ends, 2].argmin(axis=1)]
        return lower[np.bincount(self.members.ravel())[lower] == 1]

    @property
    def own_sections(self) -> list[Section | None]:
        return list(map(self.sources.section, self.source.tolist()))

    def names(self) -> list[str]:
        """As the selection view names the edges, with a number for each part of one."""
        labels = list(map(self.sources.label, range(len(self.sources.objects))))
        keys = list(zip(self.source.tolist(), self._bars.edge[self._piece].tolist(), strict=True))
        _, group, counts = np.unique(keys, axis=0, return_inverse=True, return_counts=True)
        several_edges = {source for source, edge in keys if edge > 0}
        seen: dict[tuple[int, int], int] = {}
        names = []
        for key, parts in zip(keys, counts[group.ravel()].tolist(), strict=True):
            seen[key] = seen.get(key, 0) + 1
            edge = f".Edge{key[1] + 1}" if key[0] in several_edges else ""
            names.append(labels[key[0]] + edge + (f" part {seen[key]}" if parts > 1 else ""))
        return names

    def node_at(self, point: Floats) -> int | None:
        """At a global point."""
        distances = norms(self.nodes - self.local(point))
        return int(distances.argmin()) if distances.min() <= 2.5 * self.tolerance else None

    def node_of(self, pick: Pick) -> int:
        """At a picked vertex. A solid's corner stands for the nearer end of its axis."""
        assert pick.point is not None
        if self.sources.solids.keys() & self._sources_of(pick):
            stretches = self.stretches(pick)
            ends = self.members[stretches.members][np.abs(stretches.fractions - 0.5) > 0.4999]
            return int(ends[norms(self.nodes[ends] - self.local(pick.point)).argmin()])
        node = self.node_at(pick.point)
        if node is None:
            raise InputError(
                tr('the point of "{}" is on no member. Move it onto one.').format(pick.source.Label)
            )
        return node

    def stretches(self, pick: Pick) -> Stretches:
        """Of the picked edges, or of the whole source, each member once."""
        network, bars = self._network, self._bars
        edges = bars.edge[network.piece]
        chosen = np.isin(bars.source[network.piece], self._sources_of(pick))
        if pick.edges:
            chosen &= np.isin(edges, pick.edges) | (edges == WHOLE)
        members, first = np.unique(network.member[chosen], return_index=True)
        if not len(members):
            raise InputError(
                tr('what it is on, in "{}", is no member. Pick again.').format(pick.source.Label)
            )
        rows = np.flatnonzero(chosen)[first]
        covered = bars.fractions[network.piece[rows]]
        return Stretches(members, covered[:, :1] + np.diff(covered) * network.fractions[rows])

    def _sources_of(self, pick: Pick) -> list[int]:
        """Where the source holds several solids, those that the picked edges belong to."""
        indices, parts = self._indices.get(pick.source.Name, []), self.sources.parts
        if not pick.edges:
            return indices
        return [i for i in indices if i not in parts or any(e in parts[i][1] for e in pick.edges)]

    @cached_property
    def _indices(self) -> dict[str, list[int]]:
        indices: dict[str, list[int]] = {}
        for index, obj in enumerate(self.sources.objects):
            indices.setdefault(obj.Name, []).append(index)
        return indices


def place_name(point: Floats) -> str:
    shown = point if abs(point[1]) > 5e-4 else point[::2]
    return "(" + ", ".join(f"{value:g}" for value in shown.round(3) + 0.0) + ") m"


def _in_its_plane(bars: Bars, sources: Sources) -> tuple[Bars, list[str]]:
    """One sketch is plane as it is. Solids show their eccentricities, so they get less room."""
    first = sources.objects[int(bars.source[0])]
    if first.isDerivedFrom("Sketcher::SketchObject") and not np.ptp(bars.source):
        return bars, []
    hair = _GAP * float(np.median(norms(bars.points[:, 2] - bars.points[:, 0])))
    normal = nearly_plane(bars.points.reshape(-1, 3), min(hair, _HAIR) if sources.solids else hair)
    if normal is None:
        return bars, []
    points, lean = flattened(bars.points, normal), bars.up @ normal
    up = bars.up - np.outer(lean * (np.abs(lean) < _GAP), normal)
    moved = norms(points - bars.points).max() * 1e3
    note = f"Points up to {moved:.2g} mm out of the drawing's plane are taken to lie in it."
    return replace(bars, points=points, up=up), [note] * bool(moved > 1e-3)


def _axes(sources: Sources, points: Floats, down: str) -> Plane:
    first = sources.objects[int(sources.drawn[0].source[0])] if sources.drawn else None
    if first is None or sources.solids:
        return _GLOBAL
    spread, size = points - points.mean(axis=0), np.ptp(points, axis=0).max()
    _, across, normal = np.linalg.eigh(spread.T @ spread)[1].T[::-1]
    is_post = is_plumb(np.ptp(points, axis=0))
    if is_post or np.abs(spread @ across).max() < 1e-6 * size:  # only a sketch gives it a plane
        if not first.isDerivedFrom("Sketcher::SketchObject"):
            return _GLOBAL
        normal = own_axes(first)[1][2]
    flat, upright = abs(normal[2]) > 1 - 1e-9, abs(normal[2]) < 1e-6
    is_floor = down == "Global -Z" or (down == "Automatic" and any(map(role, sources.objects)))
    if np.abs(spread @ normal).max() > 1e-6 * size or not (upright or (flat and not is_floor)):
        return _GLOBAL
    return plane_through(first, points.mean(axis=0), normal)


def _notes(network: Network, has_solids: bool) -> list[str]:
    notes = []
    if has_solids:
        notes.append(
            "Solids that touch are joined rigidly, by arms where their axes miss. An end that "
            "rests on top of another member is hinged."
        )
    if gaps := len(network.gaps):
        notes.append(f"Gaps closed: {gaps}, of up to {network.gaps.max() * 1e3:.2g} mm.")
    if repeats := len(network.member) - len(network.members):
        notes.append(f"Lines that lie on others, and count once: {repeats}.")
    if crossings := len(network.crossings):
        notes.append(f"Crossings left unjoined: {crossings}. JoinCrossings joins them.")
    return notes
