"""The checks at a wall's base: overturning, sliding, bearing pressure and bearing capacity."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from statique.core.arrays import Floats
from statique.core.checks import Check
from statique.core.units import Measure
from statique.masonry.joints import JointStates
from statique.masonry.wall.beds import Beds
from statique.masonry.wall.factors import WallFactors
from statique.masonry.wall.foundation import (
    BEARING_CAPACITY,
    BEARING_PRESSURE,
    SLIDING,
    Foundation,
    Stratum,
)
from statique.masonry.worst import worst_check


@dataclass(frozen=True, eq=False)
class Base:
    """The base in every situation of one combination. `strata` start with its own soil."""

    beds: Beds
    factors: WallFactors
    foundation: Foundation
    friction: float | None
    strata: Sequence[Stratum]

    @cached_property
    def states(self) -> JointStates:
        found = self.beds.pick(np.s_[:, 0])
        return JointStates(found.normal, found.shear, found.moment, found.depth)

    def checks(self, propped: bool) -> Iterator[Check]:
        factors = self.factors
        if factors.overturning is not None and not propped:
            yield self._overturning(factors.overturning)
        if self.foundation.on_structure:
            return
        if factors.sliding is not None and self.friction is not None:
            yield self._sliding(factors.sliding, self.friction)
        if factors.bearing is not None:
            known = (stratum for stratum in self.strata if stratum.is_known)
            yield from (self._bearing_capacity(each, factors.bearing) for each in known)

    def _check(
        self,
        name: str,
        values: tuple[Floats, Floats | float, Measure],
        rule: str,
        formula: str,
        terms: Mapping[str, tuple[Floats | float, Measure]],
    ) -> Check:
        def where(index: int) -> str:
            return self.beds.name_of(index * len(self.beds.joints))

        return worst_check(name, values, where, f"{rule}; {self.factors.name}", formula, terms)

    def overturning_moments(self) -> tuple[Floats, Floats]:
        """The moments of the horizontal and vertical forces about the edge that the wall nears."""
        fx, fz, z_fx, x_fz = self.beds.above[:, 0].T
        joints = self.beds.joints
        sense = np.where(self.states.moment > 0, 1, -1)
        edge = np.where(sense > 0, joints.extrados[0, 0], joints.intrados[0, 0])
        pushing, holding = sense * (z_fx - joints.middle[0, 1] * fx), sense * (x_fz - edge * fz)
        # A horizontal force that leans the wall back is one more thing that holds it.
        return np.maximum(pushing, 0), holding - np.minimum(pushing, 0)

    def _overturning(self, factor: float) -> Check:
        pushing, holding = self.overturning_moments()
        return self._check(
            "Overturning",
            (pushing, holding / factor, "moment"),
            "Moments about the edge of the base, with uplift taken off the weight",
            "M_h ≤ M_v/F",
            {"M_h": (pushing, "moment"), "M_v": (holding, "moment"), "F": (factor, "number")},
        )

    def passive(self) -> Floats:
        """It acts only on a wall that is pushed forward, and is not counted in an earthquake."""
        full = self.foundation.passive_resistance(self.factors.soil_strength, self.strata[0].wet)
        still = np.array([not one.shaken for one in self.beds.situations])
        return full * (still & (self.states.shear < 0))

    def _sliding(self, factor: float, friction: float) -> Check:
        states, passive = self.states, self.passive()
        friction /= self.factors.soil_strength
        capacity = friction * np.maximum(states.normal, 0) / factor + passive / self.factors.passive
        terms: dict[str, tuple[Floats | float, Measure]] = {
            "T": (states.shear, "force"),
            "N": (states.normal, "force"),
            "μ": (friction, "number"),
            "F": (factor, "number"),
        }
        if passive.any():
            terms |= {"R_p": (passive, "force"), "F_p": (self.factors.passive, "number")}
        return self._check(
            SLIDING,
            (np.abs(states.shear), capacity, "force"),
            "Friction under the base",
            "|T| ≤ μ·N/F" + " + R_p/F_p" * bool(passive.any()),
            terms,
        )

    def _bearing_capacity(self, stratum: Stratum, factor: float) -> Check:
        states = self.states
        width = np.maximum(states.depth - 2 * np.abs(states.eccentricity), 0.0)
        ultimate, terms = stratum.capacity(
            states.normal, states.shear, width, self.factors.soil_strength
        )
        return self._check(
            BEARING_CAPACITY,
            (np.abs(states.normal), ultimate / factor, "force"),
            stratum.rule,
            stratum.formula,
            {
                "N": (states.normal, "force"),
                "T": (states.shear, "force"),
                "F": (factor, "number"),
                **terms,
            },
        )

    def bearing_pressure(self, allowed: float) -> Check:
        states = self.states
        return self._check(
            BEARING_PRESSURE,
            (states.max_stress, allowed, "pressure"),
            "Edge pressure under unfactored loads, with no tension",
            "σ = N/B·(1 + 6|e|/B), or 2N/(3(B/2 − |e|)) beyond the middle third",
            {
                "N": (states.normal, "force"),
                "e": (states.eccentricity, "length"),
                "B": (states.depth, "length"),
            },
        )
