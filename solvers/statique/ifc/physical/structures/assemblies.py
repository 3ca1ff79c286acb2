"""One connected set of beams and columns: its supports, what it passes down, and its verdicts.

A file of shapes says nothing of how stiff a joint or a support is. Whatever is guessed about them
is a doubt, so it decides nothing.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from statique.core.arrays import Floats
from statique.core.progress import Progress
from statique.frames import FrameResult
from statique.frames.analysis.solution import FrameSolution
from statique.frames.check import check_frame
from statique.ifc.physical.loadpath.supports import Hold, attempts
from statique.ifc.physical.loadpath.takedown import CASES, Loads
from statique.ifc.physical.loadpath.unfavourable import move_pins_to_faces
from statique.ifc.physical.structures.framing import Framing
from statique.ifc.physical.structures.girders import (
    girder_findings,
    is_girder,
    is_simple,
    lifting,
    simple_reactions,
)
from statique.ifc.physical.structures.relief import Relief
from statique.ifc.physical.topology.notes import some, with_unloaded
from statique.ifc.physical.topology.parts import Part
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.ifc.reading.findings import (
    FAULTS,
    Case,
    Entity,
    Findings,
    Reaction,
    fault_text,
    global_id,
    unchecked,
)
from statique.ifc.reading.rules import failing_modes
from statique.ifc.results.frame_findings import frame_findings

_THRUST = 0.1  # of the vertical load on walls, the most that may push sideways on them unremarked
_UPLIFT = 0.03  # of the largest reaction
_STEP = 0.5  # m between the levels of two column bases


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
        self._guessed: list[Doubt] = []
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
        framing = self.framing
        if self.fault or self.falls:
            carried = framing.own_total + framing.received().sum(axis=(0, 1))
            self.takedown.leave_out(
                f"on {self.name}, which cannot be solved",
                carried - self.reactions[..., 2].sum(axis=0),
            )
            for stops in framing.skeleton.stops.values():
                for block in (b.on for stop in stops for b in stop.bearings if b.on):
                    block.part.doubt(causes.UNSOLVED(self.name))
        else:
            for part, doubt in (*self._bearing_doubts(), *self._load_doubts()):
                part.doubt(doubt)
        # Its reactions are in doubt too, and so is what carries it.
        self._guessed = [] if self.fault else list(dict.fromkeys(self._guesses()))
        for part in self.parts:
            part.doubt(*filter(self._moves_reactions, self._guessed))

    def _moves_reactions(self, doubt: Doubt) -> bool:
        """Those of a single span are the same however it is joined."""
        return doubt.bars_failure and (len(self.holds) > 2 or doubt.kind != "joint")

    def bear_off_faces(self) -> bool:
        """Moves the pins of its beams off the axes of its columns; False if it has no such pin."""
        before = self.framing
        if not move_pins_to_faces(before.skeleton, before.parts):
            return False
        self.framing = Framing(before.skeleton, before.parts, self.takedown)
        self.framing.restrained = before.restrained
        return True

    def _bearing_doubts(self) -> Iterator[tuple[Part, Doubt]]:
        """What the supports give, and a plain bearing cannot."""
        if self._thrusts(self.reactions):
            yield self.parts[0], causes.PUSHES(self.name)
        upward = self.reactions[..., 2]
        least = upward[:, 0] + upward[:, 1:].clip(max=0).sum(axis=1)
        slight = _UPLIFT * upward.sum(axis=1).max()
        for hold, low, whole in zip(self.holds, least, self.reactions.sum(axis=1), strict=True):
            part = self.framing.parts[hold.stop.member]
            if low < -slight and not hold.on_ground:
                yield part, lifting(self.name, self.holds)
            steadying = (max(whole[2], 0.0) + slight) * np.ptp(part.line.box, axis=0).min() / 2
            if hold.source == "bearing" and not hold.fixed and np.hypot(*whole[3:5]) > steadying:
                yield part, causes.ROLLS(self.name)

    def _load_doubts(self) -> Iterator[tuple[Part, Doubt]]:
        """The loads given say nothing of a member that they do not reach."""
        framing, settings, first = self.framing, self.framing.settings, self.parts[0]
        for beam, slab in self.takedown.layout.just_under_a_slab(framing.idle):
            yield beam, causes.JUST_UNDER(beam.name, slab.name)
            yield slab, causes.MISSED_BEARING(slab.name, beam.name)
        if framing.idle and settings.line_load is None:
            beams = [framing.parts[index] for index in framing.idle]
            floored = all(map(self.takedown.layout.is_among_floors, beams))
            cause = causes.SPARE_BEAM if floored else causes.BARE_BEAM
            yield first, cause(some([beam.name for beam in beams]))
            return
        reached = self.reactions[:, 1:].any() or any(map(framing.carries_slab, framing.parts))
        given = settings.line_load or settings.imposed or settings.snow
        if given and settings.line_load != 0 and not reached:
            yield first, causes.UNREACHED(self.name, key="" if settings.line_load else None)

    def _guesses(self) -> Iterator[Doubt]:
        """About the frame as a whole."""
        settings, skeleton, parts = self.framing.settings, self.framing.skeleton, self.framing.parts
        if self.loose and (
            settings.joints == "auto" or {h.source for h in self.holds} != {"given"}
        ):
            yield causes.MECHANISM(self.loose)
        if settings.wind and any(member.upright for member in skeleton.members.values()):
            yield causes.WIND_ON_FRAME()
        for hold in self.holds:
            yield from self._of_support(hold, parts[hold.stop.member])
        on_slabs = Counter(
            (hold.stop.member, hold.on.part)
            for hold in self.holds
            if hold.source == "bearing" and hold.on and hold.on.part.kind == "slab"
        )
        for member, slab in islice((pair for pair, count in on_slabs.items() if count > 1), 1):
            yield causes.UPSTAND(parts[member].name, slab.name)
        for part in self._raised_bases():
            yield causes.RAISED_BASE(part.name, target=global_id(part.entity))
        stops = (stop for found in skeleton.stops.values() for stop in found)
        rigid = any(not seated for stop in stops for _, seated in stop.neighbours)
        if rigid and settings.joints == "auto":
            yield causes.RIGID_JOINTS()

    def _of_support(self, hold: Hold, part: Part) -> Iterator[Doubt]:
        if hold.source == "guess":
            yield causes.GUESSED_SUPPORTS(part.name, target=global_id(part.entity))
        if self.framing.settings.supports == "auto" and part.line.upright:
            if hold.fixed and hold.source in ("foot", "bearing"):
                yield causes.NEEDS_FIXED_BASES()
            elif hold.source == "foot":
                yield causes.BARE_BASES()
            elif not any(bearing.fixity for bearing in hold.stop.bearings):
                yield causes.PINNED_BASES()
        if hold.source == "bearing" and hold.on and not any(b.trusted for b in hold.stop.bearings):
            under = hold.on.part
            if under.kind == "wall":
                yield under.of_its_kind(causes.ON_UNMARKED)
            else:
                yield causes.ON_NO_STRUCTURE(under.name)

    def _raised_bases(self) -> list[Part]:
        """A hanger looks like a column whose base is higher than the rest."""
        levels = [
            hold.on.part.bounds[0, 2] if hold.on and not hold.on_ground else hold.stop.point[2]
            for hold in self.holds
        ]
        lowest = min(levels, default=0.0)
        return [
            self.framing.parts[hold.stop.member]
            for hold, level in zip(self.holds, levels, strict=True)
            if hold.source == "foot" and level > lowest + _STEP
        ]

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
                return self._restrained_or_not(progress)
            except FAULTS as error:
                self.fault = fault_text(error)
        reason = f"{self.name} cannot be solved: {self.fault}"
        return Findings(elements=tuple(unchecked(p.entity, p.kind, reason) for p in self.parts))

    def _restrained_or_not(self, progress: Progress) -> Findings:
        """Unless the user has said, a failure counts only if slabs holding the beams leave it."""
        framing = self.framing
        beams = (index for index, part in framing.parts.items() if not part.line.upright)
        if framing.settings.lateral_restraint is None and any(map(framing.carries_slab, beams)):
            doubts = with_unloaded([*self.parts[0].shared, *self._guessed], framing.settings)
            if not any(doubt.bars_pass for doubt in doubts):
                found = self._checked(progress)
                if all(element.outcome != "fail" for element in found.elements):
                    return found
            framing.restrained = True
        return self._checked(progress)

    def _doubts(self, index: int, fails: bool, result: FrameResult | None = None) -> list[Doubt]:
        framing, relief, part = self.framing, self._relief, self.framing.parts[index]
        carried = relief.carried(index, result) if fails else [*part.shared]
        doubts = with_unloaded([*self._guessed, *carried], framing.settings)
        if framing.restrained and not framing.settings.lateral_restraint:
            doubts.append(causes.HELD_BEAMS())
        if part.substance.material is not None:
            doubts += part.substance.missing
        doubts += (Doubt.of(text, "either") for text in part.line.missing)
        # A beam that a column cuts in two runs on only through a rigid joint.
        stops = framing.skeleton.stops[index] if framing.settings.joints != "pinned" else ()
        joints = np.array([stop.station for stop in stops if stop.neighbours])
        if any(not (np.abs(joints - at) < part.line.depth).any() for at in part.line.breaks):
            doubts.append(causes.IN_LENGTHS())
        return [*doubts, *relief.own(index, result)] if fails else doubts

    def _checked(self, progress: Progress) -> Findings:
        framing, assumptions = self.framing, tuple(self._assumptions())
        self._relief = Relief(framing)
        if self._simple or (not self.loose and is_girder(framing, self.holds)):
            found = girder_findings(self.name, framing, self.holds, assumptions, self._doubts)
            return replace(found, cases=self._ground_cases())
        result = check_frame(framing.frame(self.holds, patterns=True), progress).noting(
            *assumptions
        )
        failing = set(framing.owner[result.member_verdicts[: len(framing.owner)] == "fail"])
        number = {part.entity.id(): index for index, part in framing.parts.items()}
        modes: dict[int, set[str]] = {index: set() for index in framing.parts}
        for bar, own in failing_modes(result.members).items():
            if bar < len(framing.owner):
                modes[int(framing.owner[bar])] |= own

        def doubts_of(entity: Entity) -> list[Doubt]:
            index = number[entity.id()]
            doubts = self._doubts(index, index in failing, result)
            return doubts + framing.ranges(index, modes[index])

        owners = [(framing.parts[i].entity, framing.parts[i].kind) for i in framing.owner]
        links = [None] * len(framing.skeleton.links)
        found = frame_findings(self.name, result, [*owners, *links], doubts_of)
        (structure,) = found.structures
        seen = {element.global_id for element in found.elements}
        by_id = {global_id(part.entity): index for index, part in framing.parts.items()}
        solved = (self._relief.restated(by_id[e.global_id], e, result) for e in found.elements)
        short = "it is no longer than its own joints, and is taken as part of them"
        rest = (unchecked(p.entity, p.kind, short, self.name) for p in self.parts)
        return replace(
            found,
            structures=(replace(structure, cases=self._on_ground(structure.cases)),),
            elements=(*solved, *(e for e in rest if e.global_id not in seen)),
        )

    def _on_ground(self, cases: tuple[Case, ...]) -> tuple[Case, ...]:
        """Load that goes into a wall is reported once, under the wall."""
        order = sorted(self.holds, key=lambda hold: hold.stop.node)
        return tuple(
            replace(
                case,
                reactions=tuple(
                    r for r, h in zip(case.reactions, order, strict=False) if h.on_ground
                ),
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
