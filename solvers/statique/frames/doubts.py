"""What a frame's arguments leave open: restraint, the kind of a case, anchors and cladding."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.doubts import Variable, Variables, left_out, settled
from statique.core.notes import Note
from statique.core.questions import Question
from statique.core.usual_values import ANCHORAGE, CHORD_BRACING, CLADDING, LATERAL_RESTRAINT
from statique.frames.analysis.loaded import LoadedFrame
from statique.frames.check import BRACED, check_frame
from statique.frames.checks.anchorage import unanchored_nodes
from statique.frames.inputs.details import Bracing
from statique.frames.kinds import kind_doubt, open_cases
from statique.frames.results.result import FrameResult
from statique.loads.wind.doubts import stand_in_doubts
from statique.resistance.outcomes import overloaded


def earned(usual: FrameResult) -> FrameResult:
    """The check of a frame as it is modelled, with a verdict that rests on nothing assumed."""
    frame, usual = usual.frame, asking_for_braces(usual)
    doubts = stand_in_doubts(usual) | restraint_doubts(usual, "details")
    if cases := open_cases(frame):
        doubts["cases"] = kind_doubt(usual, cases)
    result = settled(usual, frame, doubts, at_the_ends(usual, check_frame)).doubting(
        *anchorage(usual)
    )
    if frame.wind and frame.wind.clad_width is None and frame.wind.force_coefficient is None:
        return result.doubting(left_out("wind.clad_width", CLADDING))
    return result


def asking_for_braces(result: FrameResult) -> FrameResult:
    """Bracing that is all a pass lacks becomes an assumed value, which can be accepted."""
    notes = [note for note in map(Note.of, result.missing) if note.key == BRACED]
    if not notes:
        return result
    asked = replace(left_out(BRACED, CHORD_BRACING), asks=Question.from_note(notes[0]).asks)
    rest = tuple(entry for entry in result.missing if entry not in notes)
    return replace(result, missing=rest).doubting(asked)


def anchorage(result: FrameResult) -> list[Question]:
    """A pass that needs a pin or a roller to pull rests on anchors, which no drawing shows."""
    if result.envelope is None or result.frame.anchored:
        return []
    if not len(pulled := np.flatnonzero(unanchored_nodes(result.envelope))):
        return []
    asks = (
        f"Say whether the supports are anchored: they must hold down "
        f"{result.frame.structure.node_names.some(pulled)}. If not, make them compression only."
    )
    return [replace(left_out("anchored", ANCHORAGE), asks=asks, usual=True)]


Checker = Callable[[LoadedFrame], FrameResult]


def at_the_ends(usual: FrameResult, check: Checker) -> Checker:
    """The ends of the ranges may need anchors or braces that the usual values do not ask for."""
    braced = any(doubt.key == BRACED for doubt in usual.doubts)
    return partial(_at_an_end, check, bool(anchorage(usual)), braced)


def _at_an_end(check: Checker, anchored: bool, braced: bool, frame: LoadedFrame) -> FrameResult:
    result = check(replace(frame, braced=True) if braced else frame)
    lifts = Note("support", "a support has to hold the frame down", key="anchored")
    return result.noting(missing=(lifts,)) if not anchored and anchorage(result) else result


def beams(nodes: Floats, members: Ints) -> Bools:
    """The members that a floor or a roof could hold: those no steeper than 45°."""
    run = np.abs(np.diff(nodes[members], axis=1)[:, 0])
    return run[:, 2] <= np.hypot(run[:, 0], run[:, 1])


def restraint_doubts(usual: FrameResult, key: str, known: Bools | bool = False) -> Variables:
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
        key: Variable(
            LATERAL_RESTRAINT.bearing_on(*buckling),
            lambda model, _: [replace(model, details=(*model.details, held))],
        )
    }
