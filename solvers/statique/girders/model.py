"""A straight girder, continuous over any number of supports.

Linear elastic bending with no shear strain, after Bresse (1865). x counts from the left end.
Loads, settlements and deflections are positive downward, reactions upward, moments sagging, and
shear is dM/dx. Units are SI.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import running_sum
from statique.core.materials import Material
from statique.core.progress import Progress, silent
from statique.core.sections import Section
from statique.girders import design_aids
from statique.girders.analysis import layout
from statique.girders.analysis.beam import Beam, no_stiffness
from statique.girders.analysis.foci import foci
from statique.girders.analysis.response import Effect, Response, on_girder
from statique.girders.check import LIVE_KINDS, check_girder
from statique.girders.envelopes.actions import Action, fixed_actions
from statique.girders.envelopes.envelope import Envelope, Side, Stations, envelope_at
from statique.girders.envelopes.placement import InfluenceLine
from statique.girders.inputs import GirderFactors, GirderLoad, StiffnessProfile
from statique.girders.result import GirderResult
from statique.loads.traffic import Train
from statique.resistance import DesignRules

LIVE_MODES = ("any parts", "whole spans")

_MOST_LOADS = 10_000


@dataclass(frozen=True, eq=False)
class Girder:
    """`spans` are the lengths between supports. "One a span" also takes one value for all.

    stiffness             EI: one a span, or a `StiffnessProfile`; None: that of the sections,
                          or with no sections the same throughout, and deflection is unknown
    dead                  permanent line load, one a span
    live                  line load that may stand on any parts, or with `live_on` on whole spans
    live_kind             how long `live` and the variable loads last, which matters for timber
    train                 moving axles; they act together with `live`
    supports              for each end of a span: "pinned" (the default), "anchored", "clamped",
                          "free" or a `GirderSupport`
    hinges                where the girder carries no moment
    settlement            one for each end of a span
    temperature_gradient  K/m, positive where the top is warmer; one a span; it may be absent
    sections, materials   one a span, for the checks; `own_weight` adds their weight to `dead`
    lateral_lengths       between lateral restraints, one a span; 0: held throughout; None: the
                          length between supports
    """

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
        return fixed_actions(self)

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
        """`dead` and the own weight, one a span."""
        if self.sections is None or not self.own_weight:
            return self.dead
        pairs = zip(self.sections, self.materials, strict=True)
        return self.dead + [shape.area * material.unit_weight for shape, material in pairs]

    def check(self, progress: Progress = silent) -> GirderResult:
        """Resistance and deflection along the girder, and uplift at its supports."""
        return check_girder(self, progress)

    def solve(self) -> Response:
        """Under the permanent loads and the settlement, unfactored."""
        permanent = [load for load in self.loads if not load.variable]
        return Response(self.beam, self.permanent_line_load, permanent, self.settlement)

    def envelope(
        self,
        x: ArrayLike | None = None,
        *,
        side: Side = "both",
        divisions: int = 100,
        factored: bool = False,
        progress: Progress = silent,
    ) -> Envelope:
        """The exact limits under all loads together, at `x` or at `divisions` of each span.

        Where an effect jumps, as shear does at a support, the limits cover the chosen `side`.
        """
        stations = Stations.along(self, divisions) if x is None else Stations.at(self, x, side)
        return envelope_at(self, stations, factored, progress)

    def influence_line(
        self, x: float, effect: Effect = "moment", side: Literal["left", "right"] = "right"
    ) -> InfluenceLine:
        """Of the "moment", "shear" or "deflection" at `x`, or the "reaction" of a support there."""
        return InfluenceLine(self, x, effect, side)

    def foci(self) -> Floats:
        """The x of each span's left and right focus, (spans, 2); NaN where there is none."""
        return foci(self.beam)

    def best_span_ratio(self) -> design_aids.SpanRatio:
        """The ratio of end to inner span with the least peak moment, at the same length."""
        return design_aids.best_span_ratio(self)

    def levelling(self, moments: ArrayLike | None = None) -> Floats:
        """The settlement that gives these support `moments` under permanent load.

        With no moments: the one that makes the peak of the moment envelope least.
        """
        return design_aids.levelling(self, moments)

    def settlement_sensitivity(self) -> design_aids.Sensitivity:
        """How support moments and reactions change per metre that each support settles."""
        return design_aids.settlement_sensitivity(self)

    def equal_resistance(
        self, floor: float = 0.25, progress: Progress = silent
    ) -> design_aids.Redesign:
        """EI in proportion to the moment envelope that it causes, down to `floor` of its peak."""
        return design_aids.equal_resistance(self, floor, progress)
