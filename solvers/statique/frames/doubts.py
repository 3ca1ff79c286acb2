"""What a frame's arguments leave open: lateral restraint, the kind of a case, and cladding."""

from dataclasses import replace

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.doubts import Doubt, Doubts, left_out, settled
from statique.core.usual_values import CLADDING, LATERAL_RESTRAINT
from statique.frames.check import check_frame
from statique.frames.inputs.details import Bracing
from statique.frames.kinds import kind_doubt, open_cases
from statique.frames.results.result import FrameResult
from statique.loads.wind.doubts import stand_in_doubts
from statique.resistance.outcomes import overloaded


def earned(usual: FrameResult) -> FrameResult:
    """The check of a frame as it is modelled, with a verdict that rests on nothing assumed."""
    frame = usual.frame
    doubts = stand_in_doubts(usual) | restraint_doubts(usual, "details")
    if cases := open_cases(frame):
        doubts["cases"] = kind_doubt(usual, cases)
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
