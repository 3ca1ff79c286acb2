"""Ready frames that follow their properties. Each is a function of `st.frame_templates`."""

import inspect
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import FreeCAD
import numpy as np

import statique as st
from statique.core import validate
from statique.core.doubts import Variable, Variables
from statique.core.usual_values import LATERAL_RESTRAINT, LIVE_KIND, LOAD, MATERIAL, SECTION, SIZE
from statique.frames import templates
from statique.frames.analysis.loaded import LoadedFrame
from statique_freecad.objects import member_fields, origins
from statique_freecad.objects.analysis import Solution
from statique_freecad.objects.creation import create
from statique_freecad.objects.fields import Field
from statique_freecad.objects.frame_base import (
    FrameAnalysis,
    common_fields,
    common_options,
    pictured,
)
from statique_freecad.objects.member_doubts import RESTRAINED, guess, unless_given
from statique_freecad.readers.profiles import section_named

_LOADS = ("line load", "force", "pressure", "unit weight")
_TIPS = {
    "feet": "The column bases.",
    "speed": "Turns a minute.",
    "cover": "Depth of soil over the roof.",
    "wind_load": "On a column, from either side.",
    "unit_weight": "Of the soil.",
    "earth_coefficient": "Level pressure of the soil over its upright pressure.",
}
_SIZED = _LOADS[:3]
_NAMES = {"feet": "column bases", "dead": "dead load", "live": "live load", "snow": "snow load"}
_RESTRAINTS = {False: "free between supports", True: "restrained by floors, purlins or bracing"}
_DECKED = (templates.vierendeel, templates.bowstring)
_BRACED = (templates.portal, templates.gable, templates.multi_storey, *_DECKED)
_FLOORED = (templates.portal, templates.multi_storey)
_RESTRAINED = Field(
    RESTRAINED,
    "boolean",
    True,
    "Whether floors, purlins or bracing restrain the beams and chords.",
    "Members",
)
_OWN = "the template's own"
_RADIANS_A_SECOND = math.pi / 30


def _arguments(function: Callable[..., st.Frame]) -> Iterator[tuple[str, Field]]:
    for name, parameter in inspect.signature(function).parameters.items():
        default, words = parameter.default, name.replace("_", " ").capitalize()
        title, tip = words.title().replace(" ", ""), _TIPS.get(name, f"{words}.")
        if name in ("material", "options"):
            continue
        if default is None:
            tip = "A profile, or a shape and its sizes. Empty: the template's own."
            yield name, Field(title.removesuffix("Section") + "Section", "text", "", tip, "Members")
        elif name == "feet":
            yield name, Field(title, "choice", default.title(), tip, options=("Pinned", "Fixed"))
        elif isinstance(default, int):
            yield name, Field(title, "integer", default, f"The number of {words.lower()}.")
        else:
            measure = templates.MEASURES[name]
            default = round(default / _RADIANS_A_SECOND) if name == "speed" else default
            group = "Loads" if measure in (*_LOADS, "number") else "Structure"
            title = "SoilUnitWeight" if name == "unit_weight" else title
            yield name, Field(title, measure, default, tip, group)


class FrameTemplate(FrameAnalysis):
    """A subclass names its function: `class Portal(FrameTemplate, function=templates.portal)`."""

    kind = "Frame"
    needs_source = False
    title: ClassVar[str]
    arguments: ClassVar[dict[str, Field]]

    def __init_subclass__(cls, function: Callable[..., st.Frame]) -> None:
        (cls.title,) = (title for title, each in templates.TEMPLATES.items() if each is function)
        cls.arguments = dict(_arguments(function))
        cls.fields = (
            *cls.arguments.values(),
            *[_RESTRAINED] * (function in _BRACED),
            *[member_fields.LIVE_KIND_FIELD] * (function in _FLOORED),
            *member_fields.MATERIAL_FIELDS,
            *common_fields("Moment"),
        )

    def solve(self, obj: Any) -> Solution:
        given, function = self.values(obj), templates.TEMPLATES[self.title]
        values = {name: _value(name, each, given) for name, each in self.arguments.items()}
        own = function(**values).structure.catalogue.materials[0]
        material = member_fields.material_of(given, own)
        options = {"material": material, **values, **common_options(given)}
        usual = self.checked(_built, function, *_choices(given), **options)
        sections = {
            each.name: _own_section(function, options, name, usual.frame)
            for name, each in self.arguments.items()
            if each.kind == "text"
            and options[name] is None
            and origins.origin(obj, each.name) != "given"
        }
        doubts = self._samples(obj, given, options, own, sections)
        if _RESTRAINED in self.fields:
            # It can cure no failure, but beside one it still decides the colour of the beams.
            stands = usual.provisional != "fail"
            restraint = replace(
                LATERAL_RESTRAINT, usual=True, choices=_RESTRAINTS, acts=lambda _: stands
            )
            held = Variable(restraint, lambda frame, _: [_unrestrained(frame)])
            doubts |= unless_given(obj, {RESTRAINED: held})
        if function in _FLOORED and given.Live and material.family in ("timber", "glulam"):
            kind = Variable(LIVE_KIND, lambda frame, kind: [_with_live_kind(frame, kind)])
            doubts |= unless_given(obj, {"LiveKind": kind})
        result = self.earned_frame(obj, usual, doubts)
        return Solution(result, FreeCAD.Placement(), pictured(result, given), meanings=sections)

    def _samples(
        self,
        obj: Any,
        given: Any,
        options: dict[str, Any],
        own: st.Material,
        sections: dict[str, str],
    ) -> Variables:
        """Every value that the template came with is a guess. A load has a threshold."""
        function = partial(_built, templates.TEMPLATES[self.title], *_choices(given))
        found = {}
        for name, each in self.arguments.items():
            usual, what = getattr(given, each.name), _NAMES.get(name, each.label.lower())
            if each.kind == "text":
                section = replace(SECTION.called(what), choices={"": sections.get(each.name, _OWN)})
                found[each.name] = guess(section, usual)
            elif each.measure in _SIZED and usual:
                rebuilt = partial(_rebuilt, function, options, name)
                found[each.name] = Variable(LOAD.called(what, each.measure).at(usual), rebuilt)
            elif usual:
                found[each.name] = guess(SIZE.called(what, each.measure), usual)
        found = {
            key: each for key, each in found.items() if origins.is_open(obj, key, sections.get(key))
        }
        is_automatic = given.Material == member_fields.AUTOMATIC
        if origins.is_assumed(obj, "Material") or (
            is_automatic and origins.origin(obj, "Material") != "accepted"
        ):
            found["Material"] = guess(MATERIAL, own.name if is_automatic else given.Material)
        return found

    @classmethod
    def sample(cls) -> dict[str, Any]:
        """The values that it comes with, as they would be typed."""
        own = templates.TEMPLATES[cls.title]().structure.catalogue.materials[0]
        typed = {each.name: each.as_typed(each.default) for each in cls.arguments.values()}
        restrained = {RESTRAINED: True} if _RESTRAINED in cls.fields else {}
        return typed | restrained | {"Material": own.name}


def _choices(given: Any) -> tuple[bool, str]:
    return getattr(given, RESTRAINED, True), getattr(given, "LiveKind", "Imposed")


def _built(
    function: Callable[..., st.Frame], restrained: bool, live_kind: str, **options: Any
) -> st.Frame:
    frame = _with_live_kind(function(**options), live_kind)
    if not restrained:
        return _unrestrained(frame)
    if function not in _DECKED:
        return frame
    deck = np.flatnonzero((frame.nodes[frame.members][..., 2] == 0).all(axis=1))
    return replace(frame, details=(*frame.details, st.Bracing(deck, lateral_length=0)))


def _with_live_kind(frame: st.Frame, kind: str) -> st.Frame:
    if kind == "Imposed":
        return frame
    cases = {name: frame.load_cases[name] for name in frame.cases}
    live = {name: replace(c, kind=kind.lower()) for name, c in cases.items() if c.kind == "imposed"}
    return replace(frame, cases=cases | live)


def _own_section(
    function: Callable[..., st.Frame], options: dict[str, Any], name: str, frame: LoadedFrame
) -> str:
    """What the template takes for an argument: the section of the members that would get it."""

    def each_of(built: LoadedFrame) -> Sequence[st.Section]:
        held = built.sections
        return [held] * len(built.members) if isinstance(held, st.Section) else held

    marker = replace(each_of(frame)[0])
    pairs = zip(each_of(frame), each_of(function(**options | {name: marker})), strict=True)
    return ", ".join(dict.fromkeys(own.label for own, new in pairs if new is marker)) or _OWN


def _unrestrained(frame: st.Frame) -> st.Frame:
    return replace(frame, details=[d for d in frame.details if not isinstance(d, st.Bracing)])


def _rebuilt(
    function: Callable[..., st.Frame], options: dict[str, Any], name: str, _: st.Frame, value: float
) -> list[st.Frame]:
    return [function(**options | {name: value})]


def _value(name: str, field: Field, given: Any) -> Any:
    value = getattr(given, field.name)
    if field.kind == "text":
        return section_named(value) if value.strip() else None
    if field.kind == "choice":
        return value.lower()
    return value * _RADIANS_A_SECOND if name == "speed" else value


# Saved files name these classes.
class Portal(FrameTemplate, function=templates.portal): ...


class Gable(FrameTemplate, function=templates.gable): ...


class BoxCulvert(FrameTemplate, function=templates.box_culvert): ...


class TwinCulvert(FrameTemplate, function=templates.twin_culvert): ...


class SiloCells(FrameTemplate, function=templates.silo_cells): ...


class MultiStorey(FrameTemplate, function=templates.multi_storey): ...


class Vierendeel(FrameTemplate, function=templates.vierendeel): ...


class Bowstring(FrameTemplate, function=templates.bowstring): ...


class ArchesOnPiers(FrameTemplate, function=templates.arches_on_piers): ...


class Ring(FrameTemplate, function=templates.ring): ...


class SpokedWheel(FrameTemplate, function=templates.spoked_wheel): ...


class Flywheel(FrameTemplate, function=templates.flywheel): ...


TEMPLATES = {each.__name__: each for each in FrameTemplate.__subclasses__()}


def add_frame_template(name: str, document: Any = None, **properties: Any) -> Any:
    """A ready frame, such as "Portal" or "Bowstring", in the given or the active document."""
    template = TEMPLATES[validate.choice("Frame", "the template", name, TEMPLATES)]
    return create(template(), [], {"Label": template.title, **properties}, document)
