"""A model's verdicts over all that it assumes.

It is solved as given, with no load that nobody gave. A verdict that rests on a range is then tried
at the ends of that range, and what is still open is solved on the usual values and tried likewise.
Each further run checks only the structures that it can decide, and reads no shape again.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from statique.core.progress import Progress, silent
from statique.core.questions import Search, Threshold
from statique.core.result import Result
from statique.core.thresholds import threshold
from statique.frames import FrameResult
from statique.girders import GirderResult
from statique.ifc.asking.blanks import PLAIN
from statique.ifc.asking.ranking import blocked, ranked
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.ifc.reading.findings import Element, Findings, part_of
from statique.ifc.reading.materials import OTHER_END, End
from statique.ifc.reading.model import Model
from statique.ifc.reading.quantities import written
from statique.ifc.reading.settings import Settings, with_entries
from statique.ifc.results.asks import Ask, entries_of

Solve = Callable[[Model, Collection[str] | None, Progress], Findings]
"""Checks a variant of the model, or at least the elements with the given GlobalIds."""

FURTHER = "Trying what is assumed"

_MOST_SEARCHED = 60  # elements; a threshold takes about ten further solves
_SEARCHED = (causes.IMPOSED, causes.SNOW, causes.LINE_LOAD, causes.GROUND)
_MOST_ROUNDS = 3  # of usual answers, each of which may bring up further questions
_WORST_AS_USUAL = {
    causes.RESTRAINT,
    causes.LINE_RESTRAINT,
    causes.LOAD_HEIGHT,
    causes.COLD_FORMED,
    causes.ROLLED,
}
_BEST_AS_USUAL = {causes.IMPOSED_KIND}
_TRIALS: tuple[tuple[str, End], ...] = (
    ("pass", "heavy"),
    ("pass", "light"),
    ("fail", "light"),
    ("fail", "heavy"),
)
_LOW_GRADE = {causes.USUAL_MODULUS.text, causes.USUAL_SHEAR.text}


@dataclass(frozen=True)
class Earned:
    """`answered` holds the elements as they would be on the usual values."""

    elements: tuple[Element, ...]
    answered: tuple[Element, ...]
    questions: tuple[Ask, ...]


def earned(found: Sequence[Element], model: Model, solve: Solve, progress: Progress) -> Earned:
    """`found` are the elements to report on, as solved on the settings given."""
    elements = _over_ranges(found, model, solve, part_of(progress, 0.0, 0.4))
    rounds = _on_usual_answers(elements, model, solve, part_of(progress, 0.4, 1.0))
    after = tuple(rounds.get(element.global_id, [element])[-1] for element in elements)
    open_ = blocked(elements, rounds)
    asks = ranked(open_, model)
    if len(found) <= _MOST_SEARCHED:
        decided = {e.global_id for e in after if e.provisional != "unchecked"}
        asks = [_searching(a, asks, decided & open_[a.key].keys(), model, solve) for a in asks]
    final = (
        replace(e, provisional=a.provisional, provisional_utilisation=a.utilisation)
        for e, a in zip(elements, after, strict=True)
    )
    return Earned(tuple(final), after, tuple(asks))


def _on_usual_answers(
    elements: Sequence[Element], model: Model, solve: Solve, progress: Progress
) -> dict[str, list[Element]]:
    """Each open element after every round of answers that concerns it."""
    rounds: dict[str, list[Element]] = {}
    settings = model.settings
    for number in range(_MOST_ROUNDS):
        open_ = blocked(elements, rounds)
        asks = ranked(open_, model)
        # Where a range alone is open, the last solve was already on its usual value.
        new = (a for a in asks if not number or (usual_settings(settings, [a]) != settings))
        wanted = {
            global_id
            for ask in new
            for global_id, doubts in open_[ask.key].items()
            if not number or ask.key == causes.FINISHES or not all(d.decides for d in doubts)
        }
        if not wanted or usual_settings(settings, asks) == settings:
            break
        settings = usual_settings(settings, asks)
        usual, share = (
            model.varied(settings),
            part_of(progress, 1 - 0.2**number, 1 - 0.2 ** (number + 1)),
        )
        solved = _among(solve(usual, wanted, part_of(share, 0.0, 0.5)), wanted).values()
        for element in _over_ranges(list(solved), usual, solve, part_of(share, 0.5, 1.0)):
            rounds.setdefault(element.global_id, []).append(element)
        model.asked = usual.asked | model.asked
    return rounds


def usual_settings(settings: Settings, asks: Iterable[Ask]) -> Settings:
    return with_entries(settings, entries_of(pair for a in asks for pair in a.proposed.items()))


def _among(found: Findings, wanted: Collection[str]) -> dict[str, Element]:
    return {e.global_id: e for e in found.elements if e.global_id in wanted}


def _weights(element: Element) -> set[str]:
    """The keys of the weights on it that have a range. A case of unknown kind may be one."""
    keys = {causes.FINISHES, causes.CASES} if element.verdict == "fail" else {causes.FINISHES}
    ranged = (doubt for doubt in element.caveats if doubt.is_ranged)
    return {d.key for d in ranged if d.kind == "weight" or d.key in keys}


def _can_be_relieved(result: Result) -> bool:
    """Whether one weight may ease what another strains, as beyond the supports of one span."""
    if isinstance(result, GirderResult):
        return len(result.girder.spans) > 1 or "free" in result.girder.supports
    return isinstance(result, FrameResult)


def _at_odds(elements: Iterable[Element]) -> Iterator[tuple[End, str, set[str]]]:
    """An end, a weight to take at the other end, and the elements that carry it among others."""
    carrying: dict[tuple[End, str], set[str]] = defaultdict(set)
    for element in elements:
        keys = sorted(_weights(element))
        # Of two weights, one light is the other heavy.
        for key in keys if len(keys) > 2 else keys[:-1]:
            for end in OTHER_END:
                carrying[end, key].add(element.global_id)
    return ((end, key, wanted) for (end, key), wanted in carrying.items())


def _at_stake(element: Element, end: End) -> list[Doubt]:
    """The ranges that could turn its verdict at this end. A weight may help or harm anything."""
    if element.verdict == "unchecked":
        return []
    ranged = [doubt for doubt in element.caveats if doubt.is_ranged]
    if element.verdict == "fail":
        ranged = [d for d in ranged if d.key not in _BEST_AS_USUAL]
    else:
        ranged = [d for d in ranged if d.key not in _WORST_AS_USUAL and d.topic not in _LOW_GRADE]
    if not _weights(element):  # both ends are then alike, and one will do
        return ranged if (end == "light") == (element.verdict == "fail") else []
    if end == "light" and all(d.key == causes.FINISHES for d in ranged):
        return []  # it was solved with none
    return ranged


def _at_ends(
    elements: Sequence[Element], model: Model, solve: Solve, progress: Progress
) -> Iterator[tuple[End, dict[str, Element | None]]]:
    """Each end of the weights, and there the elements that have a stake in it as they then stand.

    A pass is tried with all else at its worst, and a failure with all else at its best. Members
    that a weight can relieve are then tried with each weight at odds with the rest.
    """
    relievable: set[str] = set()
    worst: dict[str, float] = defaultdict(float)
    for step, (verdict, end) in enumerate(_TRIALS):
        if wanted := {e.global_id for e in elements if e.verdict == verdict and _at_stake(e, end)}:
            share = part_of(progress, step / len(_TRIALS), (step + 1) / len(_TRIALS))
            variant = model.varied(model.settings, end, favourable=verdict == "fail")
            found = solve(variant, wanted, share)
            relievable |= {s.name for s in found.structures if _can_be_relieved(s.result)}
            there = _among(found, wanted)
            worst |= {key: max(worst[key], e.utilisation) for key, e in there.items()}
            yield end, dict.fromkeys(wanted) | there
    for verdict in ("pass", "fail"):
        members = [e for e in elements if e.verdict == verdict and e.structure in relievable]
        for end, key, wanted in _at_odds(members):
            progress(1.0, FURTHER)
            variant = model.varied(model.settings, end, verdict == "fail", opposed={key})
            yield "heavy", dict.fromkeys(wanted) | _among(solve(variant, wanted, silent), wanted)
    failing = (e for e in elements if e.verdict == "fail" and e.structure in relievable)
    if wanted := {e.global_id for e in failing if _weights(e) and causes.CASES not in _weights(e)}:
        # It may sag at one end and lift at the other. Utilisation is convex in the weights, so
        # nowhere between is it less than twice that midway, minus the worst.
        there = _among(solve(model.varied(model.settings, "midway", True), wanted, silent), wanted)
        dips = (key for key, e in there.items() if 2 * e.utilisation - worst[key] <= 1)
        yield "heavy", dict.fromkeys(dips)


def _over_ranges(
    found: Sequence[Element], model: Model, solve: Solve, progress: Progress
) -> list[Element]:
    elements = list(found)
    for end, there in _at_ends(elements, model, solve, progress):
        for index, element in enumerate(elements):
            other = there.get(element.global_id, element)
            if not other or other.verdict != element.verdict:
                own = (doubt.deciding() for doubt in _at_stake(element, end))
                raised = (doubt for doubt in (other.bars if other else ()) if doubt.decides)
                elements[index] = element.doubting(*own, *raised)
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
    usual, blank = usual_settings(model.settings, asks), ask.blanks[0]
    unsure = set()

    def trial(value: Any) -> Generator[None, None, float]:
        # With its unit, since a small bare number is refused as a slip of the user's.
        entry = written(value, blank.measure, exact=True) if blank.measure else value
        variant = model.varied(with_entries(usual, blank.entries(entry)))
        found = list(_among(solve(variant, elements, silent), elements).values())
        yield
        if len(found) < len(elements) or any(e.provisional == "unchecked" for e in found):
            return math.inf
        if all(element.outcome == "pass" for element in found):
            for _, there in _at_ends(list(found), variant, solve, silent):
                yield
                if any(not e or e.provisional == "unchecked" for e in there.values()):
                    return math.inf
                found += filter(None, there.values())
        if any(element.verdict != "pass" for element in found):
            unsure.add(value)
        return max(element.utilisation for element in found)

    limit = yield from threshold(PLAIN[ask.key], trial, alone=len(asks) == 1)
    return limit and replace(limit, alone=limit.alone and limit.value not in unsure)
