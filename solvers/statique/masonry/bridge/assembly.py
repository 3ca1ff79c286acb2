"""The blocks and joints of a whole bridge, and the matrices that serve every load position.

Every load is a wrench on a block. With the left springing of each span cut, a joint carries the
blocks before it, so one sparse matrix takes wrenches to joint forces. The unknowns are the wrench
at each cut, then the force in each tie, layer of backing and layer of fill.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from scipy import sparse

from statique.core.arrays import Floats, Ints
from statique.core.errors import SolveError
from statique.core.geometry import cross, left_normal
from statique.loads.earth import coefficients
from statique.masonry import fill as fills
from statique.masonry.bridge.cover import GROUND, Cover
from statique.masonry.bridge.spread import Spread, spread
from statique.masonry.bridge.struts import Struts, struts_of
from statique.masonry.bridge.support import Support
from statique.masonry.joints import Joints, JointStates
from statique.masonry.material import Masonry
from statique.masonry.programme import Programme
from statique.masonry.ring import Ring
from statique.masonry.statics import Statics

if TYPE_CHECKING:
    from statique.masonry.bridge.model import Bridge


@dataclass(frozen=True, eq=False)
class Part:
    """A run of joints in one material, whose limits are design values."""

    name: str
    kind: Literal["span", "support", "ground"]
    index: int
    joints: slice
    masonry: Masonry

    def name_of(self, joint: int) -> str:
        count = self.joints.stop - self.joints.start
        if self.kind == "span":
            return f"joint {joint} of {self.name}"
        if self.kind == "ground":
            return f"the ground under {self.name}"
        return f"{'the base' if joint == count - 1 else f'bed {count - 1 - joint}'} of {self.name}"


def assemble(bridge: Bridge) -> Assembly:
    """With the rings in the shape that the spread of their supports leaves them."""
    drawn = Assembly(bridge, tuple(bridge.rings))
    spreads = {
        span: spread(ring, drawn.dead[drawn.voussoirs(span)], distance)
        for span, (ring, distance) in enumerate(
            zip(bridge.rings, np.asarray(bridge.spread), strict=True)
        )
        if distance
    }
    if not spreads:
        return drawn
    rings = tuple(
        moved.ring if (moved := spreads.get(i)) else r for i, r in enumerate(bridge.rings)
    )
    return Assembly(bridge, rings, tuple(spreads.items()))


@dataclass(frozen=True, eq=False)
class Assembly:
    """Each span has a first block of no size, for the wrench at its cut. Supports follow spans."""

    bridge: Bridge
    rings: tuple[Ring, ...]
    spreads: tuple[tuple[int, Spread | None], ...] = ()

    @cached_property
    def _starts(self) -> Ints:
        """The first block of each span and then of each support; it is its first joint too."""
        sizes = [ring.voussoirs + 1 for ring in self.rings]
        return np.cumsum([0, *sizes, *(len(pier or ()) for pier in self.bridge.piers)])

    @property
    def blocks(self) -> int:
        return int(self._starts[-1])

    def voussoirs(self, span: int) -> slice:
        return slice(self._starts[span] + 1, self._starts[span + 1])

    def top(self, support: int) -> int:
        return int(self._starts[len(self.rings) + support])

    def seat(self, support: int, side: int) -> int:
        """The block on which the arch at one side of a support stands."""
        pier = self.bridge.piers[support]
        return GROUND if pier is None else self.top(support) + pier.seats[side]

    def supports(self) -> Iterator[tuple[int, Support]]:
        return ((index, pier) for index, pier in enumerate(self.bridge.piers) if pier is not None)

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        bridge, starts, factors = self.bridge, self._starts, self.bridge.factors

        def reduced(strength: float | None, friction: float | None, least: float = 0) -> Masonry:
            friction = friction and min(friction / max(factors.friction, least), 3.0)
            return replace(bridge.masonry, strength=strength, friction=friction)

        def design(masonry: Masonry) -> Masonry:
            return reduced(
                masonry.strength and masonry.strength / factors.strength, masonry.friction
            )

        parts = [
            Part(f"span {i + 1}", "span", i, slice(*starts[i : i + 2]), design(bridge.masonry))
            for i in range(len(self.rings))
        ]
        for i, pier in self.supports():
            beds = slice(self.top(i), self.top(i + 1))
            parts.append(
                Part(pier.name, "support", i, beds, design(pier.pier.masonry or bridge.masonry))
            )
        for i, pier in self.supports():
            if (ground := pier.pier.foundation) is not None and not ground.on_structure:
                base = slice(parts[-1].joints.stop, parts[-1].joints.stop + 1)
                own = pier.pier._wall.sliding if pier.pier._wall else factors.sliding
                limits = reduced(ground.allowable_pressure, ground.base_friction, own)
                parts.append(Part(pier.name, "ground", i, base, limits))
        return tuple(parts)

    def part_of(self, joint: int) -> Part:
        return next(part for part in self.parts if joint < part.joints.stop)

    def name_of(self, joint: int) -> str:
        part = self.part_of(joint)
        return part.name_of(joint - part.joints.start)

    @cached_property
    def joints(self) -> Joints:
        found = []
        for ring, lost in zip(self.rings, self.bridge.lost_mortar, strict=True):
            whole = ring.joints(self.bridge.width)
            found.append(replace(whole, intrados=whole.at(lost - whole.depth / 2)))
        found += [pier.beds for _, pier in self.supports()]
        intrados, extrados = (
            np.vstack([getattr(j, end) for j in found]) for end in ("intrados", "extrados")
        )
        width = np.concatenate([np.broadcast_to(j.width, len(j)) for j in found])
        return Joints(intrados[self._twin], extrados[self._twin], width[self._twin])

    @cached_property
    def _twin(self) -> Ints:
        """Each joint's own number; for the ground under a base, that of the base."""
        bases = [self.top(part.index + 1) - 1 for part in self.parts if part.kind == "ground"]
        return np.array([*range(self.blocks), *bases])

    def by_joint(self, values: Sequence[float]) -> Floats:
        """One value for each part, as one for each joint."""
        return np.repeat(values, [part.joints.stop - part.joints.start for part in self.parts])

    def strength(self, weight: float) -> Floats:
        """An allowable pressure is for unfactored loads, so it grows with the `weight` factor."""
        return self.by_joint(
            [p.masonry.stress_limit * (weight if p.kind == "ground" else 1) for p in self.parts]
        )

    @cached_property
    def zones(self) -> Floats:
        """The share of each joint open to the thrust at rest.

        A Wall keeps to its own, once the load on the edge of its top has spread across at 45°.
        """
        found = np.full(len(self.joints), float(self.bridge.zone))
        for index, pier in self.supports():
            if (wall := pier.pier._wall) is not None:
                near_top = wall.levels[-1] - pier.beds.middle[:, 1] < pier.beds.depth
                near_top[-1] = False
                found[self.top(index) : self.top(index + 1)] = np.where(near_top, 1.0, wall.zone)
                found[self.blocks :][self._twin[self.blocks :] == self.top(index + 1) - 1] = 1.0
        return found

    @cached_property
    def friction(self) -> Floats:
        return self.by_joint([part.masonry.friction_limit for part in self.parts])

    @cached_property
    def carry(self) -> Any:
        """Takes flattened wrenches (blocks, 3) to the N, then T, then N·e of every joint."""
        starts, count = self._starts, len(self.joints)
        runs = [np.tri(size) for size in np.diff(starts) if size]
        carried = sparse.block_diag([sparse.csr_matrix(run) for run in runs], format="lil")
        for index, _ in self.supports():
            if index:
                below = slice(self.seat(index, 0), self.top(index + 1))
                carried[below, starts[index - 1] : starts[index]] = 1
        carried = carried.tocsr()[self._twin]
        each = self.joints.resolve(np.broadcast_to(np.eye(3), (count, 3, 3)))
        rows = [
            sum(
                sparse.kron(sparse.diags(w[:, k]) @ carried, np.eye(3)[k : k + 1], "csr")
                for k in range(3)
            )
            for w in each
        ]
        found = sparse.vstack(rows, format="csr")
        found.eliminate_zeros()
        return found

    @cached_property
    def cover(self) -> Cover:
        bridge, runs = self.bridge, []
        plans = [fills.plan_positions(ring) for ring in self.rings]
        for index, pier in enumerate(bridge.piers):
            if pier is not None:
                points, blocks = pier.skyline()
                low = plans[index - 1][-1] if index else pier.fill_ends(0)
                high = plans[index][0] if index < len(plans) else pier.fill_ends(1)
                points[:, 0] = np.clip(points[:, 0], low, high)
                runs.append((points, self.top(index) + blocks))
            if index < len(plans):
                ring = self.rings[index]
                blocks = np.repeat(np.arange(ring.voussoirs), np.diff(ring.cuts))
                runs.append(
                    (np.c_[plans[index], ring.extrados[:, 1]], blocks + self._starts[index] + 1)
                )
        skyline = np.vstack([points for points, _ in runs])
        skyline[:, 0] = np.maximum.accumulate(skyline[:, 0])
        # Beyond the ends, a load spreads down to the level of the springing and no further.
        ends = np.c_[
            skyline[[0, -1], 0], (self.rings[0].extrados[0, 1], self.rings[-1].extrados[-1, 1])
        ]
        fill = bridge.fill or fills.Fill(0.0, 0.0)
        return Cover(
            np.vstack([ends[0], skyline, ends[1]]),
            np.concatenate([[GROUND], *(np.r_[blocks, GROUND] for _, blocks in runs)]),
            bridge.road_profile,
            bridge.surfacing,
            np.array([ring.extrados[ring.extrados[:, 1].argmax(), 0] for ring in self.rings]),
            bridge.backing_levels,
            (bridge.surfacing_unit_weight, fill.unit_weight, bridge.masonry.unit_weight),
            fill.widening,
        )

    @cached_property
    def bearing(self) -> Any:
        """Takes loads on the cover's bays to flattened wrenches."""
        blocks = self.cover.bays[1]
        held = np.flatnonzero(blocks != GROUND)
        rows, columns = (
            np.r_[3 * blocks[held] + 1, 3 * blocks[held] + 2],
            np.r_[held, len(blocks) + held],
        )
        return sparse.csr_matrix(
            (-np.ones(len(rows)), (rows, columns)), (3 * self.blocks, 2 * len(blocks))
        )

    @cached_property
    def dead(self) -> Floats:
        """The unfactored permanent wrench on each block."""
        bridge, width = self.bridge, self.bridge.width
        found = np.zeros((self.blocks + 1, 3))  # the last row takes what falls on the ground

        def weigh(blocks: Any, weight: Floats, moment: Floats, factor: float) -> None:
            np.subtract.at(found[:, 1:], blocks, factor * np.c_[weight, moment])

        for span, ring in enumerate(self.rings):
            area, moment = ring.areas_and_moments
            weigh(self.voussoirs(span), area, moment[:, 0], width * bridge.masonry.unit_weight)
        for index, pier in self.supports():
            unit_weight = (pier.pier.masonry or bridge.masonry).unit_weight
            weigh(self.top(index) + pier.pieces[1], *pier.volumes(width), unit_weight)
        weigh(*self.cover.weight(), width)
        found = found[:-1] + self.earth
        for load in bridge.loads:
            on_bays = load.force * self.cover.permanent_load(load.x, load.length)
            found += (self.bearing @ on_bays).reshape(-1, 3)
        return found

    @cached_property
    def earth(self) -> Floats:
        """The wrenches of the earth behind the abutments: a Wall's own, or else Rankine's."""
        found, fill = np.zeros((self.blocks, 3)), self.bridge.fill
        for index, pier in self.supports():
            blocks = self.top(index) + pier.block_of_course
            if (wall := pier.pier._wall) is not None:
                blocks, wrenches = self.top(index) + pier.block_at(wall.levels), wall.wrenches
                # What stands on the wall's top must press on every bed of the wall.
                blocks[-1] = min(blocks[-1], self.seat(index, int(not index)))
            elif (
                index in (0, len(self.rings)) and pier.pier.retains and fill and fill.friction_angle
            ):
                back = pier.face(int(index > 0))
                pressure = self.cover.pressure(back.reshape(-1, 2), backed=False).reshape(-1, 2)
                pressure *= coefficients.active(fill.friction_angle) * (-1 if index else 1)
                height, total = np.diff(pier.levels), pressure.sum(axis=1)
                moment = height * (
                    pier.levels[:-1] * total / 2 + height * (total + pressure[:, 1]) / 6
                )
                wrenches = np.c_[height * total / 2, 0 * height, -moment]
            else:
                continue
            np.add.at(found, blocks, self.bridge.width * wrenches)
        return found

    @cached_property
    def struts(self) -> Struts:
        return struts_of(self)

    @property
    def redundants(self) -> int:
        return 3 * len(self.rings)

    @property
    def still(self) -> int:
        """How many of the unknowns need no movement: all but the fill's."""
        return self.redundants + int((self.struts.kind != "fill").sum())

    @cached_property
    def upper(self) -> Floats:
        return np.r_[np.full(self.redundants, math.inf), self.struts.limit]

    @cached_property
    def forces(self) -> Any:
        """The joint forces for a unit of each unknown."""
        cuts = sparse.lil_matrix((3 * self.blocks, self.redundants))
        for span in range(len(self.rings)):
            x, z = self.joints.middle[self._starts[span]]
            unit = np.array([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-z, x, 1.0]])
            for block, sign in ((self._starts[span], 1), (self.seat(span, 1), -1)):
                if block != GROUND:
                    cuts[3 * block : 3 * block + 3, 3 * span : 3 * span + 3] = sign * unit
        found = (self.carry @ sparse.hstack([cuts, self.struts.wrenches], format="csr")).tocsr()
        found.eliminate_zeros()
        return found

    def programme(
        self, weight: float, live: Floats | None = None, passive: bool = False
    ) -> Programme:
        """Under `weight` times the permanent loads. `live` wrenches add a last unknown."""
        count = len(self.upper) if passive else self.still
        loads = np.stack([*([] if live is None else [live]), weight * self.dead], axis=-1)
        matrix = sparse.hstack(
            [self.forces[:, :count], self.carry @ loads.reshape(3 * self.blocks, -1)], "csr"
        )
        bounded = np.flatnonzero(np.isfinite(self.upper[:count]))
        limits = sparse.hstack(
            [
                sparse.eye(count, matrix.shape[1] - 1, format="csr")[bounded],
                -self.upper[bounded, None],
            ],
            "csr",
        )
        if matrix.shape[1] < 40:
            matrix = matrix.toarray()
        joints = len(self.joints)
        statics = Statics(
            matrix[:joints],
            matrix[joints : 2 * joints],
            matrix[2 * joints :],
            self.joints.depth,
            self.joints.width,
            limits if len(bounded) else None,
            non_negative=np.arange(matrix.shape[1] - 1) >= self.redundants,
        )
        return Programme(statics, self.bridge.masonry, self.strength(weight), self.friction)

    def states(self, unknowns: Floats, loads: Floats) -> JointStates:
        """The joint forces, once every block is seen to be in equilibrium under them."""
        unknowns = np.r_[unknowns, np.zeros(len(self.upper) - len(unknowns))]
        forces = (self.forces @ unknowns + self.carry @ loads.ravel()).reshape(3, -1)
        joints, (normal, shear, moment) = self.joints, forces
        force = shear[:, None] * joints.direction - normal[:, None] * left_normal(joints.direction)
        wrench = np.c_[force, cross(joints.middle, force) - moment][: self.blocks]
        pushes = (self.struts.wrenches @ unknowns[self.redundants :]).reshape(-1, 3)
        left = self._meeting @ wrench + loads + pushes
        scale = np.abs(force).max() * np.array(
            [1, 1, np.abs(joints.middle).max() + joints.depth.max()]
        )
        if not (np.abs(left) <= 1e-7 * scale).all():
            raise SolveError("Bridge: its blocks are not in equilibrium with their loads.")
        block = self.bridge.masonry.stress_block
        return JointStates(normal, shear, moment, joints.depth, joints.width, block)

    @cached_property
    def sides(self) -> tuple[Ints, Ints]:
        """The block behind each joint of the masonry, and the one ahead of it."""
        behind = np.arange(self.blocks)
        ahead = behind + 1
        for span in range(len(self.rings)):
            behind[self._starts[span]] = self.seat(span, 1)
            ahead[self._starts[span + 1] - 1] = self.seat(span + 1, 0)
        for index, _ in self.supports():
            ahead[self.top(index + 1) - 1] = GROUND
        return behind, ahead

    @cached_property
    def _meeting(self) -> Any:
        """Sums the wrenches that the joints put on each block."""
        blocks, joints = np.concatenate(self.sides), np.tile(np.arange(self.blocks), 2)
        signs, held = np.repeat([-1.0, 1.0], self.blocks), blocks != GROUND
        return sparse.csr_matrix((signs[held], (blocks[held], joints[held])), (self.blocks,) * 2)
