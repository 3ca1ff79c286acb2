"""The loads that stay in one place, and the factor that each takes as it harms or helps."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.girders.analysis.response import Response

if TYPE_CHECKING:
    from statique.girders.model import Girder

Kind = Literal["permanent", "settlement", "temperature", "variable"]

_MOST_VARIABLE_PARTS = 1000


class Action(NamedTuple):
    kind: Kind
    response: Response


class Weights(NamedTuple):
    """The factors of one combination; each kind has one where it harms and one where it helps."""

    kinds: dict[Kind, tuple[float, float]]
    live: float
    traffic: float

    def of(self, kind: Kind, harm: Floats) -> Floats:
        return np.where(harm > 0, *self.kinds[kind])


def weights(girder: Girder, factored: bool) -> Weights:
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


def fixed_actions(girder: Girder) -> tuple[Action, ...]:
    beam, found = girder.beam, []
    permanent = [load for load in girder.loads if not load.variable]
    if permanent or girder.permanent_line_load.any():
        found.append(Action("permanent", Response(beam, girder.permanent_line_load, permanent)))
    if girder.settlement.any():
        found.append(Action("settlement", Response(beam, settlement=girder.settlement)))
    if girder.temperature_gradient.any():
        curvature = -girder.thermal_expansion * girder.temperature_gradient
        found.append(Action("temperature", Response(beam, curvature=curvature)))
    supports = beam.grid.supports
    parts = [part for load in girder.loads if load.variable for part in load.cut_at(supports)]
    name = "the number of variable loads, counting each span's part"
    validate.count("Girder", name, len(parts), 0, _MOST_VARIABLE_PARTS)
    return (*found, *(Action("variable", Response(beam, loads=[part])) for part in parts))
