"""Bars and shafts of equal resistance under an end load and self-weight (Lévy, §593-597).

Depths are measured from the loaded end. Buckling and wind, which govern real towers, play no part.
"""

import math
from dataclasses import dataclass

from statique.core import validate
from statique.core.errors import InputError

_OWNER = "EqualResistance"
_GREATEST_EXPONENT = 30.0


@dataclass(frozen=True)
class EqualResistance:
    """The section that keeps the stress at `strength`. For a wall, an area is a width.

    end_area     the least section that can be built, where that exceeds load/strength
    prism_first  keep that section until it is fully stressed, which takes least material;
                 otherwise the section grows from the end on
    """

    strength: float
    unit_weight: float
    load: float = 0.0
    end_area: float = 0.0
    prism_first: bool = True

    def __post_init__(self) -> None:
        for name in ("strength", "unit_weight"):
            validate.positive(_OWNER, name, getattr(self, name))
        for name in ("load", "end_area"):
            validate.non_negative(_OWNER, name, getattr(self, name))

    @property
    def limit_length(self) -> float:
        """Of a prism that carries nothing but itself."""
        return self.strength / self.unit_weight

    def prism_area(self, length: float) -> float:
        """The constant section that would do; infinite from the limit length on."""
        spare_stress = self.strength - self.unit_weight * validate.positive(
            _OWNER, "length", length
        )
        return self.load / spare_stress if spare_stress > 0 else math.inf

    @property
    def _start(self) -> float:
        if not (area := max(self.end_area, self.load / self.strength)):
            raise InputError(f"{_OWNER}: with no load the section is zero. Give an end_area.")
        return area

    @property
    def prism_length(self) -> float:
        """The depth from which the section grows."""
        spare = 1 - self.load / (self.strength * self._start)
        return self.limit_length * spare if self.prism_first else 0.0

    def area(self, depth: float) -> float:
        grown = max(validate.non_negative(_OWNER, "depth", depth) - self.prism_length, 0.0)
        if grown > _GREATEST_EXPONENT * self.limit_length:
            raise InputError(
                f"{_OWNER}: at {depth:g} m the section has grown beyond all measure. "
                "Give a greater strength, or a shorter length."
            )
        return self._start * math.exp(grown / self.limit_length)

    def weight(self, depth: float) -> float:
        """Of the part between the loaded end and this depth."""
        prism = self.unit_weight * self._start * min(depth, self.prism_length)
        return prism + self.strength * (self.area(depth) - self._start)

    def stress(self, depth: float) -> float:
        return (self.load + self.weight(depth)) / self.area(depth)
