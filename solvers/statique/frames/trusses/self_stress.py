"""The self-stress states of a truss: bar forces that need no load (Lévy 1888, Note I §1-3)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from statique.core import validate
from statique.core.arrays import Floats, Ints
from statique.core.drawing import Drawing, Item, Lines
from statique.core.notes import Note
from statique.core.result import Facts, Study
from statique.core.tables import Column, Table
from statique.frames.analysis.stability import Stability
from statique.frames.model import Frame
from statique.frames.trusses.pictures import bar_labels, signed_lines
from statique.frames.trusses.statics import pin_jointed

_MOST_BARS = 3000
_MOST_LISTED = 12


@dataclass(frozen=True, eq=False, kw_only=True)
class SelfStress(Study):
    """Row i of `states` has a unit tension in bar `redundant[i]` and none in the other such bars.

    Without the `redundant` bars, statics alone gives every force.
    """

    frame: Frame
    stability: Stability
    states: Floats
    redundant: Ints

    def findings(self) -> Facts:
        facts: Facts = (
            ("Self-stress states", str(len(self.states))),
            ("Mechanisms", str(self.stability.mechanisms)),
            ("The truss is", self.stability.explanation),
        )
        names = self.frame.structure.member_names.some(self.redundant)
        return (*facts, ("Redundant", names)) if len(self.states) else facts

    def drawing(self, state: int = 0) -> Drawing:
        """One state, and the first mechanism if there is one."""
        segments, count = self.frame.nodes[self.frame.members], len(self.states)
        forces = np.zeros(len(segments))
        caption = "No self-stress: statics gives every force."
        if count:
            forces = self.states[validate.count("Self-stress", "the state", state, 0, count - 1)]
            caption = f"State {state + 1} of {count}, for a unit tension in one redundant bar."
        items = [*signed_lines(segments, forces), *bar_labels(segments, forces, "number", "Forces")]
        return Drawing((*items, *self._mechanism()), (caption,))

    def _mechanism(self) -> Iterator[Item]:
        for mode in self.stability.modes[:1, :, :3]:
            moved = self.frame.nodes + 0.05 * self.frame.structure.size * mode / np.abs(mode).max()
            yield Lines.of("displaced", moved[self.frame.members], "Mechanism", "Mechanism")

    def tables(self) -> tuple[Table, ...]:
        bars = Column("Bar", self.frame.structure.member_names.each(range(len(self.frame.members))))
        listed = enumerate(self.states[:_MOST_LISTED], 1)
        columns = [Column(f"State {number}", state, "number") for number, state in listed]
        return (Table("Self-stress", (bars, *columns)),) if columns else ()


def self_stress(frame: Frame) -> SelfStress:
    """The states in the form that the force method uses, one for each redundant bar."""
    stability = pin_jointed("Self-stress", frame, _MOST_BARS).solve().stability
    states, redundant = stability.self_stresses(), np.empty(0, dtype=int)
    if len(states):
        redundant = np.sort(linalg.qr(states, mode="r", pivoting=True)[1][: len(states)])
        states = linalg.solve(states[:, redundant], states)
        states[np.abs(states) < 1e-9] = 0.0
    return SelfStress(
        frame=frame,
        stability=stability,
        states=states,
        redundant=redundant,
        missing=(Note("rule", "self-stress states describe a truss, and check nothing"),),
    )
