"""Colours the elements of an IFC check by laying a skin over them, so that they stay unaltered."""

import os
from typing import Any

import numpy as np
from pivy import coin
from PySide import QtCore

from statique.core.arrays import Floats
from statique.core.roles import STYLES, Colour
from statique.ifc.reading.meshes import Mesh
from statique_freecad import preferences
from statique_freecad.objects import ifc_bodies
from statique_freecad.objects.analysis import hidden_layers
from statique_freecad.objects.ifc_check import COLOURS, file_of
from statique_freecad.quantities import METRE
from statique_freecad.views import scene, watching
from statique_freecad.views.analysis import AnalysisView


class IfcView(AnalysisView):
    """`skins` holds the roles whose colours are on screen."""

    skins: tuple[str, ...] = ()
    _skinned: tuple[Any, ...] = ()

    def attach(self, view: Any) -> None:
        super().attach(view)
        self._skins, self._mark = coin.SoGroup(), coin.SoGroup()
        for node in (self._mark, self._skins):
            self._switch.getChild(0).insertChild(node, 0)
        self._file = QtCore.QFileSystemWatcher()
        self._file.fileChanged.connect(lambda _: watching.refresh_soon())

    def refresh(self, computed: bool = False) -> None:
        if getattr(self.obj, "FileDigest", "") and not computed:
            self.obj.Proxy.notice_changes(self.obj)
        if getattr(self.obj, "FileDigest", "") and os.path.isfile(path := file_of(self.obj)):
            self._file.addPath(path)  # again, since saving by renaming ends the watch
        super().refresh(computed)
        if self.picture is None:
            return
        drawing = self.picture.drawing  # an out-of-date picture has no layers
        shown = COLOURS in set(drawing.layers) - hidden_layers(self.obj, drawing)
        state = (self.picture, shown)
        if state != self._skinned:
            meshes = ifc_bodies.decode(self.obj.BodyData) if shown else {}
            self._skinned, self.skins = state, tuple(meshes)
            self._skins.removeAllChildren()
            for role, mesh in meshes.items():
                skin = _skin(mesh, preferences.colour(role), -2)
                # A failure must not hide under a slab or behind a wall.
                self._skins.addChild(_in_front(skin, 0.05) if role == "fail" else skin)

    def mark(self, bodies: list[Mesh]) -> None:
        """Picks out some elements, through whatever hides them."""
        self._mark.removeAllChildren()
        for mesh in bodies:
            skin = _skin(mesh, STYLES["displaced"].colour, 0) if len(mesh.faces) else _line(mesh)
            self._mark.addChild(_in_front(skin, 0.03))


def _in_front(node: Any, start: float) -> Any:
    """Squeezed into a sliver of the depth buffer, just behind that of the diagrams."""
    depth = coin.SoDepthBuffer()
    depth.range.setValue(start, start + 0.02)
    return scene.group(depth, node)


def _painted(points: Floats, colour: Colour) -> tuple[Any, Any]:
    material, coordinates = coin.SoMaterial(), coin.SoCoordinate3()
    material.diffuseColor.setValue(*(0.7 * part for part in colour))
    material.emissiveColor.setValue(*(0.35 * part for part in colour))
    coordinates.point.setValues(0, len(points), (points * METRE).tolist())
    return material, coordinates


def _skin(mesh: Mesh, colour: Colour, offset: float) -> Any:
    hints, nearer, faces = coin.SoShapeHints(), coin.SoPolygonOffset(), coin.SoIndexedFaceSet()
    hints.vertexOrdering, hints.creaseAngle = coin.SoShapeHints.COUNTERCLOCKWISE, 0.0
    nearer.factor, nearer.units = offset / 2, offset
    indices = np.pad(mesh.faces, ((0, 0), (0, 1)), constant_values=-1).ravel().tolist()
    faces.coordIndex.setValues(0, len(indices), indices)
    return scene.group(hints, nearer, *_painted(mesh.vertices, colour), faces)


def _line(mesh: Mesh) -> Any:
    style = coin.SoDrawStyle()
    style.lineWidth = 11
    return scene.group(
        style, *_painted(mesh.vertices, STYLES["displaced"].colour), coin.SoLineSet()
    )


def zoom_to(view: Any, points: Floats) -> None:
    """Keeps the direction of view."""
    low, high = (points.min(axis=0) * METRE).tolist(), (points.max(axis=0) * METRE).tolist()
    size = max(float(np.linalg.norm(np.subtract(high, low))), METRE)
    camera = view.getCameraNode()
    back = camera.orientation.getValue().multVec(coin.SbVec3f(0, 0, 1)).getValue()
    flat = hasattr(camera, "height")
    distance = max(camera.focalDistance.getValue(), 2 * size) if flat else 2 * size
    camera.position.setValue(*(np.add(low, high) / 2 + distance * np.array(back)).tolist())
    camera.focalDistance = distance
    if flat:
        camera.height = 1.6 * size
