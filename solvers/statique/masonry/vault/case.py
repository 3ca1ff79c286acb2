"""One ring under one set of loads, and the lines that the programme finds in it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from statique.core.arrays import Floats
from statique.core.checks import ROUND_OFF
from statique.masonry.joints import Joints
from statique.masonry.material import Masonry
from statique.masonry.programme import Margin, Programme
from statique.masonry.vault.line import ThrustLine, arch_statics

State = Literal["sound", "cracks", "collapses", "slides", "crushes"]

_THRUST = (1.0, 0.0, 0.0)
_ROOM = 0.95


@dataclass(frozen=True, eq=False)
class ThrustRange:
    """The lines of least and greatest thrust in a zone. A line is None where there is no bound."""

    zone: float
    least: ThrustLine | None
    greatest: ThrustLine | None

    @property
    def thrusts(self) -> tuple[float, float]:
        return (
            self.least.thrust if self.least else -math.inf,
            self.greatest.thrust if self.greatest else math.inf,
        )


@dataclass(frozen=True, eq=False)
class Finding:
    """The line that decides a case. It is None only where no line presses on every joint."""

    state: State
    geometric_factor: float
    line: ThrustLine | None


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    joints: Joints
    loads: Floats
    masonry: Masonry

    @cached_property
    def programme(self) -> Programme:
        return Programme(arch_statics(self.joints, self.loads), self.masonry)

    @cached_property
    def _freest(self) -> Margin | None:
        """The line furthest from the faces, whatever the friction and strength."""
        return self.programme.centre(limited=False)

    def line(self, unknowns: Floats) -> ThrustLine:
        return ThrustLine(self.joints, self.loads, unknowns, self.masonry.stress_block)

    def thrust_range(self, zone: float) -> ThrustRange | None:
        least = self.programme.minimise(_THRUST, zone)
        greatest = least and self.programme.maximise(_THRUST, zone)
        if least is None or greatest is None:
            return None
        ends = (None if e.unknowns is None else self.line(e.unknowns) for e in (least, greatest))
        return ThrustRange(zone, *ends)

    def find(self, zone: float) -> Finding:
        """The line furthest from the faces, eased where sliding or crushing would govern on it."""
        free = self._freest
        line = None if free is None else self._finite(free, zone, Masonry())
        if free is None or line is None:
            return Finding("collapses", 0.0, None)
        if free.ratio > 1 + ROUND_OFF:
            return Finding("collapses", 1 / free.ratio, line)
        sliding, crushing = self._material_use(line)
        rough: Margin | None = free
        if sliding > 1 or free.unknowns is None:
            rough = Programme(self.programme.statics, self.masonry, strength=math.inf).centre()
        if rough is None or rough.ratio > 1 + ROUND_OFF:
            factor = 0.0 if rough is None else 1 / rough.ratio
            return Finding("slides", factor, self._balanced(line, 1.0))
        factor = 1 / rough.ratio if rough.ratio > ROUND_OFF else math.inf
        limited = self.masonry.strength is not None and (crushing > 1 or rough is not free)
        best = self.programme.centre() if limited else rough
        if best is None:
            return Finding("crushes", factor, self._balanced(line, 1.0))
        held = line if best is free else self._finite(best, zone, self.masonry)
        if held is None:
            return Finding("slides", 0.0, self._balanced(line, 1.0))
        line = held
        if best.ratio > zone * (1 + ROUND_OFF):
            return Finding("cracks", factor, line)
        if max(self._material_use(line)) > line.joints.offset.max() / zone:
            line = self._balanced(line, zone)
        return Finding("sound", factor, line)

    def prove(self, zone: float) -> Finding:
        """As `find`, but any line with room to spare will do: by the safe theorem, one is proof."""
        line: ThrustLine | None = self.line(self.programme.nearest_the_middle())
        if not self._has_room(line, zone):
            free = self._freest
            line = None if free is None or free.unknowns is None else self.line(free.unknowns)
        if line is None or not self._has_room(line, zone):
            return self.find(zone)
        return Finding("sound", 1 / max(float(line.joints.offset.max()), ROUND_OFF), line)

    def _has_room(self, line: ThrustLine | None, zone: float) -> bool:
        if line is None or line.joints.normal.min() <= 0:
            return False
        return bool(max(line.joints.offset.max() / zone, *self._material_use(line)) < _ROOM)

    def _material_use(self, line: ThrustLine) -> tuple[float, float]:
        """The utilisation in sliding and in crushing."""
        friction, strength = self.masonry.friction, self.masonry.strength
        return (
            0.0 if friction is None else float(line.joints.slant.max()) / friction,
            0.0 if strength is None else float(line.joints.max_stress.max()) / strength,
        )

    def _balanced(self, line: ThrustLine, zone: float) -> ThrustLine:
        found = self.programme.balance(zone, line.unknowns).unknowns
        return line if found is None else self.line(found)

    def _finite(self, margin: Margin, zone: float, masonry: Masonry) -> ThrustLine | None:
        """The margin's line; where that needs a thrust without end, one with half its margin.

        None where the loads lift the ring off level springings, on which no thrust can press.
        """
        if margin.unknowns is not None:
            return self.line(margin.unknowns)
        target = next((z for z in (zone, 1.0) if z > margin.ratio * 1.001), 1.1 * margin.ratio)
        programme = Programme(self.programme.statics, masonry)
        found = programme.minimise(_THRUST, (margin.ratio + target) / 2)
        return None if found is None or found.unknowns is None else self.line(found.unknowns)
