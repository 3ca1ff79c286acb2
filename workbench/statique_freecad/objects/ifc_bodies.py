"""The triangles of each checked element, and their form in a saved document."""

import base64
import io
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

import numpy as np

from statique.core.arrays import Floats
from statique.core.progress import Progress, silent
from statique.core.roles import Role
from statique.ifc.analysis.surfaces import sampled
from statique.ifc.analysis.topology import Topology
from statique.ifc.reading.findings import FAULTS, Element
from statique.ifc.reading.meshes import Mesh, mesh_products
from statique.ifc.reading.model import Model
from statique.ifc.results.colours import BANDS, band_of


class Bodies:
    """Meshes elements when they are first asked for. `origin` is taken off their coordinates."""

    def __init__(self, model: Model) -> None:
        self.model, self.origin = model, np.zeros(3)
        self._known: dict[str, Mesh | None] = {}

    def of(self, global_ids: Iterable[str], progress: Progress = silent) -> dict[str, Mesh]:
        """Those that have a shape. An analysis member has only points, which say where it is."""
        wanted = list(global_ids)
        if new := set(wanted) - self._known.keys():
            self._known |= dict.fromkeys(new) | _meshed(self.model, new, progress)
        found = ((key, self._known[key]) for key in wanted)
        return {key: Mesh(m.vertices - self.origin, m.faces) for key, m in found if m is not None}


def _meshed(model: Model, wanted: set[str], progress: Progress) -> dict[str, Mesh]:
    solid = [product for product in model.file.by_type("IfcElement") if product[0] in wanted]
    meshes, _ = mesh_products(model, solid, progress)
    found = {product[0]: meshes[product.id()] for product in solid if product.id() in meshes}
    topology = Topology(model, None)
    for member in (m for m in model.file.by_type("IfcStructuralMember") if m[0] in wanted):
        with suppress(*FAULTS):
            path = None if member.is_a("IfcStructuralSurfaceMember") else topology.path(member)
            points: Floats = path.points if path else sampled(topology.faces(member), 100)[0]
            found[member[0]] = Mesh(points, np.empty((0, 3), int))
    return found


def encode(elements: Sequence[Element], bodies: Mapping[str, Mesh]) -> str:
    """One mesh for each colour."""
    arrays = {}
    for role in BANDS:
        found = (bodies.get(e.global_id) for e in elements if band_of(e) == role)
        meshes = [mesh for mesh in found if mesh is not None and len(mesh.faces)]
        if meshes:
            starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes)])
            faces = [mesh.faces + start for mesh, start in zip(meshes, starts, strict=False)]
            arrays[f"{role} vertices"] = np.vstack([m.vertices for m in meshes]).astype("<f4")
            arrays[f"{role} faces"] = np.vstack(faces).astype("<i4")
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    return base64.b64encode(buffer.getvalue()).decode()


def decode(text: str) -> dict[Role, Mesh]:
    try:
        arrays = np.load(io.BytesIO(base64.b64decode(text)))
        roles = (role for role in BANDS if f"{role} faces" in arrays)
        return {role: Mesh(arrays[f"{role} vertices"], arrays[f"{role} faces"]) for role in roles}
    except (ValueError, EOFError, KeyError, OSError, zipfile.BadZipFile):
        return {}
