"""The states of a dome that the equilibrium programme finds."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from statique.core.arrays import Floats
from statique.core.checks import ROUND_OFF
from statique.core.errors import SolveError
from statique.masonry.dome.lune import Lune, LuneStatics
from statique.masonry.joints import JointStates
from statique.masonry.material import Masonry
from statique.masonry.programme import Programme

_MEMBRANE = 2e-3  # a zone this narrow is the error of the bands: the middle surface itself fits
_NUDGE = 1e-4  # a weight that only breaks ties
_LIMIT = 1 + ROUND_OFF


@dataclass(frozen=True, eq=False)
class DomeState:
    """One state in equilibrium. Forces are per radian, and `joints` start at joint 1."""

    joints: JointStates
    points: Floats
    hoop_forces: Floats
    hoop_stresses: Floats
    tie_force: float

    @property
    def thrust(self) -> float:
        """At the springing."""
        return float(self.hoop_forces.sum())

    @property
    def neutral_joint(self) -> int:
        """Below this joint no course is pressed round its ring, and the meridians crack."""
        pressed = np.flatnonzero(self.hoop_stresses > 1e-3 * self.hoop_stresses.max())
        return int(pressed[-1]) + 1 if len(pressed) else 0


@dataclass(frozen=True, eq=False)
class Search:
    """`tie_limit` bounds the force in the tie; with no drum, that is the whole thrust."""

    lune: Lune
    masonry: Masonry
    tie_limit: float

    def _programme(self, zone: float) -> tuple[LuneStatics, Programme]:
        rows = self.lune.statics(zone, self.masonry.stress_limit / 2, self.tie_limit)
        return rows, Programme(rows.statics, self.masonry)

    def _state(self, rows: LuneStatics, unknowns: Floats) -> DomeState:
        lune = self.lune
        joints = rows.statics.states(unknowns, self.masonry.stress_block)
        hoops = np.maximum(rows.hoops @ unknowns[:-2], 0.0)
        along = lune.joints.direction[lune.courses - 1]
        normal, shear = joints.normal[lune.courses - 1], joints.shear[lune.courses - 1]
        carried = normal * along[::-1] * (1, -1) + shear * along
        applied = np.array([hoops.sum(), -lune.loads[: lune.courses, 0].sum()])
        if np.abs(carried - applied).max() > 1e-6 * np.abs(applied).max():
            raise SolveError("Dome: the springing does not balance the weight and the hoops.")
        depth = lune.joints.depth
        points = lune.joints.at(np.clip(joints.eccentricity, -3 * depth, 3 * depth))
        return DomeState(joints, points, hoops, hoops / lune.areas, float(rows.tie @ unknowns))

    def shortfall(self, zone: float) -> float:
        return self._programme(zone)[1].shortfall(zone)

    def extremes(self, zone: float) -> tuple[DomeState, float] | None:
        """The state of least thrust, with its hoops spread most evenly, and the greatest thrust."""
        rows, programme = self._programme(zone)
        least = programme.minimise(rows.thrust + _NUDGE * self.lune.areas.sum() * rows.peak, zone)
        if least is None or least.unknowns is None:
            return None
        # Many states share the greatest thrust. Preferring late hoops picks one, so that the
        # tangents to the crushing limit need not fence them all in.
        early = np.linspace(1, 0, self.lune.courses) @ rows.hoops
        greatest = programme.maximise(rows.thrust - _NUDGE * np.r_[early, 0, 0], zone)
        state = self._state(rows, least.unknowns)
        if greatest is None or greatest.unknowns is None:
            return state, math.inf if greatest else state.thrust
        return state, max(float(rows.thrust @ greatest.unknowns), state.thrust)

    def least_tie(self, zone: float) -> float | None:
        rows, programme = replace(self, tie_limit=math.inf)._programme(zone)
        least = programme.minimise(rows.tie, zone)
        return None if least is None else max(least.value, 0.0)

    def deciding(self, zone: float) -> tuple[DomeState | None, float]:
        """The state that the verdict rests on, and the narrowest zone that any state fits."""
        rows, programme = self._programme(zone)
        best = programme.centre()
        if best is None or best.ratio > _LIMIT:
            narrowest = math.inf if best is None else self._narrowest(best.ratio, zone)
            if narrowest > _LIMIT:
                return self._fallen(zone), narrowest
        else:
            narrowest = self._narrowest(best.ratio, zone)
        assert best is not None
        if best.ratio > zone * _LIMIT and narrowest < best.ratio * 0.999:
            rows, programme = self._programme(narrowest)
            best = programme.centre() or best
        unknowns = best.unknowns
        if unknowns is None:  # the narrowest zone needs a thrust without end
            found = programme.minimise(rows.thrust, max((best.ratio + zone) / 2, 1.01 * best.ratio))
            unknowns = found.unknowns if found else None
        if unknowns is None:
            raise SolveError("Dome: no state of finite thrust was found.")
        return self._eased(rows, programme, unknowns, zone), narrowest

    def _narrowest(self, found: float, zone: float) -> float:
        """`found` lets the hoops act anywhere in `zone`; this holds them to the zone it returns."""
        if found < _MEMBRANE:
            return 0.0
        excess = self.shortfall(found)
        if abs(excess) < 1e-6 * found or not math.isfinite(excess):
            return found
        low, high = (found, zone) if excess > 0 else (zone, found)
        if low >= high or self.shortfall(low) <= 0 or self.shortfall(high) > 0:
            return found
        return float(brentq(lambda k: min(self.shortfall(k), 1e3), low, high, rtol=1e-5))

    def _use(self, joints: JointStates, zone: float) -> tuple[float, float]:
        """The utilisation in opening, and in sliding or crushing."""
        friction, strength = self.masonry.friction, self.masonry.strength
        sliding = 0.0 if friction is None else joints.slant.max() / friction
        crushing = 0.0 if strength is None else joints.max_stress.max() / strength
        return float(joints.offset.max() / zone), float(max(sliding, crushing))

    def _eased(
        self, rows: LuneStatics, programme: Programme, unknowns: Floats, zone: float
    ) -> DomeState:
        """Shares the margin between opening, sliding and crushing, then evens out the hoops."""
        opening, material = self._use(programme.states(unknowns), zone)
        if opening <= _LIMIT and material > opening:
            balanced = programme.balance(zone, unknowns).unknowns
            unknowns = unknowns if balanced is None else balanced
        state, masonry = self._state(rows, unknowns), self.masonry
        used = max(self._use(state.joints, zone))
        if state.hoop_stresses.max() <= used * masonry.stress_limit / 2:
            return state
        room = min(used * 1.001, 1.0)
        tight = Programme(
            rows.statics, masonry, masonry.stress_limit * room, masonry.friction_limit * room
        )
        found = tight.minimise(rows.peak, zone * max(used, room))
        if found is None or found.unknowns is None:
            return state
        even = self._state(rows, found.unknowns)
        # The tangents to the crushing limit may let a state a hair over it.
        return even if max(self._use(even.joints, zone)) <= max(used, _LIMIT) else state

    def _fallen(self, zone: float) -> DomeState | None:
        """Where no state meets every limit: the best of those that ignore the material's."""
        rows, programme = self._unlimited._programme(zone)
        free = programme.centre()
        if free is None:
            return None
        even = programme.minimise(rows.peak, max(free.ratio * 1.001, zone))
        unknowns = free.unknowns if even is None else even.unknowns
        return None if unknowns is None else self._state(rows, unknowns)

    @cached_property
    def _unlimited(self) -> "Search":
        return replace(self, masonry=replace(self.masonry, strength=None, friction=None))
