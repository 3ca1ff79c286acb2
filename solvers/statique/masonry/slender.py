"""What slenderness takes from the strength of masonry (EN 1996-1-1, 6.1.2 and Annex G)."""

from dataclasses import dataclass

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.checks import Check
from statique.core.units import Measure, Quantity

MOST_SLENDER = 27.0
STOCKY = 8.0
"""The slenderness up to which masonry with no load on its top needs no check of it."""

_MODULUS_OVER_STRENGTH = 1000.0
_CREEP = 1.5
_CREEPS_FROM = 15.0
_MOST_PARTS = 60

RULE = "Reduction for slenderness and eccentricity (EN 1996-1-1, 6.1.2 and Annex G)"
FORMULA = "N ≤ Φ·A·f, with Φ = (1 − 2e/t)·exp(−u²/2) and u = (λ − 0.063)/(0.73 − 1.17e/t)"
ASSUMED = (
    f"Buckling takes E = {_MODULUS_OVER_STRENGTH:g} times the characteristic strength, and a "
    f"creep coefficient of {_CREEP:g}."
)


def feet(stiffness: Floats) -> Ints:
    """The base, and each bed at which the section has narrowed.

    What stands on such a bed can buckle by itself, however stout the masonry below.
    """
    kept = stiffness[1:] / stiffness[:-1]
    narrowed = np.flatnonzero(kept < 1 - 1e-6)
    sharpest = narrowed[np.argsort(kept[narrowed], kind="stable")[: _MOST_PARTS // 2]]
    spread = narrowed[:: len(narrowed) // _MOST_PARTS * 2 + 1]
    return np.r_[0, np.union1d(sharpest, spread) + 1]


@dataclass(frozen=True, eq=False)
class Parts:
    """The masonry above each of some beds, its `feet`, as a structure of its own.

    `middle` (parts, beds) marks the beds near the middle of each one's buckling length.
    """

    feet: Ints
    effective_height: Floats
    thickness: Floats
    middle: Bools

    @property
    def slenderness(self) -> Floats:
        return self.effective_height / self.thickness

    def only(self, kept: Bools) -> "Parts":
        return Parts(*(values[kept] for values in vars(self).values()))

    def limit(self) -> Check:
        worst = int(np.argmax(self.slenderness))
        height, thickness = float(self.effective_height[worst]), float(self.thickness[worst])
        terms = ("h_ef", Quantity(height, "length")), ("t", Quantity(thickness, "length"))
        where = f"above bed {self.feet[worst]}" if self.feet[worst] else "whole height"
        ratio, rule = height / thickness, "EN 1996-1-1, 5.5.1.4"
        return Check(
            "Slenderness", ratio, MOST_SLENDER, where, rule, "number", "h_ef/t ≤ 27", terms
        )

    def least_reduction(
        self, eccentricity: Floats, depth: Floats, counts: Bools
    ) -> dict[str, tuple[Floats | float, Measure]]:
        """The terms of each bed, from the worst of the parts in which it `counts`.

        The beds may be repeated, once for each situation.
        """
        middle = np.tile(self.middle, len(depth) // self.middle.shape[1])
        sizes = self.effective_height[:, None], self.thickness[:, None]
        terms = _reduction_terms(eccentricity, depth, middle, *sizes)
        worst = np.argmin(np.where(counts, terms["Φ"][0], np.inf), axis=0), np.arange(len(depth))
        return {
            symbol: (np.broadcast_to(values, middle.shape)[worst], measure)
            for symbol, (values, measure) in terms.items()
        }


def _reduction_terms(
    eccentricity: Floats, depth: Floats, middle: Bools, effective_height: Floats, thickness: Floats
) -> dict[str, tuple[Floats, Measure]]:
    """The factor "Φ" of each bed, and its terms. Only beds in the `middle` of the length bow."""
    slenderness = effective_height / thickness
    eccentricity = np.minimum(np.abs(eccentricity), depth) + effective_height / 450
    creeps = middle & (slenderness > _CREEPS_FROM)
    eccentricity += creeps * 0.002 * _CREEP * slenderness * np.sqrt(depth * eccentricity)
    share = np.clip(eccentricity / depth, 0.05, 0.5)
    relative = slenderness / np.sqrt(_MODULUS_OVER_STRENGTH)
    bow = middle * np.maximum(relative - 0.063, 0) / (0.73 - 1.17 * share)
    return {
        "Φ": ((1 - 2 * share) * np.exp(-(bow**2) / 2), "number"),
        "e": (share * depth, "small length"),
        "t": (depth, "length"),
        "λ": (relative, "number"),
        "u": (bow, "number"),
    }
