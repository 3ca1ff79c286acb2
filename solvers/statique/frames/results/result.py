"""What the check of a frame found."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from statique.core import validate
from statique.core.arrays import Bools, Floats
from statique.core.checks import Check
from statique.core.drawing import Drawing
from statique.core.parts import PartResult
from statique.core.result import Facts
from statique.core.tables import Plot, Table
from statique.core.units import Phrase, Quantity
from statique.frames.analysis.buckling import Buckling
from statique.frames.analysis.envelope import FrameEnvelope
from statique.frames.analysis.loaded import LoadedFrame
from statique.frames.analysis.solution import FrameSolution
from statique.frames.inputs.axis import norm
from statique.frames.results import pictures, tables
from statique.resistance.members import MemberChecks

ENVELOPE = "Envelope"
BUCKLING_RULE = "linear buckling analysis"
_UNKNOWN = Buckling(np.nan)


@dataclass(frozen=True, eq=False, kw_only=True)
class FrameResult(PartResult):
    """`members` and `envelope` (ultimate) are None where there is no load, or the frame falls.

    fallen     the combination that drives a mechanism
    deflected  the serviceability combination that comes nearest to a limit
    """

    solution: FrameSolution
    members: MemberChecks | None = None
    envelope: FrameEnvelope | None = None
    buckling: Buckling = _UNKNOWN
    fallen: str | None = None
    unmet_pattern: str | None = None  # the bays whose imposed load, alone, keeps it from passing
    deflected: str | None = None

    @property
    def frame(self) -> LoadedFrame:
        return self.solution.frame

    @property
    def buckling_factor(self) -> float:
        """The lowest over the ultimate combinations; NaN for a mechanism."""
        return self.buckling.factor

    @cached_property
    def mechanism(self) -> Floats | None:
        """(n, 6): how the frame falls, or else its first mechanism."""
        if self.fallen is not None:
            return self.solution[self.fallen].mechanism
        return next(iter(self.solution.stability.modes), None)

    @cached_property
    def _overall(self) -> tuple[Check | None, Bools]:
        """The check of the whole frame that fails, if any, and the members that it concerns."""
        structure = self.frame.structure
        concerned = np.zeros(len(structure.ends), dtype=bool)
        if self.fallen is not None and self.mechanism is not None:
            moves = norm(self.mechanism * np.repeat([1, structure.usual_length], 3))
            shifts = norm(self.mechanism[:, :3])
            moves = shifts if shifts.max() > 1e-5 * moves.max() else moves
            return self.checks[0], (moves[structure.ends] > 0.01 * moves.max()).any(axis=1)
        for check in self.checks:
            if check.rule == BUCKLING_RULE and check.verdict == "fail":
                concerned[self.buckling.member] = True
                return check, concerned
        return None, concerned

    @cached_property
    def _each(self) -> tuple[NDArray[Any], Floats, NDArray[Any]]:
        count, members = len(self.frame.members), self.members
        verdicts, reasons = np.full(count, "unchecked"), np.full(count, self.reason, dtype=object)
        used = np.full(count, np.nan)
        if members is not None:
            verdicts[:], used[:], reasons[:] = (
                members.verdicts,
                members.utilisations,
                members.reasons,
            )
            if overall := [text for text in self.missing if text not in members.missing]:
                reasons[verdicts == "pass"] = overall[0]
                verdicts[verdicts == "pass"] = "unchecked"
        check, concerned = self._overall
        if check is not None:
            worse = concerned & ~(used > check.utilisation)
            verdicts[worse], used[worse], reasons[worse] = "fail", check.utilisation, check.name
        return verdicts, used, reasons

    def _usual_verdicts(self) -> NDArray[Any]:
        return self._each[0]

    @cached_property
    def _earned(self) -> tuple[NDArray[Any], NDArray[Any]]:
        usual, verdicts, reasons = self._each[0], self._earned_verdicts(), self._each[2].copy()
        for member in np.flatnonzero(usual != verdicts):
            reasons[member] = f"would {usual[member]} on assumed values: {reasons[member]}"
        return verdicts, reasons

    @property
    def member_verdicts(self) -> NDArray[Any]:
        """(m,). Whatever the whole frame lacks keeps each member from passing too, and a member
        whose own verdict rests on an assumed value is unchecked.
        """
        return self._earned[0]

    @property
    def member_utilisations(self) -> Floats:
        """(m,); an unchecked member may have one, so colour by the verdict."""
        return self._each[1]

    @property
    def member_reasons(self) -> NDArray[Any]:
        """(m,): the governing rule, or why the member is unchecked."""
        return self._earned[1]

    def member_checks(self, member: int) -> tuple[Check, ...]:
        """Each rule at its worst for one member, the governing one first."""
        member = validate.count("Frame", "member", member, 0, len(self.frame.members) - 1)
        checks = [] if self.members is None else list(self.members.member(member).checks)
        overall, concerned = self._overall
        if overall is not None and concerned[member]:
            checks.append(overall)
        worst: dict[tuple[str, str], Check] = {}
        for check in sorted(checks, key=lambda check: -check.utilisation):
            worst.setdefault((check.name, check.rule), check)
        return tuple(worst.values())

    @cached_property
    def governing_load(self) -> str | None:
        """The ultimate combination that uses a member the most."""
        ultimate = self.solution.names()
        if self.members is None:
            return None
        worst, used, known = ultimate[0], 0.0, set(ultimate)
        for outcome in self.members.outcomes:
            row = int(outcome.utilisations.argmax())
            if outcome.utilisations[row] > used and outcome.combinations[row] in known:
                worst, used = outcome.combinations[row], outcome.utilisations[row]
        return worst

    @property
    def views(self) -> tuple[str, ...]:
        """What `drawing` can show: the envelope, each case and each combination."""
        return (ENVELOPE, *self.solution, *(c.name for c in self.solution.combinations))

    def drawing(self, view: str = ENVELOPE, diagrams: Any = ("Moment",)) -> Drawing:
        """The members in the colours of their verdicts, with the `diagrams` of one view."""
        solution = self.solution
        state = None if view == ENVELOPE else solution[solution.names([view])[0]]
        loads, roles, used = (
            (self.deflected, self.governing_load),
            self._roles(self.member_verdicts),
            self._each[1],
        )
        words = self._label_words()
        judged = pictures.Judged(
            solution, self.envelope, *loads, self.mechanism, roles, used, words
        )
        return self.coloured(pictures.draw_result(judged, state, diagrams))

    def _label_words(self) -> NDArray[Any]:
        """What stands before each member's utilisation; empty where its rules are incomplete."""
        usual = self._each[0]
        words = np.full(len(usual), "", dtype=object)
        if self.members is not None:
            words[self.members.verdicts != "unchecked"] = "so far"
        for verdict in ("pass", "fail"):
            words[usual == verdict] = f"would {verdict}"
            if self.verdict != "unchecked":
                words[self.member_verdicts == verdict] = verdict
        return words

    def inputs(self) -> Facts:
        frame, catalogue = self.frame, self.frame.structure.catalogue
        cases = (f"{name} ({case.kind})" for name, case in frame.load_cases.items())
        return (
            ("Model", "space frame" if frame.plane_normal is None else "plane frame"),
            ("Nodes", str(len(frame.nodes))),
            ("Members", str(len(frame.members))),
            ("Supports", str(len(frame.structure.ground.nodes))),
            ("Sections", _few(section.label for section in catalogue.sections)),
            ("Materials", _few(material.label for material in catalogue.materials)),
            ("Load cases", _few(cases) or "none"),
            *(frame.wind.facts() if frame.wind else ()),
        )

    def findings(self) -> Facts:
        facts: list[tuple[str, Phrase]] = [("Stability", self.solution.stability.explanation)]
        if self.envelope is not None:
            least, greatest = self.envelope.forces.least, self.envelope.forces.greatest
            peak = np.maximum(-least, greatest).max(axis=0)
            facts += [
                ("Buckling factor", Quantity(self.buckling_factor)),
                ("Max moment", Quantity(peak[4:].max(), "moment")),
                ("Max shear", Quantity(peak[1:3].max(), "force")),
                ("Max tension", Quantity(max(greatest[:, 0].max(), 0), "force")),
                ("Max compression", Quantity(max(-least[:, 0].min(), 0), "force")),
            ]
        if self.deflected is not None:
            moved = norm(self.solution[self.deflected].deflections(at=np.linspace(0, 1, 21))).max()
            facts.append(("Serviceability displacement", Quantity(moved, "small length")))
        verdicts = self._shown_verdicts().tolist()
        tally = (f"{verdicts.count(v)} {v}" for v in ("pass", "fail", "unchecked") if v in verdicts)
        return (*facts, ("Members", ", ".join(tally)))

    def figures(self) -> tuple[tuple[str, Drawing], ...]:
        """The verdicts and the loads, then each diagram that is not nil."""
        bare = self.drawing(diagrams=())
        if self.envelope is None:
            return (("The frame", bare),)
        figures = [("Utilisation, loads and ultimate reactions", bare)]
        arched = self.frame.structure.axis.curved.any()
        for name in pictures.DIAGRAMS[: None if arched else -1]:
            drawing = self.drawing(diagrams=name).without(("Utilisation", "Loads", "Reactions"))
            if name in drawing.layers:
                figures.append(
                    (pictures.title(name), replace(drawing, caption=drawing.caption[-1:]))
                )
        return tuple(figures)

    def tables(self) -> tuple[Table, ...]:
        combinations = self.members.combinations if self.members else [""] * len(self.frame.members)
        each = self._shown_verdicts(), self.member_utilisations, self.member_reasons
        members = tables.members(self.frame.structure, *each, combinations)
        return tables.tables(members, self.solution, self.envelope, self.governing_load)

    def plots(self) -> tuple[Plot, ...]:
        """The moments along the three members that are used the most."""
        if self.envelope is None:
            return ()
        peaks = np.maximum(-self.envelope.forces.least, self.envelope.forces.greatest)[:, 4:]
        bent = np.flatnonzero(
            peaks.max(axis=1)
            > 1e-6 * self.frame.structure.usual_length * np.abs(self.envelope.curves).max()
        )
        order = np.lexsort(
            (-peaks[bent].max(axis=1), -np.nan_to_num(self.member_utilisations[bent]))
        )
        return tuple(
            tables.moment_plot(self.envelope, m, 4 + int(peaks[m].argmax()))
            for m in bent[order[:3]]
        )


def _few(labels: Any, most: int = 8) -> str:
    distinct = list(dict.fromkeys(labels))
    more = f" and {len(distinct) - most} more" if len(distinct) > most else ""
    return ", ".join(distinct[:most]) + more
