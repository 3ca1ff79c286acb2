"""Assumed values that each know how to change a model, so that a family lists each of them once."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

from statique.core import earning
from statique.core.assumed import Assumed
from statique.core.ends import Probe, Values
from statique.core.questions import Question
from statique.core.result import Result

R = TypeVar("R", bound=Result)
Vary = Callable[[Any, Any], Iterable[Any]]


class Variable(NamedTuple):
    """`vary(model, value)` gives the model with that value.

    Where a value stands for several, it gives one model for each, and the best of them counts.
    Without it the value is only asked for.
    """

    assumed: Assumed
    vary: Vary | None = None


Variables = dict[str, Variable]


def setting(assumed: Assumed, *path: str) -> Variable:
    """A field of the model, or of a part of it: `setting(TERRAIN, "wind", "terrain")`."""
    return Variable(assumed, lambda model, value: [_with(model, path, value)])


def _with(model: Any, path: tuple[str, ...], value: Any) -> Any:
    name, rest = path[0], path[1:]
    return replace(model, **{name: _with(getattr(model, name), rest, value) if rest else value})


def assumed_of(doubts: Mapping[str, Variable]) -> dict[str, Assumed]:
    return {key: doubt.assumed for key, doubt in doubts.items()}


def probing(model: Any, doubts: Mapping[str, Variable], check: Callable[[Any], Result]) -> Probe:
    """The changes are made in the order of `doubts`."""
    return partial(_probe, model, doubts, check)


def _probe(
    model: Any, doubts: Mapping[str, Variable], check: Callable[[Any], Result], values: Values
) -> Result:
    models = [model]
    for key, (assumed, vary) in doubts.items():
        if vary is not None and (value := values.get(key, assumed.usual)) != assumed.usual:
            models = [varied for each in models for varied in vary(each, value)]
    failed = []
    for found in map(check, models):
        if found.provisional != "fail":
            return found
        failed.append(found)
    return min(failed, key=lambda found: found.utilisation)


def settled(
    usual: R, model: Any, doubts: Mapping[str, Variable], check: Callable[[Any], Result]
) -> R:
    """`usual`, which is `check(model)`, with a verdict that holds over all the doubts."""
    if not doubts:
        return usual
    return earning.earned(usual, assumed_of(doubts), probing(model, doubts, check))


def left_out(key: str, load: Assumed, may_help: Iterable[str] = ()) -> Question:
    """A load that nobody gave withholds a pass, but only the failures that it may cure."""
    return replace(earning.question(key, load, frozenset(may_help)), decides="whether it passes")
