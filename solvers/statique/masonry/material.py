"""What the blocks and their joints are made of."""

import math
from dataclasses import dataclass
from typing import Literal

from statique.core import validate
from statique.core.errors import InputError
from statique.core.notes import Note
from statique.core.result import Facts
from statique.core.units import Quantity

StressBlock = Literal["linear", "rectangular"]

_GREATEST_FRICTION = 3.0

STRENGTH_CHECKS = ("Crushing", "Buckling", "Hoop stress", "Stress along the face")
FRICTION_CHECKS = ("Sliding", "Sliding under wind")
"""The names of the checks that each property enters."""


@dataclass(frozen=True)
class Masonry:
    """Rigid blocks with joints that carry no tension and have no cohesion.

    unit_weight   N/m³
    strength      greatest compressive stress allowed, Pa; None is unlimited
    friction      coefficient at the joints (the tangent of the angle); None is unlimited
    stress_block  "linear" (Lévy 1888, §553) or the "rectangular" block of modern codes
    """

    unit_weight: float = 22e3
    strength: float | None = None
    friction: float | None = None
    stress_block: StressBlock = "linear"

    def __post_init__(self) -> None:
        weight = validate.non_negative("Masonry", "unit_weight", self.unit_weight)
        validate.store(self, unit_weight=weight)
        validate.choice("Masonry", "stress_block", self.stress_block, ("linear", "rectangular"))
        for name in ("strength", "friction"):
            if (value := getattr(self, name)) is not None:
                validate.store(self, **{name: validate.positive("Masonry", name, value)})
        if self.friction is not None and self.friction > _GREATEST_FRICTION:
            raise InputError(
                f"Masonry: friction is {self.friction:g}, which looks like an angle. "
                "Give its tangent, such as 0.6 for 31°."
            )

    @property
    def stress_limit(self) -> float:
        return math.inf if self.strength is None else self.strength

    @property
    def friction_limit(self) -> float:
        return math.inf if self.friction is None else self.friction

    def inputs(self) -> Facts:
        strength, friction = self.strength, self.friction
        return (
            ("Unit weight of masonry", Quantity(self.unit_weight, "unit weight")),
            ("Strength", "unlimited" if strength is None else Quantity(strength, "stress")),
            ("Joint friction", "unlimited" if friction is None else Quantity(friction)),
        )

    def not_checked(self) -> tuple[str, ...]:
        """The checks that an unlimited strength or friction leaves out."""
        left_out = (
            ("Crushing: the strength is taken as unlimited.", self.strength),
            ("Sliding: the friction is taken as unlimited.", self.friction),
        )
        return tuple(text for text, limit in left_out if limit is None)


def needs_strength(what: str) -> Note:
    """For a check that unlimited strength would pass for nothing."""
    return Note("material", f"{what} needs the masonry's strength", key="strength")
