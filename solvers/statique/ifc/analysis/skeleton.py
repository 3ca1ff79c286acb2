"""Joins the members of an analysis model into the nodes and members of a `Frame`.

The file's relations decide what is joined. Coordinates decide only where the file is silent: at an
end with no node, at a node that lies along a member, at a support that no member touches,
and where a part with no support rests on another.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from statique.core.graphs import components
from statique.frames import Arc, Bar, Bracing, Hinge, Offset, Release, Support, Tie
from statique.frames.inputs.details import End
from statique.frames.inputs.supports import FREEDOMS, lowest_nodes
from statique.ifc.analysis.items import Items, Joint, Member, Node
from statique.ifc.analysis.topology import TOLERANCE
from statique.ifc.reading.findings import name_of
from statique.ifc.reading.rules import as_made

_BASES = {"pinned": np.array([math.inf] * 3 + [0.0] * 3), "fixed": np.full(6, math.inf)}
_ENDS: tuple[End, End] = ("start", "end")
_SUPPORT_REACH = 0.5
_PLAY = 0.05
"""Sections that are nearer than this touch, in metres."""


@dataclass(frozen=True, eq=False)
class Piece:
    """The part of a member between two joints: one member of the frame."""

    member: Member
    start: Joint
    end: Joint


class Skeleton:
    """`pieces` and `nodes` hold only what has a way to a support; the rest is `loose`."""

    def __init__(self, items: Items) -> None:
        self.model = items.model
        self.warnings: list[str] = []
        self.missing: list[str] = []
        self._same: dict[Node, Node] = {}
        members = list(items.members.values())
        self._close_ends(members, list(items.nodes.values()))
        self._join_along(members, list(items.nodes.values()))
        for member in members:
            self._order_joints(member)
        pieces = self._pieces(members)
        self._adopt_strays(pieces, list(items.nodes.values()))
        self._add_given_supports(pieces)
        self.parts, self.pieces = self._supported(pieces)
        while self._rest_loose_parts(members):
            pieces = self._pieces(members)
            self.parts, self.pieces = self._supported(pieces)
        self.loose = {p.member for p in pieces} - {p.member for p in self.pieces}
        self.nodes = self._nodes_of(self.pieces)
        self.pieces_of: dict[Member, list[int]] = defaultdict(list)
        for index, piece in enumerate(self.pieces):
            self.pieces_of[piece.member].append(index)

    def _root(self, node: Node) -> Node:
        while node in self._same:
            node = self._same[node]
        return node

    def index(self, node: Node) -> int | None:
        """The frame's number for a node of the file, if it is part of the frame."""
        return self.nodes.get(self._root(node))

    def _merge(self, node: Node, into: Node) -> None:
        node, into = self._root(node), self._root(into)
        if node is not into:
            self._same[node] = into
            if into.springs is None:
                into.springs, into.axes = node.springs, node.axes
            elif node.springs is not None and np.allclose(node.axes, into.axes):
                into.springs = np.maximum(into.springs, node.springs)

    def _nodes_of(self, pieces: list[Piece]) -> dict[Node, int]:
        ends = (self._root(j.node) for piece in pieces for j in (piece.start, piece.end))
        ordered = sorted(dict.fromkeys(ends), key=lambda n: n.entity.id() if n.entity else math.inf)
        return {node: index for index, node in enumerate(ordered)}

    def _close_ends(self, members: list[Member], nodes: list[Node]) -> None:
        """An end with no node takes one that lies there, or shares a new one with such ends."""
        bare = [
            (member, station)
            for member in members
            for station in (0.0, member.path.length)
            if all(abs(joint.station - station) > TOLERANCE for joint in member.joints)
        ]
        if not bare:
            return
        used = {joint.node for member in members for joint in member.joints}
        fresh = [Node(member.path.at(station)) for member, station in bare]
        choices = [*sorted(nodes, key=lambda node: node not in used), *fresh]
        tree = cKDTree([node.point for node in choices])
        for (member, station), own in zip(bare, fresh, strict=True):
            node = choices[min(tree.query_ball_point(own.point, TOLERANCE))]
            member.joints.append(Joint(station, node))
            if node is not own:
                self.model.assume("A member end with no node is joined to whatever lies there.")

    def _join_along(self, members: list[Member], nodes: list[Node]) -> None:
        used = {joint.node: None for member in members for joint in member.joints}
        wanted = (n for n in nodes if n.springs is not None or n.entity.AssignedStructuralActivity)
        choices = list(used | dict.fromkeys(wanted))
        tree = cKDTree([node.point for node in choices]) if members else None
        for member in (m for m in members if not m.pinned):
            path = member.path
            assert tree is not None
            for index in tree.query_ball_point(path.at(path.length / 2), path.length / 2):
                station, gap = path.nearest(choices[index].point)
                taken = any(abs(j.station - station) <= TOLERANCE for j in member.joints)
                if gap <= TOLERANCE and not taken:
                    member.joints.append(Joint(station, choices[index]))
                    self.model.assume("A node that lies along a member is joined to it.")

    def _order_joints(self, member: Member) -> None:
        """One joint a station, with more at corners and at the quarters of a circle."""
        path = member.path
        corners = path.stations[24:-6:24] if path.arc else path.stations[1:-1]
        extra = [Joint(float(station), Node(path.on_curve(station))) for station in corners]
        kept: list[Joint] = []
        for joint in sorted(member.joints + extra, key=lambda joint: joint.station):
            if kept and joint.station - kept[-1].station <= TOLERANCE:
                first, second = sorted((kept[-1], joint), key=lambda j: j.node.entity is None)
                if (
                    math.dist(first.node.point, second.node.point) > TOLERANCE
                    and second.node.entity
                ):
                    self.missing.append(
                        f"two nodes meet {name_of(member.entity)} at one point, and are merged"
                    )
                self._merge(second.node, first.node)
                kept[-1] = second if first.release is None and second.release is not None else first
            else:
                kept.append(joint)
        member.joints = kept
        if any(j.release is not None and np.isfinite(j.release).any() for j in kept[1:-1]):
            self.missing.append(f"a release along {name_of(member.entity)} is taken as rigid")

    def _pieces(self, members: list[Member]) -> list[Piece]:
        """Of two pieces between the same nodes the second is halved, to tell them apart."""
        pieces, seen = [], set()
        for member in members:
            for start, end in pairwise(list(member.joints)):
                pair = frozenset((self._root(start.node), self._root(end.node)))
                if pair in seen:
                    station = (start.station + end.station) / 2
                    middle = Joint(station, Node(member.path.on_curve(station)))
                    pieces += [Piece(member, start, middle), Piece(member, middle, end)]
                    self.warnings.append(f"{name_of(member.entity)} overlaps another member.")
                else:
                    pieces.append(Piece(member, start, end))
                seen.add(pair)
        return pieces

    def _adopt_strays(self, pieces: list[Piece], nodes: list[Node]) -> None:
        """A node that no member touches gives its support and loads to one in the same place."""
        used = self._nodes_of(pieces)
        if not used:
            return
        listed = list(used)
        tree = cKDTree([node.point for node in listed])
        for node in (node for node in nodes if self._root(node) not in used):
            gap, nearest = tree.query(node.point)
            if gap <= TOLERANCE:
                self._merge(node, listed[nearest])
        if matches := len(tree.query_pairs(TOLERANCE)):
            self.warnings.append(f"{matches} pairs of nodes coincide, and the file joins none.")

    def _add_given_supports(self, pieces: list[Piece]) -> None:
        settings, nodes = self.model.settings, list(self._nodes_of(pieces))
        if not nodes:
            return
        points = np.array([node.point for node in nodes])
        if settings.supports != "auto" and all(node.springs is None for node in nodes):
            columns = (piece for piece in pieces if piece.member.kind == "column")
            bases = {self._root(j.node) for piece in columns for j in (piece.start, piece.end)}
            for index in lowest_nodes(points):
                # The fixity of column bases says nothing of a beam's bearings.
                kind = settings.supports if nodes[index] in bases else "pinned"
                nodes[index].springs = _BASES[kind]
                self.model.assume(
                    f"The lowest nodes are {kind}, as the settings say."
                    if kind == settings.supports
                    else "The lowest nodes that are under no column are pinned."
                )
        for point, kind in settings.support_points:
            gaps = np.linalg.norm(points - point, axis=1)
            if gaps.min() <= _SUPPORT_REACH:
                nodes[int(gaps.argmin())].springs = _BASES[kind]
            else:
                self.missing.append(
                    f"no node lies within {_SUPPORT_REACH} m of the support {point}"
                )

    def _rest_loose_parts(self, members: list[Member]) -> bool:
        """Joins members that have no support to those they touch. Exporters drop rigid links."""
        held = dict.fromkeys(piece.member for piece in self.pieces)
        loose = [(m, joint.node) for m in members if m not in held for joint in m.joints]
        if not (held and loose):
            return False
        tree = cKDTree([node.point for _, node in loose])
        nearest: dict[Node, tuple[tuple[float, float, str, float], Member]] = {}
        deepest = max(member.section.depth for member in members)
        for support in held:
            half = support.path.length / 2
            for index in tree.query_ball_point(support.path.at(half), half + deepest + _PLAY):
                member, node = loose[index]
                station, gap = support.path.nearest(node.point)
                reach = (member.section.depth + support.section.depth) / 2 + _PLAY
                # Neither round-off nor the order of the file may choose between tributaries.
                rank = round(gap, 4), -support.section.area, support.entity.GlobalId or "", station
                if gap <= reach and (node not in nearest or rank < nearest[node][0]):
                    nearest[node] = rank, support
        for node, ((*_, station), support) in sorted(nearest.items(), key=lambda item: item[1][0]):
            joint = min(support.joints, key=lambda joint: abs(joint.station - station))
            if abs(joint.station - station) > _PLAY:
                joint = Joint(station, Node(support.path.on_curve(station)))
                support.joints = sorted([*support.joints, joint], key=lambda joint: joint.station)
            self._merge(node, joint.node)
        if nearest:
            self.missing.append(
                "some members are joined to nothing that is supported, and are taken as rigidly "
                "fixed to the members that they touch"
            )
        return bool(nearest)

    def _supported(self, pieces: list[Piece]) -> tuple[int, list[Piece]]:
        """How many separate parts there are, and the pieces of those that have a support."""
        nodes = self._nodes_of(pieces)
        if not nodes:
            return 0, []
        ends = np.array([[nodes[self._root(j.node)] for j in (p.start, p.end)] for p in pieces])
        part = components(len(nodes), ends)
        count = int(part.max()) + 1
        held = {part[index] for node, index in nodes.items() if node.springs is not None}
        return count, [p for p, n in zip(pieces, ends[:, 0], strict=True) if part[n] in held]

    def frame_arguments(self) -> dict[str, Any]:
        """All that a `Frame` takes but its loads."""
        members = [piece.member for piece in self.pieces]
        return {
            "nodes": np.array([node.point for node in self.nodes]),
            "members": [(self.index(p.start.node), self.index(p.end.node)) for p in self.pieces],
            "sections": as_made((member.section for member in members), self.model),
            "materials": [member.substance.material for member in members],
            "supports": {i: _support(n) for n, i in self.nodes.items() if n.springs is not None},
            "details": [d for i, piece in enumerate(self.pieces) for d in self._details(i, piece)],
            "roll": [member.roll for member in members],
            "up": [p.member.axes((p.start.station + p.end.station) / 2)[:, 2] for p in self.pieces],
            "member_names": [name_of(member.entity) for member in members],
            "node_names": [
                name_of(node.entity) if node.entity else f"node {index}"
                for node, index in self.nodes.items()
            ],
        }

    def _details(self, index: int, piece: Piece) -> list[Any]:
        member, joints = piece.member, (piece.start, piece.end)
        details: list[Any] = []
        arms = [member.path.on_curve(j.station) - self._root(j.node).point for j in joints]
        arms = [arm if math.hypot(*arm) > TOLERANCE else np.zeros(3) for arm in arms]
        if np.any(arms):
            details.append(Offset(index, *arms))
        if member.path.arc:
            middle = member.path.on_curve((piece.start.station + piece.end.station) / 2)
            details.append(Arc(index, through=middle))
        restrained = self.model.settings.lateral_restraint
        restrained = self.model.favourable if restrained is None else restrained
        if restrained and member.is_upright_beam:
            details.append(Bracing(index, length_z=0, lateral_length=0))
            self.model.assume("Beams are laterally restrained all along, as the settings say.")
        own = self.pieces_of[member]
        straight_bar = member.pinned and len(own) == 1 and not member.path.arc
        if straight_bar:
            details.append(Tie(index) if member.tie else Bar(index))
        elif member.tie:
            member.missing.append("a tie with nodes along it is solved as a beam")
        for at, joint, last in zip(_ENDS, joints, (own[0], own[-1]), strict=True):
            if index != last:
                continue
            if member.pinned and not straight_bar:
                details.append(Hinge(index, at=at))
            springs = _released(member, joint, at, straight_bar)
            if springs:
                details.append(Release(index, at=at, **springs))
        return details


def _released(member: Member, joint: Joint, at: str, bar: bool) -> dict[str, float]:
    if joint.release is None:
        return {}
    freed = zip(FREEDOMS[: 3 if bar else 6], joint.release.tolist(), strict=False)
    springs = {degree: spring for degree, spring in freed if spring < math.inf}
    other = member.joints[0].release
    # Free to twist at both ends it would spin, which changes no force.
    if at == "end" and springs.get("rx") == 0 and other is not None and other[3] == 0:
        del springs["rx"]
    return springs


def _support(node: Node) -> Support:
    assert node.springs is not None
    # A stiffness of 1 in SI is a writer's way to say free, and `Support` takes it for a slip.
    held = (True if k == math.inf else k if k and k != 1 else False for k in node.springs.tolist())
    axes = None if np.allclose(node.axes, np.eye(3)) else node.axes.T
    return Support(**dict(zip(FREEDOMS, held, strict=True)), axes=axes)
