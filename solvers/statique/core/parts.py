"""A result that also has a verdict for each of its parts, such as the members of a frame.

The whole may fail for sure while the red, or the green, of one part rests on an assumed value.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from statique.core.arrays import Bools
from statique.core.result import Result


@dataclass(frozen=True, eq=False, kw_only=True)
class PartResult(Result):
    _unsure: Bools | bool = False  # the parts whose verdict turns within the ranges
    _tried: frozenset[str] = frozenset()  # the names of the values whose ranges those are

    def _usual_verdicts(self) -> NDArray[Any]:
        """One a part, on the usual values."""
        raise NotImplementedError

    def _earned_verdicts(self) -> NDArray[Any]:
        usual = self._usual_verdicts()
        unsure = np.full(len(usual), any(doubt.checks is None for doubt in self.doubts))
        unsure |= self._unsure
        if self.verdict == "unchecked":
            unsure |= usual == "fail"
        if any(doubt.what not in self._tried for doubt in self.doubts):
            unsure |= usual == "pass"
        return np.where(unsure, "unchecked", usual)

    def _shown_verdicts(self) -> NDArray[Any]:
        """For a table or a tally, where no part is green or red while the whole is unchecked."""
        earned = self._earned_verdicts()
        return np.full(len(earned), "unchecked") if self.verdict == "unchecked" else earned

    def _roles(self, earned: NDArray[Any]) -> NDArray[Any]:
        """For the picture, which still goes through `coloured`."""
        usual = self._usual_verdicts()
        if self.verdict == "unchecked":
            return usual
        return np.where((usual == "fail") & (earned != "fail"), "doubtful", earned)

    def _held_against(
        self,
        favourable: Iterable[Result | None],
        unfavourable: Iterable[Result | None],
        tried: Iterable[str],
    ) -> Self:
        """A copy that knows which parts keep their verdict at the ends. None keeps none."""
        usual = self._usual_verdicts()
        unsure = np.zeros(len(usual), dtype=bool) | self._unsure
        for verdict, ends in (("fail", favourable), ("pass", unfavourable)):
            for end in ends if verdict in usual else ():  # an end may cost a check
                there = end._usual_verdicts() if isinstance(end, PartResult) else ()
                turns = there != usual if len(there) == len(usual) else True
                unsure |= (usual == verdict) & turns
        return replace(self, _unsure=unsure, _tried=self._tried.union(tried))
