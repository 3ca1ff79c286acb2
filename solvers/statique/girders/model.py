"""A straight girder, continuous over any number of supports.

Linear elastic bending with no shear deformation, after Bresse (1865). x counts from the left end.
Loads, settlements and deflections are positive downward, reactions upward, moments sagging, and
shear is dM/dx. Units are SI.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from numpy.typing import ArrayLike

from statique.core.arrays import Floats
from statique.core.doubts import settled
from statique.core.progress import Progress, silent
from statique.girders import design_aids
from statique.girders.analysis.foci import foci
from statique.girders.analysis.loaded import LoadedGirder
from statique.girders.analysis.response import Effect
from statique.girders.check import check_girder, restraint_doubts
from statique.girders.envelopes.envelope import Envelope, Side, Stations, envelope_at
from statique.girders.envelopes.placement import InfluenceLine
from statique.girders.result import GirderResult


@dataclass(frozen=True, eq=False)
class Girder(LoadedGirder):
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
    lateral_lengths       between lateral restraints, one a span; 0: held throughout; None: not
                          known, so the length between supports is shown but fails nothing
    cutouts               notches, copes and holes, each a `Cutout` measured from the left end
    """

    def check(self, progress: Progress = silent) -> GirderResult:
        """Resistance and deflection along the girder, and uplift at its supports."""
        usual = check_girder(self, progress)
        return settled(usual, self, restraint_doubts(usual, "lateral_lengths"), check_girder)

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

    def equal_resistance(self, floor: float = 0.25, progress: Progress = silent) -> Redesign:
        """EI in proportion to the moment envelope that it causes, down to `floor` of its peak."""
        return Redesign(*design_aids.equal_resistance(self, floor, progress))


class Redesign(NamedTuple):
    """The girder whose stiffness fits its own envelope, and the peak moment after each pass."""

    girder: Girder
    peak_moments: Floats
