"""Hands the members' forces and deflections to `statique.resistance`, and gathers its findings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.notes import Note
from statique.frames.analysis.actions import LOCAL, WEIGHT
from statique.frames.analysis.loaded import LoadedFrame
from statique.frames.analysis.polynomials import Places, force_powers, peaks
from statique.frames.analysis.solution import FrameSolution
from statique.frames.analysis.state import SIGNS, FrameState
from statique.frames.checks.cutouts import Cutouts
from statique.frames.checks.deflection import Gauges
from statique.frames.checks.imperfections import SWAY_IMPERFECTION, imperfection_fields
from statique.frames.checks.member_buckling import WholeMembers
from statique.frames.checks.physical_members import Runs
from statique.frames.inputs.axis import FLAT, cross, dot, norm
from statique.frames.inputs.combinations import Combination
from statique.frames.inputs.structure import Structure
from statique.resistance import timber
from statique.resistance.loaded import DURATIONS, Ratio, Terms
from statique.resistance.members import MemberChecks, Members
from statique.resistance.outcomes import Outcome, worst_checks
from statique.resistance.weakened import too_soft

JOINT_DEFLECTION = "Deflection of the joints"

_EVEN = np.linspace(0, 1, 9)
_AT_ONCE = 100_000  # members times combinations
_DURATION = {
    "permanent": "permanent",
    "prestress": "permanent",
    "variable": "permanent",
    "storage": "long",
    "imposed": "medium",
    "snow": "medium",
    "traffic": "medium",
    "temperature": "medium",
    "roof": "short",
    "wind": "short",
}


def timber_members(structure: Structure) -> Bools:
    catalogue = structure.catalogue
    wooden = [material.family in ("timber", "glulam") for material in catalogue.materials]
    return np.array(wooden)[catalogue.material_of]


class Strength:
    """Takes the ultimate states one at a time, and checks them in batches."""

    def __init__(self, solution: FrameSolution, runs: Runs) -> None:
        self.solution, self.runs = solution, runs
        frame, structure = solution.frame, runs.structure
        catalogue, count = structure.catalogue, len(structure.ends)
        lengths = runs.buckling_lengths(frame.details, solution.system.normal is not None)
        self.members = Members(
            [catalogue.sections[i] for i in catalogue.section_of],
            [catalogue.materials[i] for i in catalogue.material_of],
            frame.lengths,
            lengths[:, :2],
            lengths[:, 2],
            structure.member_names.each(range(count)),
            frame.rules,
        )
        self._wholes = WholeMembers(runs, self.members)
        self._cutouts = Cutouts(frame.details, structure, self.members)
        self._scale = self._haunch_scale(held=lengths[:, 2] == 0)
        moduli = [catalogue.section(name) for name in ("area", "modulus_y", "modulus_z")]
        corners = np.array([[1, 1, 1, 1], [1, 1, -1, -1], [1, -1, 1, -1]])
        self._corners = np.nan_to_num(1 / np.stack(moduli, axis=1))[..., None] * corners
        self._waiting: list[tuple[Combination, Floats, Floats]] = []
        self._found: list[MemberChecks] = []
        self._least_tension = np.full(count, np.inf)

    def _haunch_scale(self, held: Bools) -> Floats:
        """Turns forces on a deepened section into ones that are as hard on the member's own."""
        structure, pieces = self.runs.structure, self.solution.system.pieces
        if not structure.haunches:
            return SIGNS
        ratio = structure.depth_ratio(pieces.member[:, None], pieces.at)
        solid = _has_shape(structure, "rectangle") & held
        scale = np.repeat((1 / np.minimum(ratio, 1))[..., None], 6, axis=-1)
        scale[..., 2] = 1 / ratio
        # Lateral buckling gains only as the depth, so the full gain needs a member that is held.
        scale[..., 4] = 1 / ratio ** np.where(solid[pieces.member, None] | (ratio < 1), 2, 1)
        return scale * SIGNS

    def add(self, combination: Combination, state: FrameState) -> None:
        if len(self._waiting) * len(self._corners) >= _AT_ONCE:
            self._found.append(self._check())
        self._waiting.append((combination, *self._stations(state)))
        np.minimum(self._least_tension, state.extremes.least[:, 0], out=self._least_tension)

    def _stations(self, state: FrameState) -> tuple[Floats, Floats]:
        """Even stations, the peak of each force, and both sides of the peak of combined stress."""
        pieces = self.solution.system.pieces
        forces = force_powers(pieces, state.field.sampled * self._scale)
        self._cutouts.add(pieces, forces)
        members = pieces.members[:, None]
        stress, where = peaks(pieces, forces[..., [0, 4, 5]] @ self._corners[pieces.member])
        worst = np.abs(np.hstack(list(stress))).argmax(axis=1)[:, None]
        at = np.take_along_axis(np.hstack(list(where.at)), worst, axis=1) + np.array([-1e-9, 1e-9])
        at = np.c_[np.broadcast_to(_EVEN, (len(at), len(_EVEN))), np.clip(at, 0, 1)]
        parts = zip(Places.of(pieces, members, at), peaks(pieces, forces)[1], strict=True)
        piece, x, at = (np.c_[even, own[0], own[1]] for even, own in parts)
        order = np.argsort(piece + x / 4, axis=1)
        places = Places(*(np.take_along_axis(a, order, axis=1) for a in (piece, x, at)))
        return places.read(forces), np.maximum.accumulate(places.at, axis=1)

    def _check(self, **deflections: Any) -> MemberChecks:
        combinations, forces, stations = zip(*self._waiting, strict=True)
        self._waiting, cases = [], self.solution.frame.load_cases
        durations = [
            max(
                (_DURATION[cases[name].kind] for name, factor in c.factors.items() if factor),
                key=DURATIONS.index,
                default="permanent",
            )
            for c in combinations
        ]
        names = [combination.name for combination in combinations]
        loading = np.array(forces), np.array(stations), names, durations
        found = self._wholes.rechecked(self.members.check(*loading, **deflections), *loading)
        cut = self._cutouts.assess(names, durations)
        return replace(
            found,
            outcomes=(*found.outcomes, *cut.outcomes),
            gaps=(*found.gaps, *cut.gaps),
            assumptions=(*found.assumptions, *cut.assumptions),
        )

    def _overloaded_by_imperfection(self, found: Sequence[MemberChecks]) -> tuple[Note, Ints]:
        """The members that would be overloaded by the sway imperfection."""
        reason = Note(
            "stability",
            f"too little is to spare for a sway imperfection of 1/{1 / SWAY_IMPERFECTION:g}",
        )
        used = np.zeros(len(self._corners))
        for outcome in (o for part in found for o in part.outcomes if o.mode != "deflection"):
            np.fmax.at(used, outcome.members, outcome.utilisations)
        if self.solution.stability.mechanisms or not (fields := imperfection_fields(self.solution)):
            return reason, np.zeros(0, dtype=int)
        pieces = self.solution.system.pieces
        ends = Places.of(pieces, pieces.members[:, None], _EVEN[::4])
        powers = [force_powers(pieces, field.sampled * self._scale) for field in fields]
        forces = np.array([sign * ends.read(way) for way in powers for sign in (1, -1)])
        ties, axial = self.runs.structure.ties, forces[..., 0]
        taut = ties | (self._least_tension > axial.max(axis=(0, 2)))
        axial[:, taut] = np.abs(axial[:, taut])
        axial[:, ties] *= 2  # of two that cross, one works
        extra = np.nan_to_num(self.members.check(forces).utilisations)
        return reason, np.flatnonzero((used <= 1) & (used + extra > 1))

    def finish(self, service: "Serviceability", gaps: Sequence[tuple[Note, Ints]]) -> MemberChecks:
        """All the batches as one, with the frame's own rules and reasons against a pass."""
        found = [*self._found, self._check(**service.deflections())]
        outcomes = (*(o for part in found for o in part.outcomes), *service.outcomes())
        gaps = [*gaps, self._overloaded_by_imperfection(found)]
        if self._cutouts.softening.any():
            gaps.append(too_soft(outcomes, self._cutouts.softening))
        reasons: dict[Note, Ints] = {}
        for reason, members in (*(gap for part in found for gap in part.gaps), *gaps):
            if len(members):
                reasons[reason] = np.union1d(reasons.get(reason, members), members)
        names = self.runs.structure.member_names
        return replace(
            found[-1],
            outcomes=outcomes,
            checks=worst_checks(outcomes, found[-1].names),
            gaps=tuple(reasons.items()),
            missing=tuple(reason.about(names.some(which, 3)) for reason, which in reasons.items()),
            assumptions=tuple(dict.fromkeys(text for part in found for text in part.assumptions)),
        )


class Serviceability:
    """The deflections in the serviceability combinations."""

    def __init__(self, solution: FrameSolution, runs: Runs) -> None:
        self.frame, self.structure = solution.frame, runs.structure
        self.gauges = Gauges(runs, solution.system.pieces)
        self.names: list[str] = []
        self._rows: list[tuple[Floats, Floats, Floats]] = []
        self._quasi_permanent: list[tuple[Floats, Floats, Floats]] = []

    def add(self, state: FrameState, quasi_permanent: bool = False) -> None:
        """A `quasi_permanent` state is one under which timber creeps."""
        row = self.gauges.bending(state), self.gauges.sag(state), self.gauges.drift(state)
        (self._quasi_permanent if quasi_permanent else self._rows).append(row)
        if not quasi_permanent:
            self.names.append(state.name)

    @property
    def worst(self) -> str | None:
        """The combination that comes nearest to a limit."""
        gauges = self.gauges
        limits = gauges.spans, gauges.sag_spans, gauges.heights
        used = [max((a / b).max() for a, b in zip(row, limits, strict=True)) for row in self._rows]
        return self.names[int(np.argmax(used))] if used else None

    def _creeping(self, column: int) -> Floats:
        return np.max([row[column] for row in self._quasi_permanent or self._rows], axis=0)

    def deflections(self) -> dict[str, Any]:
        """The arguments of `Members.check`."""
        if not self.names:
            return {}
        return {
            "deflections": np.array([row[0] for row in self._rows]),
            "service": self.names,
            "spans": self.gauges.spans,
            "permanent_deflections": self._creeping(0),
        }

    def outcomes(self) -> list[Outcome]:
        """The sag of the joints, each member answering for its worse end, and the drift."""
        if not self.names:
            return []
        gauges, rules, ends = self.gauges, self.frame.rules, self.structure.ends
        _, sag, drift = map(np.array, zip(*self._rows, strict=True))
        creep = timber.CREEP[rules.service_class] * timber_members(self.structure).any()
        sag += creep * self._creeping(1)
        worse = (sag.max(axis=0) / gauges.sag_spans)[ends].argmax(axis=1)
        node = ends[np.arange(len(ends)), worse]
        limits = [
            (
                JOINT_DEFLECTION,
                sag[:, node],
                gauges.sag_spans[node],
                rules.deflection_limit,
            )
        ]
        if self.frame.sway_limit is not None:
            limits.append(("Sway", drift, gauges.heights, self.frame.sway_limit))
        outcomes = []
        for name, moved, span, limit in limits:
            terms: Terms = {"w": (moved[..., None], "small length"), "L": (span[:, None], "length")}
            allowed, formula = span[:, None] / limit, f"w ≤ L / {limit:g}"
            ratio = Ratio(
                name,
                "EN 1990, A1.4.3",
                formula,
                moved[..., None],
                allowed,
                "small length",
                terms,
                "deflection",
            )
            outcomes.append(Outcome.of(ratio, np.arange(len(ends)), self.names, np.nan))
        return [outcome for outcome in outcomes if len(outcome.members)]


def _has_shape(structure: Structure, shape: str) -> Bools:
    catalogue = structure.catalogue
    return np.array([section.shape == shape for section in catalogue.sections])[
        catalogue.section_of
    ]


def beyond_the_rules(solution: FrameSolution) -> list[tuple[Note, Ints]]:
    """Members that the rules for straight prismatic members cannot pass, and why."""
    frame, structure = solution.frame, solution.frame.structure
    axis, catalogue = structure.axis, structure.catalogue
    thinned = np.array([d[:, 1].min() < 1 for d in structure.haunches] + [False])[
        structure.haunch_of
    ]
    deepened = (structure.haunch_of >= 0) & ~_has_shape(structure, "rectangle")
    curvature = (2 * np.sin(axis.half_angle) + 8 * axis.rise / axis.span) / axis.span
    sizes = np.c_[catalogue.section("width"), catalogue.section("depth")]
    thickness = dot(np.abs(dot(axis.axes[:, 1:], axis.bulge[:, None])), sizes)
    marks = {
        "the buckling of a member that tapers below its section is not checked": thinned,
        "the slenderness of the deepened web of a haunch is not checked": deepened,
        "the radius is under five depths, so the stress is not linear": curvature * thickness > 0.2,
        "tension across the grain of curved timber is not checked": axis.curved
        & timber_members(structure),
        "a tie is loaded across its length": _loaded_across(frame) & structure.ties,
    }
    gaps = [(Note("rule", reason), np.flatnonzero(marked)) for reason, marked in marks.items()]
    locked = Note("stability", "rigid members lock each other, so their forces are undetermined")
    return [*gaps, (locked, solution.undetermined)]


def _loaded_across(frame: LoadedFrame) -> Bools:
    """By more than their self-weight or the wind on themselves."""
    actions, along = frame.actions, frame.axes[:, 0]
    spread, points = actions.spread, actions.points
    direction = np.where((spread.mode == LOCAL)[:, None], [1.0, 0, 0], along[spread.member])
    across = (
        sum(norm(cross(end, direction)) - FLAT * norm(end) for end in (spread.first, spread.last))
        > 0
    )
    own = (spread.mode == WEIGHT) | (spread.case >= len(frame.cases))
    force, couple = points.wrench[:, :3], points.wrench[:, 3:]
    bent = norm(cross(force, along[points.member])) + norm(couple) > FLAT * norm(force)
    return np.isin(np.arange(len(along)), np.r_[spread.member[across & ~own], points.member[bent]])
