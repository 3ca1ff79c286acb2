"""What the check of a girder found."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from statique.core.arrays import Floats
from statique.core.checks import Check, Verdict
from statique.core.drawing import Drawing
from statique.core.parts import PartResult
from statique.core.result import Facts
from statique.core.tables import Column, Plot, Series, Table
from statique.core.units import Measure, Phrase, Quantity, pieces
from statique.girders import picture
from statique.girders.analysis.foci import foci
from statique.girders.analysis.loaded import LoadedGirder
from statique.girders.analysis.response import Effect
from statique.girders.design_aids import settlement_sensitivity
from statique.girders.envelopes.envelope import Envelope
from statique.girders.envelopes.placement import Extreme, InfluenceLine, Placement
from statique.girders.inputs import SUPPORTS, GirderLoad, GirderSupport, StiffnessProfile
from statique.resistance.members import MemberChecks

_MOST_LISTED = 12
_MOST_SETTLED = 200
_TRIAL_SETTLEMENT = 0.01


def span_name(span: int, start: float, end: float) -> str:
    return f"span {span + 1}, x = {start:.2f} to {end:.2f} m"


@dataclass(frozen=True, eq=False, kw_only=True)
class GirderResult(PartResult):
    """The envelopes of a girder, and its verdict stretch by stretch.

    design, characteristic  the envelope with and without partial factors, through every peak
    deflections             the greatest and least at the same sections, without settlement;
                            None where the stiffness is unknown
    stretches               the x at which one stretch ends and the next begins
    members                 the checks of each stretch; None without sections
    uplift                  the check of each support that is not anchored, by its number
    """

    girder: LoadedGirder
    design: Envelope
    characteristic: Envelope
    deflections: Floats | None
    stretches: Floats
    members: MemberChecks | None
    uplift: dict[int, Check]
    model_is_complete: bool

    def noting(self, *assumptions: str, missing: tuple[str, ...] = ()) -> Self:
        noted = super().noting(*assumptions, missing=missing)
        return replace(noted, model_is_complete=self.model_is_complete and not missing)

    def _usual_verdicts(self) -> NDArray[Any]:
        if self.members is None:
            return np.full(len(self.stretches) - 1, "unchecked")
        sound = self.model_is_complete and all(c.verdict == "pass" for c in self.uplift.values())
        verdicts = self.members.verdicts
        return verdicts if sound else np.where(verdicts == "pass", "unchecked", verdicts)

    @property
    def stretch_verdicts(self) -> tuple[Verdict, ...]:
        """None passes while the model lacks something, or lifts off and so acts otherwise."""
        return tuple(self._shown_verdicts().tolist())

    def worst(self, effect: Effect, extreme: Extreme, factored: bool = True) -> Placement:
        """The arrangement of loads behind a peak of the envelope."""
        envelope = self.design if factored else self.characteristic
        values = getattr(envelope, f"{effect}_{extreme}")
        index = int(values.argmax() if extreme == "max" else values.argmin())
        x = (self.girder.positions if effect == "reaction" else envelope.x)[index]
        left = effect != "reaction" and envelope.stations.left[index]
        line = InfluenceLine(self.girder, x, effect, "left" if left else "right")
        return line.worst(extreme, factored)

    def inputs(self) -> Facts:
        girder = self.girder
        facts: list[tuple[str, Phrase]] = [
            ("Spans", _listed(girder.spans, "length")),
            ("Supports", _joined([_support_words(support) for support in girder.supports])),
        ]
        stiffness = girder.beam.stiffness
        if isinstance(stiffness, StiffnessProfile):
            limits = np.array([stiffness.stiffness.min(), stiffness.stiffness.max()])
            facts.append(("EI varies between", _listed(limits, "bending stiffness")))
        elif girder.has_stiffness:
            facts.append(("EI", _listed(_once(stiffness), "bending stiffness")))
        for name, parts in (("Section", girder.sections), ("Material", girder.materials)):
            labels = [part.label for part in parts or ()]
            if labels:
                facts.append((name, _joined(labels if len(set(labels)) > 1 else labels[:1])))
        optional: list[tuple[str, Floats, Measure]] = [
            ("Hinges at", girder.hinges, "length"),
            ("Dead load", _once(girder.dead), "line load"),
            ("Self-weight", _once(girder.permanent_line_load - girder.dead), "line load"),
            (f"Live load, on {girder.live_on}", np.array([girder.live]), "line load"),
            ("Settlement", girder.settlement, "small length"),
            ("Temperature gradient, K/m", _once(girder.temperature_gradient), "number"),
        ]
        facts += [(name, _listed(values, of)) for name, values, of in optional if values.any()]
        if (lateral := girder.lateral_lengths) is not None:
            spacing = _listed(_once(lateral), "length") if lateral.any() else "held throughout"
            facts.append(("Between lateral restraints", spacing))
        facts += [(f"Load {n}", _load_words(load)) for n, load in enumerate(girder.loads, 1)]
        return (*facts, *(girder.train.facts() if girder.train else ()))

    def findings(self) -> Facts:
        design, x = self.design, self.design.x

        def peak(values: Floats, sizes: Floats, measure: Measure, at: Floats = x) -> Phrase:
            index = sizes.argmax()
            value = values[index] if abs(values[index]) > 1e-9 * np.abs(values).max() else 0.0
            return Quantity(float(value), measure), " at ", Quantity(float(at[index]), "length")

        shear = np.maximum(design.shear_max, -design.shear_min)
        sag = self._deflection_sizes
        held = self.girder.beam.springs[:, 0] > 0
        least, greatest = design.reaction_min[held].min(), design.reaction_max[held].max()
        facts: Facts = (
            ("Design sagging moment", peak(design.moment_max, design.moment_max, "moment")),
            ("Design hogging moment", peak(design.moment_min, -design.moment_min, "moment")),
            ("Design shear", peak(shear, shear, "force")),
            ("Design reactions", (Quantity(least, "force"), " to ", Quantity(greatest, "force"))),
        )
        if self.deflections is None:
            return facts
        return (*facts, ("Deflection", peak(sag, sag, "small length")))

    @property
    def _deflection_sizes(self) -> Floats:
        if self.deflections is None:
            return np.full(len(self.design.x), math.nan)
        return np.abs(self.deflections).max(axis=0)

    def drawing(self, placement: Placement | None = None, factored: bool = True) -> Drawing:
        """The envelopes; with a `placement`, also its influence line, loads and diagrams."""
        factored = placement.factored if placement else factored
        judged = picture.Judged(
            self.girder,
            self.design if factored else self.characteristic,
            self.deflections,
            self.stretches,
            self._roles(self._earned_verdicts()),
            None if self.members is None else self.members.utilisations,
            {
                index: "fail" if self.shown_verdict(check) == "fail" else "doubtful"
                for index, check in self.uplift.items()
                if check.verdict == "fail"
            },
        )
        return self.coloured(picture.drawing(judged, placement, factored))

    def figures(self) -> tuple[tuple[str, Drawing], ...]:
        """The envelopes, and where the moving loads stand for the two peak moments."""
        found = [("Design envelopes", self.drawing())]
        peaks: dict[str, Extreme] = {"sagging": "max", "hogging": "min"}
        for name, extreme in peaks.items():
            worst = self.worst("moment", extreme)
            if len(worst.live_parts) or len(worst.axles):
                loads = self.drawing(worst).without(["Shear", "Reactions", "Foci", "Utilisation"])
                found.append((f"Loads for the greatest {name} moment", loads))
        return tuple(found)

    def tables(self) -> tuple[Table, ...]:
        return self._supports(), self._spans(), self._peaks()

    def _supports(self) -> Table:
        girder, design, plain = self.girder, self.design, self.characteristic
        numbers = range(len(girder.positions))
        lifts = [self.uplift[i].utilisation if i in self.uplift else math.nan for i in numbers]
        columns = [
            Column("Support", [str(number) for number in numbers]),
            Column("x", girder.positions, "length"),
            Column("Max reaction", plain.reaction_max, "force"),
            Column("Min reaction", plain.reaction_min, "force"),
            Column("Design max", design.reaction_max, "force"),
            Column("Design min", design.reaction_min, "force"),
            Column("Uplift utilisation", lifts, "number"),
        ]
        if girder.has_stiffness and len(numbers) <= _MOST_SETTLED:
            change = np.abs(settlement_sensitivity(girder).moments).max(axis=1)
            heading = f"Moment if it settles {1e3 * _TRIAL_SETTLEMENT:g} mm"
            columns.append(Column(heading, _TRIAL_SETTLEMENT * change, "moment"))
        return Table("Supports", tuple(columns))

    def _spans(self) -> Table:
        girder, design = self.girder, self.design
        ends = np.flatnonzero(design.stations.left & np.isin(design.x, girder.positions))
        first = np.r_[0, ends[:-1] + 1]

        def most(values: Floats) -> Floats:
            return np.maximum.reduceat(values, first)

        used = np.full(len(self.stretches) - 1, math.nan)
        used = used if self.members is None else self.members.utilisations
        points = foci(girder.beam)
        columns = (
            Column("Span", [str(number + 1) for number in range(len(first))]),
            Column("Length", girder.spans, "length"),
            Column("Left focus", points[:, 0], "length"),
            Column("Right focus", points[:, 1], "length"),
            Column("Design sagging", most(design.moment_max), "moment"),
            Column("Design hogging", -most(-design.moment_min), "moment"),
            Column("Design shear", most(np.maximum(design.shear_max, -design.shear_min)), "force"),
            Column("Deflection", most(self._deflection_sizes), "small length"),
            Column(
                "Utilisation",
                np.fmax.reduceat(used, np.searchsorted(self.stretches, girder.positions[:-1])),
                "number",
            ),
        )
        return Table("Spans", columns)

    def _peaks(self) -> Table:
        peaks = {
            "Sagging": self.worst("moment", "max"),
            "Hogging": self.worst("moment", "min"),
            "Max shear": self.worst("shear", "max"),
            "Min shear": self.worst("shear", "min"),
        }
        each = peaks.values()
        columns = [
            Column("Peak", list(peaks)),
            Column("x", [peak.line.x for peak in each], "length"),
            Column("Moment", [peak.moment for peak in each], "moment"),
            Column("Shear", [peak.shear for peak in each], "force"),
        ]
        if self.girder.train is not None:
            columns.append(Column("Vehicle", [p.train.name if p.train else "" for p in each]))
            columns.append(Column("Leftmost axle", [peak.position for peak in each], "length"))
        return Table("Design peaks and what acts with them", tuple(columns))

    def plots(self) -> tuple[Plot, ...]:
        x = self.design.x

        def plot(title: str, axis: tuple[str, Measure], greatest: Floats, least: Floats) -> Plot:
            series = (
                Series("Max", np.c_[x, greatest], "positive"),
                Series("Min", np.c_[x, least], "negative"),
            )
            return Plot(title, ("x", "length"), axis, series)

        design = self.design
        forces = (
            plot("Design moment", ("Sagging", "moment"), design.moment_max, design.moment_min),
            plot("Design shear", ("Shear", "force"), design.shear_max, design.shear_min),
        )
        if self.deflections is None:
            return forces
        return (*forces, plot("Deflection", ("Downward", "small length"), *self.deflections))


def _once(values: Floats) -> Floats:
    return values if np.ptp(values) else values[:1]


def _joined(entries: list[Phrase] | list[str]) -> Phrase:
    words: list[str | Quantity] = []
    for entry in entries[:_MOST_LISTED]:
        words += [", ", *pieces(entry)]
    more = len(entries) - _MOST_LISTED
    return (*words[1:], *([f" and {more} more"] if more > 0 else ()))


def _listed(values: Floats, measure: Measure) -> Phrase:
    entries: list[Phrase] = [Quantity(value, measure) for value in values.tolist()]
    return _joined(entries)


def _support_words(support: GirderSupport) -> Phrase:
    for name, known in SUPPORTS.items():
        if support == known:
            return name
    sinks = Quantity(support.stiffness, "spring stiffness")
    turns = Quantity(support.rotational_stiffness, "rotational stiffness")
    return "springs of ", sinks, " and ", turns, " (anchored)" * support.anchored


def _load_words(load: GirderLoad) -> Phrase:
    kind, start = "variable, " if load.variable else "permanent, ", Quantity(load.start, "length")
    if load.end == load.start:
        return kind, Quantity(load.force, "force"), " at ", start
    first, last = (Quantity(q, "line load") for q in (load.intensity, load.end_intensity))
    return kind, first, " at ", start, " to ", last, " at ", Quantity(load.end, "length")
