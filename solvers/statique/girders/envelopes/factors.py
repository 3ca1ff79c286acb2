"""The factor that each kind of load takes where it is unfavourable, and where favourable."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statique.core.arrays import Floats
from statique.girders.analysis.loaded import Kind, LoadedGirder


class Weights(NamedTuple):
    """The factors of one combination; each kind has an unfavourable and a favourable one."""

    kinds: dict[Kind, tuple[float, float]]
    live: float
    traffic: float

    def of(self, kind: Kind, harm: Floats) -> Floats:
        return np.where(harm > 0, *self.kinds[kind])


def weights(girder: LoadedGirder, factored: bool) -> Weights:
    if not factored:
        always, or_not = (1.0, 1.0), (1.0, 0.0)
        return Weights(
            {"permanent": always, "settlement": always, "temperature": or_not, "variable": or_not},
            1.0,
            1.0,
        )
    factors = girder.factors
    return Weights(
        {
            "permanent": (factors.permanent, factors.favourable),
            "settlement": (factors.permanent, 0.0),
            "temperature": (factors.variable, 0.0),
            "variable": (factors.variable, 0.0),
        },
        factors.variable,
        factors.traffic or (girder.train.factor if girder.train else 1.0),
    )
