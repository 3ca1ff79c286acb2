"""The ground under a wall, as a strip footing on drained soil (EN 1997-1, Annex D.4)."""

import math
from dataclasses import dataclass, replace

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.result import Facts
from statique.core.units import Measure
from statique.loads.earth import Soil, coefficients
from statique.loads.earth.backfill import reduced_angle
from statique.loads.earth.water import WATER
from statique.masonry.facts import given

SLIDING, BEARING_PRESSURE = "Sliding on the ground", "Bearing pressure"
BEARING_CAPACITY = "Bearing capacity"
GROUND_CHECKS = (SLIDING, BEARING_PRESSURE, BEARING_CAPACITY)


@dataclass(frozen=True)
class Foundation:
    """What a wall stands on.

    allowable_pressure  against the unfactored edge pressure, Pa
    friction_angle, cohesion, unit_weight   of the soil, for its bearing capacity
    friction            coefficient under the base; tan(friction_angle) by default
    depth               of the base below the ground in front
    passive             whether that ground resists sliding; it must never be dug away
    on_structure        the wall stands on a slab or another wall, which is checked elsewhere
    """

    allowable_pressure: float | None = None
    friction_angle: float | None = None
    cohesion: float = 0.0
    unit_weight: float = 19e3
    friction: float | None = None
    depth: float = 0.0
    passive: bool = False
    on_structure: bool = False

    def __post_init__(self) -> None:
        for name in ("allowable_pressure", "friction_angle", "friction"):
            if (value := getattr(self, name)) is not None:
                validate.positive("Foundation", name, value)
        validate.between("Foundation", "friction", self.friction or 0, 0, 3)
        steepest = coefficients.STEEPEST_FRICTION
        validate.between("Foundation", "friction_angle", self.friction_angle or 0, 0, steepest)
        validate.non_negative("Foundation", "cohesion", self.cohesion)
        validate.positive("Foundation", "unit_weight", self.unit_weight)
        validate.non_negative("Foundation", "depth", self.depth)
        if self.passive and not (self.friction_angle and self.depth):
            raise InputError(
                "Foundation: passive resistance needs soil in front of the wall. "
                "Give the foundation's friction angle and the depth of the base."
            )

    @property
    def base_friction(self) -> float | None:
        if self.friction is None and self.friction_angle is not None:
            return math.tan(math.radians(self.friction_angle))
        return self.friction

    def _weight(self, wet: bool) -> float:
        return max(self.unit_weight - WATER * wet, 0.0)

    def passive_resistance(self, strength_factor: float, wet: bool) -> float:
        """Rankine's, on the buried part of the front; zero unless asked for."""
        if not self.passive or self.friction_angle is None:
            return 0.0
        coefficient = coefficients.passive(reduced_angle(self.friction_angle, strength_factor))
        return coefficient * self._weight(wet) * self.depth**2 / 2

    def bearing_terms(
        self,
        normal: Floats,
        shear: Floats,
        width: Floats,
        strength_factor: float,
        wet: bool,
        cover: float | None = None,
    ) -> dict[str, tuple[Floats | float, Measure]]:
        """The ultimate pressure "q_u" on the effective `width`, and each term of it.

        `cover` is the pressure beside the base, where that is not of this soil.
        """
        tangent = math.tan(math.radians(self.friction_angle or 0)) / strength_factor
        cohesion, weight = self.cohesion / strength_factor, self._weight(wet)
        n_q = math.exp(math.pi * tangent) * math.tan(math.pi / 4 + math.atan(tangent) / 2) ** 2
        n_c, n_gamma = (n_q - 1) / tangent, 2 * (n_q - 1) * tangent
        grip = np.maximum(normal + width * cohesion / tangent, 1e-30)
        upright = np.maximum(1 - np.abs(shear) / grip, 0.0)
        i_q, i_gamma = upright**2, upright**3
        i_c = i_q - (1 - i_q) / (n_c * tangent)
        cover = weight * self.depth if cover is None else cover
        ultimate = cohesion * n_c * i_c + cover * n_q * i_q + weight * width * n_gamma * i_gamma / 2
        return {
            "q_u": (np.maximum(ultimate, 0.0), "pressure"),
            "c": (cohesion, "pressure"),
            "q": (cover, "pressure"),
            "γ": (weight, "unit weight"),
            "Nc": (n_c, "number"),
            "Nq": (n_q, "number"),
            "Nγ": (n_gamma, "number"),
            "ic": (i_c, "number"),
            "iq": (i_q, "number"),
            "iγ": (i_gamma, "number"),
        }

    def inputs(self) -> Facts:
        if self.on_structure:
            return (("Foundation", "another structure"),)
        return given(
            ("Allowable bearing pressure", self.allowable_pressure, "pressure"),
            ("Friction under the base", self.base_friction, "number"),
            ("Foundation soil: friction angle", self.friction_angle, "angle"),
            ("Foundation soil: cohesion", self.cohesion, "pressure"),
            ("Foundation soil: weight", self.friction_angle and self.unit_weight, "unit weight"),
            ("Depth of the base", self.depth, "length"),
        )


@dataclass(frozen=True)
class Stratum:
    """A soil that bears the base, with its top at `below` under it. None is the foundation's own.

    The load spreads down to it at one in two on each side.
    """

    foundation: Foundation
    wet: bool
    soil: Soil | None = None
    below: float = 0.0

    @property
    def is_known(self) -> bool:
        return self.soil is not None or self.foundation.friction_angle is not None

    def capacity(
        self, normal: Floats, shear: Floats, width: Floats, strength_factor: float
    ) -> tuple[Floats, dict[str, tuple[Floats | float, Measure]]]:
        """The ultimate load on a metre of a base of that effective `width`, and its terms."""
        own = self.foundation
        if self.soil is None:
            terms = own.bearing_terms(normal, shear, width, strength_factor, self.wet)
            return terms["q_u"][0] * width, {"B'": (width, "length"), **terms}
        weight = self.soil.wet_unit_weight if self.wet else self.soil.unit_weight
        layer = replace(
            own, friction_angle=self.soil.friction_angle, cohesion=0.0, unit_weight=weight
        )
        over = own._weight(self.wet)
        width = np.where(width > 0, width + self.below, 0.0)
        terms = layer.bearing_terms(
            normal, shear, width, strength_factor, self.wet, over * (own.depth + self.below)
        )
        # The layer already bears the soil between it and the base.
        spare = np.maximum(terms["q_u"][0] - over * self.below, 0.0)
        sizes: dict[str, tuple[Floats | float, Measure]] = {
            "B'": (width, "length"),
            "d": (self.below, "length"),
            "q_d": (over * self.below, "pressure"),
        }
        return spare * width, sizes | terms

    @property
    def formula(self) -> str:
        if self.soil is None:
            return "N ≤ B'·q_u/F, with q_u = c·Nc·ic + q·Nq·iq + γ·B'·Nγ·iγ/2 and B' = B − 2|e|"
        return "N ≤ B'·(q_u − q_d)/F, with q_u = q·Nq·iq + γ·B'·Nγ·iγ/2 and B' = B − 2|e| + d"

    @property
    def rule(self) -> str:
        state = "wet" if self.wet else "dry"
        rule = f"Drained strip footing on {state}, level ground (EN 1997-1, D.4)"
        return rule + ", on a layer at d below the base" * (self.soil is not None)
