"""Members, joins and bearings as the nodes and bars of a frame.

Every bar stays on its own centroid line. Joins that lie close together on a member make one stop.
The stops of a joint share a node, and a rigid arm runs from it to each axis that misses it, so
eccentricities give their moments. A member that runs on over a hinged joint gets its own node
and a short link.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.ifc.physical.geometry.members import Member
from statique.ifc.physical.topology.bearings import Bearing
from statique.ifc.physical.topology.contacts import GAP
from statique.ifc.physical.topology.joining import Joins, find_joins

_NO_ARM = 2e-3  # m
_SHORTEST_LINK = 0.02  # m


@dataclass(eq=False)
class Stop:
    """A place on a member where bars end. `neighbours` holds (stop, whether one sits on it)."""

    member: int
    station: float
    point: Floats = field(init=False)
    through: bool = False
    bearings: list[Bearing] = field(default_factory=list)
    neighbours: list[tuple["Stop", bool]] = field(default_factory=list)
    node: int = -1
    hinged: bool = False
    linked: bool = False


@dataclass(frozen=True)
class _Mark:
    """A join or bearing on a member. An end within `stub` of it is part of the joint."""

    station: float
    stub: float
    join: tuple[int, int] | None = None
    bearing: Bearing | None = None


def _station_of(cluster: list[_Mark]) -> float:
    """At the middle of any bearing, unless the joins lie on that bearing too."""
    joins = [mark.station for mark in cluster if mark.join]
    middle = sum(joins) / len(joins) if joins else np.inf
    beds = [mark.bearing for mark in cluster if mark.bearing]
    if all(abs(middle - bed.station) <= bed.reach + GAP for bed in beds):
        return middle
    return sum(bed.station for bed in beds) / len(beds)


def _level(stop: Stop) -> float:
    return float(stop.point[2])


def _twists_freely(member: Member) -> bool:
    """An open section turns with what is bolted on top of it, and needs that to stay upright."""
    section = member.section
    return section.torsion_constant < 0.005 * max(section.inertia_y, section.inertia_z)


class Skeleton:
    """`bars` are pairs of stops. `links` are (node, node, the axis of the member carried)."""

    def __init__(
        self,
        members: dict[int, Member],
        joins: Joins,
        bearings: Sequence[Bearing],
        pinned: bool,
        linked: bool = True,
    ) -> None:
        self.members, self.pinned, self.linked = members, pinned, linked
        self.points: list[Floats] = []
        self.links: list[tuple[int, int, Floats]] = []
        marks: dict[int, list[_Mark]] = {index: [] for index in members}
        rows = zip(joins.members.tolist(), joins.stations.tolist(), strict=True)
        for number, (pair, stations) in enumerate(rows):
            stub = 0.6 * max(members[pair[0]].depth, members[pair[1]].depth)
            for side in (0, 1):
                marks[pair[side]].append(_Mark(stations[side], stub, (number, side)))
        for bearing in bearings:
            stub = bearing.reach + 0.6 * members[bearing.member].depth
            marks[bearing.member].append(_Mark(bearing.station, stub, bearing=bearing))
        ends: dict[tuple[int, int], Stop] = {}
        self.stops = {index: self._stops(index, found, ends) for index, found in marks.items()}
        for number, seated in enumerate(joins.seated.tolist()):
            one, other = ends[number, 0], ends[number, 1]
            one.neighbours.append((other, seated))
            other.neighbours.append((one, seated))
        for stop in sorted((s for stops in self.stops.values() for s in stops), key=self._rank):
            if stop.node < 0:
                self._make_joint(stop)
        self.bars = self._bars()
        self.nodes = np.array(self.points)

    def _stops(
        self, index: int, marks: list[_Mark], ends: dict[tuple[int, int], Stop]
    ) -> list[Stop]:
        member = self.members[index]
        near = min(member.depth, 0.5, 0.3 * member.length)
        clusters: list[list[_Mark]] = []
        for mark in sorted(marks, key=lambda mark: mark.station):
            first = clusters[-1][0].station if clusters else -np.inf
            outside = (clusters and mark.station <= 0) or first >= member.length
            if outside or mark.station - first <= near:
                clusters[-1].append(mark)
            else:
                clusters.append([mark])
        stops = []
        for cluster in clusters:
            stop = Stop(index, _station_of(cluster))
            stop.bearings = [mark.bearing for mark in cluster if mark.bearing]
            ends.update({mark.join: stop for mark in cluster if mark.join})
            stops.append(stop)
        stubs = [
            min(max(m.stub for m in c), 0.3 * member.length) for c in clusters[:1] + clusters[-1:]
        ]
        if not stops or stops[0].station > stubs[0]:
            stops.insert(0, Stop(index, 0.0))
        if not clusters or stops[-1].station < member.length - stubs[1]:
            stops.append(Stop(index, member.length))
        for bend in member.stations[1:-1].tolist():
            if min(abs(bend - stop.station) for stop in stops) > 0.3 * near:
                stops.append(Stop(index, bend))
        stops.sort(key=lambda stop: stop.station)
        for stop, point in zip(stops, member.at(np.array([s.station for s in stops])), strict=True):
            stop.point, stop.through = point, stop is not stops[0] and stop is not stops[-1]
        return stops

    def _rank(self, stop: Stop) -> tuple[bool, bool, bool, float]:
        """The stop that holds up a joint comes first, and the node lies on it."""
        upright = self.members[stop.member].upright
        low = self.members[stop.member].points[:, 2].min() if upright else stop.point[2]
        return not stop.bearings, not upright, not stop.through, float(low)

    def _node(self, point: Floats) -> int:
        self.points.append(point)
        return len(self.points) - 1

    def _make_joint(self, host: Stop) -> None:
        host.node = self._node(host.point)
        joint, tied = [host], dict[Stop, Stop]()
        for parent in joint:
            for stop, seated in parent.neighbours:
                if stop.node >= 0:
                    continue
                stop.node = parent.node
                joint.append(stop)
                spliced = self.members[stop.member].upright and self.members[parent.member].upright
                hinged = seated or (self.pinned and not spliced)
                apart = np.linalg.norm(stop.point - self.points[parent.node]) > _SHORTEST_LINK
                lower = min(stop, parent, key=_level)
                bare = seated and lower.through and not lower.bearings
                if bare and _twists_freely(self.members[lower.member]):
                    # Two that end on it are continuous only if they meet one another.
                    first = tied.setdefault(lower, stop)
                    meet = not self.pinned and (first, False) in stop.neighbours
                    if first is stop or meet or stop.through:
                        continue
                if hinged and stop.through and parent.through and apart and self.linked:
                    stop.node = self._node(stop.point)
                    member = self.members[stop.member]
                    ahead = member.at(np.array([stop.station + 1e-3]))[0] - stop.point
                    stop.linked = parent.linked = True
                    self.links.append((parent.node, stop.node, ahead))
                elif hinged and stop.through:
                    parent.hinged = not parent.through
                    for sibling in joint[:-1]:
                        sibling.hinged |= self.pinned and not sibling.through
                else:
                    stop.hinged = hinged

    def _bars(self) -> list[tuple[Stop, Stop]]:
        """A bar inside one joint is dropped, and one beside another is halved to set it apart."""
        bars, seen = [], {frozenset(link[:2]) for link in self.links}
        for stops in self.stops.values():
            for start, end in pairwise(stops):
                nodes = frozenset((start.node, end.node))
                if nodes in seen:
                    middle = Stop(start.member, (start.station + end.station) / 2, through=True)
                    middle.point = (start.point + end.point) / 2
                    middle.node = self._node(middle.point)
                    bars += [(start, middle), (middle, end)]
                elif len(nodes) == 2:
                    bars.append((start, end))
                    seen.add(nodes)
        return bars

    def arms(self, end: int) -> Floats:
        """From the node to the start (0) or end (1) of each bar."""
        stops = [bar[end] for bar in self.bars]
        arms = np.array([s.point for s in stops]) - self.nodes[[s.node for s in stops]]
        return np.where(np.linalg.norm(arms, axis=1, keepdims=True) > _NO_ARM, arms, 0.0)

    @property
    def pairs(self) -> Ints:
        """The two nodes of each bar."""
        return np.array([(start.node, end.node) for start, end in self.bars]).reshape(-1, 2)

    @property
    def owner(self) -> Ints:
        """The member that each bar is part of."""
        return np.array([start.member for start, _ in self.bars], dtype=int)

    @property
    def up(self) -> Floats:
        """The section's drawn z on each bar."""
        found = []
        for start, end in self.bars:
            member, middle = self.members[start.member], np.array((start.station + end.station) / 2)
            found.append(member.up[member.piece_at(middle) if len(member.up) > 1 else 0])
        return np.array(found)


def skeleton_of(members: Sequence[Member], tolerance: float | None = None) -> Skeleton:
    """Members joined rigidly, but for the ends that rest on top of another, with no links."""
    joins = find_joins(members, tolerance, np.zeros((len(members), 2)))
    return Skeleton(dict(enumerate(members)), joins, (), pinned=False, linked=False)
