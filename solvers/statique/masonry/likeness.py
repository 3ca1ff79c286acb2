"""What it means for masonry that its model differs from its source."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from statique.core.arrays import Floats
from statique.core.comparison import Mismatch, marks, middle_of
from statique.core.drawing import Item, Markers
from statique.core.geometry import place
from statique.core.notes import Note
from statique.core.result import Result
from statique.core.solids import Solid

R = TypeVar("R", bound=Result)

_MUCH_HEAVIER = 1.1
_REMEDY = "sketch the section there, and check that"


@dataclass(frozen=True, eq=False)
class Likeness(Mismatch):
    """Weight holds masonry up as often as it brings it down, so what is left out settles nothing.

    `excused` is the space in which material is left out on purpose, and is otherwise allowed for.
    """

    subject: str = ""
    excused: Solid | None = None

    @cached_property
    def unread(self) -> Floats:
        if self.excused is self.source:
            return np.empty((0, 3))
        points = self.left_out
        return points if self.excused is None else points[~self.excused.contains(points)]

    def applied(self, result: R) -> R:
        """With no pass if material is lacking, and no failure either if the weight is wrong."""
        notes = [Note(n.kind, n.cause, n.subject, _REMEDY) for n in self.notes(self.subject)]
        if len(self.unread):
            cause = f"the model leaves out material near {place(middle_of(self.unread))}"
            return result.undermined_by(*notes, Note("geometry", cause, self.subject, _REMEDY))
        if notes and self.model.volume > _MUCH_HEAVIER * self.source.volume:
            return result.undermined_by(*notes)
        return result.noting(missing=tuple(notes)) if notes else result

    def items(self) -> Iterator[Item]:
        yield from super().items()
        yield Markers("limit", marks(self.unread), legend="There, but left out", symbol="ring")
