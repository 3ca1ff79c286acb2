"""Where each input of an object came from: given, accepted, read from its source, or assumed.

The object's `Origins` property holds the first three by the input's name. All else is assumed.
"""

from typing import Any, Literal

Origin = Literal["given", "accepted", "read", "assumed"]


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


def is_users_edit(obj: Any) -> bool:
    """FreeCAD also writes properties as it opens, pastes, undoes and cancels."""
    document = obj.Document
    replayed = document.Restoring or document.Importing or document.Transacting
    return "Origins" in obj.PropertiesList and not replayed
