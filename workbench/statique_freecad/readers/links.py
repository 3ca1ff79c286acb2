"""Links and arrays: each copy stands where its link puts it, and is what its original is."""

import re
from collections.abc import Iterator
from typing import Any

import Part

_DEEPEST = 50  # links may run in a circle


def is_link(obj: Any) -> bool:
    """A link answers with its original's properties, so `Group` does not tell it from a group."""
    return bool(obj.hasExtension("App::LinkBaseExtension"))


def holder_of(obj: Any) -> Any:
    """The Part, Body, link array or link group whose placement it shares; else None."""
    holders = (each for each in obj.InList if is_link(each))
    owner = next(
        (each for each in holders if obj in (getattr(each, "ElementList", []) or [])), None
    )
    return owner or obj.getParentGeoFeatureGroup()


def original(obj: Any) -> Any:
    """What a link or an array repeats, which has the class and the material."""
    for _ in range(_DEEPEST):
        obj = obj.getLinkedObject() or obj
        if not hasattr(obj, "ArrayType") or obj.Base is None:
            break
        obj = obj.Base
    return obj


def originals(obj: Any) -> list[Any]:
    """For each solid of its shape. A link to a Part shows many objects as one shape."""
    solids = Part.getShape(obj).Solids
    if not is_link(obj):
        return [original(obj)] * len(solids)
    inside = {path: obj.getSubObject(path, retType=1) for path in _paths(obj, "")}
    found = {
        _place(solid): original(inside[path])
        for path in sorted(inside, key=lambda path: inside[path].Visibility)  # hidden bases first
        for solid in Part.getShape(obj, path).Solids
    }
    return [found.get(_place(solid), original(obj)) for solid in solids]


def _paths(obj: Any, path: str) -> Iterator[str]:
    """To each object that it shows, through groups."""
    inner = (obj.getSubObject(path, retType=1) if path else obj).getLinkedObject()
    if not inner.isDerivedFrom("Part::Feature") and path.count(".") < _DEEPEST:
        for name in inner.getSubObjects():
            yield from _paths(obj, path + name)
    elif path:
        yield path


def _place(shape: Any) -> tuple[float, ...]:
    corners = (vertex.Point for vertex in shape.Vertexes)
    return tuple(round(value, 3) for corner in sorted(map(tuple, corners)) for value in corner)


def picked(top: Any, path: str) -> tuple[Any, str]:
    """The object that a click means, and the name of the face, edge or vertex in its shape.

    FreeCAD follows a click through a link to the original, which stands somewhere else.
    """
    *steps, element = path.split(".")
    steps = [step for step in steps if not step.startswith(";")]  # an element's lasting name
    obj = top
    while steps and not is_link(obj):
        obj = obj.getSubObject(f"{steps.pop(0)}.", retType=1)
    kind = re.fullmatch(r"(Face|Edge|Vertex)\d+", element)
    if not steps or not kind:
        return obj, element
    place = _place(Part.getShape(obj, ".".join([*steps, element]), needSubElement=True))
    parts = getattr(Part.getShape(obj), "Vertexes" if kind[1] == "Vertex" else f"{kind[1]}s")
    numbers = (number for number, part in enumerate(parts, 1) if _place(part) == place)
    return obj, next((f"{kind[1]}{number}" for number in numbers), "")
