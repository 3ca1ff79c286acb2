"""What a frame's model leaves out, and could relieve a member that fails."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from statique.core.checks import verdict_of
from statique.core.solids import local
from statique.frames import FrameResult
from statique.frames.checks.strength import JOINT_DEFLECTION
from statique.ifc.physical.structures.framing import Framing
from statique.ifc.physical.topology.contacts import GAP, WIDE_GAP
from statique.ifc.physical.topology.parts import Part
from statique.ifc.physical.topology.routes import is_composite
from statique.ifc.physical.topology.skeleton import Stop
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt, relieving_none, steadying
from statique.ifc.reading.findings import Element
from statique.resistance.members import Members

_SIDEWAYS = 0.05  # of its main moment; more is the frame bending it


class Relief:
    """Members are known by their index in the framing's `parts`."""

    def __init__(self, framing: Framing) -> None:
        self.framing, self.parts, self.skeleton = framing, framing.parts, framing.skeleton
        self.takedown = framing.takedown

    def carried(self, index: int, result: FrameResult | None) -> list[Doubt]:
        """The doubts of the whole frame, as they bear on one member.

        A simple span feels only what lies on it. Any other beam may be relieved by a doubt
        anywhere in the frame, and by a weight on another span.
        """
        part = self.parts[index]
        above = self._determinate(index, ())
        if above is not None and (result is None or self.own_failure(index, result)):
            own = {doubt: None for each in above for doubt in self.parts[each].doubts}
            return [*own, *relieving_none(d for d in part.shared if d not in own)]
        others = [doubt for doubt in part.shared if doubt not in part.doubts]
        return [*part.doubts, *(others if part.line.upright else steadying(others))]

    def own_failure(self, index: int, result: FrameResult) -> tuple[float, str] | None:
        """The worst check that a span fails under its load, however its ends move and push."""
        if result.members is None or result.envelope is None:
            return None
        bars, forces = np.flatnonzero(self.framing.owner == index), result.envelope.forces
        major, minor = np.maximum(-forces.least[bars, 4:], forces.greatest[bars, 4:]).max(axis=0)
        failures = (
            (float(used), outcome.name)
            for outcome in result.members.outcomes
            if outcome.name != JOINT_DEFLECTION and minor < _SIDEWAYS * major
            for used in outcome.utilisations[np.isin(outcome.members, bars)]
            if verdict_of(used) == "fail"
        )
        return max(failures, default=None)

    def restated(self, index: int, element: Element, result: FrameResult) -> Element:
        """A span that fails on supports that are in doubt is given its own figure."""
        if element.verdict != "fail" or not any(d.bars_failure for d in self.parts[index].shared):
            return element
        used, finding = self.own_failure(index, result) or (element.utilisation, element.finding)
        return replace(element, utilisation=used, finding=finding).doubting()

    def _determinate(self, index: int, path: tuple[int, ...]) -> list[int] | None:
        """The member and all that it carries, if each is a simple span; else None."""
        if self.parts[index].line.upright or index in path:
            return None
        found, supports = [index], 0
        for stop in self.skeleton.stops[index]:
            landing = [other for other, seated in stop.neighbours if _lands(other, stop, seated)]
            holding = [(other, seated) for other, seated in stop.neighbours if other not in landing]
            pinned = self.skeleton.pinned and not stop.through
            if not all(seated or pinned for _, seated in holding):
                return None
            supports += bool(holding or stop.bearings)
            for other in landing:
                if (more := self._determinate(other.member, (*path, index))) is None:
                    return None
                found += more
        return found if supports == 2 else None

    def own(self, index: int, result: FrameResult | None) -> Iterator[Doubt]:
        """For a member that fails. A girder has no frame's `result`."""
        part = self.parts[index]
        for slab in self.takedown.carries.get(part, ()):
            if part.substance.family == "steel" and not part.line.upright and is_composite(slab):
                yield causes.COMPOSITE(slab.name)
        beds = [b.on for stop in self.skeleton.stops[index] for b in stop.bearings if not b.reach]
        for bed in dict.fromkeys(filter(None, beds)):
            if not part.line.upright and beds.count(bed) > 1:
                yield causes.BEDDED(bed.part.name)
        if result is None:
            return
        bars = np.flatnonzero(self.framing.owner == index)
        if result.members is None or "fail" not in result.members.verdicts[bars]:
            yield from (causes.NO_DIAPHRAGM(other.name) for other in self._bracing[:1])
        elif (holding := self._holding(part)) and not self._fails_though_held(
            part, bars.tolist(), holding, result
        ):
            yield causes.NO_DIAPHRAGM(holding[0].name)

    @cached_property
    def _bracing(self) -> list[Part]:
        """The slabs and walls that may keep the whole frame from swaying."""
        found = [other for part in self.parts.values() for other in self._holding(part)]
        senders = (s for part in self.parts.values() for s in self.takedown.carries.get(part, ()))
        return found + [sender for sender in senders if sender.kind == "slab"]

    def _holding(self, column: Part) -> list[Part]:
        """The slabs and walls that touch a column above its base."""
        if not column.line.upright:
            return []
        (low, high), reach = column.bounds[:, 2], column.line.depth
        middle, found = column.line.points.mean(axis=0), []
        for block in self.takedown.blocks:
            bottom, top = block.part.bounds[:, 2]
            if block.upright:
                beside = min(top, high) - max(bottom, low) > (high - low) / 2
            else:
                beside = block.part.kind == "slab" and low + 2 * reach < top
                beside = beside and bottom < high + WIDE_GAP
            if beside:
                plan = block.part.body.plan
                aside = np.abs(local(middle[None], plan.placement)[0, :2])
                if (aside < np.array([plan.length, plan.width]) / 2 + reach + GAP).all():
                    found.append(block.part)
        return found

    def _fails_though_held(
        self, column: Part, bars: list[int], holding: list[Part], result: FrameResult
    ) -> bool:
        """Whether its axial force alone is too much, with every slab and wall holding it."""
        assert result.envelope is not None
        levels = np.array([other.bounds[0, 2] for other in holding if other.kind == "slab"])
        walled, free = any(other.kind != "slab" for other in holding), []
        for low, high in np.sort(self.framing.ends[bars, :, 2], axis=1):
            free.append(0.0 if walled else min((high, *levels[levels > low + WIDE_GAP])) - low)
        forces = np.zeros((1, len(bars), 2, 6))
        forces[..., 0] = result.envelope.forces.least[bars, :1].clip(max=0)
        material = self.framing.materials[int(self.framing.owner[bars[0]])]
        lengths = self.framing.lengths[bars]
        section = self.framing.sections[int(self.framing.owner[bars[0]])]
        alone = Members(
            section, material, lengths, np.array(free)[:, None], 0.0, rules=self.framing.rules
        )
        return alone.check(forces, durations="short").verdict == "fail"


def _lands(other: Stop, on: Stop, seated: bool) -> bool:
    """Whether a neighbour is carried by a stop, and passes it no moment."""
    if seated:
        return bool(other.point[2] > on.point[2])
    return on.through and other.hinged and not other.through
