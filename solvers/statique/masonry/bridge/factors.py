"""The partial factors of a bridge's rating."""

from dataclasses import dataclass

from statique.core import validate
from statique.core.errors import InputError


@dataclass(frozen=True)
class BridgeFactors:
    """Weight steadies an arch and also crushes it, so all of it is tried both ways.

    favourable  on the weight where it is least
    permanent   on the weight where it is greatest
    traffic     on the train; None takes the factor that goes with its load model
    strength    divides the masonry's strength, which is otherwise taken as a design value
    friction    divides the friction at the joints and under the foundations
    passive     divides the fill's passive pressure
    sliding     the least that divides the friction under a `Pier`, as under a wall
    """

    favourable: float = 1.0
    permanent: float = 1.35
    traffic: float | None = None
    strength: float = 1.0
    friction: float = 1.0
    passive: float = 1.0
    sliding: float = 1.5

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None or name != "traffic":
                validate.between("BridgeFactors", name, value, 0.1, 10)
        if self.permanent < self.favourable:
            raise InputError(
                f"BridgeFactors: permanent is {self.permanent:g}, less than favourable "
                f"({self.favourable:g}). Swap them."
            )

    @classmethod
    def none(cls) -> "BridgeFactors":
        """Every factor 1, as for comparing with a test."""
        return cls(permanent=1.0, traffic=1.0, sliding=1.0)
