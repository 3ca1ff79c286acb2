"""Loads whose kind nobody gave: which they are, and the frames that the kinds they could have make.

At worst each is a variable case of its own with ψ = 1, so that none relieves another. No one kind
is the mildest: a permanent load has the least factor, but it is always there and it creeps.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from statique.core.doubts import Variable
from statique.core.errors import SolveError
from statique.core.usual_values import CASE_KIND
from statique.frames.analysis.loaded import LoadedFrame
from statique.frames.checks.strength import timber_members
from statique.frames.inputs.combinations import Combination, LoadCase, is_weight, states_kind
from statique.frames.inputs.loads import Load, OwnWeight
from statique.frames.results.result import FrameResult

_MOVABLE = ("imposed", "storage", "traffic")
_OFFERED = ("permanent", "snow", "wind")
_MOST_APART = 6  # each doubles the combinations
_WORST, _MILDEST = CASE_KIND.ends or ("", "")


class OpenLoads(NamedTuple):
    """A whole case, or the loads at some `places` of one that they share for want of a kind."""

    case: str
    places: range | None = None


def open_cases(frame: LoadedFrame) -> list[OpenLoads]:
    """The bare lists whose kind neither their name nor their loads show."""

    def is_shown(name: str, case: LoadCase) -> bool:
        weighs = case.kind == "permanent" and any(isinstance(x, OwnWeight) for x in case.loads)
        return not case.loads or case.kind == "prestress" or weighs or states_kind(name)

    if frame.combinations is not None and not timber_members(frame.structure).any():
        return []
    lists = (name for name, given in frame.cases.items() if not isinstance(given, LoadCase))
    return [OpenLoads(name) for name in lists if not is_shown(name, frame.load_cases[name])]


def kind_doubt(usual: FrameResult, parts: Sequence[OpenLoads], word: str = "") -> Variable:
    """One for all the parts. `word` is the caller's for their usual kind, and sets the spelling."""
    frame, names = usual.frame, list(dict.fromkeys(part.case for part in parts))
    kinds = {frame.load_cases[name].kind for name in names}
    variable = {name for name, case in frame.load_cases.items() if case.is_variable}
    is_split = len(parts) > len(names) or any(_rest(frame, name, parts) for name in names)
    # With one variable load, and no timber, neither ψ nor the duration plays a part.
    alone = not (
        is_split or len(variable.union(names)) > 1 or timber_members(frame.structure).any()
    )
    is_worst = not is_split and (kinds == {_WORST} or (alone and kinds.issubset(_MOVABLE)))
    offered = [kind.capitalize() if word else kind for kind in _OFFERED]
    word = word or " and ".join(sorted(kinds))
    choices = {} if is_worst else dict(CASE_KIND.choices or {})
    choices |= {kind: kind.lower() for kind in (word, *offered)}
    assumed = replace(
        CASE_KIND,
        what=f"kind of the load case{'s' * (len(names) > 1)} {', '.join(map(repr, names))}",
        usual=word,
        ends=(word if is_worst else _WORST, _MILDEST),
        choices=choices,
        passing="passes if each is {}" if len(parts) > 1 else CASE_KIND.passing,
    )
    if usual.unmet_pattern and kinds.issubset((*_MOVABLE, _WORST)):
        # No check fails for a range to clear, yet a load that cannot move would have no pattern.
        assumed = replace(assumed, ends=None)
    return Variable(assumed, partial(_of_kind, parts, alone))


def _of_kind(
    parts: Sequence[OpenLoads], alone: bool, frame: LoadedFrame, kind: str
) -> Iterator[LoadedFrame]:
    if kind == _WORST:
        if sum(part.places is not None for part in parts) > _MOST_APART:
            raise SolveError("Frame: too many loads have no kind to try them all. Give each one.")
        yield _weighed(_recast(frame, parts, apart=parts, apart_as=kind)[0], frame)
    elif kind != _MILDEST:
        yield _recast(frame, parts, kind)[0]
    else:
        yield _recast(frame, parts, "Permanent")[0]
        if alone:
            return
        # What pushes against the others helps most where it is always there.
        weights = [part for part in parts if all(map(is_weight, _loads(frame, part)))]
        others = [part for part in parts if part not in weights]
        for brief in (parts, weights, others) if weights and others else (parts,):
            yield _at_the_permanent_factor(*_recast(frame, parts, "Permanent", brief, "roof"))


def _loads(frame: LoadedFrame, part: OpenLoads) -> list[Load]:
    loads = frame.load_cases[part.case].loads
    return [load for at, load in enumerate(loads) if part.places is None or at in part.places]


def _rest(frame: LoadedFrame, name: str, parts: Sequence[OpenLoads]) -> list[Load]:
    """The loads of a case whose kind is given."""
    own = [part.places for part in parts if part.case == name]
    loads = enumerate(frame.load_cases[name].loads)
    return [load for at, load in loads if not any(each is None or at in each for each in own)]


def _recast(
    frame: LoadedFrame,
    parts: Sequence[OpenLoads],
    kind: str = "",
    apart: Sequence[OpenLoads] = (),
    apart_as: str = "",
) -> tuple[LoadedFrame, list[str]]:
    """With the parts of one `kind`, but those `apart` each a case of the other; and their names.

    Loads with no case of their own join the one that is named after their kind, as if it was typed.
    """
    held, names = frame.load_cases, []
    cases = {name: held[name] for name in frame.cases}
    for name in {part.case for part in parts}:
        if rest := _rest(frame, name, parts):
            cases[name] = replace(held[name], loads=rest)
        else:
            del cases[name]
    for part in sorted(parts, key=lambda part: part.places is not None):
        is_apart, is_whole = part in apart, part.places is None
        own = apart_as if is_apart else kind.lower()
        name = part.case if is_whole or is_apart else kind
        while name in cases and (is_apart or cases[name].kind != own):
            name += "′"
        loads = [*(cases[name].loads if name in cases else ()), *_loads(frame, part)]
        # Loads that acted together must not come to exclude one another.
        is_all = len(loads) == len(held[part.case].loads)
        cases[name] = LoadCase(loads, own, held[part.case].group if is_all else "")
        names += [name] * is_apart
    return replace(frame, cases=cases), names


def _weighed(varied: LoadedFrame, usual: LoadedFrame) -> LoadedFrame:
    """A case that was taken to include the self-weight no longer does, once it is variable."""
    before, after = usual.load_cases, varied.load_cases
    if any(isinstance(load, OwnWeight) for case in before.values() for load in case.loads):
        return varied
    weights = [n for n, c in before.items() if c.kind == "permanent" and c.loads]
    if not weights or not all(after[name].is_variable for name in weights):
        return varied
    case = replace(after[weights[0]], loads=(*after[weights[0]].loads, OwnWeight()))
    return replace(varied, cases={**varied.cases, weights[0]: case})


def _at_the_permanent_factor(frame: LoadedFrame, names: Collection[str]) -> LoadedFrame:
    """So that no mix of permanent and variable kinds adds up to less."""
    if frame.combinations is not None:
        return frame
    factors = frame.factors
    share = min(factors.permanent / factors.variable, 1.0)

    def lowered(combination: Combination) -> Combination:
        if combination.limit_state != "ultimate":
            return combination
        terms = combination.factors.items()
        return replace(combination, factors={n: f * (share if n in names else 1) for n, f in terms})

    return replace(frame, combinations=list(map(lowered, frame.load_combinations)))
