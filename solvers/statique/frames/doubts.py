"""What a frame's arguments leave open: lateral restraint, the kind of a case, and cladding."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.doubts import Doubt, Doubts, left_out, settled
from statique.core.usual_values import CASE_KIND, CLADDING, LATERAL_RESTRAINT
from statique.frames.analysis.loaded import LoadedFrame
from statique.frames.check import check_frame
from statique.frames.checks.strength import timber_members
from statique.frames.inputs.combinations import Combination, LoadCase
from statique.frames.inputs.details import Bracing
from statique.frames.inputs.loads import OwnWeight
from statique.frames.results.result import FrameResult
from statique.loads.wind.doubts import stand_in_doubts
from statique.resistance.outcomes import overloaded

_MOVABLE = ("imposed", "storage", "traffic")


def earned(usual: FrameResult) -> FrameResult:
    """The check of a frame as it is modelled, with a verdict that rests on nothing assumed."""
    frame = usual.frame
    doubts = (
        stand_in_doubts(usual)
        | restraint_doubts(usual, "details")
        | kind_doubts(frame, "cases", _guessed_cases(frame))
    )
    result = settled(usual, frame, doubts, check_frame)
    if frame.wind and frame.wind.clad_width is None and frame.wind.force_coefficient is None:
        return result.doubting(left_out("wind.clad_width", CLADDING))
    return result


def beams(nodes: Floats, members: Ints) -> Bools:
    """The members that a floor or a roof could hold: those no steeper than 45°."""
    run = np.abs(np.diff(nodes[members], axis=1)[:, 0])
    return run[:, 2] <= np.hypot(run[:, 0], run[:, 1])


def restraint_doubts(usual: FrameResult, key: str, known: Bools | bool = False) -> Doubts:
    """Unrestrained is the unfavourable end, so there is a doubt only where such a beam buckles."""
    frame = usual.frame
    untold = beams(frame.nodes, frame.members) & np.logical_not(known)
    for detail in frame.details:
        if isinstance(detail, Bracing) and detail.lateral_length is not None:
            untold[detail.members] = False
    if not (buckling := overloaded(usual.members, untold, "lateral")):
        return {}
    held = Bracing(np.flatnonzero(untold), lateral_length=0)
    return {
        key: Doubt(
            LATERAL_RESTRAINT.bearing_on(*buckling),
            lambda model, _: [replace(model, details=(*model.details, held))],
        )
    }


def _guessed_cases(frame: LoadedFrame) -> list[str]:
    """Self-weight shows a case to be permanent, and a lack of fit to be prestress."""

    def is_shown(case: LoadCase) -> bool:
        weighs = any(isinstance(load, OwnWeight) for load in case.loads)
        return not case.loads or case.kind == "prestress" or (weighs and case.kind == "permanent")

    if frame.combinations is not None and not timber_members(frame.structure).any():
        return []
    lists = (name for name, given in frame.cases.items() if not isinstance(given, LoadCase))
    return [name for name in lists if not is_shown(frame.load_cases[name])]


def kind_doubts(frame: LoadedFrame, key: str, names: Collection[str], usual: str = "") -> Doubts:
    """For the named cases, whose kinds nobody gave. `usual` is the caller's word for them."""
    if not names:
        return {}
    kinds = {frame.load_cases[name].kind for name in names}
    variable = {name for name, case in frame.load_cases.items() if case.is_variable}
    # With one variable case, and no timber, neither ψ nor the duration plays a part.
    alone = len(variable.union(names)) == 1 and not timber_members(frame.structure).any()
    is_worst = kinds == {"variable"} or (alone and kinds.issubset(_MOVABLE))
    usual, words = usual or " and ".join(sorted(kinds)), CASE_KIND.choices or {}
    worst, best = words
    choices = ({} if is_worst else {worst: words[worst]}) | {
        usual: usual.lower(),
        best: words[best],
    }
    what = f"kind of the load case{'s' * (len(names) > 1)} {', '.join(map(repr, names))}"
    ends = usual if is_worst else worst, best
    assumed = replace(CASE_KIND, what=what, usual=usual, ends=ends, choices=choices)
    return {key: Doubt(assumed, partial(_of_kind, names, alone))}


def _of_kind(
    names: Collection[str], alone: bool, frame: LoadedFrame, kind: str
) -> Iterator[LoadedFrame]:
    """No one kind is the mildest: a permanent load has the least factor, and is always there."""

    def as_kind(kind: str) -> LoadedFrame:
        cases = {name: replace(frame.load_cases[name], kind=kind) for name in names}
        return replace(frame, cases={**frame.cases, **cases})

    if kind == "variable":
        yield as_kind(kind)
        return
    yield as_kind("permanent")
    if not alone:
        yield _at_the_permanent_factor(as_kind("roof"), names)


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
