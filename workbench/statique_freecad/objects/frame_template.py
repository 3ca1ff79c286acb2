"""Ready frames that follow their properties. Each is a function of `st.frame_templates`."""

import inspect
import math
from collections.abc import Callable, Iterator
from typing import Any, ClassVar

import FreeCAD

import statique as st
from statique.core import validate
from statique.frames import templates
from statique_freecad.objects import member_fields
from statique_freecad.objects.analysis import Solution
from statique_freecad.objects.creation import create
from statique_freecad.objects.fields import Field
from statique_freecad.objects.frame_base import (
    FrameAnalysis,
    common_fields,
    common_options,
    pictured,
)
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
            *member_fields.MATERIAL_FIELDS,
            *common_fields("Moment"),
        )

    def solve(self, obj: Any) -> Solution:
        given, function = self.values(obj), templates.TEMPLATES[self.title]
        values = {name: _value(name, each, given) for name, each in self.arguments.items()}
        own = function(**values).structure.catalogue.materials[0]
        material = member_fields.material_of(given, own)
        result = self.checked(function, material=material, **values, **common_options(given))
        return Solution(result, FreeCAD.Placement(), pictured(result, given))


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
