"""What every Statique object is in a document: declared inputs under a schema number."""

from types import SimpleNamespace
from typing import Any, ClassVar

from statique.core.assumed import Assumed
from statique.core.errors import InputError
from statique_freecad.objects import origins
from statique_freecad.objects.fields import Field
from statique_freecad.resources import tr

READ_ONLY, HIDDEN, OUTPUT = 1, 4, 8
NEWER = tr("it was saved by a newer Statique. Update the add-on to check it.")


class Unsaved:
    """All that lasts is in properties. FreeCAD 0.20 asks by the second pair of names."""

    def dumps(self) -> None: ...

    def loads(self, state: Any) -> None: ...

    __getstate__, __setstate__ = dumps, loads


class Proxy(Unsaved):
    """Saved files name a subclass by its module and class, so neither may change.

    kind    the object's name, and in lower case its icon and the module of its panel
    schema  raised, with a step in `migrate`, whenever saved properties change their meaning
    quick   whether it is cheap enough to recompute unasked, after an undo or while typing
    """

    kind: ClassVar[str]
    fields: ClassVar[tuple[Field, ...]] = ()
    schema: ClassVar[int] = 1
    quick: ClassVar[bool] = True

    migrated = False
    _installing = False

    def values(self, obj: Any) -> Any:
        """Every field as an attribute of its own name, in SI."""
        self.refuse_newer(obj)
        return SimpleNamespace(**{each.name: each.read(obj) for each in self.fields})

    def refuse_newer(self, obj: Any) -> None:
        if obj.Schema > self.schema:
            raise InputError(NEWER)

    def install(self, obj: Any) -> None:
        """Adds the properties that are missing."""
        self._installing = True
        for each in self.fields:
            each.install(obj)
        self._installing = False
        tip = "Which inputs were given, accepted or read. The others are assumed."
        add_property(obj, "Map", "Origins", "Result", tip, HIDDEN)
        tip = "The version of these properties."
        add_property(obj, "Integer", "Schema", "Result", tip, HIDDEN | OUTPUT)
        obj.Schema = obj.Schema or self.schema
        keep_out_of_ifc(obj)

    def onChanged(self, obj: Any, name: str) -> None:
        """Whatever the user sets is given, even if it equals the default."""
        is_input = not self._installing and any(each.name == name for each in self.fields)
        if is_input and origins.is_users_edit(obj):
            origins.mark(obj, name, "given")
            usual = self.following(obj, name)
            for each in self.fields:
                if each.name in usual and origins.is_assumed(obj, each.name):
                    origins.write(obj, each, usual[each.name], "assumed")

    def assumed(self, obj: Any, *names: str) -> dict[str, Assumed]:
        """Those of the named fields that nobody gave, each at the value that it holds."""
        fields = (each for each in self.fields if each.name in names)
        held = {
            f.name: f.assumed_at(f.read(obj)) for f in fields if origins.is_assumed(obj, f.name)
        }
        return {name: each for name, each in held.items() if each is not None}

    def following(self, obj: Any, changed: str) -> dict[str, Any]:
        """Usual values, in SI, that go with an input that the user has just set."""
        return {}

    def starting_values(self, obj: Any) -> list[dict[str, Any]]:
        """All that a new object on the same sources might have started with, in SI."""
        return [{each.name: each.default for each in self.fields}]

    def _infer_origins(self, obj: Any) -> None:
        """A file that does not say what was typed: what differs from its first value was."""
        first = self.starting_values(obj)
        obj.Origins = {
            each.name: "given"
            for each in self.fields
            if not any(each.name in held and each.holds(obj, held[each.name]) for held in first)
        }

    def migrate(self, obj: Any, saved_schema: int) -> None:
        """Brings the properties of an older file up to `schema`."""

    def restored(self, obj: Any) -> None:
        """Called once a file has opened; a newer object must keep its inputs as they are."""

    def onDocumentRestored(self, obj: Any) -> None:
        was_current = "Touched" not in obj.State
        if obj.Schema <= self.schema:
            untold = "Origins" not in obj.PropertiesList
            self.install(obj)
            if untold:
                self._infer_origins(obj)
                self.migrated = True
        if obj.Schema < self.schema:
            self.migrate(obj, obj.Schema)
            obj.Schema, self.migrated = self.schema, True
        self.restored(obj)
        if was_current:
            obj.purgeTouched()


def keep_out_of_ifc(obj: Any) -> None:
    """A document locked to an IFC file swaps each new shape for an element, unless it has this."""
    if hasattr(obj.Document, "IfcFilePath"):
        tip = "None: this is no part of the IFC file."
        add_property(obj, "Integer", "StepId", "Result", tip, HIDDEN | OUTPUT)


def add_property(obj: Any, kind: str, name: str, group: str, tip: str, mode: int = 0) -> None:
    if name not in obj.PropertiesList:
        obj.addProperty(f"App::Property{kind}", name, group, tip, mode)
