"""What a Girder assumes: its loads, its supports, its material and what holds it."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from statique.core import usual_values as usual
from statique.core.arrays import Bools
from statique.core.doubts import Variable, Variables, left_out, setting
from statique.core.questions import Question
from statique.girders.check import restraint_doubts
from statique.girders.result import GirderResult
from statique.resistance.outcomes import overloaded
from statique_freecad.objects import origins
from statique_freecad.objects.member_doubts import (
    RESTRAINED,
    guess,
    material_doubts,
    material_meaning,
    of_steel,
    rule_doubts,
    unless_given,
)
from statique_freecad.objects.member_fields import AUTOMATIC, shows_steel
from statique_freecad.objects.traffic_fields import train_of
from statique_freecad.readers.girder_line import GirderLine

_UPLIFT = "Uplift"
_AT_A_JOINT = 1e-3  # m


def doubts(
    obj: Any, given: Any, drawn: GirderLine, line: GirderLine, result: GirderResult
) -> Variables:
    """`drawn` is the source as it was read, and `line` has what the properties add."""
    girder, found = result.girder, {}
    for name in "Dead", "Live":
        if load := getattr(given, name):
            assumed = usual.LOAD.called(f"{name.lower()} load", "line load").at(load)
            found[name] = setting(assumed, name.lower())
    if given.Traffic == "LM1":
        width = usual.SIZE.called("width of the carriageway", "length")
        found["CarriagewayWidth"] = guess(width, given.CarriagewayWidth)
    if any(drawn.sections):
        found |= _supports_of_beams(given, drawn)
    if any(check.verdict == "fail" for check in result.uplift.values()):
        found["Anchored"] = Variable(usual.ANCHORAGE.bearing_on(_UPLIFT), _anchored)
    dynamic = _determinant_length(given, girder)
    if girder.sections is None:
        return unless_given(obj, found) | dynamic
    found |= restraint_doubts(result, RESTRAINED)
    is_timber = any(each.family in ("timber", "glulam") for each in girder.materials)
    if is_timber and (given.Live or given.VariablePointLoads):
        found["LiveKind"] = Variable(
            usual.LIVE_KIND, lambda model, kind: [replace(model, live_kind=kind.lower())]
        )
    rules = rule_doubts(obj, result.members, girder.sections, girder.materials)
    return unless_given(obj, found) | _materials(obj, given, drawn, line, result) | rules | dynamic


def _supports_of_beams(given: Any, drawn: GirderLine) -> Variables:
    """The vertices of a line are drawn as supports. A solid beam does not show what holds it."""
    found = {}
    for name, side in (("LeftEnd", "left"), ("RightEnd", "right")):
        found[name] = guess(usual.SUPPORTS.called(f"support at the {side} end"), "Pinned")
    gaps = np.abs(drawn.positions[1:-1, None] - [x for (x,) in given.Hinges])
    if (gaps.min(axis=1, initial=np.inf) > _AT_A_JOINT).any():
        found["Continuous"] = guess(usual.CONTINUITY, True)
    return found


def _determinant_length(given: Any, girder: Any) -> Variables:
    """From the shortest span to what EN 1991-2, Table 6.2 gives a continuous girder."""
    if given.Traffic != "LM71" or given.DeterminantLength:
        return {}
    spans = np.diff(girder.positions)
    factor = min(1 + len(spans) / 10, 1.5) if given.Continuous and len(spans) > 1 else 1
    ends = float(spans.min()), float(max(factor * spans.mean(), spans.max()))
    if ends[0] == ends[1]:
        return {}
    assumed = replace(usual.DETERMINANT_LENGTH, usual=ends[0], ends=ends, measure="length")
    return {
        "DeterminantLength": Variable(
            assumed, lambda model, length: [replace(model, train=train_of(given, length))]
        )
    }


def _family_shown(drawn: GirderLine, line: GirderLine) -> Bools:
    sources = np.searchsorted(drawn.positions, line.positions[:-1], side="right") - 1
    named = np.array([own.material is not None for own in drawn.materials])[sources]
    unusual = np.array([own.unusual for own in drawn.materials])[sources]
    return np.logical_or(named, list(map(shows_steel, line.sections))) & ~unusual


def materials_taken(drawn: GirderLine, line: GirderLine) -> str:
    """What accepting the Material means."""
    spans = zip(line.materials, line.sections, _family_shown(drawn, line), strict=True)
    return material_meaning(
        (own.material, section, shown) for own, section, shown in spans if own.material and section
    )


def _anchored(girder: Any, anchored: bool) -> list[Any]:
    return [replace(girder, supports=[replace(s, anchored=anchored) for s in girder.supports])]


def _materials(
    obj: Any, given: Any, drawn: GirderLine, line: GirderLine, result: GirderResult
) -> Variables:
    shown, meaning = _family_shown(drawn, line), materials_taken(drawn, line)
    untold = np.array([bool(own.missing) for own in line.materials])
    untold &= ~(shown & bool(given.Strength) & of_steel(result.girder.materials))
    untold |= given.Material != AUTOMATIC and origins.is_open(obj, "Material", meaning)
    spans = np.searchsorted(line.positions, (result.stretches[:-1] + result.stretches[1:]) / 2) - 1
    failing = partial(overloaded, result.members, untold[spans])
    return material_doubts(obj, result.girder.materials, untold, shown, failing, meaning)


def loads_left_out(obj: Any, given: Any) -> list[Question]:
    """Where one kind of load is given and nothing says that there is none of the other."""
    permanent = given.Dead or given.PointLoads or given.DistributedLoads
    variable = given.Live or given.VariablePointLoads or given.Traffic != "None"
    name = "Live" if permanent else "Dead"
    if bool(permanent) == bool(variable) or not origins.is_assumed(obj, name):
        return []
    load = usual.NO_LOAD.called(f"{name.lower()} load", "line load")
    return [left_out(name, load, [] if permanent else [_UPLIFT])]
