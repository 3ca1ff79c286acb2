"""A verdict is earned: a pass at the unfavourable end of what is assumed, a failure at the other.

The check on the usual values comes first, and says which end is left to try. So there are two
checks, or three where one value, such as a weight, may be unfavourable either way. A second
value of that kind doubles the ends.
"""

import math
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any, TypeVar

from statique.core.assumed import Assumed
from statique.core.checks import Check
from statique.core.errors import InputError, SolveError
from statique.core.notes import Note
from statique.core.parts import PartResult
from statique.core.questions import Question, Search, Threshold
from statique.core.result import Result
from statique.core.thresholds import threshold
from statique.core.units import Phrase

R = TypeVar("R", bound=Result)

Values = Mapping[str, Any]
Probe = Callable[[Values], Result]
"""The check with some of the assumed values changed. Only its verdict and checks are read."""

Open = frozenset[str] | None
"""The names of some checks; None for all."""

_MOST_EITHER_WAY = 2
_AT_ITS_LIMIT = 0.999  # an optimiser holds a check at its limit, and lets another one fail


def earned(usual: R, assumed: Mapping[str, Assumed], probe: Probe) -> R:
    """The result on the usual values, with a question for each value that could turn its verdict.

    `assumed` is by the key that would give it. `probe` may be called later, for a threshold, so it
    must hold all that it reads.
    """
    assumed, fails = _affordable(assumed), usual.provisional == "fail"
    corners = _corners(assumed, favourable=fails) if usual.checks else []
    ends = [usual if not corner else _tried(probe, corner) for corner in corners]
    if fails:
        between = {k: v for k, v in corners[0].items() if not assumed[k].either_way}
        open_checks: Open = _cleared(usual, ends, partial(_tried, probe, between))
    else:
        open_checks = _unmet(usual, ends)
    deciding = [usual] if fails else [end for end in ends if end is not None]
    asked = {
        key: checks
        for key, each in assumed.items()
        if (checks := _left_open(each, open_checks, deciding)) != frozenset()
        and not (each.either_way and _is_idle(key, corners, ends, checks))
    }
    asked |= _sharing_the_rest(assumed, asked, open_checks)
    order = sorted(asked, key=lambda key: _rank(assumed[key], [usual, *deciding]))
    questions = (_question(key, assumed, asked[key], probe) for key in order)
    result = usual.noting(*_ranges(assumed)).doubting(*questions)
    return _part_by_part(result, assumed, ends, probe)


def _part_by_part(
    result: R, assumed: Mapping[str, Assumed], ends: Sequence[Result | None], probe: Probe
) -> R:
    """Beside a sure failure, the parts that pass have yet to meet the unfavourable end."""
    tried = [each.what for each in assumed.values() if not each.is_guess]
    if not (tried and isinstance(result, PartResult)):
        return result
    if result.provisional != "fail":
        return result._held_against((), ends, tried)
    worst = filter(None, _corners(assumed, favourable=False))
    sure = result.verdict == "fail"
    return result._held_against(ends, (_tried(probe, c) if sure else None for c in worst), tried)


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


def _corners(assumed: Mapping[str, Assumed], favourable: bool) -> list[Values]:
    """Each corner as the values that differ from the usual ones."""
    ranged = {
        key: each.ends if each.either_way else [each.ends[favourable]]
        for key, each in assumed.items()
        if each.ends is not None
    }
    return [
        {key: end for key, end in zip(ranged, ends, strict=True) if end != assumed[key].usual}
        for ends in product(*ranged.values())
    ]


def _tried(probe: Probe, values: Values) -> Result | None:
    """None where there is no such model, as for a slope that so weak a soil could not hold."""
    try:
        return probe(values)
    except (InputError, SolveError):
        return None


def _failing(result: Result | None) -> frozenset[str]:
    return frozenset(c.name for c in (result.checks if result else ()) if c.verdict == "fail")


def _cleared(
    usual: Result, ends: Sequence[Result | None], between: Callable[[], Result | None]
) -> frozenset[str]:
    """The failed checks that a favourable end clears; none if others surely fail in their place."""
    failing = list(map(_failing, ends))
    cleared = _failing(usual) - frozenset.intersection(*failing)
    if cleared != _failing(usual) or not all(failing):
        return cleared
    # Too light for one check and too heavy for another, it may yet pass in between.
    middle = frozenset.intersection(*failing) or _failing(between())
    return frozenset() if all(middle & each for each in failing) else cleared


def _unmet(usual: Result, ends: Sequence[Result | None]) -> Open:
    """The checks that fail at an unfavourable end; None where such an end has no verdict at all."""
    for end in ends:
        if end is None or (end.provisional == "unchecked" and usual.provisional == "pass"):
            return None
    return frozenset().union(*map(_failing, ends))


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


def _is_idle(
    key: str,
    corners: Sequence[Values],
    ends: Sequence[Result | None],
    checks: Open,
) -> bool:
    """Whether the open checks are alike at both its ends, as sliding is under weight alone."""
    seen: dict[tuple[Any, ...], list[float]] = {}
    for corner, end in zip(corners, ends, strict=True):
        if end is None or checks is None:
            return False
        used = [check.utilisation for check in end.checks if check.name in checks]
        other = seen.setdefault(tuple(item for item in corner.items() if item[0] != key), used)
        same = (math.isclose(a, b, rel_tol=1e-4) for a, b in zip(used, other, strict=False))
        if len(used) != len(other) or not all(same) or math.inf in used:
            return False
    return True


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
            result = _tried(probe, {**corner, key: value})
            yield
            if result is None or result.provisional == "unchecked":
                return math.inf
            worst, certain = max(worst, result.utilisation), certain and not result.doubts
        return worst

    if not any(each.is_guess for each in others.values()):
        worst_of_others = partial(trial, _corners(others, favourable=False))
        found = yield from threshold(assumed[key], worst_of_others, alone=True)
        if found or not others:
            return found and replace(found, alone=certain)
    return (yield from threshold(assumed[key], partial(trial, [{}]), alone=False))
