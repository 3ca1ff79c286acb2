"""A solved frame: every case and combination, from one factorisation."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats, Ints
from statique.core.drawing import Drawing
from statique.core.errors import InputError
from statique.frames.analysis.actions import gather
from statique.frames.analysis.buckling import Buckling, Slopes, Thrusts, thrusts
from statique.frames.analysis.envelope import Enveloping, FrameEnvelope
from statique.frames.analysis.loaded import LoadedFrame
from statique.frames.analysis.pieces import MemberPieces
from statique.frames.analysis.stability import Stability, stability_of
from statique.frames.analysis.state import Field, FrameState
from statique.frames.analysis.system import System
from statique.frames.analysis.unilateral import OneWay
from statique.frames.inputs.combinations import LIMIT_STATES, Combination


class Painters(NamedTuple):
    """What draws a state and an envelope. The pictures are built on this layer, so it is told."""

    state: Callable[[FrameState, Any], Drawing]
    envelope: Callable[[FrameEnvelope, Any], Drawing]


class FrameSolution(Mapping[str, FrameState]):
    """Maps the name of each case to its state. A combination's name gives its state too."""

    def __init__(self, frame: LoadedFrame, painters: Painters) -> None:
        system = System(frame.structure, frame.actions, frame.plane_normal)
        self.frame, self.painters, self.system = frame, painters, system
        self._cases = {name: index for index, name in enumerate(frame.load_cases)}
        self._response = system.solve_cases() if self._cases else None
        structure = system.structure
        both_ways = not (structure.ties.any() or structure.ground.one_way.any())
        self.one_way = None if both_ways else OneWay(system)
        self._states: dict[str, FrameState] = {}
        self._gaps: dict[bytes, Floats] = {}

    __hash__, __eq__ = object.__hash__, object.__eq__

    def __iter__(self) -> Iterator[str]:
        return iter(self._cases)

    def __len__(self) -> int:
        return len(self._cases)

    def __getitem__(self, name: str) -> FrameState:
        if name not in self._cases:
            return self.combine(self._combinations[name].factors, name)
        if name not in self._states:
            self._states[name] = self.combine({name: 1.0}, name)
        return self._states[name]

    @property
    def combinations(self) -> tuple[Combination, ...]:
        return self.frame.load_combinations

    @cached_property
    def _combinations(self) -> dict[str, Combination]:
        return {combination.name: combination for combination in self.combinations}

    def combine(self, factors: Mapping[str, float], name: str = "Combination") -> FrameState:
        """The state under the given cases together; ties and supports settle for the sum."""
        vector = np.zeros(len(self._cases))
        for case, factor in Combination(name, factors).factors.items():
            vector[self._cases[validate.choice(name, "a case", case, self._cases)]] = factor
        assert self._response is not None
        response, opened, runaway = self._response.combined(vector), np.zeros(0, dtype=bool), None
        if self.one_way is not None:
            if vector.tobytes() not in self._gaps:
                self._gaps[vector.tobytes()] = self.one_way.gaps(response)
            gaps = self._gaps[vector.tobytes()]
            (response, runaway), opened = self.one_way.settle(response, gaps), gaps > 0
        return FrameState(self, name, Field(self.system, response, vector), opened, runaway)

    def names(self, which: str | Sequence[str] = "ultimate") -> list[str]:
        """The combinations of a limit state, or some cases and combinations, checked."""
        if isinstance(which, str):
            validate.choice("Frame", "the limit state", which, LIMIT_STATES)
            return [c.name for c in self.combinations if c.limit_state == which]
        for name in which:
            if name not in self._cases and name not in self._combinations:
                raise InputError(
                    f"Frame has no case or combination {name!r}. Give one that it has."
                )
        return list(which)

    def envelope(self, which: str | Sequence[str] = "ultimate") -> FrameEnvelope:
        """Over the combinations of a limit state, or over the named cases and combinations."""
        running = Enveloping(self)
        for name in self.names(which):
            running.add(self[name])
        if not running.names:
            raise InputError("Frame: there is no such combination to envelope. Give a load case.")
        return running.result()

    @cached_property
    def stability(self) -> Stability:
        return stability_of(self.system, self._nearby)

    @property
    def undetermined(self) -> Ints:
        """Rigid members that lock each other: they share forces as if they were equally stiff."""
        return self.system.undetermined

    def _nearby(self) -> System:
        frame, structure, normal = self.frame, self.system.structure, self.system.normal
        moves = np.random.default_rng(0).uniform(-1, 1, frame.nodes.shape)
        if normal is not None:
            moves -= np.outer(moves @ normal, normal)
        up = (structure.drawn_axes @ structure.axis.axes)[:, 2]
        nodes = frame.nodes + 0.01 * structure.axis.span.min() * moves
        moved = replace(frame, nodes=nodes, up=up, roll=0, cases={}, wind=None, combinations=None)
        return System(moved.structure, moved.actions, normal)

    def buckling(self, states: Iterable[FrameState] | None = None) -> Buckling:
        """The lowest buckling factor of some states; by default, of the ultimate combinations."""
        groups: dict[bytes, list[Thrusts]] = {}
        for state in map(self.__getitem__, self.names()) if states is None else states:
            if not state.stands:
                return Buckling(np.nan, state.name)
            idle = (
                b"" if self.one_way is None else self.one_way.idle(state.field.response).tobytes()
            )
            groups.setdefault(idle, []).append(thrusts(state.name, state.field))
        best = Buckling(np.inf)
        for idle, loads in groups.items():
            if any(load.members.max() > 0 or load.arms.any() for load in loads):
                system = self._at_work(np.frombuffer(idle, dtype=bool))
                pieces: MemberPieces = self.system.pieces
                best = Slopes(system, pieces, self.frame.exempt_struts).lowest(loads, best)
        return best

    def _at_work(self, idle: "np.ndarray") -> System:
        """The system that resists buckling: without its slack ties and lifted supports."""
        system, structure = self.system, self.system.structure
        nothing = gather(structure, {})
        # On a single support nothing suggests that the frame is held out of its plane.
        mast = len(structure.ground.nodes) == 1 and structure.ground.stiffness.all()
        if system.normal is not None and mast and (structure.rigidity > 0).all():
            spatial = System(structure, nothing, None)
            system = system if spatial.loose.mechanisms else spatial
        if self.one_way is None or not idle.any():
            return system
        ties, nodes = self.one_way.split(idle)
        held, joints = structure.ground.stiffness.copy(), structure.joints.copy()
        held[np.isin(structure.ground.nodes, nodes), 2] = 0
        joints[ties, 0] = 0
        lifted = replace(structure, ground=replace(structure.ground, stiffness=held))
        without = System(replace(lifted, joints=joints), nothing, system.normal)
        if without.loose.mechanisms <= system.loose.mechanisms:
            return without
        # The frame sways until a tie is taut again: of two that cross, one works.
        halved = structure.rigidity.copy()
        halved[ties, 0] /= 2
        return System(replace(lifted, rigidity=halved), nothing, system.normal)
