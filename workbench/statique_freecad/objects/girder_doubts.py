"""What a Girder assumes: its loads, its supports, its material and what holds it."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from statique.core import usual_values as usual
from statique.core.doubts import Doubt, Doubts, left_out, setting
from statique.core.questions import Question
from statique.girders.check import restraint_doubts
from statique.girders.result import GirderResult
from statique.resistance.outcomes import overloaded
from statique_freecad.objects import origins
from statique_freecad.objects.member_doubts import (
    RESTRAINED,
    guess,
    material_doubts,
    rule_doubts,
    unless_given,
)
from statique_freecad.objects.member_fields import AUTOMATIC, shows_steel
from statique_freecad.readers.girder_line import GirderLine

_SUPPORT_FIELDS = ("LeftEnd", "RightEnd", "MoreSupports", "Springs", "RotationalSprings")
_UPLIFT = "Uplift"


def doubts(
    obj: Any, given: Any, drawn: GirderLine, line: GirderLine, result: GirderResult
) -> Doubts:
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
        found |= _supports_of_beams(obj, given, drawn)
    if any(check.verdict == "fail" for check in result.uplift.values()):
        found["Anchored"] = Doubt(usual.ANCHORAGE.bearing_on(_UPLIFT), _anchored)
    if girder.sections is None:
        return unless_given(obj, found)
    found |= restraint_doubts(result, RESTRAINED)
    is_timber = any(each.family in ("timber", "glulam") for each in girder.materials)
    if is_timber and (given.Live or given.VariablePointLoads):
        found["LiveKind"] = Doubt(
            usual.LIVE_KIND, lambda model, kind: [replace(model, live_kind=kind.lower())]
        )
    rules = rule_doubts(obj, result.members, girder.sections, girder.materials)
    return unless_given(obj, found) | _materials(obj, given, drawn, line, result) | rules


def _supports_of_beams(obj: Any, given: Any, drawn: GirderLine) -> Doubts:
    """The vertices of a line are drawn as supports. A solid beam does not show what holds it."""
    found = {}
    if all(origins.is_assumed(obj, name) for name in _SUPPORT_FIELDS):
        for name, side in (("LeftEnd", "left"), ("RightEnd", "right")):
            found[name] = guess(usual.SUPPORTS.called(f"support at the {side} end"), "Pinned")
    if len(drawn.positions) > 2 and not given.Hinges:
        found["Continuous"] = guess(usual.CONTINUITY, True)
    return found


def _anchored(girder: Any, anchored: bool) -> list[Any]:
    return [replace(girder, supports=[replace(s, anchored=anchored) for s in girder.supports])]


def _materials(
    obj: Any, given: Any, drawn: GirderLine, line: GirderLine, result: GirderResult
) -> Doubts:
    sources = np.searchsorted(drawn.positions, line.positions[:-1], side="right") - 1
    named = np.array([own.material is not None for own in drawn.materials])[sources]
    shown = named | list(map(shows_steel, line.sections))
    untold = np.array([bool(own.missing) for own in line.materials])
    untold &= ~(shown & bool(given.Strength))
    untold |= given.Material != AUTOMATIC and origins.is_assumed(obj, "Material")
    spans = np.searchsorted(line.positions, (result.stretches[:-1] + result.stretches[1:]) / 2) - 1
    failing = partial(overloaded, result.members, untold[spans])
    return material_doubts(obj, result.girder.materials, untold, shown, failing)


def loads_left_out(obj: Any, given: Any) -> list[Question]:
    """Where one kind of load is given and nothing says that there is none of the other."""
    permanent = given.Dead or given.PointLoads or given.DistributedLoads
    variable = given.Live or given.VariablePointLoads or given.Traffic != "None"
    name = "Live" if permanent else "Dead"
    if bool(permanent) == bool(variable) or not origins.is_assumed(obj, name):
        return []
    load = usual.NO_LOAD.called(f"{name.lower()} load", "line load")
    return [left_out(name, load, [] if permanent else [_UPLIFT])]
