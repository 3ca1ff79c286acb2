"""The least and greatest of each result over some combinations, and which of them governs."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from statique.core.arrays import Floats
from statique.core.drawing import Drawing
from statique.frames.analysis.state import FrameState

if TYPE_CHECKING:
    from statique.frames.analysis.solution import FrameSolution

STATIONS = np.linspace(-1, 1, 13)
"""Where each piece of a member is sampled for a diagram."""


@dataclass(frozen=True, eq=False)
class Bounds:
    """Arrays of one shape. `least_by` and `greatest_by` hold the names of combinations."""

    least: Floats
    greatest: Floats
    least_by: NDArray[Any]
    greatest_by: NDArray[Any]


@dataclass(frozen=True, eq=False)
class FrameEnvelope:
    """`forces` (m, 6) are exact over each member. All is NaN if a combination does not stand."""

    solution: "FrameSolution"
    names: tuple[str, ...]
    forces: Bounds
    reactions: Bounds
    displacements: Bounds
    peaks_at: Floats  # (2, m, 6): the positions of the least and greatest forces
    curves: Floats  # (2, pieces, stations, 6): the least and greatest forces along the members

    def drawing(self, diagrams: Any = ("Moment",)) -> Drawing:
        return self.solution.painters.envelope(self, diagrams)


class _Running:
    """The least (row 0) and greatest (row 1) so far."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self.signs = np.array([-1.0, 1.0]).reshape(2, *(1,) * len(shape))
        self.values = np.full((2, *shape), -np.inf) * self.signs
        self.by = np.zeros((2, *shape), dtype=int)

    def add(self, index: int, values: Floats) -> NDArray[np.bool_]:
        better = (self.signs * values > self.signs * self.values) | np.isnan(values)
        np.copyto(self.values, values, where=better)
        self.by[better] = index
        return better

    def bounds(self, names: list[str]) -> Bounds:
        return Bounds(*self.values, *np.array(names, dtype=object)[self.by])


def sampled(state: FrameState) -> Floats:
    """The section forces at the stations of every piece."""
    powers = state.field.forces
    return np.vander(STATIONS, powers.shape[1], increasing=True) @ powers


class Enveloping:
    """Takes states one at a time, so that they need not all be kept."""

    def __init__(self, solution: "FrameSolution") -> None:
        self.solution, self.names = solution, list[str]()
        system = solution.system
        members, nodes = (len(system.structure.ends), 6), (len(system.structure.nodes), 6)
        self.forces, self.reactions, self.moved = map(_Running, (members, nodes, nodes))
        self.peaks_at = np.zeros((2, *members))
        self.curves = _Running((len(system.pieces.member), len(STATIONS), 6)).values

    def add(self, state: FrameState) -> None:
        index, found = len(self.names), state.extremes
        self.names.append(state.name)
        better = self.forces.add(index, np.stack([found.least, found.greatest]))
        np.copyto(self.peaks_at, np.stack([found.least_at, found.greatest_at]), where=better)
        self.reactions.add(index, state.reactions)
        self.moved.add(index, state.displacements)
        curve = sampled(state) if state.stands else np.nan
        np.minimum(self.curves[0], curve, out=self.curves[0])
        np.maximum(self.curves[1], curve, out=self.curves[1])

    def result(self) -> FrameEnvelope:
        forces, reactions, moved = (
            r.bounds(self.names) for r in (self.forces, self.reactions, self.moved)
        )
        return FrameEnvelope(
            self.solution, tuple(self.names), forces, reactions, moved, self.peaks_at, self.curves
        )
