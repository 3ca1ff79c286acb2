"""How the parts of a model stand to one another, before any load is put on them."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from statique.core.graphs import components
from statique.core.tables import Column, Table
from statique.core.units import Quantity
from statique.ifc.physical.geometry.shapes import known_points
from statique.ifc.physical.topology import bearings
from statique.ifc.physical.topology.contacts import GAP, WIDE_GAP, Block, Cloud, Probes, Skyline
from statique.ifc.physical.topology.joining import TOLERANCE, Joins, find_joins
from statique.ifc.physical.topology.kinds import MEMBERS, UPRIGHTS, WEIGHT, predefined_type
from statique.ifc.physical.topology.near_misses import near_misses
from statique.ifc.physical.topology.parts import Part
from statique.ifc.physical.topology.routes import Route, find_routes
from statique.ifc.physical.topology.skeleton import Skeleton
from statique.ifc.reading import causes
from statique.ifc.reading.findings import FAULTS, fault_text
from statique.ifc.reading.model import Model

_NEAR = 1.0  # m round an element of unknown shape, within which it may be a load


class Layout:
    """Members are known by their index in `members`. Blocks that are `sampled` are used again."""

    def __init__(self, model: Model, parts: Sequence[Part], sampled: Sequence[Block] = ()) -> None:
        self.model, settings = model, model.settings
        self.members = _without_copies([part for part in parts if part.member is not None])
        solids = _without_copies([part for part in parts if part.solid is not None])
        self.blocks = list(_blocks(solids, {block.part: block for block in sampled}))
        self.probes = Probes(self.members) if self.members and self.blocks else None
        self.skyline = Skyline([*self.members, *(block.part for block in self.blocks)])
        self.bearings: list[bearings.Bearing] = []
        self.missing: list[str] = []
        self.joins: Joins | None = None
        on, reach = np.empty(0, int), np.zeros((len(self.members), 2))
        if self.probes is not None:
            on = bearings.touched_blocks(self.members, self.probes, self.blocks)
        self.routes = find_routes(self.blocks, self.members, self.probes, on, self.is_grounded)
        for block, route in zip(self.blocks, self.routes, strict=True):
            if self._is_ground_slab(block.part, route):
                block.part.become("footing")
                model.assume("A slab with nothing under it is taken to lie on the ground.")
        if self.probes is not None:
            reach = bearings.slab_reach(self.members, self.probes, self.blocks, on)
        if self.members:
            lines = [part.line for part in self.members]
            self.joins = find_joins(lines, settings.join_tolerance, reach)
            self._doubt_overlaps(self.joins)
            self.bearings, self.missing = bearings.given_bearings(
                self.members, settings.support_points
            )
        if self.probes is not None and self.joins is not None:
            self.bearings += bearings.find_bearings(
                self.members, self.probes, self.blocks, on, self.joins
            )
        if self.joins is not None:
            self._doubt_near_misses(self.joins)
        self._doubt_near_the_unread(parts)

    def is_grounded(self, part: Part) -> bool:
        """Whether a block with nothing under it can be taken to stand on the ground."""
        hangs = part.kind in ("slab", WEIGHT) and self.skyline.may_hang(part)
        return self.model.is_supported(part.entity) or not (hangs or self.skyline.below(part))

    def _is_ground_slab(self, part: Part, route: Route | None) -> bool:
        """A pad footing or a ground floor, where the load path ends."""
        if part.kind != "slab" or part.sort.forced:
            return False
        if route is None:
            if predefined_type(part.entity) == "BASESLAB":
                return not any(other.member for other in self.skyline.below(part))
            return not self.skyline.below(part) and not self.skyline.may_hang(part)
        below = np.unique(route.outlets.block)
        return all(index >= 0 and self.blocks[index].part.kind == "footing" for index in below)

    def _doubt_overlaps(self, joins: Joins) -> None:
        for one, other in joins.members[joins.alongside]:
            first, second = self.members[one], self.members[other]
            doubt = causes.ALONGSIDE(first.name, second.name)
            first.doubt(doubt)
            second.doubt(doubt)

    def _doubt_near_misses(self, joins: Joins) -> None:
        probes = self.probes or Probes(self.members)
        for beam, support in near_misses(self.members, probes, self.blocks, joins, self.bearings):
            if support.kind == "wall" and support.sort.marked is None:
                beam.doubt(support.of_its_kind(causes.OVER_UNMARKED))
            else:
                beam.doubt(causes.MISSED_BEARING(beam.name, support.name))

    def _doubt_near_the_unread(self, parts: Sequence[Part]) -> None:
        """An element of unknown shape may be a load on what is near it; a floor, on anything."""
        known = [*self.members, *(block.part for block in self.blocks)]
        bounds = np.array([part.bounds for part in known]).reshape(-1, 2, 3)
        for part in parts:
            if not part.fault or part.member or part.solid or part.kind == "skip":
                continue
            near = np.ones(len(known), bool)
            cause = causes.SHAPELESS_LOAD if part.kind in (WEIGHT, "fill") else causes.SHAPELESS
            if part.kind in (*MEMBERS, *UPRIGHTS, WEIGHT, "footing"):
                points = known_points(self.model, part.entity)
                boxes = np.stack([points, points], axis=1) if part.box is None else part.box[None]
                low, high = boxes[:, None, 0] - _NEAR, boxes[:, None, 1] + _NEAR
                near = ((high > bounds[:, 0]) & (low < bounds[:, 1])).all(axis=2).any(axis=0)
            for index in np.flatnonzero(near & (part.kind != "footing")):
                known[index].doubt(cause(part.name))

    @cached_property
    def under_slabs(self) -> set[int]:
        """The members to which a slab sends its load, known before any load is taken down."""
        found: set[int] = set()
        for block, route in zip(self.blocks, self.routes, strict=True):
            if block.part.kind == "slab" and route is not None and self.probes is not None:
                probe = route.outlets.probe[np.unique(route.outlet)]
                found.update(self.probes.owner[probe[probe >= 0]].tolist())
        return found

    def is_among_floors(self, beam: Part) -> bool:
        """Whether floors or roofs are modelled up to its level, so that it may well carry none."""
        return bool(beam.bounds[0, 2] < self._highest_floor + WIDE_GAP)

    @cached_property
    def _highest_floor(self) -> float:
        slabs = (block.part for block in self.blocks if block.part.kind == "slab")
        return max((float(slab.bounds[1, 2]) for slab in slabs), default=-np.inf)

    def just_under_a_slab(self, members: Sequence[int]) -> Iterator[tuple[Part, Part]]:
        """Beams, each with a slab that passes close over its middle."""
        if self.probes is None or not members:
            return
        probe = (self.probes.bounds[:-1] + self.probes.bounds[1:])[members] // 2
        tops = Cloud(np.column_stack([self.probes.points[probe, :2], self.probes.over[probe]]))
        for block in (block for block in self.blocks if block.part.kind == "slab"):
            spans = tops.through(block, below=WIDE_GAP)
            air = spans.low - tops.points[spans.line, 2]
            for line in spans.line[(air > GAP) & (air < WIDE_GAP)]:
                yield self.members[members[line]], block.part

    def connected(self) -> Iterator[dict[int, Part]]:
        """The sets of members that are joined together, the largest first."""
        if self.joins is None:
            return
        label = components(len(self.members), self.joins.members)
        sets = np.split(np.argsort(label, kind="stable"), np.cumsum(np.bincount(label))[:-1])
        for indices in sorted(sets, key=len, reverse=True):
            yield {index: self.members[index] for index in indices.tolist()}

    def skeleton(self, parts: dict[int, Part]) -> Skeleton:
        assert self.joins is not None
        joins = self.joins.where(np.isin(self.joins.members[:, 0], list(parts)))
        held = [bearing for bearing in self.bearings if bearing.member in parts]
        members = {index: part.line for index, part in parts.items()}
        return Skeleton(members, joins, held, self.model.settings.joints == "pinned")

    def join_summary(self) -> tuple[str, ...]:
        if self.joins is None or not len(self.joins.gap):
            return ()
        given = self.model.settings.join_tolerance
        limit = f"{TOLERANCE:g} of the section's depth" if given is None else _small(given)
        return (
            f"{len(self.joins.gap)} pairs of members are joined, where they touch or an end stops "
            f"within {limit}. The largest gap is {_small(self.joins.gap.max())}, and the largest "
            f"offset between axes {_small(self.joins.offset.max())}.",
        )

    def join_tables(self) -> tuple[Table, ...]:
        """Members whose axes meet and whose solids touch need no report."""
        if self.joins is None:
            return ()
        joins = self.joins.where(np.maximum(self.joins.gap, self.joins.offset) > 5e-3)
        if not len(joins.gap):
            return ()
        one, other = ([self.members[index].name for index in side] for side in joins.members.T)
        columns = (
            Column("Member", one),
            Column("How", ["rests on" if seated else "meets" for seated in joins.seated]),
            Column("Other member", other),
            Column("Gap", joins.gap, "small length"),
            Column("Offset of the axes", joins.offset, "small length"),
        )
        return (Table("Joined across a gap or an offset", columns),)


def _small(length: float) -> str:
    return Quantity(round(float(length), 4), "small length").text()


def _blocks(parts: Sequence[Part], sampled: dict[Part, Block]) -> Iterator[Block]:
    for part in parts:
        try:
            yield sampled.get(part) or Block.of(part)
        except FAULTS as error:
            part.fault, part.solid = fault_text(error), None


def _without_copies(parts: list[Part]) -> list[Part]:
    """A member or wall drawn twice in one place would seem to share its load with itself."""
    seen: dict[object, Part] = {}
    for part in parts:
        if (first := seen.setdefault(_likeness(part), part)) is not part:
            part.become("skip", f"it is a copy of {first.name}, in the same place")
    return list(seen.values())


def _likeness(part: Part) -> object:
    """The same for two that bear load in the same place."""
    if part.member is not None:
        points, size = part.line.points[[0, -1]], part.line.section.area
        points = np.vstack([points, part.line.points.mean(axis=0)])
    elif part.kind in UPRIGHTS and not part.fault:
        points, size = part.body.vertices, part.body.volume
    else:
        return part
    return frozenset(map(tuple, np.round(points + 1e-7, 3).tolist())), f"{size:.6e}"
