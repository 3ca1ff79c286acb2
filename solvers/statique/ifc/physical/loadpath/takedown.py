"""Takes every vertical load down to the ground, and keeps account of it.

Each block and each frame passes on what has reached it, from the top down, until nothing is left
in transit. Loads are downward forces in newtons, one column for each of `CASES`. What is doubtful
about an element goes down with its load.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.core.solids import UP, local
from statique.ifc.physical.topology.contacts import GAP, Block, Cloud
from statique.ifc.physical.topology.kinds import WEIGHT, is_plant, is_roof, is_walked_on
from statique.ifc.physical.topology.layout import Layout
from statique.ifc.physical.topology.parts import Part
from statique.ifc.physical.topology.routes import Route, is_outside, plan_direction
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.ifc.reading.findings import Case, LoadAccount, Reaction

CASES = ("Own weight", "Imposed", "Snow")

_NEGLIGIBLE = 1e-6  # N
_SMALL_THING = 0.05  # m³ of something that bears no load, whose weight need not be known
_SMALL_LOAD = 500.0  # N that may go astray unremarked
_SLIVER = 0.01  # of its area
_OFF_PLANE = 0.5  # m


@dataclass(frozen=True, eq=False)
class Loads:
    """`values` (n, 3) at `points` (n, 3). `spread` loads are samples of a distributed one."""

    points: Floats
    values: Floats
    spread: bool
    sender: Part | None = None

    @classmethod
    def joined(cls, parts: Sequence["Loads"]) -> "Loads":
        points = np.vstack([np.empty((0, 3)), *(part.points for part in parts)])
        return cls(points, np.vstack([np.empty((0, 3)), *(part.values for part in parts)]), True)

    @property
    def total(self) -> Floats:
        return self.values.sum(axis=0)

    def gathered(self, bins: Ints, count: int) -> Floats:
        """The values (count, 3) summed by the bin that each load falls in."""
        sums = [np.bincount(bins, column, count) for column in self.values.T]
        return np.column_stack(sums).astype(float)


def _is_open(block: Block, headroom: Floats, roof: bool) -> bool:
    """Whether snow lies on it. The rim of a floor that shows round a smaller one is no terrace."""
    share = block.area[np.isinf(headroom)].sum() / block.area[block.topmost].sum()
    return bool(share > (0.0 if roof else _SLIVER))


class Takedown:
    """`on_probes` (2, p, 3) holds the concentrated, then the spread loads on the members.

    `loaded` holds the parts that load has reached since `run_on`.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout, self.model = layout, layout.model
        self.blocks, self.members, self.probes = layout.blocks, layout.members, layout.probes
        blocks, routes, probes = layout.blocks, layout.routes, layout.probes
        self.fills = [block for block in blocks if block.part.kind == "fill"]
        self.routes = dict(zip(blocks, routes, strict=True))
        self.on_probes = np.zeros((2, len(probes.owner) if probes else 0, 3))
        self.received: dict[Block, list[Loads]] = {block: [] for block in blocks}
        self.carries: dict[Part, dict[Part, None]] = defaultdict(dict)
        self.holds: dict[Block, list[float]] = defaultdict(list)
        self.total, self.applied = np.zeros(3), np.zeros(3)
        self.left_out: dict[str, Floats] = defaultdict(lambda: np.zeros(3))
        self.footprints: dict[Block, list[Loads]] = defaultdict(list)
        self.lost: list[int] = []
        self.loaded: set[Part] = set()
        self._surplus: dict[Block, Floats] = {}
        self.own = {b: self._own_loads(b) for b in blocks if not self.is_ground(b)}
        self.total += sum(loads.total for loads in self.own.values())
        self._waiting = {block: [loads] for block, loads in self.own.items()}

    @cached_property
    def wall_plans(self) -> tuple[Floats, Floats]:
        """Of each upright block, its corners in plan (n, 4, 3) and its bottom and top (n, 2)."""
        walls, square = (
            [b.part for b in self.blocks if b.upright],
            np.indices((2, 2), float).T.reshape(4, 2),
        )
        corners = np.reshape([wall.body.plan.at(square) for wall in walls], (-1, 4, 2))
        levels = np.reshape([wall.bounds[:, 2] for wall in walls], (-1, 2))
        return np.pad(corners, ((0, 0), (0, 0), (0, 1))), levels

    def is_ground(self, block: Block | None) -> bool:
        return block is None or block.part.kind == "footing"

    def _own_loads(self, block: Block) -> Loads:
        part = block.part
        weight, doubts = self._unit_weight(part)
        if part.kind != WEIGHT or part.body.volume > _SMALL_THING:
            part.doubt(*doubts)
        values = np.zeros((len(block.at), 3))
        values[:, 0] = (weight or 0.0) * block.volume
        tops = np.column_stack([block.at, block.high])
        if part.kind in ("slab", "fill") or is_walked_on(part.entity):
            values += self._floor_loads(block, tops)
        return Loads(tops, values, True)

    def _unit_weight(self, part: Part) -> tuple[float | None, list[Doubt]]:
        settings, made_of = self.model.settings, part.substance
        if part.kind == "fill" and settings.fill_unit_weight:
            return settings.fill_unit_weight, []
        if part.kind == WEIGHT and is_plant(part.entity):
            own = self.model.matching(part.entity, settings.materials)
            weight = settings.materials[own].unit_weight if own and own != "*" else None
            key = self.model.class_key(part.entity)
            return weight, [] if weight else [part.of_its_material(causes.UNKNOWN_WEIGHT, key)]
        if made_of.unit_weight is None:
            keys = dict.fromkeys(doubt.key for doubt in made_of.missing)
            unknown = [part.of_its_material(causes.UNKNOWN_WEIGHT)] * (len(keys) == 1)
            return None, unknown or [doubt for doubt in made_of.missing if doubt.kind == "weight"]
        unsure = [d for d in made_of.doubts if d.kind == "weight" or d.topic == causes.RIVALS.text]
        return made_of.unit_weight, unsure

    def _floor_loads(self, block: Block, tops: Floats) -> Floats:
        """Imposed load where no other floor lies directly on top; snow where none is overhead."""
        settings, part = self.model.settings, block.part
        headroom = np.where(block.topmost, np.inf, 0.0)
        cloud = Cloud(tops)
        for other in self.blocks:
            if other is not block and other.part.kind in ("slab", "fill"):
                spans = cloud.through(other, below=GAP if settings.snow == 0 else np.inf)
                above = spans.high > block.high[spans.line] + 1e-3
                np.minimum.at(
                    headroom, spans.line[above], (spans.low - block.high[spans.line])[above]
                )
        bare, roof = headroom > GAP, is_roof(part.entity)
        if settings.imposed is None and bare.any() and not roof:
            part.doubt(causes.NO_IMPOSED())
        if settings.snow is None and _is_open(block, headroom, roof):
            part.doubt(causes.NO_SNOW())
        finishes = settings.finishes
        if finishes is None and part.kind == "slab" and bare.any():
            part.doubt(causes.NO_FINISHES())
            finishes = self.model.assumed_finishes
        pressures = (
            (finishes or 0.0) * bare * (part.kind == "slab"),
            (settings.imposed or 0.0) * bare * (not roof),
            (settings.snow or 0.0) * np.isinf(headroom),
        )
        return np.column_stack(pressures) * block.area[:, None]

    def put(self, sender: Part, block: Block | None, loads: Loads) -> None:
        """Loads arrive on a block, or with None on the ground."""
        loads = replace(loads, sender=sender)
        if block is not None:
            self.received[block].append(loads)
            self.carries[block.part][sender] = None
            self.loaded.add(block.part)
        if block is None or self.is_ground(block):
            self.applied += loads.total
        else:
            self._waiting.setdefault(block, []).append(loads)

    def hold(self, block: Block, level: float, supports: Floats) -> None:
        """A floor or frame holds a wall sideways if one of its `supports` lies off that wall."""
        plan = block.part.body.plan
        aside = np.abs(local(supports, plan.placement)[:, :2]) - (plan.length / 2, plan.width / 2)
        square = plan.length < 1.5 * plan.width
        if (aside if square else aside[:, 1]).max() > _OFF_PLANE:
            self.holds[block].append(level)

    def leave_out(self, why: str, values: Floats) -> None:
        self.left_out[why] += values

    @property
    def in_transit(self) -> bool:
        return bool(self._waiting)

    def sweep(self) -> None:
        """Every block passes on what is waiting on it, the highest first."""
        for block in sorted(self.blocks, key=lambda block: -block.part.body.bounds[0, 2]):
            gains = self._surplus.get(block)
            self._send(block, self._waiting.pop(block, []), None if gains is None else 1 + gains)

    def run_on(self, surplus: dict[Block, Floats]) -> None:
        """Adds a fraction to what leaves slabs by each outlet. The accounts then no longer hold."""
        self._surplus, self.loaded = surplus, set()
        for block, carried in [(b, [self.own[b], *self.received[b]]) for b in surplus]:
            self._send(block, carried, surplus[block])

    def _send(self, block: Block, waiting: list[Loads], factors: Floats | None) -> None:
        for spread in (True, False):
            if chosen := [loads for loads in waiting if loads.spread == spread]:
                self._pass_on(block, chosen, spread, factors)

    def finish(self) -> None:
        """Accounts for load that goes round in circles, and for that on the `lost` members."""
        for member in self.lost:
            if self.probes is not None:
                values = self.on_probes[:, self.probes.owner == member].sum(axis=(0, 1))
                self.leave_out(f"on {self.members[member].name}, which cannot be solved", values)
        skyline = self.layout.skyline
        for part in (self.members[member] for member in self.lost):
            for other in (*skyline.below(part), *skyline.beside(part)):
                other.doubt(causes.UNSOLVED(part.name))
        for block, waiting in self._waiting.items():
            total = Loads.joined(waiting).total
            self.leave_out(f"on {block.part.name}, which rests on what rests on it", total)
            if np.abs(total).max() > 1e-6 * np.abs(self.total).max():
                block.part.doubt(causes.CIRCLES(block.part.name))
        self._waiting.clear()

    def _pass_on(
        self, block: Block, waiting: list[Loads], spread: bool, factors: Floats | None
    ) -> None:
        own = self.own[block]
        loads, route = Loads.joined(waiting), self.routes[block]
        if np.abs(loads.values).max() < _NEGLIGIBLE and waiting[0] is not own:
            return
        if route is None:
            self._ground_or_lose(block, loads)
            return
        if block.part.kind == WEIGHT and waiting[0] is own:
            self._doubt_leaning(block, route)
        shares = [share for each in waiting for share in self._shares(block, route, each)]
        used, outlet = np.unique(np.concatenate([to for to, _ in shares]), return_inverse=True)
        values = Loads.joined([share for _, share in shares]).gathered(outlet, len(used))
        if factors is not None:
            kept = factors[used] > 0
            used, values = used[kept], (values * factors[used, None])[kept]
        outlets = route.outlets.where(used)
        on_member = outlets.probe >= 0
        if block.part.kind != "slab" and on_member.any() and factors is None:
            self._doubt_leverage(block, route, loads)
        for index in np.unique(outlets.block[~on_member]):
            below = self.blocks[index] if index >= 0 else None
            here = (outlets.block == index) & ~on_member
            passed = Loads(outlets.points[here], values[here], spread)
            self.put(block.part, below, passed)
            if below is None or self.is_ground(below):
                self.footprints[block].append(passed)
            elif block.part.kind == "slab":
                self.hold(below, passed.points[:, 2].max(), route.outlets.points)
        self._put_on_members(block.part, outlets.probe[on_member], values[on_member], spread)

    def _shares(self, block: Block, route: Route, loads: Loads) -> list[tuple[Ints, Loads]]:
        """Loads, and the outlet that each leaves by."""
        own, sender = loads is self.own[block], loads.sender
        stretch = np.arange(len(block.at)) if own else block.stretch_at(loads.points)
        if route.across is not None:
            near, far = route.outlet[stretch], route.across[0][stretch]
            share = route.across[1][stretch]
        elif own or route.overhang is None or sender is None or sender.kind == "slab":
            return [(route.outlet[stretch], loads)]
        else:
            if loads.values[route.overhang[stretch]].sum() > _SMALL_LOAD:
                block.part.doubt(causes.ON_OVERHANG(sender.name))
            near, far, share = route.levers(loads.points[:, :2])
        parts = (near, 1 - share), (far, share)
        return [(to, replace(loads, values=loads.values * part[:, None])) for to, part in parts]

    def _doubt_leverage(self, block: Block, route: Route, loads: Loads) -> None:
        """What overhangs a block's last support goes straight to it, without its moment.

        Nor does statics say how it shares its load among three beams that it crosses.
        """
        plan = block.part.body.plan.placement
        held, along = (local(each.points, plan)[:, 0] for each in (route.outlets, loads))
        moment = (along - along.clip(held.min(), held.max())) @ loads.values.sum(axis=1)
        levered = abs(moment) / max(np.ptp(held), _OFF_PLANE)
        if levered > max(_SLIVER * loads.total.sum(), _SMALL_LOAD):
            block.part.doubt(causes.OVERHANGS(block.part.name).having("either"))
        if route.across is not None and self.probes is not None:
            probes = route.outlets.probe[route.outlets.probe >= 0]
            under = (self.members[index] for index in np.unique(self.probes.owner[probes]))
            if sum(abs(plan_direction(part) @ plan[:2, 0]) < 0.7 for part in under) > 2:
                block.part.doubt(causes.STIFFER_THAN_BEAMS(block.part.name))

    def _doubt_leaning(self, block: Block, route: Route) -> None:
        """A stair whose foot alone is found also loads whatever holds its head."""
        centre = block.volume @ block.at / block.volume.sum()
        toppling = is_outside(centre[None], route.outlets.points[:, :2], 0.2)[0]
        if toppling and self._matters(block, self.own[block]):
            for other in self.layout.skyline.beside(block.part):
                other.doubt(causes.LEANS(block.part.name))

    def _matters(self, block: Block, loads: Loads) -> bool:
        part = block.part
        unweighed = any(doubt.effect == "weight" for doubt in part.doubts)
        return part.kind != WEIGHT or unweighed or loads.total.sum() > _SMALL_LOAD

    def _put_on_members(self, sender: Part, probe: Ints, values: Floats, spread: bool) -> None:
        if self.probes is not None and len(probe):
            np.add.at(self.on_probes[int(spread)], probe, values)
            for member in np.unique(self.probes.owner[probe]):
                self.carries[self.members[member]][sender] = None
                self.loaded.add(self.members[member])

    def _ground_or_lose(self, block: Block, loads: Loads) -> None:
        part = block.part
        if self.layout.is_grounded(part):
            self.put(part, None, loads)
            feet = np.column_stack(
                [loads.points[:, :2], np.full(len(loads.points), block.low.min())]
            )
            self.footprints[block].append(Loads(feet, loads.values, True))
            return
        self.leave_out(f"{part.name}, under which nothing was found", loads.total)
        if self._matters(block, loads):
            skyline = self.layout.skyline
            doubt = causes.NOTHING_UNDER(part.name)
            part.doubt(doubt.having("either"))
            for other in (*skyline.below(part), *skyline.beside(part)):
                other.doubt(doubt)

    def accounts(self) -> tuple[LoadAccount, ...]:
        return tuple(
            LoadAccount(
                name,
                -self.total[case] * UP,
                -self.applied[case] * UP,
                tuple((why, -v[case] * UP) for why, v in self.left_out.items() if v[case]),
            )
            for case, name in enumerate(CASES)
            if self.total[case]
        )

    def cases(self) -> tuple[Case, ...]:
        """The vertical resultant under each block that stands on the ground or on a footing."""
        feet = [Loads.joined(found) for found in self.footprints.values()]
        cases = []
        for case, name in enumerate(CASES):
            sums = [(f.values[:, case] @ f.points, f.total[case]) for f in feet if f.total[case]]
            reactions = (
                Reaction(moment / force, force * UP, np.zeros(3)) for moment, force in sums
            )
            cases += [Case(name, tuple(reactions))] if sums else []
        return tuple(cases)
