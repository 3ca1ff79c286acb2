"""Where each block sends the load that it carries.

A slab sends each point of its area to the nearest thing in plan that holds it up, which is the
45° rule between beams. Any other block sends load straight down. What lies over an opening, or
stands on a slab, is shared by the lever rule.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import ConvexHull, cKDTree

from statique.core.arrays import Bools, Floats, Ints
from statique.core.solids import Spans, local, unit
from statique.ifc.physical.geometry.outlines import is_plain
from statique.ifc.physical.topology.contacts import GAP, WIDE_GAP, Block, Cloud, Probes, resting
from statique.ifc.physical.topology.kinds import WEIGHT, predefined_type
from statique.ifc.physical.topology.parts import Part
from statique.ifc.reading import causes
from statique.ifc.results.continuity import opposite

_ONE_WAY = re.compile(
    "(metal|steel) ?deck|composite|trapez|pre(cast|fab)|hollow|plank|fertig|hohl", re.I
)
_COMPOSITE = re.compile("(metal|steel) ?deck|composite|verbund|collaborant", re.I)
_EDGE = 0.3  # m that a slab may stand out beyond its supports and not count as overhanging
_COLUMN_CLEAR = 0.75  # m within which a beam takes the slab instead of a column
_DIRECTLY_OVER = 0.04, 0.15  # m from a beam's axis, and from a wall's head


@dataclass(frozen=True, eq=False)
class Outlets:
    """Points (r, 3) where load leaves a block, for a `block`, a member's `probe`, or the ground."""

    points: Floats
    block: Ints
    probe: Ints

    def __len__(self) -> int:
        return len(self.points)

    def where(self, kept: Bools | Ints) -> "Outlets":
        return Outlets(self.points[kept], self.block[kept], self.probe[kept])

    def __add__(self, other: "Outlets") -> "Outlets":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Outlets(*map(np.concatenate, pairs))


@dataclass(frozen=True, eq=False)
class Route:
    """`outlet` gives the outlet of each stretch of the block, and `stands` those that are one.

    A slab has `places`, where each outlet meets it in plan, and its stretches that `overhang`.
    A wall has, for each stretch, the outlet `across` its opening and the share that goes there.
    """

    outlets: Outlets
    outlet: Ints
    stands: Bools
    places: cKDTree | None = None
    overhang: Bools | None = None
    across: tuple[Ints, Floats] | None = None

    def levers(self, at: Floats) -> tuple[Ints, Ints, Floats]:
        """For points (n, 2) on a slab: the nearest outlet, the one opposite, and its share."""
        assert self.places is not None
        apart, near = self.places.query(at)
        open_ = np.flatnonzero(apart > np.where(self.outlets.probe[near] >= 0, *_DIRECTLY_OVER))
        return near, *_lever(self.places, at, near, apart, open_)


def _lever(
    places: cKDTree, at: Floats, near: Ints, apart: Floats, chosen: Ints
) -> tuple[Ints, Floats]:
    """For the `chosen` points, the place opposite the nearest, and its share by the lever rule."""
    far = opposite(places, at, near, chosen)
    beyond = np.linalg.norm(places.data[far] - at, axis=1)
    return far, np.divide(apart, apart + beyond, out=np.zeros(len(at)), where=far != near)


def find_routes(
    blocks: Sequence[Block],
    members: Sequence[Part],
    probes: Probes | None,
    bearing_on: Ints,
    is_grounded: Callable[[Part], bool],
) -> list[Route | None]:
    """None for a block that nothing in the model holds up."""
    routes: list[Route | None] = [None] * len(blocks)
    walls = _WallHeads(blocks)
    for gap in (GAP, WIDE_GAP):
        open_ = [
            index
            for index, block in enumerate(blocks)
            if block.part.kind != "footing" and _standing(block, routes[index]) < 0.5
        ]
        if not open_:
            break
        owners = np.repeat(open_, [len(blocks[i].at) for i in open_])
        feet = np.vstack([blocks[i].feet for i in open_])
        on_block = resting(blocks, feet, owners, gap)
        firsts = np.searchsorted(owners, open_)
        for index, below in zip(open_, np.split(on_block, firsts[1:]), strict=True):
            block = blocks[index]
            if block.part.kind == "slab":
                route = _slab_route(block, below, blocks, members, probes, walls, gap)
            else:
                route = _upright_route(
                    block, *_footing_of(block, index, below, probes, bearing_on, gap), is_grounded
                )
            if _standing(block, route) <= 2 * _standing(block, routes[index]):
                continue
            routes[index] = route
            if gap > GAP and block.part.kind != WEIGHT:
                block.part.doubt(causes.SHORT_OF(block.part.name))
    return routes


def _standing(block: Block, route: Route | None) -> float:
    """The share of a wall's foot that stands on something, which may be a mere corner."""
    if route is None or not block.upright:
        return float(route is not None)
    return max(float(route.stands[block.low < block.low.min() + WIDE_GAP].mean()), 1e-9)


def _footing_of(
    block: Block, index: int, below: Ints, probes: Probes | None, bearing_on: Ints, gap: float
) -> tuple[Ints, Ints]:
    """The block, or else the probe of the member, that each stretch stands on; -1 for neither."""
    feet, probe = block.feet, np.full(len(below), -1)
    if probes is not None and (below < 0).any():
        probe[below < 0] = probes.beneath(feet[below < 0], gap)
        # Where a beam is bedded, what stands on it stands on its bed.
        bed = np.where((probe >= 0) & ~probes.upright[probe], bearing_on[probe], -1)
        below = np.where((bed >= 0) & (bed != index), bed, below)
        probe[bed >= 0] = -1
    reached = (block.low < block.low.min() + WIDE_GAP) | (gap <= GAP)
    return np.where(reached, below, -1), np.where(reached, probe, -1)


def _upright_route(
    block: Block, below: Ints, probe: Ints, is_grounded: Callable[[Part], bool]
) -> Route | None:
    feet, stands = block.feet, (below >= 0) | (probe >= 0)
    base = block.low < block.low.min() + WIDE_GAP
    if not stands[base].any():
        # Its own lintels cannot hold a wall up.
        if not (stands.any() and is_grounded(block.part)):
            return None
        stands |= base
    points = block.across(feet, 0.0) if block.straight else feet
    outlet = np.cumsum(stands) - 1
    takers = np.flatnonzero(stands & block.topmost if (stands & block.topmost).any() else stands)
    places, at = cKDTree(block.at[takers]), block.at[~stands]
    apart, near = places.query(at)
    far, share = _lever(places, at, near, apart, np.arange(len(at)))
    other, shares = outlet.copy(), np.zeros(len(outlet))
    other[~stands], shares[~stands] = outlet[takers[far]], share
    outlet[~stands] = outlet[takers[near]]
    outlets = Outlets(points, below, probe).where(stands)
    return Route(outlets, outlet, stands, across=(other, shares) if share.any() else None)


class _WallHeads:
    """Points on and just beside each wall and pier, where a slab may meet it."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        rows = [np.empty((0, 7))]
        for index, block in enumerate(blocks):
            if not block.upright:
                continue
            feet, half = block.feet, block.part.body.plan.width / 2
            rest = np.column_stack([block.high, np.full(len(feet), index)])
            plain = block.straight and is_plain(block.part.body)
            if not plain:
                rows.append(np.column_stack([feet, block.at, rest]))
            if not block.straight:
                continue
            # A slab bears in a triangle of stress, whose resultant is t/6 off centre.
            side = np.round(local(feet, block.part.body.plan.placement)[:, 1] / half, 6)
            face = np.abs(side) == np.abs(side).max()
            reach = np.where(face, np.sign(side) * (half + GAP), side * half)
            bears = block.across(feet, np.sign(side) * half / 3)[:, :2] if plain else block.at
            rows.append(np.column_stack([block.across(feet, reach), bears, rest]))
        found = np.vstack(rows)
        self.low, self.bears, self.high = found[:, 2], found[:, 3:5], found[:, 5]
        self.block = found[:, 6].astype(int)
        self.cloud = Cloud(np.column_stack([found[:, :2], self.high]))

    def under(self, slab: Block, gap: float) -> tuple[Floats, Outlets]:
        spans = self.cloud.through(slab, below=gap, above=np.inf)
        held = (self.high[spans.line] >= spans.low - gap) & (self.low[spans.line] < spans.low - GAP)
        head = spans.line[held]
        points = np.column_stack([self.bears[head], np.minimum(spans.low[held], self.high[head])])
        return self.cloud.points[head, :2], Outlets(
            points, self.block[head], np.full(len(head), -1)
        )


def _members_under(slab: Block, probes: Probes, gap: float) -> Ints:
    """The probes of the beams that touch a slab from below, and of columns away from any beam."""
    probe, cloud = probes.feelers
    spans = cloud.through(slab, below=gap + 2 * probes.radius.max())
    probe, upright = probe[spans.line], probes.upright[probe[spans.line]]
    held = probes.over[probe] >= spans.low - gap - probes.spacing * upright
    held &= probes.under[probe] < np.where(upright, spans.low, spans.high - _sunk(spans))
    beams, columns = np.unique(probe[held & ~upright]), probe[held & upright]
    columns = columns[np.argsort(-probes.points[columns, 2], kind="stable")]
    columns = columns[np.unique(probes.owner[columns], return_index=True)[1]]
    if len(beams) and len(columns):
        apart = cKDTree(probes.points[beams, :2]).query(probes.points[columns, :2])[0]
        columns = columns[apart > _COLUMN_CLEAR]
    return np.r_[beams, columns]


def _sunk(spans: Spans) -> Floats:
    """How far below a slab's top a beam must reach to carry it, and not to lie on it."""
    return np.minimum(GAP, (spans.high - spans.low) / 2)


def _slab_route(
    slab: Block,
    below: Ints,
    blocks: Sequence[Block],
    members: Sequence[Part],
    probes: Probes | None,
    walls: _WallHeads,
    gap: float,
) -> Route | None:
    if gap > GAP and predefined_type(slab.part.entity) == "BASESLAB":
        return None
    bed = np.array([not b.upright and b.part.kind != WEIGHT for b in blocks] + [False])[below]
    outlets = Outlets(slab.feet, below, np.full(len(below), -1)).where(bed)
    places = slab.at[bed]
    if probes is not None:
        probe = _members_under(slab, probes, gap)
        outlets += Outlets(probes.points[probe], np.full(len(probe), -1), probe)
        places = np.vstack([places, probes.points[probe, :2]])
    beside, on_walls = walls.under(slab, gap)
    marks = [blocks[index].part.sort.marked for index in on_walls.block]
    bearing = np.array([mark is not False for mark in marks], dtype=bool)
    bearing |= not bearing.any() and not len(outlets)
    outlets, places = outlets + on_walls.where(bearing), np.vstack([places, beside[bearing]])
    if not len(outlets):
        return None
    tree = cKDTree(places)
    route = Route(outlets, tree.query(slab.at)[1], bed, tree, is_outside(slab.at, places, _EDGE))
    _doubt_slab(slab, route, blocks, members, probes)
    return route


def is_outside(points: Floats, places: Floats, margin: float) -> Bools:
    """Whether each point lies more than a margin beyond the convex hull of the places, in plan."""
    origin = places[0]
    corners = margin * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
    sides = ConvexHull(((places - origin)[:, None] + corners).reshape(-1, 2)).equations
    return ((points - origin) @ sides[:, :2].T + sides[:, 2]).max(axis=1) > 0


def plan_direction(part: Part) -> Floats:
    """A beam's or wall's unit direction in plan; zero for any other support."""
    if part.member is not None:
        return unit(part.line.direction[:2] * (not part.line.upright))
    return part.body.plan.placement[:2, 0] * (part.kind in ("wall", "retaining wall"))


def supports_of(
    route: Route, blocks: Sequence[Block], members: Sequence[Part], probes: Probes | None
) -> tuple[list[Part], Ints]:
    """What a slab rests on, and which of those each outlet is on."""
    outlets = route.outlets
    owners = np.full(len(outlets), -1) if probes is None else probes.owner[outlets.probe]
    keys, support = np.unique(
        np.where(outlets.block >= 0, outlets.block, ~owners), return_inverse=True
    )
    return [blocks[key].part if key >= 0 else members[~key] for key in keys], support


def is_composite(slab: Part) -> bool:
    """Whether its name suggests a deck that is studded to its beams."""
    return slab.kind == "slab" and bool(_COMPOSITE.search(f"{slab.name} {slab.substance.name}"))


def spans_both_ways(slab: Part) -> bool:
    named = _ONE_WAY.search(f"{slab.name} {slab.substance.name}")
    return slab.substance.family == "concrete" and not named


def _lifted(slab: Block, route: Route) -> Floats:
    """The area of slab that its overhangs lever off each outlet behind them."""
    assert route.places is not None
    places, near = route.places.data, route.outlet[route.overhang]
    arm = slab.at[route.overhang] - places[near]
    far = opposite(route.places, places[near] - 0.01 * arm, near, np.arange(len(near)))
    span = np.linalg.norm(places[far] - places[near], axis=1)
    moments = slab.area[route.overhang] * np.linalg.norm(arm, axis=1)
    return np.bincount(
        far[span > _EDGE], (moments / span.clip(min=_EDGE))[span > _EDGE], len(places)
    ).astype(float)


def _doubt_slab(
    slab: Block,
    route: Route,
    blocks: Sequence[Block],
    members: Sequence[Part],
    probes: Probes | None,
) -> None:
    """Marks the supports whose share the nearest-support rule may put too low."""
    name = slab.part.name
    supports, support = supports_of(route, blocks, members, probes)
    share = np.bincount(support[route.outlet], slab.area, len(supports))
    overhang = np.bincount(
        support[route.outlet[route.overhang]], slab.area[route.overhang], len(supports)
    )
    unmarked = [i for i, p in enumerate(supports) if p.kind == "wall" and not p.sort.marked]
    if share[unmarked].sum() <= 0.02 * share.sum():
        unmarked = []
    headings = np.array(
        [complex(*plan_direction(part)) ** 2 for part in supports]
    )  # angles doubled
    crossed = abs(headings @ share) < 0.7 * (np.abs(headings) @ share)
    levered = overhang > 0.2 * share
    relieved = np.bincount(support, _lifted(slab, route), len(supports)) > 0.05 * share
    made_of = slab.part.substance
    span = causes.SPAN_UNKNOWN(name)
    if made_of.family is None:
        span = slab.part.of_its_material(causes.SPAN_UNKNOWN)
    for part, heading, overhangs, lifts in zip(supports, headings, levered, relieved, strict=True):
        if crossed and heading and not spans_both_ways(slab.part):
            part.doubt(span)
        if overhangs:
            part.doubt(causes.OVERHANGS(name))
        elif lifts:
            part.doubt(causes.BEHIND_OVERHANG(name))
        if part.member is None:
            continue
        part.doubt(*(supports[i].of_its_kind(causes.BESIDE_UNMARKED, name) for i in unmarked))
        if part.line.upright:
            part.doubt(causes.ON_COLUMNS(name))
