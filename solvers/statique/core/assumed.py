"""A value that nobody gave and nothing was read for. `usual_values.py` holds the table of them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Self

from statique.core.units import Measure, Quantity


@dataclass(frozen=True, eq=False)
class Assumed:
    """What stands in for one input.

    what        its name, as it reads after "Give the"
    usual       the value that the picture and the provisional verdict rest on
    ends        the unfavourable and the favourable end of what an engineer would accept unseen.
                A guess has none, and so never decides
    either_way  which end is the unfavourable one depends on the structure, as for a weight;
                the first is then only the likelier
    more_helps  for a guess that is one number: which way to look for its threshold
    choices     for what is no number: each value in words, from the unfavourable end on
    passing     how its threshold reads, with {} for the value
    checks      the names of the checks that it bears on; None for all
    acts        where one check has many causes: whether it has a part in a given result
    """

    what: str
    usual: Any
    measure: Measure | None = None
    _: KW_ONLY
    reason: str
    ends: tuple[Any, Any] | None = None
    either_way: bool = False
    more_helps: bool | None = None
    choices: Mapping[Any, str] | None = None
    passing: str = ""
    checks: tuple[str, ...] | None = None
    acts: Callable[[Any], bool] | None = None

    @property
    def is_guess(self) -> bool:
        return self.ends is None

    def at(self, usual: Any) -> Self:
        """With another usual value, which the range then includes."""
        if self.ends is None or self.measure is None:
            return replace(self, usual=usual)
        low, high = min(*self.ends, usual), max(*self.ends, usual)
        rising = self.ends[0] <= self.ends[1]
        return replace(self, usual=usual, ends=(low, high) if rising else (high, low))

    def within(self, low: float = -math.inf, high: float = math.inf) -> Self:
        """With its range cut to what the values that were given allow; a guess if none is left."""
        usual, *ends = (min(max(value, low), high) for value in (self.usual, *(self.ends or ())))
        return replace(self, usual=usual, ends=(ends[0], ends[1]) if len(set(ends)) == 2 else None)

    def called(self, what: str, measure: Measure | None = None) -> Self:
        """The same kind of guess, about one particular input."""
        return replace(self, what=what, measure=measure or self.measure)

    def bearing_on(self, *checks: str) -> Self:
        return replace(self, checks=checks)

    def shown(self, value: Any) -> str | Quantity:
        if self.choices and value in self.choices:
            return self.choices[value]
        if isinstance(value, list | tuple):
            return "a sample"
        return str(value) if self.measure is None else Quantity(value, self.measure)

    def spread(self) -> tuple[str | Quantity, ...]:
        """Its name and range, in words."""
        ends = self.ends or ()
        low, high = map(self.shown, sorted(ends) if self.measure else ends)
        return f"{self.what} from ", low, " to ", high
