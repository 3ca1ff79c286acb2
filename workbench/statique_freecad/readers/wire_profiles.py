"""The section of a beam that is drawn as a wire, from the profile that it names or links to."""

from contextlib import suppress
from typing import Any

from statique import InputError, Section
from statique_freecad.readers.bars import outline_section
from statique_freecad.readers.profiles import section_named

UPRIGHT = "A wire is the centroid line of its profile, whose own Y is taken as the depth."

_NOT_PROFILES = ("Base", "CloneOf", "Tool", "Axis", "HiRes")


def wire_section(obj: Any) -> Section | None:
    """None where it has no profile, or several, or one that cannot be read."""
    names = obj.PropertiesList if hasattr(obj, "IfcType") else ["Profile"]
    values = (getattr(obj, name) for name in names if _is_link(obj, name))
    outlines = {each for each in values if each and each.isDerivedFrom("Part::Part2DObject")}
    with suppress(InputError):
        if len(outlines) == 1:
            return outline_section(outlines.pop())
        if isinstance(name := getattr(obj, "Profile", None), str) and name.strip():
            return section_named(name)
    return None


def _is_link(obj: Any, name: str) -> bool:
    is_own = name in obj.PropertiesList and name not in _NOT_PROFILES
    return is_own and obj.getTypeIdOfProperty(name) in (
        "App::PropertyLink",
        "App::PropertyLinkGlobal",
    )
