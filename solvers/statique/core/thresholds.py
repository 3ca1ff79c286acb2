"""The value of one assumed input at which a structure just passes."""

import math
from collections.abc import Callable, Generator
from typing import Any

from statique.core.assumed import Assumed
from statique.core.checks import verdict_of
from statique.core.questions import Threshold, rounded

Trial = Callable[[Any], Generator[None, None, float]]
"""The utilisation with the input at a value, infinite where nothing can pass. It yields after each
check, so that a panel can search between two events."""

_TOLERANCE = 0.002
_GUESS_STEP, _GUESS_STEPS = 1.5, 10

_Point = tuple[float, float]  # a value and its utilisation


def _passes(utilisation: float) -> bool:
    return verdict_of(utilisation) == "pass"


def threshold(
    assumed: Assumed, trial: Trial, alone: bool
) -> Generator[None, None, Threshold | None]:
    """None where all of its range passes, or none of it."""
    if assumed.measure is None:
        return (yield from _first_choice(assumed, trial, alone))
    if (bracket := (yield from _bracket(assumed, trial))) is None:
        return None
    more = bracket[0][0] > bracket[1][0]
    value = rounded((yield from _narrowed(*bracket, trial)), more)
    if not _passes((yield from trial(value))):
        return None
    wording = "passes with {} or more" if more else "passes with {} or less"
    return Threshold(value, assumed.shown(value), more, alone, assumed.passing or wording)


def _first_choice(
    assumed: Assumed, trial: Trial, alone: bool
) -> Generator[None, None, Threshold | None]:
    for rank, value in enumerate(assumed.choices or ()):
        if _passes((yield from trial(value))):
            wording = assumed.passing or "passes with {}"
            found = Threshold(value, assumed.shown(value), True, alone, wording)
            return found if rank or assumed.is_guess else None
    return None


def _ladders(assumed: Assumed, passes: bool) -> list[list[float]]:
    """The values to step through from the usual one, until the verdict turns."""
    if assumed.ends is not None:
        ends = assumed.ends if assumed.either_way else [assumed.ends[not passes]]
        return [[end] for end in ends if end != assumed.usual]
    if assumed.more_helps is None or not assumed.usual:
        return []
    step = _GUESS_STEP if assumed.more_helps != passes else 1 / _GUESS_STEP
    return [[assumed.usual * step**count for count in range(1, _GUESS_STEPS + 1)]]


def _bracket(assumed: Assumed, trial: Trial) -> Generator[None, None, tuple[_Point, _Point] | None]:
    """A point that passes and one that does not, where the verdict turns at one place only."""
    usual = assumed.usual, (yield from trial(assumed.usual))
    passes, found = _passes(usual[1]), []
    for ladder in _ladders(assumed, passes):
        last = usual
        for value in ladder:
            point = value, (yield from trial(value))
            if _passes(point[1]) != passes:
                found.append((last, point) if passes else (point, last))
                break
            last = point
    return found[0] if len(found) == 1 else None


def _narrowed(good: _Point, bad: _Point, trial: Trial) -> Generator[None, None, float]:
    """False position on logarithms, exact for a power law; every third step halves the gap."""
    steps, shift = 0, 0.0 if good[0] and bad[0] else 0.1 * max(good[0], bad[0])
    while (gap := abs(math.log(ratio := (bad[0] + shift) / (good[0] + shift)))) > _TOLERANCE:
        steps += 1
        share = 0.5
        if steps % 3 and good[1] > 0 and math.isfinite(bad[1]):
            margin = min(0.9 * _TOLERANCE / gap, 0.5)
            share = min(max(-math.log(good[1]) / math.log(bad[1] / good[1]), margin), 1 - margin)
        value = (good[0] + shift) * ratio**share - shift
        point = value, (yield from trial(value))
        good, bad = (point, bad) if _passes(point[1]) else (good, point)
    return good[0]
