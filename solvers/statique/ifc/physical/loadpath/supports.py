"""The supports of one frame: its bearings, its column bases, and as a last resort a guess.

Each says what it rests on, so that a guess can be doubted.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from statique.core.arrays import Floats, Ints
from statique.core.graphs import adjacency, components
from statique.core.solids import upright_plane
from statique.frames import Support
from statique.ifc.physical.topology.contacts import Block
from statique.ifc.physical.topology.parts import Part
from statique.ifc.physical.topology.skeleton import Skeleton, Stop
from statique.ifc.reading.model import Model

SLIDING = 1e5
"""N/m. Soft enough to let a truss spread on its walls, and stiff enough to keep it in place."""

_LEVEL = 0.02  # m


@dataclass(frozen=True, eq=False)
class Hold:
    """One support, `on` a block or on the ground, and the evidence for it."""

    stop: Stop
    source: Literal["bearing", "given", "foot", "guess"]
    on: Block | None = None
    fixed: bool = False
    slides: bool = False

    @property
    def on_ground(self) -> bool:
        return self.on is None or self.on.part.kind == "footing"


def support_of(hold: Hold, skeleton: Skeleton) -> Support:
    """A pin also stops the member turning about its own axis, as a bearing or base plate does."""
    if hold.fixed:
        return Support.of("fixed")
    member = skeleton.members[hold.stop.member]
    sideways = SLIDING if hold.slides else True
    if member.upright:
        return Support(x=sideways, y=sideways, z=True, rz=True)
    if len(hold.stop.neighbours) > 1 and hold.source != "bearing":
        return Support.of("pinned")
    ahead = member.at(np.array([hold.stop.station + 1e-3]))[0] - hold.stop.point
    ahead = ahead if np.hypot(*ahead[:2]) > 1e-6 else member.direction
    axes = upright_plane(hold.stop.point, ahead)[:3, :3].T
    return Support(x=sideways, y=sideways, z=True, rx=True, axes=axes)


def attempts(model: Model, skeleton: Skeleton, parts: dict[int, Part]) -> Iterator[list[Hold]]:
    """Sets of supports, from the best attested on, to be tried until the frame is stable."""
    found = _found(model, skeleton, parts)
    holds = found or _lowest(skeleton)
    yield holds
    if any(hold.source == "given" for hold in holds):
        return
    free = model.settings.supports == "auto"
    columns = [free and skeleton.members[hold.stop.member].upright for hold in holds]
    if any(columns):
        yield [replace(hold, fixed=fix) for hold, fix in zip(holds, columns, strict=True)]
    held = {hold.stop.node for hold in holds}
    ends = [Hold(stop, "guess") for stop in _free_ends(skeleton) if stop.node not in held]
    if ends := [h for h in ends if not skeleton.members[h.stop.member].upright]:
        yield holds + ends


def _found(model: Model, skeleton: Skeleton, parts: dict[int, Part]) -> list[Hold]:
    holds: dict[int, Hold] = {}
    fixed = model.settings.supports == "fixed"  # of column bases, and not of a beam's bearings
    resting = (stop for stops in skeleton.stops.values() for stop in stops if stop.bearings)
    for stop in sorted(resting, key=partial(_precedence, skeleton, parts)):
        bearing = max(stop.bearings, key=lambda b: (bool(b.fixity), b.trusted))
        on = next((b.on for b in (bearing, *stop.bearings) if b.on), None)
        if bearing.fixity:
            holds[stop.node] = Hold(stop, "given", on, bearing.fixity == "fixed")
        else:
            clamped = fixed and skeleton.members[stop.member].upright
            holds.setdefault(stop.node, Hold(stop, "bearing", on, clamped))
    for index, stops in skeleton.stops.items():
        if model.settings.supported and model.is_supported(parts[index].entity):
            ends = sorted((stops[0], stops[-1]), key=lambda stop: stop.point[2])
            loose = [stop for stop in ends if not stop.neighbours] or ends
            upright = skeleton.members[index].upright
            for stop in ends[:1] if upright else loose:
                holds.setdefault(stop.node, Hold(stop, "given", fixed=fixed and upright))
    if not any(hold.source == "given" for hold in holds.values()):
        for stop in _column_bases(skeleton):
            holds.setdefault(stop.node, Hold(stop, "foot", fixed=fixed))
    used = {stop.node for bar in skeleton.bars for stop in bar}
    return [hold for node, hold in holds.items() if node in used]


def _precedence(skeleton: Skeleton, parts: dict[int, Part], stop: Stop) -> tuple[float | str, ...]:
    """Of the members that share a bearing, the chief is kept from twisting, in any file order."""
    member, entity = skeleton.members[stop.member], parts[stop.member].entity
    size = -round(member.section.area, 9), -round(member.length, 3)
    return stop.hinged, not member.upright, *size, entity.Name or "", entity.GlobalId or ""


def _free_ends(skeleton: Skeleton) -> list[Stop]:
    ends = (stop for stops in skeleton.stops.values() for stop in (stops[0], stops[-1]))
    return [stop for stop in ends if not stop.neighbours]


def _column_bases(skeleton: Skeleton) -> list[Stop]:
    """The lower ends of columns that stand on no other member, and are no hangers or studs."""
    lying = [m.points[:, 2].min() for m in skeleton.members.values() if not m.upright]
    floor, lowest = min(lying, default=np.inf), skeleton.nodes[:, 2].min()
    feet, posts = [], []
    for index, stops in skeleton.stops.items():
        member, stop = skeleton.members[index], min(stops[0], stops[-1], key=lambda s: s.point[2])
        if not member.upright or any(s.bearings for s in stops):
            continue
        below = [skeleton.members[n.member] for n, _ in stop.neighbours]
        if any(m.upright and m.points[:, 2].min() < stop.point[2] - 2 * m.depth for m in below):
            continue
        if not below and stop.point[2] < floor:
            feet.append(stop)
        elif below and stop.point[2] < lowest + member.depth and member.length > 2:
            posts.append(stop)
    beside_bases = feet and [s for s in posts if not any(n.through for n, _ in s.neighbours)]
    return feet + (beside_bases or [])


def _lowest(skeleton: Skeleton) -> list[Hold]:
    """Where nothing shows a support: the low points, or the corners of a level underside.

    A closed level ring at the bottom, such as the edge of a dome, is held all round.
    """
    pairs, z = skeleton.pairs, skeleton.nodes[:, 2]
    stops = {stop.node: stop for bar in skeleton.bars for stop in bar}
    if len(edge := _shell_edge(skeleton.nodes, pairs)):
        return [Hold(stops[node], "guess") for node in edge.tolist()]
    drop = z[pairs[:, 0]] - z[pairs[:, 1]]
    level = np.abs(drop) <= _LEVEL
    plateau = components(len(z), pairs[level])
    higher = np.where(drop > 0, pairs[:, 0], pairs[:, 1])[~level]
    nodes: list[int] = []
    for label in np.setdiff1d(plateau[pairs], plateau[higher]):
        on, bars = (
            np.flatnonzero(plateau == label),
            np.count_nonzero(plateau[pairs[level, 0]] == label),
        )
        ring = len(on) > 8 and len(on) <= bars <= 1.2 * len(on)
        nodes += (on if ring else on[_corners(skeleton.nodes[on, :2])]).tolist()
    if len(skeleton.members) == 1 or len(nodes) < 2:
        nodes = [
            s.node for s in _free_ends(skeleton) if not skeleton.members[s.member].upright
        ] or nodes
    bowed = len(skeleton.members) == 1 and len(_corners(skeleton.nodes[:, :2])) > 2
    # A beam that is curved in plan rolls off a pair of pins.
    return [Hold(stops[node], "guess", fixed=bowed) for node in nodes if node in stops]


def _shell_edge(nodes: Floats, pairs: Ints) -> Ints:
    """Of a surface of triangles, the nodes on the edges that it slopes down to; else none."""
    if len(pairs) < 50 or len(_corners(nodes[:, :2])) < 3:
        return np.empty(0, int)
    graph = adjacency(len(nodes), pairs)
    triangles = np.asarray((graph @ graph)[pairs[:, 0], pairs[:, 1]]).ravel()
    if np.mean(triangles == 2) < 0.6 or np.mean((triangles == 1) | (triangles == 2)) < 0.95:
        return np.empty(0, int)
    edge = np.unique(pairs[triangles == 1])
    inner = ~np.isin(np.arange(len(nodes)), edge)
    count, height = graph[edge] @ inner, graph[edge] @ (inner * nodes[:, 2])
    return edge[count * (nodes[edge, 2] - _LEVEL) <= height]


def _corners(points: Floats) -> Ints:
    spread = points - points.mean(axis=0)
    along, across = (spread @ np.linalg.eigh(spread.T @ spread)[1][:, ::-1]).T
    if np.ptp(across) > _LEVEL:
        try:
            return ConvexHull(np.round(spread, 2)).vertices
        except QhullError:
            pass
    return np.unique([np.argmin(along), np.argmax(along)])
