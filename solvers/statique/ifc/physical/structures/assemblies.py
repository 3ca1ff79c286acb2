"""One connected set of beams and columns: its supports, what it passes down, and its verdicts.

A file of shapes says nothing of how stiff a joint or a support is. Whatever is guessed about them
goes into `missing`, so it never leads to a pass.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from statique.core.arrays import Floats
from statique.core.progress import Progress
from statique.frames.analysis.solution import FrameSolution
from statique.ifc.physical.loadpath.reserve import move_pins_to_faces
from statique.ifc.physical.loadpath.supports import Hold, attempts
from statique.ifc.physical.loadpath.takedown import CASES, Loads
from statique.ifc.physical.structures.framing import Framing
from statique.ifc.physical.structures.girders import (
    girder_findings,
    is_girder,
    is_simple,
    simple_reactions,
)
from statique.ifc.physical.topology.kinds import WEIGHT
from statique.ifc.physical.topology.notes import LIFTS, carried_doubts, some
from statique.ifc.reading.findings import FAULTS, Case, Element, Findings, Reaction, fault_text
from statique.ifc.results.frame_findings import frame_findings

_THRUST = 0.1  # of the vertical load on walls, the most that may push sideways on them unremarked
_UPLIFT = 0.03  # of the largest reaction
_STEP = 0.5  # m between the levels of two feet
_FEW_GUESSES = 4  # the ends of a beam or truss, or the corners of a floor
_GUESSED = "nothing shows where it is supported, so that is guessed: give its supports"


def _fails(found: Findings) -> bool:
    return any(element.verdict == "fail" for element in found.elements)


class Assembly:
    """`holds` are settled by the first `pass_on`.

    `fault` is why it could not be solved. `loose` describes a mechanism, and `falls` is whether
    the loads drive it.
    """

    def __init__(self, name: str, framing: Framing) -> None:
        self.name, self.framing, self.takedown = name, framing, framing.takedown
        self.parts = list(framing.parts.values())
        self.holds: list[Hold] = []
        self.loose = self.fault = ""
        self.falls = self._simple = False
        self.reactions = np.zeros((0, 3, 6))
        self._seen: Floats | None = None
        self.takedown.total += framing.own_total

    def pass_on(self) -> None:
        """Solves under all that has arrived, and hands down what is new in the reactions."""
        received = self.framing.received()
        if self._seen is not None and np.abs(received - self._seen).max(initial=0.0) < 1e-6:
            return
        self._seen, before = received, self.reactions
        try:
            if not self.holds and not self.fault:
                self._settle()
            elif self._simple:
                self.reactions = simple_reactions(self.framing, self.holds)
            elif not self.fault:
                self.reactions = self._reactions(self.framing.frame(self.holds).solve())
        except FAULTS as error:
            self.fault = fault_text(error)
        if self.fault or self.falls:
            self.reactions = before
            return
        new = self.reactions[..., 2] - (before[..., 2] if len(before) else 0.0)
        points = np.array([hold.stop.point for hold in self.holds])
        for hold, values in zip(self.holds, new, strict=True):
            sender = self.framing.parts[hold.stop.member]
            self.takedown.put(sender, hold.on, Loads(hold.stop.point[None], values[None], False))
            if hold.on is not None and not sender.line.upright:
                self.takedown.hold(hold.on, hold.stop.point[2], points)

    def _settle(self) -> None:
        framing, first = self.framing, None
        for holds in attempts(self.takedown.model, framing.skeleton, framing.parts):
            if is_simple(framing, holds):
                self.holds, self.reactions = holds, simple_reactions(framing, holds)
                self._simple = True
                return
            solution = framing.frame(holds).solve()
            first = first or (holds, solution)
            if not solution.stability.mechanisms:
                break
        else:
            assert first is not None
            holds, solution = first
        self.holds = holds
        self.reactions = self._reactions(solution)
        if not np.isfinite(self.reactions).all():
            self.falls, self.reactions = True, np.zeros((0, 3, 6))
        elif self._thrusts(self.reactions) and not any(hold.on_ground for hold in holds):
            self._let_slide()
        if solution.stability.mechanisms:
            self.loose = solution.stability.explanation

    def _let_slide(self) -> None:
        """A tied truss pushes on its walls only while they are taken as rigid."""
        sliding = [replace(hold, slides=not hold.on_ground) for hold in self.holds]
        reactions = self._reactions(self.framing.frame(sliding).solve())
        if np.isfinite(reactions).all() and not self._thrusts(reactions):
            self.holds, self.reactions = sliding, reactions

    def _reactions(self, solution: FrameSolution) -> Floats:
        """(supports, cases, 6)."""
        nodes = [self.framing.number[hold.stop.node] for hold in self.holds]
        found = np.zeros((len(nodes), len(CASES), 6))
        for case, name in enumerate(CASES):
            if name in solution:
                found[:, case] = solution[name].reactions[nodes]
        return found

    def _thrusts(self, reactions: Floats) -> bool:
        on_walls = reactions[[not hold.on_ground for hold in self.holds]].sum(axis=1)
        sideways = np.hypot(on_walls[:, 0], on_walls[:, 1]).sum()
        return bool(sideways > _THRUST * np.abs(on_walls[:, 2]).sum() + 1e-6)

    def close(self) -> None:
        """Once all load is down: accounts for what was not passed on, and raises doubts."""
        framing, first = self.framing, self.parts[0]
        if self.fault or self.falls:
            carried = framing.own_total + framing.received().sum(axis=(0, 1))
            why = f"{self.name} cannot be solved, so its load is left out"
            self.takedown.leave_out(
                f"on {self.name}, which cannot be solved",
                carried - self.reactions[..., 2].sum(axis=0),
            )
            for stops in framing.skeleton.stops.values():
                for block in (b.on for stop in stops for b in stop.bearings if b.on):
                    block.part.doubt(why)
            return
        first.doubt(*self._bearing_doubts(), *self._load_doubts())

    def bear_off_faces(self) -> bool:
        """Moves the pins of its beams off the axes of its columns; False if it has no such pin."""
        before = self.framing
        if not move_pins_to_faces(before.skeleton, before.parts):
            return False
        self.framing = Framing(before.skeleton, before.parts, self.takedown)
        self.framing.restrained = before.restrained
        return True

    def _bearing_doubts(self) -> Iterator[str]:
        """What the supports give, and a plain bearing cannot."""
        if self._thrusts(self.reactions):
            yield f"{self.name} pushes sideways on its bearers, and that is not checked"
        upward = self.reactions[..., 2]
        least = upward[:, 0] + upward[:, 1:].clip(max=0).sum(axis=1)
        slight = _UPLIFT * upward.sum(axis=1).max()
        for hold, low, whole in zip(self.holds, least, self.reactions.sum(axis=1), strict=True):
            if low < -slight and not hold.on_ground:
                yield f"{self.name} {LIFTS}"
            member = self.framing.skeleton.members[hold.stop.member]
            steadying = (max(whole[2], 0.0) + slight) * np.ptp(member.box, axis=0).min() / 2
            if hold.source == "bearing" and not hold.fixed and np.hypot(*whole[3:5]) > steadying:
                yield f"{self.name} would roll off a bearing, unless it is held against twisting"

    def _load_doubts(self) -> Iterator[str]:
        """The loads given say nothing of a member that they do not reach."""
        framing, settings = self.framing, self.framing.settings
        for beam, slab in islice(self.takedown.layout.just_under_a_slab(framing.idle), 1):
            yield f"{beam.name} lies just under {slab.name} without touching, and may carry it"
        if not settings.has_loads or settings.line_load == 0:
            return
        if framing.idle and settings.line_load is None:
            bare = some([framing.parts[index].name for index in framing.idle])
            yield f"no floor or roof is modelled on {bare}: give a line_load, or 0 for none"
            return
        reached = self.reactions[:, 1:].any() or any(map(framing.carries_slab, framing.parts))
        if not reached and (settings.line_load or settings.imposed or settings.snow):
            yield f"no given load reaches {self.name}: give a line_load of 0 if that is right"

    def _guesses(self) -> Iterator[str]:
        settings, skeleton = self.framing.settings, self.framing.skeleton
        if self.framing.restrained and not settings.lateral_restraint:
            yield "the slabs are taken to hold its beams sideways: give lateral_restraint"
        if settings.wind and any(member.upright for member in skeleton.members.values()):
            yield "the wind of the settings is not applied to a frame"
        sources = {hold.source for hold in self.holds}
        if "guess" in sources:
            yield _GUESSED
        on_slabs = Counter(
            (hold.stop.member, hold.on.part)
            for hold in self.holds
            if hold.source == "bearing" and hold.on and hold.on.part.kind == "slab"
        )
        for member, slab in islice((pair for pair, count in on_slabs.items() if count > 1), 1):
            name = self.framing.parts[member].name
            yield f"{name} lies on {slab.name}, and may be an upstand that carries it"
        if raised := self._raised_feet():
            yield f"{some(raised)} ends above the other feet: list it under supports.elements"
        if settings.supports == "auto":
            if "foot" in sources:
                yield "nothing is modelled under its feet: say whether they are pinned or fixed"
            elif any(hold.fixed and hold.source == "bearing" for hold in self.holds):
                yield "it stands only if its feet are fixed: say whether they are"
        stops = (stop for found in skeleton.stops.values() for stop in found)
        rigid = any(not seated for stop in stops for _, seated in stop.neighbours)
        if rigid and settings.joints == "auto":
            yield "its joints are taken as rigid: say whether they are rigid or pinned"
        for hold in self.holds:
            if (
                hold.source == "bearing"
                and hold.on
                and not any(b.trusted for b in hold.stop.bearings)
            ):
                what = "load-bearing" if hold.on.part.kind != WEIGHT else "structure"
                yield f"it rests on what the file does not mark as {what}: give the kind of each"

    def _raised_feet(self) -> list[str]:
        """A hanger looks like a column whose foot is higher than the rest."""
        levels = [
            hold.on.part.bounds[0, 2] if hold.on and not hold.on_ground else hold.stop.point[2]
            for hold in self.holds
        ]
        return [
            self.framing.parts[hold.stop.member].name
            for hold, level in zip(self.holds, levels, strict=True)
            if hold.source == "foot" and level > min(levels) + _STEP
        ]

    def _excuses(self) -> Iterator[str]:
        """Why a failure of this frame need not be one of the structure."""
        sources = [hold.source for hold in self.holds]
        if self.loose and not (
            self.framing.settings.joints != "auto" and set(sources) == {"given"}
        ):
            yield f"as recovered from the shapes it is {self.loose}"
        if sources.count("guess") > _FEW_GUESSES:
            yield _GUESSED

    def _assumptions(self) -> Iterator[str]:
        if any(hold.source != "given" and not hold.fixed for hold in self.holds):
            yield "Supports found in the model are pins, which also stop a member from twisting."
        if any(hold.source != "given" and hold.fixed for hold in self.holds):
            yield f"{self.name} is taken to have fixed supports."
        if any(hold.slides for hold in self.holds):
            yield "A frame that is tied may spread on its walls."
        if any(hold.source == "bearing" and hold.on and hold.on.upright for hold in self.holds):
            yield "A beam that reaches the face of a wall is taken to bear on it."
        if any(not hold.on_ground and not hold.slides for hold in self.holds):
            yield "Walls and floors hold the members that rest on them sideways."
        stops = (stop for found in self.framing.skeleton.stops.values() for stop in found)
        if any(seated for stop in stops for _, seated in stop.neighbours):
            yield "A member that rests on top of another is fastened to it, and free to turn there."

    def findings(self, progress: Progress) -> Findings:
        if not self.fault:
            try:
                return self._pinned_or_fixed(progress)
            except FAULTS as error:
                self.fault = fault_text(error)
        reason = f"{self.name} cannot be solved: {self.fault}"
        return Findings(
            elements=tuple(Element.of(p.entity, p.kind, reason=reason) for p in self.parts)
        )

    def _pinned_or_fixed(self, progress: Progress) -> Findings:
        """Unless the user has said, a failure counts only if fixing the feet leaves it."""
        found, pinned = self._restrained_or_not(progress), self.holds
        unsaid = all(hold.on_ground and hold.source != "given" for hold in pinned)
        if not (_fails(found) and unsaid and self.framing.settings.supports == "auto"):
            return found
        members = self.framing.skeleton.members
        self.holds = [replace(h, fixed=h.fixed or members[h.stop.member].upright) for h in pinned]
        if any(one.fixed != other.fixed for one, other in zip(self.holds, pinned, strict=True)):
            fixed = self._restrained_or_not(progress)
            return found if _fails(fixed) else fixed
        return found

    def _restrained_or_not(self, progress: Progress) -> Findings:
        """Unless the user has said, a failure counts only if slabs holding the beams leave it."""
        framing = self.framing
        beams = (index for index, part in framing.parts.items() if not part.line.upright)
        if framing.settings.lateral_restraint is None and any(map(framing.carries_slab, beams)):
            if not self._missing() and not all(part.substance.missing for part in self.parts):
                found = self._checked(progress)
                if not _fails(found):
                    return found
            framing.restrained = True
        return self._checked(progress)

    def _missing(self) -> tuple[str, ...]:
        doubts = carried_doubts(self.parts[0], self.framing.settings)
        return *doubts, *dict.fromkeys(self._guesses())

    def _lacking(self, index: int) -> tuple[str, ...]:
        """A beam that a column cuts in two runs on only through a rigid joint."""
        part, stops = self.framing.parts[index], self.framing.skeleton.stops[index]
        rigid = self.framing.settings.joints != "pinned"
        joints = np.array([stop.station for stop in stops if stop.neighbours and rigid])
        broken = any(not (np.abs(joints - at) < part.line.depth).any() for at in part.line.breaks)
        text = "it is drawn in lengths with a gap between, and is checked as one"
        return *part.substance.missing, *part.line.missing, *[text] * broken

    def _checked(self, progress: Progress) -> Findings:
        framing, missing = self.framing, self._missing()
        lacking = {part.entity.id(): self._lacking(index) for index, part in framing.parts.items()}
        assumptions = tuple(self._assumptions())
        if self._simple or (not self.loose and is_girder(framing, self.holds)):
            found = girder_findings(self.name, framing, self.holds, assumptions, missing, lacking)
            return replace(found, cases=self._ground_cases())
        owners = [
            (framing.parts[index].entity, framing.parts[index].kind) for index in framing.owner
        ]
        found = frame_findings(
            self.name,
            framing.frame(self.holds, patterns=True),
            [*owners, *[None] * len(framing.skeleton.links)],
            assumptions=assumptions,
            missing=missing,
            lacking=lacking,
            doubts=tuple(self._excuses()),
            progress=progress,
        )
        (structure,) = found.structures
        seen = {element.global_id for element in found.elements}
        short = "it is no longer than its own joints, and is taken as part of them"
        rest = (Element.of(p.entity, p.kind, reason=short, structure=self.name) for p in self.parts)
        return replace(
            found,
            structures=(replace(structure, cases=self._on_ground(structure.cases)),),
            elements=(*found.elements, *(e for e in rest if e.global_id not in seen)),
        )

    def _on_ground(self, cases: tuple[Case, ...]) -> tuple[Case, ...]:
        """Load that goes into a wall is reported once, under the wall."""
        order = sorted(self.holds, key=lambda hold: hold.stop.node)
        return tuple(
            Case(
                case.name,
                tuple(r for r, h in zip(case.reactions, order, strict=False) if h.on_ground),
            )
            for case in cases
        )

    def _ground_cases(self) -> tuple[Case, ...]:
        rows = [
            (h.stop.point, r)
            for h, r in zip(self.holds, self.reactions, strict=True)
            if h.on_ground
        ]
        return tuple(
            Case(name, tuple(Reaction(point, r[case, :3], r[case, 3:]) for point, r in rows))
            for case, name in enumerate(CASES)
            if rows and self.reactions[:, case].any()
        )
