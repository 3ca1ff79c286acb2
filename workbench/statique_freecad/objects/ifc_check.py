"""The IFC check: of a file, of a NativeIFC project or of Arch objects."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import FreeCAD
import numpy as np

from statique.core.arrays import Floats
from statique.core.drawing import Drawing, Label, Markers
from statique.core.errors import InputError
from statique.core.progress import Progress
from statique.ifc.checking import check_model, open_model
from statique.ifc.reading.findings import Element, part_of
from statique.ifc.reading.meshes import Mesh
from statique.ifc.reading.opening import toolkit
from statique.ifc.reading.settings import Settings
from statique.ifc.results.colours import BANDS, band_of
from statique.ifc.results.result import IfcResult
from statique_freecad.objects import freshness, ifc_answers, ifc_bodies
from statique_freecad.objects.analysis import Analysis, Solution, badge
from statique_freecad.objects.creation import create
from statique_freecad.objects.fields import Field
from statique_freecad.objects.ifc_bodies import Bodies
from statique_freecad.objects.ifc_settings import SETTINGS_FIELDS, fields_of, settings_of
from statique_freecad.objects.proxy import HIDDEN, OUTPUT, add_property
from statique_freecad.progress import progress_bar
from statique_freecad.readers import arch_to_ifc, ifc
from statique_freecad.resources import tr

COLOURS = "Element colours"

_MOST_MOMENTS = 6
"""Of their labels. More would hide the colours."""

_FAR = 5e3
"""Metres from the origin, beyond which the 3D view's single precision shows."""

_UNDER_THE_SKIN = ("Utilisation", "Loads", "Reactions", "Voussoirs", "Courses", "Masonry", "Pins")
"""Layers that say what the colours of the elements say, or that would hide those."""


@dataclass(frozen=True, eq=False, kw_only=True)
class IfcSolution(Solution):
    """`source` is the path or the open file that was checked. `digest` is the saved file's.

    `owners` names the document object behind each GlobalId. `skins` is the form of BodyData.
    """

    source: Any
    digest: str
    bodies: Bodies
    owners: Mapping[str, str]
    skins: str


class IfcCheck(Analysis):
    kind = "IfcCheck"
    quick = False
    needs_source = False
    fields = (
        Field("File", "text", "", "The IFC file, where the check opens one itself."),
        Field("Only", "links", None, "The elements to report on. None: all of them."),
        *SETTINGS_FIELDS,
    )

    _last: IfcSolution | None = None

    def install(self, obj: Any) -> None:
        super().install(obj)
        for name, tip in (
            ("BodyData", "The coloured elements."),
            ("FileDigest", "Of the file, as it was when it was checked."),
        ):
            add_property(obj, "String", name, "Result", tip, HIDDEN | OUTPUT)
        tip = "The usual values that were accepted as answers."
        add_property(obj, "StringList", ifc_answers.ACCEPTED, "Result", tip, HIDDEN)
        _watch_new_elements()

    def accept_usual(self, obj: Any, questions: Sequence[Any]) -> None:
        ifc_answers.accept_usual(obj, questions)

    def view_provider(self) -> Any:
        from statique_freecad.views.ifc_check import IfcView

        return IfcView()

    def solve(self, obj: Any) -> Solution:
        given = self.values(obj)
        settings = settings_of(given)
        with progress_bar(tr("Checking the IFC model")) as progress:
            source, owners, only = _read(obj, given, part_of(progress, 0, 0.1))
            digest = ifc.digest_of(file_of(obj))
            model = open_model(source, settings)
            model.name = model.name or obj.Document.Label
            model.missing += _in_error(obj.Document, owners)
            result = check_model(model, only=only, progress=part_of(progress, 0.1, 0.7))
            result = replace(result, accepted=tuple(ifc_answers.accepted(obj, settings)))
            last = self._last if isinstance(source, str) else None  # an open model may be edited
            same = last and (last.source, last.digest) == (source, digest)
            bodies = last.bodies if last and same else Bodies(model)
            bodies.model, bodies.origin = model, np.zeros(3)
            # Where nothing is taken for structure, the user must see what there is to choose from.
            shown = result.elements or skipped_rows(result)
            keys = [element.global_id for element in shown] if FreeCAD.GuiUp else []
            meshes = bodies.of(keys, part_of(progress, 0.7, 1))
        drawing = _with_legend(result.drawing(), shown, meshes)
        if given.File and np.abs(middle := drawing.bounds().mean(axis=0)).max() > _FAR:
            bodies.origin, back = middle.round(-1), np.eye(4)
            back[:3, 3] = -bodies.origin
            drawing, meshes = drawing.placed(back), bodies.of(keys)
            note = "The point ({:.0f}, {:.0f}, {:.0f}) m of the file is drawn at the origin."
            result = result.noting(note.format(*bodies.origin))
        used = (
            result.provisional_utilisation if result.verdict == "unchecked" else result.utilisation
        )
        self._last = IfcSolution(
            result,
            drawing=drawing,
            badge=badge(result.verdict, result.provisional, used),
            source=source,
            digest=digest,
            bodies=bodies,
            owners=owners,
            skins=ifc_bodies.encode(shown, meshes),
        )
        return self._last

    def solution(self, obj: Any) -> Solution:
        self.notice_changes(obj)
        return super().solution(obj)

    def notice_changes(self, obj: Any) -> None:
        if _file_has_changed(obj):
            obj.touch()

    def restored(self, obj: Any) -> None:
        """FreeCAD forgets a touch that is given while a document opens."""
        super().restored(obj)
        if _file_has_changed(obj):
            digest = obj.FileDigest
            self.withdraw(obj, tr("its file has changed. Recompute."))
            obj.FileDigest = digest

    def _publish(self, obj: Any, solution: Any) -> None:
        obj.BodyData, obj.FileDigest = solution.skins, solution.digest
        super()._publish(obj, solution)

    def withdraw(self, obj: Any, reason: str) -> None:
        obj.BodyData = obj.FileDigest = ""
        super().withdraw(obj, reason)


def _file_has_changed(obj: Any) -> bool:
    """One that is gone has not, so that a document can travel without it."""
    return bool(obj.FileDigest) and ifc.digest_of(file_of(obj)) not in ("", obj.FileDigest)


def skipped_rows(result: IfcResult) -> list[Element]:
    """What bears no load, as elements of no kind."""
    return [Element(s.global_id, s.name, s.ifc_class, "", reason=s.reason) for s in result.skipped]


def file_of(obj: Any) -> str:
    """The path that a check reads. A relative one starts from the document's folder."""
    if obj.File:
        return os.path.join(os.path.dirname(obj.Document.FileName), obj.File)
    holders = (*obj.Sources, obj.Document)
    return next((each.IfcFilePath for each in holders if hasattr(each, "IfcFilePath")), "")


def _read(obj: Any, given: Any, progress: Progress) -> tuple[Any, dict[str, str], list[str] | None]:
    """What to check, the object behind each GlobalId, and the GlobalIds to report on."""
    if given.File:
        return file_of(obj), {}, None
    objects = obj.Document.Objects
    if native := [source for source in obj.Sources if ifc.is_native(source)]:
        project = ifc.project_of(native[0])
        owners = {each.GlobalId: each.Name for each in objects if ifc.is_native(each)}
        only = [each.GlobalId for each in given.Only if ifc.is_native(each)]
        return ifc.source_of(project), owners, only or None
    chosen = arch_to_ifc.elements_in(given.Only)
    elements = dict.fromkeys([*filter(arch_to_ifc.is_element, objects), *chosen])
    if not obj.Sources or not elements:
        raise InputError(tr("there is no IFC or Arch element. Open a model, or give its file."))
    model = arch_to_ifc.ArchModel(list(elements), progress)
    names = {each.Name for each in chosen}
    only = [key for key, name in model.owners.items() if name in names]
    return model.file, model.owners, only if given.Only else None


def _in_error(document: Any, owners: Mapping[str, str]) -> tuple[str, ...]:
    """What such an Arch element weighs and carries is not known, so nothing may pass."""
    found = map(document.getObject, dict.fromkeys(owners.values()))
    return tuple(
        f'"{obj.Label}" is in error: mend it, then recompute'
        for obj in found
        if not ifc.is_native(obj) and arch_to_ifc.is_in_error(obj)
    )


def _with_legend(
    drawing: Drawing, elements: Sequence[Element], bodies: Mapping[str, Mesh]
) -> Drawing:
    """The view colours the bodies. A mark on the worst element of each colour gives its legend."""
    marks = {}
    for element in reversed(elements):
        body = bodies.get(element.global_id)
        if body is not None and len(body.faces):
            marks[band_of(element)] = body
    if not marks:
        return drawing
    moments = [i for i in drawing.items if isinstance(i, Label) and i.layer == "Moment"]
    minor = set(sorted(moments, key=lambda label: -label.priority)[_MOST_MOMENTS:])
    items = [
        replace(item, layer="Pins") if (item.role, item.layer) == ("hinge", "Supports") else item
        for item in drawing.items
        if item not in minor
    ]
    items += [Markers(r, _middle(marks[r]), COLOURS, BANDS[r]) for r in BANDS if r in marks]
    return Drawing(tuple(items), optional=(*drawing.optional, *_UNDER_THE_SKIN))


def _middle(body: Mesh) -> Floats:
    """A point of the surface: the true middle of an arch lies in the air."""
    corners = body.vertices[body.faces]
    points = (corners + np.roll(corners, 1, axis=1)).reshape(-1, 3) / 2
    return np.array(points[np.linalg.norm(points - points.mean(axis=0), axis=1).argmin()])


class _NewElements:
    """An element made after a check may load it, though nothing links the two."""

    def slotChangedObject(self, changed: Any, name: str) -> None:
        if name not in ("Shape", "GlobalId") or changed.Document.Restoring:
            return
        if ifc.is_native(changed):
            is_like, is_new = ifc.is_native, _is_root(changed)
            is_new = is_new and hasattr(changed.Document, "IfcFilePath")
        else:
            is_like = arch_to_ifc.is_arch
            is_new = hasattr(changed, "IfcType") and arch_to_ifc.is_element(changed)
        for obj in freshness.analyses(changed.Document) if is_new else ():
            is_open = isinstance(obj.Proxy, IfcCheck) and any(map(is_like, obj.Sources))
            if is_open and changed not in obj.Sources:
                obj.Sources = [*obj.Sources, changed]


@cache
def _watch_new_elements() -> None:
    FreeCAD.addDocumentObserver(_NewElements())


def model_objects(document: Any, chosen: list[Any]) -> list[Any]:
    """What a check depends on: the NativeIFC project of the selection, or all Arch elements."""
    native = [obj for obj in chosen or document.Objects if ifc.is_native(obj)]
    if not native:
        return list(dict.fromkeys([*filter(arch_to_ifc.is_element, document.Objects), *chosen]))
    roots = [obj for obj in document.Objects if _is_root(obj)]
    projects = {
        id(project): project for project in map(ifc.project_of, native if chosen else roots)
    }
    if len(projects) > 1:
        raise InputError(tr("there are several IFC projects. Select the one to check."))
    (project,) = projects.values()
    return roots if project is document else [project]


def _is_root(obj: Any) -> bool:
    return ifc.is_native(obj) and not any(map(ifc.is_native, obj.InListRecursive))


def check_ifc(source: Any = None, settings: Any = None, **properties: Any) -> Any:
    """Adds a check of an IFC file (a path), of some objects, or of the whole active document.

    `settings` is the path of a TOML file or a `statique.IfcSettings`. Keywords overrule it.
    """
    toolkit()
    proxy, document = IfcCheck(), FreeCAD.ActiveDocument
    if settings is not None:
        read = settings if isinstance(settings, Settings) else Settings.read(settings)
        values = fields_of(read)
        properties = {f.name: f.as_typed(values[f.name]) for f in SETTINGS_FIELDS} | properties
    if isinstance(source, str | os.PathLike):
        return create(proxy, [], {"File": os.path.abspath(source), **properties})
    if isinstance(source, FreeCAD.Document):
        document, source = source, None
    chosen = list(source) if isinstance(source, list | tuple) else [source] if source else []
    if not all(hasattr(obj, "TypeId") for obj in chosen):
        raise InputError(tr("check_ifc: give the path of an IFC file, or objects of a document."))
    document = chosen[0].Document if chosen else document
    sources = model_objects(document, chosen) if document else []
    if sources and not ifc.is_native(sources[0]):
        # FreeCAD computes nothing that links to an object in error. Once mended, it is linked.
        document.recompute(sources)
        sources = [obj for obj in sources if not arch_to_ifc.is_in_error(obj)] or sources
    only = [obj for obj in chosen if not hasattr(obj, "IfcFilePath")]
    return create(proxy, sources, {"Only": only, **properties}, document)
