"""What to ask the user, and the search for the answer at which a structure just passes."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, field
from typing import Any, Self

from statique.core.notes import Note
from statique.core.units import SI, Measure, Phrase, Quantity, UnitSystem, pieces, spell


@dataclass(frozen=True)
class Threshold:
    """The `value` at which a structure just passes; `more` where it passes above that.

    `wording` has {} for the value. Where the answer does not settle the verdict `alone`, the
    threshold is that on the usual values of all else that is assumed, unless it holds `at_worst`.
    """

    value: Any
    shown: str | Quantity
    more: bool
    alone: bool
    wording: str
    at_worst: bool = False

    def text(self, units: UnitSystem = SI) -> str:
        shown = self.shown
        if isinstance(shown, Quantity):
            size = units[shown.measure][1]
            shown = Quantity(rounded(shown.value / size, self.more) * size, shown.measure)
        others = ", once the rest is answered" if self.at_worst else ", on the other usual values"
        return self.wording.format(spell(shown, units)) + ("" if self.alone else others)


def rounded(value: float, up: bool) -> float:
    """To three figures, on the side that passes."""
    if value <= 0:
        return value
    step = 10.0 ** (math.floor(math.log10(value)) - 2)
    return (math.ceil(value / step - 1e-9) if up else math.floor(value / step + 1e-9)) * step


class Search:
    """A threshold that is found on demand, one trial check at a time. It pickles as its answer."""

    def __init__(self, trials: Callable[[], Generator[None, None, Threshold | None]]) -> None:
        self._trials: Iterator[None] | None = self._run(trials)
        self.found: Threshold | None = None

    def _run(self, trials: Callable[[], Generator[None, None, Threshold | None]]) -> Iterator[None]:
        self.found = yield from trials()

    @property
    def done(self) -> bool:
        return self._trials is None

    def step(self) -> None:
        if self._trials is not None and next(self._trials, True):
            self._trials = None

    def finish(self) -> Threshold | None:
        while not self.done:
            self.step()
        return self.found

    def __getstate__(self) -> dict[str, Any]:
        return {"found": self.finish(), "_trials": None}


@dataclass(frozen=True, eq=False)
class Question:
    """One thing to give, and what it decides.

    key       the argument, property or setting
    what      the name of the assumed value; empty where nothing stands in for it
    asks      the request, as a sentence
    decides   what depends on it, in words
    usual     the value that stands in for it, in SI; None where there is none to accept
    checks    the names of the checks that it leaves open; None for all
    elements  how many elements of an IFC model it blocks
    """

    key: str
    what: str
    asks: Phrase
    decides: str = "the verdict"
    usual: Any = None
    measure: Measure | None = None
    checks: frozenset[str] | None = None
    elements: int = 0
    search: Search | None = field(default=None, repr=False)

    @classmethod
    def from_note(cls, note: Note) -> Self:
        """The way out of what a model lacks."""
        cause = (*pieces(note.cause), f" ({note.subject})" * bool(note.subject), ".")
        request = note.remedy or (f"give {note.key}" if note.key else "settle this")
        lead = request[:1].upper() + request[1:]
        return cls(note.key or note.kind, "", (f"{lead}: ", *cause))

    def leaves_open(self, check: str) -> bool:
        return self.checks is None or check in self.checks

    @property
    def threshold(self) -> Threshold | None:
        """Where one number settles it. Finding it takes several checks."""
        return None if self.search is None else self.search.finish()

    @property
    def text(self) -> str:
        return self.spelled()

    def spelled(self, units: UnitSystem = SI, wait: bool = True) -> str:
        """Unless told to `wait` for it, the threshold is given only if it is already found."""
        return f"{spell(self.asks, units)} {self.stakes(units, wait)}"

    def stakes(self, units: UnitSystem = SI, wait: bool = True) -> str:
        """The sentence that says what it decides."""
        found = self.threshold if wait else self.search and self.search.found
        return f"It decides {self.decides}" + (f": {found.text(units)}." if found else ".")

    def __str__(self) -> str:
        return self.text
