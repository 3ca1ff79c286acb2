"""Adding a check to a document as one undo step, or leaving the document as it was."""

import difflib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import FreeCAD

from statique.core.errors import InputError
from statique_freecad.objects import freshness, origins
from statique_freecad.objects.analysis import Analysis, explained
from statique_freecad.objects.defaults import user_default
from statique_freecad.resources import tr


@contextmanager
def undo_step(document: Any, name: str) -> Iterator[None]:
    """One undo step, or part of the one already open. On an error, new objects are removed."""
    own = not FreeCAD.getActiveTransaction() and not document.HasPendingTransaction
    before = {obj.Name for obj in document.Objects}
    if own:
        FreeCAD.setActiveTransaction(name)
    try:
        yield
    except BaseException:
        for added in reversed([obj.Name for obj in document.Objects if obj.Name not in before]):
            document.removeObject(added)
        if own:
            FreeCAD.closeActiveTransaction(True)
        raise
    if own:
        FreeCAD.closeActiveTransaction()


def create(
    proxy: Analysis, sources: Any, properties: Mapping[str, Any], document: Any = None
) -> Any:
    """A computed check of one source or several. `properties` are as typed in the console."""
    found = list(sources) if isinstance(sources, list | tuple) else [sources]
    found = [source for source in found if source is not None]
    if (proxy.needs_source and not found) or not all(hasattr(each, "TypeId") for each in found):
        raise InputError(f"{proxy.kind}: " + tr("nothing is selected. Select a sketch or a solid."))
    document = document or (found[0].Document if found else FreeCAD.ActiveDocument)
    document = document or FreeCAD.newDocument()
    with undo_step(document, proxy.kind):
        obj = document.addObject("Part::FeaturePython", proxy.kind)
        obj.Proxy = proxy
        proxy.install(obj)
        try:
            obj.Sources = found
            for each in proxy.fields:
                if (preferred := user_default(proxy.kind, each)) != each.default:
                    origins.write(obj, each, preferred, "assumed")
            assign(obj, properties)
            if obj.OutList:
                freshness.recompute(document, obj.OutList)
            suggested = proxy.suggest(obj)
        except Exception as error:
            raise explained(error, obj) from error.__cause__
        for each in proxy.fields:
            if each.name in suggested and each.name not in properties:
                origins.write(obj, each, suggested[each.name], "assumed")
        if FreeCAD.GuiUp:
            obj.ViewObject.Proxy = proxy.view_provider()
        proxy.execute(obj)
        if proxy.error is not None:
            raise proxy.error
        obj.purgeTouched()
    return obj


def assign(obj: Any, properties: Mapping[str, Any]) -> None:
    """Gives all of the properties, or none where one cannot be read."""
    fields = {each.name: each for each in obj.Proxy.fields}
    for name in properties.keys() - {"Label", *fields}:
        near = difflib.get_close_matches(name, fields) or list(fields)
        raise InputError(tr("it has no property {}. Use one of {}.").format(name, ", ".join(near)))
    values = [
        (fields[name], fields[name].parse(value))
        for name, value in properties.items()
        if name in fields
    ]
    values = [(each, value) for each, value in values if not each.holds(obj, value)]
    if hasattr(obj.Proxy, "refuse_unread"):
        obj.Proxy.refuse_unread(obj, {each.name: value for each, value in values})
    for name in properties.keys() & fields.keys():
        origins.mark(obj, name, "given")
    for each, value in values:
        each.write(obj, value)
    if "Label" in properties:
        obj.Label = str(properties["Label"])


def change(obj: Any, **properties: Any) -> None:
    """Sets properties of a check, as typed in the console, and recomputes it in one undo step."""
    with undo_step(obj.Document, tr("Edit {}").format(obj.Label)):
        try:
            assign(obj, properties)
        except InputError as error:
            raise explained(error, obj) from None
        freshness.recompute(obj.Document, [obj, *obj.InListRecursive])
