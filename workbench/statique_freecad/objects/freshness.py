"""Keeps a verdict from outliving what it was found for.

FreeCAD recomputes an object when its sources change, but not when their container moves, and not
at all while a source, or an expression of its own, is in error. The observer here covers these.
"""

from functools import cache
from typing import Any

import FreeCAD

from statique_freecad.resources import tr


def analyses(document: Any) -> list[Any]:
    """The Statique checks of a document."""
    candidates = document.findObjects("Part::FeaturePython")
    return [obj for obj in candidates if is_analysis(obj)]


def is_analysis(obj: Any) -> bool:
    """By the proxy's home and not its class, which this module cannot import."""
    proxy = getattr(obj, "Proxy", None)
    return type(proxy).__module__.startswith(__package__) and hasattr(proxy, "withdraw")


def upstream(obj: Any) -> set[Any]:
    """All that it reads. FreeCAD's own list raises where the links run in a circle."""
    found: set[Any] = set()
    waiting = [obj]
    while waiting:
        new = set(waiting.pop().OutList) - found
        found |= new
        waiting += new
    return found


def is_stale(obj: Any) -> bool:
    """Has it, or anything that it reads, changed since it was computed?"""
    return any({"Touched", "Invalid"} & set(each.State) for each in (obj, *upstream(obj)))


def broken_source(obj: Any) -> str:
    """What to say about a source that FreeCAD could not compute; empty where there is none."""
    sources = sorted(upstream(obj), key=lambda each: each.ID)
    if obj in sources:
        holder = next((each for each in obj.OutList if obj in upstream(each)), obj)
        circle = tr('it reads "{}", which holds or reads it in turn. Move it out, or unlink it.')
        return circle.format(holder.Label)
    for source in sources:
        if "Invalid" in source.State:
            return tr('"{}" is in error. Mend it, then recompute.').format(source.Label)
    return ""


def blocked(obj: Any) -> str:
    """After a recompute, why FreeCAD did not run a check; empty where it did."""
    own = tr("an expression of it is in error. Mend it, then recompute.")
    return broken_source(obj) or (own if "Invalid" in obj.State else "")


def recompute(document: Any, objects: list[Any] | None = None) -> None:
    """Even where the document is set to skip recomputes."""
    document.recompute(objects, True)


class _Observer:
    def slotChangedObject(self, changed: Any, name: str) -> None:
        if name not in ("Placement", "Group") or changed.Document.Restoring:
            return
        if name == "Group":
            # FreeCAD may refuse to recompute a circle at all, so this cannot wait for it.
            for obj in set(analyses(changed.Document)) & upstream(changed):
                if obj in upstream(obj):
                    obj.Proxy.withdraw(obj, broken_source(obj))
        if changed.hasExtension("App::GeoFeatureGroupExtension") or hasattr(changed, "ElementList"):
            for obj in analyses(changed.Document):
                # What has just left the container can no longer be found in it.
                readers = (obj, *obj.OutList)
                if name == "Group" or any(changed in each.InListRecursive for each in readers):
                    obj.touch()

    def slotRecomputedDocument(self, document: Any) -> None:
        for obj in analyses(document):
            if reason := blocked(obj):
                obj.Proxy.withdraw(obj, reason)


@cache
def watch() -> None:
    FreeCAD.addDocumentObserver(_Observer())
