"""A verdict is earned: a pass at the unfavourable end of what is assumed, a fail at the other."""

import math
from collections.abc import Generator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from statique.core.assumed import Assumed
from statique.core.checks import Check
from statique.core.ends import Open, Probe, Values, corners_of, tried, try_ends
from statique.core.notes import Note
from statique.core.parts import PartResult
from statique.core.questions import Question, Search, Threshold
from statique.core.result import Result
from statique.core.thresholds import threshold
from statique.core.units import Phrase

R = TypeVar("R", bound=Result)

_MOST_EITHER_WAY = 3
_AT_ITS_LIMIT = 0.999  # an optimiser holds a check at its limit, and lets another one fail


def earned(usual: R, assumed: Mapping[str, Assumed], probe: Probe) -> R:
    """The result on the usual values, with a question for each value that could turn its verdict.

    `assumed` is by the key that would give it. `probe` may be called later, for a threshold, so it
    must hold all that it reads.
    """
    assumed, fails = _affordable(assumed), usual.provisional == "fail"
    ends = try_ends(usual, assumed, probe)
    open_checks = ends.open_checks
    deciding = [usual] if fails else [end for end in ends.results if end is not None]
    asked = {
        key: checks
        for key, each in assumed.items()
        if (checks := _left_open(each, open_checks, deciding)) != frozenset()
        and not (_is_told_by_its_ends(each) and ends.is_idle(key, checks))
    }
    asked |= _sharing_the_rest(assumed, asked, open_checks)
    order = sorted(asked, key=lambda key: _rank(assumed[key], [usual, *deciding]))
    questions = (_question(key, assumed, asked[key], probe) for key in order)
    result = replace(usual.noting(*_ranges(assumed)), doubts=(*questions, *usual.doubts))
    return _part_by_part(result, assumed, ends.results, probe)


def _part_by_part(
    result: R, assumed: Mapping[str, Assumed], ends: Sequence[Result | None], probe: Probe
) -> R:
    """Beside a sure failure, the parts that pass have yet to meet the unfavourable end."""
    ranged = [each.what for each in assumed.values() if not each.is_guess]
    if not (ranged and isinstance(result, PartResult)):
        return result
    if result.provisional != "fail":
        return result._held_against((), ends, ranged)
    worst = filter(None, corners_of(assumed, favourable=False))
    sure = result.verdict == "fail"
    return result._held_against(ends, (tried(probe, c) if sure else None for c in worst), ranged)


def _affordable(assumed: Mapping[str, Assumed]) -> dict[str, Assumed]:
    """Past a few, the values that double the ends are not tried but asked for."""
    doubling = [key for key, each in assumed.items() if each.either_way][_MOST_EITHER_WAY:]
    return {**assumed, **{k: replace(assumed[k], ends=None, either_way=False) for k in doubling}}


def _ranges(assumed: Mapping[str, Assumed]) -> list[Note]:
    ranged = [each for each in assumed.values() if not each.is_guess]
    words = [word for each in ranged for word in ("; ", *each.spread())][1:]
    return [Note("other", ("A verdict must hold for any ", *words, "."))] if ranged else []


def guessed(usual: R, guesses: Mapping[str, Assumed]) -> R:
    """For guesses that no number settles, and which so need no further check."""
    return usual.doubting(*(question(key, each) for key, each in guesses.items()))


def question(key: str, assumed: Assumed, checks: Open = None) -> Question:
    """Without a threshold. By default it leaves open every check that the value bears on."""
    if checks is None and assumed.checks is not None:
        checks = frozenset(assumed.checks)
    asks: Phrase = f"Give the {assumed.what}."
    if assumed.usual is not None:
        asks = f"Give the {assumed.what} (assumed: ", assumed.shown(assumed.usual), ")."
    decides = "every check"
    if checks is not None:
        names = " and ".join(map(_in_a_sentence, sorted(checks)))
        decides = f"the check{'s' * (len(checks) > 1)} of {names}"
    return Question(key, assumed.what, asks, decides, assumed.usual, assumed.measure, checks)


def _in_a_sentence(name: str) -> str:
    return name[:1].lower() + name[1:]


def _own_checks(assumed: Assumed, results: Sequence[Result]) -> list[Check]:
    checks = (check for result in results for check in result.checks)
    return [c for c in checks if assumed.checks is None or c.name in assumed.checks]


def _left_open(assumed: Assumed, open_checks: Open, deciding: Sequence[Result]) -> Open:
    """Those of the open checks that hang on this value; None for every check."""
    own = None if assumed.checks is None else frozenset(assumed.checks)
    if assumed.is_guess or open_checks is None:
        return own
    if assumed.acts is not None and not any(map(assumed.acts, deciding)):
        return frozenset()
    if own is None or own & open_checks:
        return open_checks if own is None else own & open_checks
    held = any(
        _AT_ITS_LIMIT <= c.utilisation <= 1 / _AT_ITS_LIMIT for c in _own_checks(assumed, deciding)
    )
    return open_checks if held else frozenset()


def _is_told_by_its_ends(assumed: Assumed) -> bool:
    """Not so a load to the left, in the middle or to the right, whose ends may be mirror images."""
    return assumed.either_way and len(assumed.choices or ()) <= 2


def _sharing_the_rest(
    assumed: Mapping[str, Assumed], asked: Mapping[str, Open], open_checks: Open
) -> dict[str, Open]:
    """No open check may be left without a question, or its failure would count as sure."""
    ranged = [key for key, each in assumed.items() if not each.is_guess]
    own = {key: asked[key] for key in ranged if key in asked}
    if open_checks == frozenset() or None in own.values():
        return {}
    if open_checks is None or not own:
        return dict.fromkeys(own or ranged, open_checks)
    rest = open_checks.difference(*filter(None, own.values()))
    return {key: rest.union(checks or ()) for key, checks in own.items()}


def _rank(assumed: Assumed, results: Sequence[Result]) -> tuple[bool, bool, float]:
    """Guesses first; then what bears on few checks, since one such answer often settles all."""
    worst = max((c.utilisation for c in _own_checks(assumed, results)), default=0.0)
    return not assumed.is_guess, not assumed.is_guess and assumed.checks is None, -worst


def _question(key: str, assumed: Mapping[str, Assumed], checks: Open, probe: Probe) -> Question:
    asked, own = question(key, assumed[key], checks), assumed[key]
    if own.is_guess and own.more_helps is None and len(own.choices or ()) < 2:
        return asked
    return replace(asked, search=Search(partial(_threshold, key, assumed, probe)))


def _threshold(
    key: str, assumed: Mapping[str, Assumed], probe: Probe
) -> Generator[None, None, Threshold | None]:
    """One that holds whatever the other values are, if there is one; else on their usual values."""
    others = {name: each for name, each in assumed.items() if name != key}
    certain = True

    def trial(corners: Sequence[Values], value: Any) -> Generator[None, None, float]:
        nonlocal certain
        worst = 0.0
        for corner in corners:
            result = tried(probe, {**corner, key: value})
            yield
            if result is None or result.provisional == "unchecked":
                return math.inf
            worst, certain = max(worst, result.utilisation), certain and not result.doubts
            if result.provisional == "fail":
                break
        return worst

    if not any(each.is_guess for each in others.values()):
        worst_of_others = partial(trial, corners_of(others, favourable=False))
        found = yield from threshold(assumed[key], worst_of_others, alone=True)
        if found or not others:
            return found and replace(found, alone=certain, at_worst=True)
    return (yield from threshold(assumed[key], partial(trial, [{}]), alone=False))
