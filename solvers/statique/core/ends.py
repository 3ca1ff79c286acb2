"""Trying the ends of what is assumed, and telling which checks they leave open.

The check on the usual values says which end is left to try. A value that may be unfavourable
either way, such as a weight, has both of its ends tried, so each one doubles the corners.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from statique.core.assumed import Assumed
from statique.core.errors import InputError, SolveError
from statique.core.result import Result

Values = Mapping[str, Any]
Probe = Callable[[Values], Result]
"""The check with some of the assumed values changed. Only its verdict and checks are read."""

Open = frozenset[str] | None
"""The names of some checks; None for all."""

_ALWAYS_TRIED = 4
"""Of more corners than this, the rest are tried only if the two likeliest leave no question."""


@dataclass(frozen=True, eq=False)
class Ends:
    """The corners that were tried and the result at each; None where there is no such model."""

    corners: Sequence[Values]
    results: Sequence[Result | None]
    open_checks: Open

    def is_idle(self, key: str, checks: Open) -> bool:
        """Whether the checks are alike at both of its ends, as sliding is under weight alone."""
        pairs: dict[tuple[Any, ...], list[list[float]]] = {}
        for corner, result in zip(self.corners, self.results, strict=True):
            if result is None or checks is None:
                return False
            others = tuple(item for item in corner.items() if item[0] != key)
            used = [check.utilisation for check in result.checks if check.name in checks]
            pairs.setdefault(others, []).append(used)
        return all(len(pair) == 2 and _alike(*pair) for pair in pairs.values())


def _alike(one: list[float], other: list[float]) -> bool:
    same = (math.isclose(a, b, rel_tol=1e-4) for a, b in zip(one, other, strict=False))
    return len(one) == len(other) and all(same) and math.inf not in one


def corners_of(assumed: Mapping[str, Assumed], favourable: bool) -> list[Values]:
    """Each corner as the values that differ from the usual ones, the likeliest first."""
    ranged = {
        key: (each.ends[favourable], each.ends[not favourable])[: 1 + each.either_way]
        for key, each in reversed(list(assumed.items()))
        if each.ends is not None
    }
    return [
        {key: end for key, end in zip(ranged, ends, strict=True) if end != assumed[key].usual}
        for ends in product(*ranged.values())
    ]


def tried(probe: Probe, values: Values) -> Result | None:
    """None where there is no such model, as for a slope that so weak a soil could not hold."""
    try:
        return probe(values)
    except (InputError, SolveError):
        return None


def try_ends(usual: Result, assumed: Mapping[str, Assumed], probe: Probe) -> Ends:
    fails = usual.provisional == "fail"
    corners = corners_of(assumed, favourable=fails) if usual.checks else []

    def at(some: Sequence[Values]) -> list[Result | None]:
        return [tried(probe, corner) if corner else usual for corner in some]

    results = at(corners if len(corners) <= _ALWAYS_TRIED else corners[:2])
    if all(map(_failing, results)) if fails else _unmet(usual, results) == frozenset():
        results += at(corners[len(results) :])
    corners = corners[: len(results)]
    if not fails:
        return Ends(corners, results, _unmet(usual, results))
    middle = {key: end for key, end in corners[0].items() if not assumed[key].either_way}
    for key, each in assumed.items():
        if each.either_way and each.ends and each.measure:
            middle[key] = sum(each.ends) / 2
    return Ends(corners, results, _cleared(usual, results, lambda: tried(probe, middle)))


def _failing(result: Result | None) -> frozenset[str]:
    return frozenset(c.name for c in (result.checks if result else ()) if c.verdict == "fail")


def _unmet(usual: Result, ends: Sequence[Result | None]) -> Open:
    """The checks that fail at an unfavourable end; None where such an end has no verdict at all."""
    for end in ends:
        if end is None or (end.provisional == "unchecked" and usual.provisional == "pass"):
            return None
    return frozenset().union(*map(_failing, ends))


def _cleared(
    usual: Result, ends: Sequence[Result | None], middle: Callable[[], Result | None]
) -> frozenset[str]:
    """The failed checks that a favourable end clears; none if others surely fail in their place."""
    failed, failing = _failing(usual), list(map(_failing, ends))
    if not all(failing) or not _fails_between([end for end in ends if end], middle):
        return failed
    cleared = failed - frozenset.intersection(*failing)
    return frozenset() if cleared == failed else cleared


def _ways_of_failing(result: Result) -> set[tuple[Any, ...]]:
    """Leaning forward and leaning back are two, though they are one check at one place."""
    return {
        (check.name, check.location, *(term.value > 0 for _, term in check.terms))
        for check in result.checks
        if check.verdict == "fail"
    }


def _fails_between(ends: Sequence[Result], find_middle: Callable[[], Result | None]) -> bool:
    """Too light at one end and too heavy at the other, a structure may yet pass in between."""
    ways = list(map(_ways_of_failing, ends))
    if set.intersection(*ways):
        return True
    if (middle := find_middle()) is None or middle.provisional != "fail":
        return False
    if len(ends) == 2 and all(_ways_of_failing(middle) & each for each in ways):
        return True
    # A utilisation is convex, so it dips below the middle's by no more than it rises above it.
    worst = max(end.utilisation for end in ends)
    return middle.utilisation == math.inf or 2 * middle.utilisation - worst > 1
