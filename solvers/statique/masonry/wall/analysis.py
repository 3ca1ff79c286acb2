"""A wall's check from its loads to its result."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from statique.core.arrays import Floats
from statique.core.checks import ROUND_OFF, Check
from statique.core.errors import SolveError
from statique.core.geometry import area_and_moment
from statique.core.roles import Role
from statique.masonry import slender
from statique.masonry.joints import joint_checks
from statique.masonry.wall import notes, strength
from statique.masonry.wall.beds import Beds
from statique.masonry.wall.factors import STRUCTURAL, UNFACTORED, WallFactors, combinations
from statique.masonry.wall.foundation import Foundation
from statique.masonry.wall.result import WallResult
from statique.masonry.wall.section import stem_root
from statique.masonry.wall.stability import Base
from statique.masonry.worst import worst_of_each

if TYPE_CHECKING:
    from statique.masonry.wall.model import Wall

_SEVERITY: tuple[Role, ...] = ("pass", "unchecked", "caution", "fail")


class Analysis:
    def __init__(self, wall: "Wall") -> None:
        self.wall, self.loading = wall, wall._loading()
        self.courses, self.retained = self.loading.courses, self.loading.retained
        self.foundation = wall.foundation or self._same_soil()
        self.slab = stem_root(self.courses)
        self.reinforced = self.slab is not None if wall.reinforced is None else wall.reinforced
        self.sets = [f for f in combinations(wall.factors) if wall.acceleration or not f.seismic]
        self._slips: list[Check] = []
        self._known: dict[tuple[float, ...], Beds | None] = {}
        still = self._beds(UNFACTORED, False)
        assert still is not None  # the model refuses ground that slides with no factor on it
        self.still = self.beds = still
        if wall.acceleration and (shaken := self._beds(UNFACTORED, True)) is not None:
            self.beds = Beds.of(
                self.loading, [*still.situations, *shaken.situations], self.reinforced
            )

    def _same_soil(self) -> Foundation:
        """With no foundation given: the weakest retained soil at or under the base, if any."""
        if self.retained is None:
            return Foundation()
        fill = self.retained.fill
        below = fill.soils[fill.layer_at(self.courses.levels[:1])[0] :]
        soil = min(below, key=lambda one: one.friction_angle)
        return Foundation(friction_angle=soil.friction_angle, unit_weight=soil.unit_weight)

    def _beds(self, factors: WallFactors, shaken: bool) -> Beds | None:
        """None where the ground itself slides, which is then a failed check."""
        key = (*factors.on_loads, shaken)
        if key not in self._known:
            self._known[key] = None
            if self.retained and (slip := self.retained.slides(factors.soil_strength, shaken)):
                where = "in an earthquake" if shaken else factors.name
                rule = "Ground steeper than its friction angle gives a thrust without limit"
                formula = "slope + atan(k) ≤ φ"
                self._slips.append(
                    Check("Slope of the ground", *slip, where, rule, "angle", formula)
                )
            else:
                situations = list(self.loading.situations(factors, shaken))
                self._known[key] = Beds.of(self.loading, situations, self.reinforced)
        return self._known[key]

    @cached_property
    def friction(self) -> float | None:
        """Under the base: the foundation's, or else a guess from the soil behind."""
        if (given := self.foundation.base_friction) is not None or self.retained is None:
            return given
        return self._same_soil().base_friction

    def _base(self, beds: Beds, factors: WallFactors) -> Base:
        return Base(
            beds, factors, self.foundation, self.friction, self.wall._strata(self.foundation)
        )

    def _base_checks(self) -> Iterator[Check]:
        for factors in self.sets:
            if (beds := self._beds(factors, factors.seismic)) is not None:
                yield from self._base(beds, factors).checks(self.wall.propped)
        if (allowed := self.foundation.allowable_pressure) and not self.foundation.on_structure:
            yield self._base(self.beds, UNFACTORED).bearing_pressure(allowed)

    @cached_property
    def slender_parts(self) -> slender.Parts:
        wall = self.wall
        parts = strength.parts(self.beds, self.courses, wall.propped, wall.effective_height)
        loaded = bool(wall.top_load or wall.top_imposed or wall.propped)
        return parts.only(loaded | (parts.slenderness > slender.STOCKY))

    @property
    def slender(self) -> bool:
        return not self.reinforced and len(self.slender_parts.feet) > 0

    @property
    def is_dam(self) -> bool:
        return self.retained is None and bool(self.loading.water[1].any())

    def _masonry_checks(self) -> tuple[list[Check], Floats]:
        """The checks of unreinforced masonry, and each bed's place in `_SEVERITY`."""
        wall, beds, limit = self.wall, self.beds, self.wall.masonry.strength
        checks = list(joint_checks(beds.states, wall.masonry, wall.zone, beds.name_of))
        ranks = np.array([_SEVERITY.index(r) for r in beds.states.roles(wall.masonry, wall.zone)])
        further: list[tuple[tuple[Check, Floats], Role]] = []
        if self.is_dam and wall.heel_rule:
            further.append((strength.heel_rule(beds), "caution"))
        if self.is_dam and limit and np.isfinite(beds.states.max_stress).all():
            further.append((strength.face_stress(beds, self.courses, limit), "fail"))
        if self.slender:
            checks.append(self.slender_parts.limit())
            ranks = np.maximum(ranks, _SEVERITY.index("fail") * (checks[-1].verdict == "fail"))
            if limit and beds.states.offset.max() < 1:
                further.append((strength.buckling(beds, self.slender_parts, limit), "fail"))
        for (check, used), role in further:
            checks.append(check)
            ranks = np.maximum(ranks, _SEVERITY.index(role) * (used > 1 + ROUND_OFF))
        return checks, ranks.reshape(len(beds.situations), -1).max(axis=0)

    @cached_property
    def stem(self) -> Floats:
        tried = [self.beds, self._beds(STRUCTURAL, False)]
        tried += [self._beds(factors, factors.seismic) for factors in self.sets]
        return strength.stem_envelope([beds for beds in tried if beds], self.slab or 0)

    def _reinforced_checks(self) -> tuple[list[Check], Floats]:
        wall, beds = self.wall, self.beds
        capacities = wall.moment_capacity, wall.shear_capacity
        checks = list(strength.stem_checks(self.stem, capacities))
        base = self._base(beds, UNFACTORED).states
        on_ground = replace(wall.masonry, strength=None, friction=None)
        checks += joint_checks(
            base, on_ground, wall.zone, lambda i: beds.name_of(i * len(beds.joints))
        )
        ranks = np.full(
            len(beds.joints), _SEVERITY.index("unchecked" if None in capacities else "pass")
        )
        ranks[: self.slab or 0] = _SEVERITY.index("unchecked")
        ranks[0] = max(ranks[0], *map(_SEVERITY.index, base.roles(on_ground, wall.zone)))
        for demand, capacity in zip(self.stem, capacities, strict=True):
            ranks[demand > (capacity or math.inf) * (1 + ROUND_OFF)] = _SEVERITY.index("fail")
        return checks, ranks

    def _refuse_imbalance(self) -> None:
        """The courses must add up to the outline, and the base must balance the loads."""
        base, (fx, fz, z_fx, x_fz) = self.still.pick(np.s_[0, :1]), self.still.above[0, 0]
        x, z = self.still.joints.middle[0]
        size = self.wall.height + self.wall.base_width + abs(x) + abs(z)
        turning = x_fz - z_fx + x * base.normal[0] + z * base.shear[0] + base.moment[0]
        area, moment = area_and_moment(self.wall.outline)
        areas, moments = self.courses.areas_and_moments
        lost = abs(areas.sum() - area) + np.abs(moments.sum(axis=0) - moment).max() / size
        if lost > 1e-7 * area or abs(turning) > 1e-7 * size * (abs(fx) + abs(fz)):
            raise SolveError("Wall: its courses are not in equilibrium with the base.")

    def result(self) -> WallResult:
        wall = self.wall
        self._refuse_imbalance()
        checks, ranks = self._reinforced_checks() if self.reinforced else self._masonry_checks()
        at_base = [*self._base_checks(), *self._slips]
        ranks = np.r_[ranks, 0][: len(self.courses) + 1]
        ranks = np.maximum(np.maximum(ranks[:-1], ranks[1:]), self.courses.forked)
        if any(check.verdict == "fail" for check in at_base):
            ranks[0] = _SEVERITY.index("fail")
        base = self._base(self.still, UNFACTORED)
        pushing, holding = base.overturning_moments()
        grip = (self.friction or math.nan) * base.states.normal + base.passive()
        return WallResult(
            checks=worst_of_each([*checks, *at_base]),
            **notes.lists(self),
            wall=wall,
            courses=self.courses,
            roles=tuple(_SEVERITY[rank] for rank in ranks),
            forces=self.beds,
            earth=self.retained.at_base if self.retained else None,
            backfill=self.retained.fill if self.retained else None,
            on_vertical=bool(self.retained and self.retained.on_vertical),
            overturning_factor=math.inf if wall.propped else _least_ratio(holding, pushing),
            sliding_factor=_least_ratio(grip, np.abs(base.states.shear)),
            stem=self.stem if self.reinforced else None,
            side_pressure=self.loading.side_pressure,
        )


def _least_ratio(resisting: Floats, driving: Floats) -> float:
    driven = driving > 1e-9 * np.abs(np.nan_to_num(resisting))
    return float(np.min(resisting[driven] / driving[driven], initial=math.inf))
