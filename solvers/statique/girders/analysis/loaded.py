"""A girder's data, checked, with its beam and the loads that stay in one place."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import running_sum
from statique.core.materials import Material
from statique.core.sections import Section
from statique.girders.analysis import layout
from statique.girders.analysis.beam import Beam, no_stiffness
from statique.girders.analysis.response import Response, on_girder
from statique.girders.inputs import GirderFactors, GirderLoad, StiffnessProfile
from statique.loads.en1990 import PSI
from statique.loads.traffic import Train
from statique.resistance import DesignRules
from statique.resistance.cutouts import checked_cutouts, refuse_beyond

LIVE_KINDS = {"imposed": ("medium", PSI["imposed"][2]), "storage": ("long", PSI["storage"][2])}
"""The duration, and ψ2: the share under which timber creeps."""

LIVE_MODES = ("any parts", "whole spans")

_MOST_LOADS = 10_000


Kind = Literal["permanent", "settlement", "temperature", "variable"]

_MOST_VARIABLE_PARTS = 1000


class Action(NamedTuple):
    kind: Kind
    response: Response


@dataclass(frozen=True, eq=False)
class LoadedGirder:
    """The data of a `Girder`, which documents them. It knows no envelope and no check."""

    spans: Floats
    stiffness: Any = None
    dead: Any = 0.0
    live: float = 0.0
    train: Train | None = None
    _: KW_ONLY
    live_on: Literal["any parts", "whole spans"] = "any parts"
    live_kind: Literal["imposed", "storage"] = "imposed"
    supports: Any = None
    hinges: Any = ()
    loads: Sequence[GirderLoad] = ()
    settlement: Any = 0.0
    temperature_gradient: Any = 0.0
    sections: Any = None
    materials: Any = None
    own_weight: bool = True
    lateral_lengths: Any = None
    factors: GirderFactors = field(default=GirderFactors())
    rules: DesignRules = field(default=DesignRules())
    cutouts: Any = ()

    def __post_init__(self) -> None:
        spans = layout.spans(self.spans)
        count = len(spans)
        supports = layout.supports(self.supports, count)
        validate.store(
            self,
            spans=spans,
            supports=supports,
            hinges=layout.hinges(self.hinges, spans, supports),
            dead=layout.numbers("dead", self.dead, count),
            live=validate.non_negative("Girder", "live", self.live),
            loads=layout.items("loads", self.loads, GirderLoad),
            settlement=layout.numbers("settlement", self.settlement, count + 1),
            temperature_gradient=layout.numbers(
                "temperature_gradient", self.temperature_gradient, count
            ),
            sections=layout.one_a_span("sections", self.sections, Section, count),
            materials=layout.one_a_span("materials", self.materials, Material, count),
            cutouts=checked_cutouts("Girder", self.cutouts),
        )
        validate.choice("Girder", "live_on", self.live_on, LIVE_MODES)
        validate.choice("Girder", "live_kind", self.live_kind, LIVE_KINDS)
        validate.instance("Girder", "factors", self.factors, GirderFactors)
        validate.instance("Girder", "rules", self.rules, DesignRules)
        if self.train is not None:
            validate.instance("Girder", "train", self.train, Train)
        self._validate_loads()
        self._validate_make()

    def _validate_loads(self) -> None:
        if self.loads:
            validate.count("Girder", "the number of loads", len(self.loads), 0, _MOST_LOADS)
            on_girder("a load", [x for at in self.loads for x in (at.start, at.end)], self.length)
        if self.temperature_gradient.any() and not self.thermal_expansion.all():
            raise InputError(
                "Girder: it has a temperature gradient but no thermal expansion. "
                "Give materials that have one."
            )

    def _validate_make(self) -> None:
        count = len(self.spans)
        if self.sections is not None and self.materials is None:
            raise InputError("Girder: it has sections but no materials. Give both.")
        if self.cutouts and self.sections is None:
            raise InputError("Girder: it has cutouts but no sections. Give them.")
        refuse_beyond("Girder", self.cutouts, self.length)
        if self.sections is not None:
            validate.positive("Girder", "the least EI of a section", self.section_stiffness.min())
        springs = [k for s in self.supports for k in (s.stiffness, s.rotational_stiffness)]
        imposed = self.settlement.any() or self.temperature_gradient.any()
        if not self.has_stiffness and (imposed or any(0 < k < np.inf for k in springs)):
            raise no_stiffness("the effect of springs, settlement or temperature")
        if not isinstance(self.stiffness, StiffnessProfile | None):
            validate.store(self, stiffness=layout.numbers("stiffness", self.stiffness, count))
            validate.positive("Girder", "stiffness", self.stiffness.min())
        if self.lateral_lengths is not None:
            lengths = layout.numbers("lateral_lengths", self.lateral_lengths, count)
            validate.non_negative("Girder", "lateral_lengths", lengths.min())
            validate.store(self, lateral_lengths=lengths)

    @property
    def length(self) -> float:
        return float(self.spans.sum())

    @cached_property
    def positions(self) -> Floats:
        """The x of each end of a span."""
        return running_sum(self.spans)

    @property
    def has_stiffness(self) -> bool:
        return self.stiffness is not None or self.sections is not None

    @cached_property
    def beam(self) -> Beam:
        stiffness = self.section_stiffness if self.stiffness is None else self.stiffness
        return Beam(self.spans, stiffness, self.supports, self.hinges, self.has_stiffness)

    @cached_property
    def actions(self) -> tuple[Action, ...]:
        return _fixed_actions(self)

    @property
    def section_stiffness(self) -> Floats:
        """One a span; 1 where there are no sections."""
        if self.sections is None:
            return np.ones(len(self.spans))
        pairs = zip(self.sections, self.materials, strict=True)
        return np.array([material.elastic_modulus * shape.inertia_y for shape, material in pairs])

    @property
    def thermal_expansion(self) -> Floats:
        if self.materials is None:
            return np.zeros(len(self.spans))
        return np.array([material.thermal_expansion or 0.0 for material in self.materials])

    @cached_property
    def permanent_line_load(self) -> Floats:
        """`dead` and the self-weight, one a span."""
        if self.sections is None or not self.own_weight:
            return self.dead
        pairs = zip(self.sections, self.materials, strict=True)
        return self.dead + [shape.area * material.unit_weight for shape, material in pairs]

    def solve(self) -> Response:
        """Under the permanent loads and the settlement, unfactored."""
        permanent = [load for load in self.loads if not load.variable]
        return Response(self.beam, self.permanent_line_load, permanent, self.settlement)


def _fixed_actions(girder: LoadedGirder) -> tuple[Action, ...]:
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
