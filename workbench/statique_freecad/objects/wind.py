"""The Wind object: the pressure on a sketch, a face, a solid or a mesh, and its resultant."""

import math
from dataclasses import replace
from typing import Any

import FreeCAD
import numpy as np

from statique.core.errors import InputError
from statique.core.geometry import turning_angles
from statique.core.result import Result, Study
from statique.loads.wind.exposure import (
    ONLY_A_LOAD,
    MeridianExposure,
    MeshExposure,
    ProfileExposure,
)
from statique_freecad.objects.analysis import Analysis, Solution
from statique_freecad.objects.creation import create
from statique_freecad.objects.fields import Field
from statique_freecad.objects.unused import naming_unused, unused_if, unused_wind
from statique_freecad.objects.wind_fields import wind_fields, wind_of
from statique_freecad.progress import progress_bar
from statique_freecad.readers import meshes, surfaces
from statique_freecad.readers.figure import read_figure
from statique_freecad.resources import tr

FACES_FIELD = Field("Faces", "text", "", 'Of the source, such as "Face1 Face3". Empty: all.')

_MAP_DIVISIONS = 48
_MAP_RINGS = 60


class Wind(Analysis):
    kind = "Wind"
    result_type = Study
    fields = (
        Field("Direction", "angle", 0, "That the wind blows towards, anticlockwise from +X."),
        Field(
            "Form",
            "choice",
            "Profile",
            "Whether a curve is drawn out straight, or turned about an upright axis.",
            options=("Profile", "Revolved"),
        ),
        Field("Length", "length", 1, "Of the profile, square to the drawing."),
        FACES_FIELD,
        Field("Enclosed", "boolean", False, "An open surface is the skin of a closed building."),
        *wind_fields("any", speed=26),
    )

    def solve(self, obj: Any) -> Solution:
        given, drawn = self.values(obj), meshes.is_drawn(obj.Sources)
        unused = (
            unused_wind(self.fields, given)
            | unused_if(given.Form == "Revolved", "it is revolved", "Length")
            | unused_if(drawn, "the source has no faces", "Faces", "Enclosed")
            | unused_if(not drawn, "the faces give the shape", "Form", "Length")
        )
        found = self._loaded(obj, given)
        return replace(found, result=naming_unused(obj, found.result, unused))

    def _loaded(self, obj: Any, given: Any) -> Solution:
        wind = wind_of(given)
        if wind is None:
            raise InputError(tr("there is no wind. Give WindSpeed or WindPressure."))
        bearing = math.radians(given.Direction)
        common: dict[str, Any] = {
            "wind": wind,
            "direction": np.round((math.cos(bearing), math.sin(bearing), 0), 12),
        }
        notes = [] if given.WindPressure else self.defaults_used(obj, "WindSpeed", "Terrain")
        if not meshes.is_drawn(obj.Sources):
            triangles = meshes.read_triangles(obj.Sources, given.Faces)
            model = MeshExposure(
                triangles=triangles, enclosed=given.Enclosed, divisions=_MAP_DIVISIONS, **common
            )
            with progress_bar(tr("Casting shadows")) as progress:
                return _solution(model.check(progress).noting(*notes))
        figure = read_figure(obj.Sources)
        if given.Form == "Revolved":
            surface = surfaces.revolved(figure)
            meridian = _thinned(surface.geometry["meridian"])
            result = MeridianExposure(meridian=meridian, sectors=90, **common).check()
            notes, plane = [*notes, *surface.notes], surface.plane
        else:
            rings = [np.vstack([ring, ring[:1]]) for ring in figure.tracing.outlines]
            profiles, plane = [*figure.tracing.curves, *rings], figure.plane
            result = ProfileExposure(profiles=profiles, length=given.Length, **common).check()
        return _solution(
            result.noting(*figure.notes, *notes, missing=figure.missing), plane.placement
        )


def _solution(result: Result, placement: Any = None) -> Solution:
    """Grey, as nothing is checked, but headed by what it is and by what it lacks."""
    lacks = [entry for entry in result.missing if entry is not ONLY_A_LOAD]
    headline = "; ".join((tr("a load, not a check"), *lacks))
    return Solution(result, placement or FreeCAD.Placement(), badge=tr("WIND"), headline=headline)


def _thinned(meridian: Any) -> Any:
    """Keeps corners, and of a smooth run enough points for a map of its pressures."""
    turned = np.r_[0, np.cumsum(np.abs(turning_angles(meridian))), np.inf]
    step = max(turned[-2], 1e-9) / _MAP_RINGS
    return meridian[np.r_[True, np.diff(np.floor(np.minimum(turned / step, 1e9))) > 0]]


def add_wind(source: Any, **properties: Any) -> Any:
    """Draws the wind's pressure and resultant on sketches, faces, solids or meshes."""
    return create(Wind(), source, properties)
