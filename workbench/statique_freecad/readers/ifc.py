"""NativeIFC objects: the live file behind them, and their geometry, also where they have no Shape.

Only FreeCAD's saved properties are relied on, so a document from 1.0 can be read in 0.20 as well.
"""

import hashlib
import os
from contextlib import suppress
from functools import lru_cache
from typing import Any

import FreeCAD
import Part

from statique.core.errors import InputError
from statique.ifc.checking import with_parts
from statique.ifc.reading.meshes import Mesh, mesh_products
from statique.ifc.reading.model import Model
from statique.ifc.reading.opening import MAX_BYTES, open_ifc
from statique_freecad.quantities import METRE
from statique_freecad.resources import tr


def is_native(obj: Any) -> bool:
    return bool(getattr(obj, "StepId", 0)) and hasattr(obj, "GlobalId")


def project_of(obj: Any) -> Any:
    """The object, or the document itself, that holds the file."""
    for holder in (obj, *obj.InListRecursive, obj.Document):
        if hasattr(holder, "IfcFilePath"):
            return holder
    raise InputError(tr('"{}" belongs to no IFC project. Move it into one.').format(obj.Label))


def source_of(project: Any) -> Any:
    """The open file with its unsaved edits, or else the path of the saved one."""
    live = getattr(getattr(project, "Proxy", None), "ifcfile", None)
    if live is None and not project.IfcFilePath:
        raise InputError(tr("the IFC project has no file. Save it first."))
    return os.fspath(project.IfcFilePath) if live is None else live


def digest_of(source: Any) -> str:
    """Of the content of a file. Empty for an open model, and for a path that cannot be read."""
    with suppress(OSError):
        if isinstance(source, str) and os.path.isfile(source):
            status = os.stat(source)
            if status.st_size <= MAX_BYTES:
                return _digest(source, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    return ""


@lru_cache(maxsize=16)
def _digest(path: str, *state: int) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@lru_cache(maxsize=1)
def _parsed(path: str, digest: str) -> Any:
    """So that a selection of many elements reads their file once."""
    return open_ifc(path).file


def model_of(obj: Any) -> tuple[Model, Any]:
    """The model that a NativeIFC object belongs to, and its entity there."""
    source = source_of(project_of(obj))
    model = Model(_parsed(source, digest_of(source)) if isinstance(source, str) else source)
    with_parts(model, [obj.GlobalId])  # refuses an object that is no longer in the file
    return model, model.file.by_guid(obj.GlobalId)


def meshes_of(obj: Any) -> list[Mesh]:
    """The bodies of a NativeIFC object and of its parts, in global metres."""
    model, _ = model_of(obj)
    parts = [model.file.by_guid(key) for key in sorted(with_parts(model, [obj.GlobalId]))]
    bodies = [p for p in parts if p.is_a("IfcElement") and not p.is_a("IfcFeatureElement")]
    # The doors and windows that a wall holds are no part of its body.
    bodies = [p for p in bodies if p.GlobalId == obj.GlobalId or not p.FillsVoids]
    meshes, _ = mesh_products(model, bodies)
    if not meshes:
        raise InputError(tr('"{}" has no body. Select an element that has.').format(obj.Label))
    return list(meshes.values())


def shape_of(obj: Any) -> Any:
    """The same bodies as FreeCAD's solids, in millimetres."""
    solids = [solid_of(mesh) for mesh in meshes_of(obj)]
    return solids[0] if len(solids) == 1 else Part.makeCompound(solids)


def solid_of(mesh: Mesh) -> Any:
    """Triangles in one plane become one face."""
    shape = Part.Shape()
    points = [FreeCAD.Vector(*point) for point in (mesh.vertices * METRE).tolist()]
    shape.makeShapeFromMesh((points, [tuple(face) for face in mesh.faces.tolist()]), 1e-3)
    sewn = shape.copy()
    sewn.sewShape()
    solids = [Part.Solid(shell).removeSplitter() for shell in sewn.Shells]
    for solid in solids:
        if solid.Volume < 0:
            solid.reverse()
    return solids[0] if len(solids) == 1 else Part.makeCompound(solids or [shape])
