"""Where each input of an object came from: given, accepted, read from its source, or assumed.

The object's `Origins` property holds the first three by the input's name. All else is assumed.
An accepted value whose meaning follows the source, as the lowest nodes do, has that meaning beside
it, and counts as accepted only while it holds.
"""

from typing import Any, Literal

from statique_freecad.objects.fields import Field

Origin = Literal["given", "accepted", "read", "assumed"]
_MEANING = "{} means"


def origin(obj: Any, name: str) -> Origin:
    if any(path.lstrip(".") == name for path, _ in obj.ExpressionEngine):
        return "given"
    found: Origin = obj.Origins.get(name, "assumed")
    return found


def is_assumed(obj: Any, name: str) -> bool:
    return origin(obj, name) == "assumed"


def mark(obj: Any, name: str, new: Origin) -> None:
    """Touches the object only where the origin changes."""
    held = dict(obj.Origins)
    if held.pop(name, "assumed") != new:
        obj.Origins = held if new == "assumed" else held | {name: new}


def mark_accepted(obj: Any, name: str, meaning: str | None) -> None:
    held = {key: value for key, value in obj.Origins.items() if key != _MEANING.format(name)}
    obj.Origins = held | {name: "accepted"} | ({_MEANING.format(name): meaning} if meaning else {})


def is_accepted_as(obj: Any, name: str, meaning: str | None) -> bool:
    recorded = obj.Origins.get(_MEANING.format(name))
    return origin(obj, name) == "accepted" and recorded == (meaning or None)


def is_open(obj: Any, name: str, meaning: str | None) -> bool:
    """Assumed, or accepted when it meant something else."""
    return origin(obj, name) in ("assumed", "accepted") and not is_accepted_as(obj, name, meaning)


def write(obj: Any, field: Field, value: Any, new: Origin) -> None:
    """Sets an input on the user's behalf. Merely writing it would make it given."""
    field.write(obj, value)
    mark(obj, field.name, new)


def is_users_edit(obj: Any) -> bool:
    """FreeCAD also writes properties as it opens, pastes, undoes and cancels."""
    document = obj.Document
    replayed = document.Restoring or document.Importing or document.Transacting
    return "Origins" in obj.PropertiesList and not replayed
