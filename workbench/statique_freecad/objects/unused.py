"""No accepted input is ignored: one that has no effect as the object stands is named."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from statique.core.notes import Note
from statique.core.result import Result
from statique_freecad.objects import origins
from statique_freecad.objects.fields import Field
from statique_freecad.objects.wind_fields import wind_applies

R = TypeVar("R", bound=Result)

Unused = dict[str, str]
"""For each field that has no effect, the reason."""

OF_ONE_CURVE = ("Thickness", "SpringingThickness", "Curve")


def unused_if(condition: object, reason: str, *names: str) -> Unused:
    return dict.fromkeys(names, reason) if condition else {}


def in_group(fields: Iterable[Field], group: str) -> list[str]:
    return [each.name for each in fields if each.group == group]


def unused_wind(fields: Iterable[Field], given: Any) -> Unused:
    blows = given.WindSpeed or given.WindPressure
    reason = "the wind as it is given has no use for it" if blows else "there is no wind"
    idle = {each.name: reason for each in fields if not wind_applies(given, each)}
    return idle | unused_if(given.WindPressure, "the wind's pressure is given", "WindSpeed")


def naming_unused(
    obj: Any, result: R, unused: Mapping[str, str], loads: Collection[str] = (), part: bool = False
) -> R:
    """With a warning for each that the user set. One of the `loads` rules a pass out.

    A `part` of the check, such as a frame's Load, is named too.
    """
    lead, owner = (f'"{obj.Label}": ', f"{obj.Name}.") if part else ("", "")
    warnings, left_out = [], []
    for each in obj.Proxy.fields:
        is_typed = each.name in unused and origins.origin(obj, each.name) == "given"
        if not is_typed or each.holds(obj, each.default):
            continue
        cause, key = f"{lead}{each.label} is not used", owner + each.name
        if each.name not in loads:
            warnings.append(Note("other", f"{cause}: {unused[each.name]}.", key=key))
        elif each.read(obj):
            remedy = "make it act, or clear it"
            left_out.append(Note("load", f"{cause}, as {unused[each.name]}", "", remedy, key))
    if not (warnings or left_out):
        return result
    return replace(result, warnings=(*result.warnings, *warnings)).noting(missing=tuple(left_out))
