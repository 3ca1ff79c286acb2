"""A model's verdicts over all that it assumes.

It is solved as given, with no load that nobody gave. A verdict that rests on a range is then tried
at the ends of that range, and what is still open is solved on the usual values. Each further run
checks only the structures that it can decide, and none reads the shapes again.
"""

import math
from collections.abc import Callable, Collection, Generator, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from statique.core.progress import Progress, silent
from statique.core.questions import Search, Threshold
from statique.core.thresholds import threshold
from statique.ifc.asking.blanks import PLAIN
from statique.ifc.asking.ranking import blocked, ranked
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.ifc.reading.findings import Element, Findings, part_of
from statique.ifc.reading.materials import End
from statique.ifc.reading.model import Model
from statique.ifc.reading.settings import Settings, with_entries
from statique.ifc.results.asks import Ask, entries_of

Solve = Callable[[Model, Collection[str] | None, Progress], Findings]
"""Checks a variant of the model, or at least the elements with the given GlobalIds."""

_MOST_SEARCHED = 60  # elements; a threshold takes about ten further solves
_SEARCHED = (causes.IMPOSED, causes.SNOW, causes.LINE_LOAD, causes.GROUND)
_MEMBERS = ("beam", "column", "member", "girder", "footing")


@dataclass(frozen=True)
class Earned:
    """`answered` holds the elements as they would be on the usual values."""

    elements: tuple[Element, ...]
    answered: tuple[Element, ...]
    questions: tuple[Ask, ...]


def earned(found: Sequence[Element], model: Model, solve: Solve, progress: Progress) -> Earned:
    """`found` are the elements to report on, as solved on the settings given."""
    elements = _over_ranges(found, model, solve, part_of(progress, 0.0, 0.4))
    open_ = blocked(elements, {})
    answered: dict[str, Element] = {}
    asks = ranked(open_, model)
    if any(ask.proposed for ask in asks):
        wanted = {global_id for own in open_.values() for global_id in own}
        usual = model.varied(usual_settings(model.settings, asks))
        answered = _among(solve(usual, wanted, part_of(progress, 0.4, 1.0)), wanted)
        # A question may come up only once the loads are there.
        model.asked = usual.asked | model.asked
    after = tuple(answered.get(element.global_id, element) for element in elements)
    open_ = blocked(elements, {element.global_id: element for element in after})
    asks = ranked(open_, model)
    if len(found) <= _MOST_SEARCHED:
        decided = {e.global_id for e in after if e.provisional != "unchecked"}
        asks = [_searching(a, asks, decided & open_[a.key].keys(), model, solve) for a in asks]
    final = (
        replace(e, provisional=a.provisional, provisional_utilisation=a.utilisation)
        for e, a in zip(elements, after, strict=True)
    )
    return Earned(tuple(final), after, tuple(asks))


def usual_settings(settings: Settings, asks: Iterable[Ask]) -> Settings:
    return with_entries(settings, entries_of(pair for a in asks for pair in a.proposed.items()))


def _among(found: Findings, wanted: Collection[str]) -> dict[str, Element]:
    return {e.global_id: e for e in found.elements if e.global_id in wanted}


def _at_stake(element: Element, end: End) -> list[Doubt]:
    """The ranges that could turn its verdict at this end. More weight never mends a member."""
    fails = element.verdict == "fail"
    if element.verdict == "unchecked" or (fails and end == "heavy" and element.kind in _MEMBERS):
        return []
    idle = {causes.FINISHES if end == "light" else causes.RESTRAINT}
    idle |= set() if fails else {causes.RESTRAINT}
    return [doubt for doubt in element.caveats if doubt.is_ranged and doubt.key not in idle]


def _over_ranges(
    found: Sequence[Element], model: Model, solve: Solve, progress: Progress
) -> list[Element]:
    elements = list(found)
    ends: tuple[End, End] = ("heavy", "light")
    for step, end in enumerate(ends):
        if not (wanted := {e.global_id for e in elements if _at_stake(e, end)}):
            continue
        variant, share = (
            model.varied(model.settings, end),
            part_of(progress, step / 2, step / 2 + 0.5),
        )
        there = _among(solve(variant, wanted, share), wanted)
        for index, element in enumerate(elements):
            other = there.get(element.global_id)
            if element.global_id in wanted and (not other or other.verdict != element.verdict):
                elements[index] = element.doubting(*(d.deciding() for d in _at_stake(element, end)))
    return elements


def _searching(
    ask: Ask, asks: Sequence[Ask], elements: set[str], model: Model, solve: Solve
) -> Ask:
    """With the value at which all its elements just pass, to be found on demand."""
    if ask.key not in _SEARCHED or not ask.usual or len(elements) < ask.elements:
        return ask
    return replace(ask, search=Search(partial(_threshold, ask, asks, elements, model, solve)))


def _threshold(
    ask: Ask, asks: Sequence[Ask], elements: set[str], model: Model, solve: Solve
) -> Generator[None, None, Threshold | None]:
    usual = usual_settings(model.settings, asks)

    def trial(value: Any) -> Generator[None, None, float]:
        variant = model.varied(with_entries(usual, ask.blanks[0].entries(value)))
        found = _among(solve(variant, elements, silent), elements).values()
        yield
        if len(found) < len(elements) or any(e.provisional == "unchecked" for e in found):
            return math.inf
        return max(element.utilisation for element in found)

    return (yield from threshold(PLAIN[ask.key], trial, alone=len(asks) == 1))
