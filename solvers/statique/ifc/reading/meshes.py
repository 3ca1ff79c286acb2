"""Triangle meshes from ifcopenshell's geometry kernel, in metres and world axes."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.core.geometry import moved
from statique.core.progress import Progress, silent
from statique.ifc.reading.findings import FAULTS, Entity
from statique.ifc.reading.kernel import quiet_kernel
from statique.ifc.reading.model import Model


@dataclass(frozen=True, eq=False)
class Mesh:
    vertices: Floats
    faces: Ints


def _mesh(shape: Any) -> Mesh:
    vertices = np.frombuffer(shape.geometry.verts_buffer, np.float64).reshape(-1, 3)
    faces = np.frombuffer(shape.geometry.faces_buffer, np.int32).reshape(-1, 3)
    matrix = np.array(shape.transformation.matrix).reshape(4, 4).T
    return Mesh(moved(vertices, matrix), faces.astype(int))


def mesh_products(
    model: Model, products: Sequence[Entity], progress: Progress = silent, openings: bool = True
) -> tuple[dict[int, Mesh], dict[int, str]]:
    """The body of each product by its step id, and for each that has none, why."""
    from ifcopenshell import geom

    settings = geom.settings()
    settings.set("disable-opening-subtractions", not openings)
    settings.set("apply-default-materials", False)
    settings.set("no-normals", True)
    shaped = [product for product in products if product.Representation is not None]
    failed = {p.id(): "it has no geometry" for p in products if p.Representation is None}
    meshes: dict[int, Mesh] = {}
    with quiet_kernel():
        if shaped:
            for shape in _shapes(geom.iterator(settings, model.file, 1, include=shaped)):
                meshes[shape.id] = _mesh(shape)
                progress(min(len(meshes) / len(shaped), 1.0), "Meshing")
        # The iterator stops at some faults, and passes over shapes in unusual contexts.
        for product in (p for p in shaped if p.id() not in meshes):
            with suppress(*FAULTS):
                meshes[product.id()] = _mesh(geom.create_shape(settings, product))
    meshes = {key: mesh for key, mesh in meshes.items() if len(mesh.faces)}
    failed |= {p.id(): "its geometry could not be meshed" for p in shaped if p.id() not in meshes}
    return meshes, failed


def _shapes(iterator: Any) -> Iterator[Any]:
    with suppress(*FAULTS):
        more = iterator.initialize()
        while more:
            yield iterator.get()
            more = iterator.next()
