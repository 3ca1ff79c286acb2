"""The Shell object: membrane forces in a thin shell on a sketch or a face."""

from dataclasses import replace
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

import statique as st
from statique.core import usual_values
from statique.core.arrays import Floats
from statique.core.comparison import Mismatch
from statique.core.doubts import Variables, assumed_of, left_out, probing, setting
from statique.core.notes import Note
from statique.shells.membrane import no_membrane, principal_forces
from statique.shells.result import ShellResult
from statique_freecad.objects import origins
from statique_freecad.objects.analysis import Analysis, Solution
from statique_freecad.objects.creation import create
from statique_freecad.objects.fields import Field
from statique_freecad.objects.member_doubts import guess, preferred_values, unless_given
from statique_freecad.objects.member_fields import FAMILIES, naming_materials
from statique_freecad.objects.unused import Unused, naming_unused, unused_if, unused_wind
from statique_freecad.objects.wind import FACES_FIELD
from statique_freecad.objects.wind_fields import height_left_out, wind_doubts, wind_fields, wind_of
from statique_freecad.quantities import METRE
from statique_freecad.readers import compared, meshes, surfaces
from statique_freecad.readers.figure import read_figure
from statique_freecad.readers.shapes import global_shape
from statique_freecad.readers.shell_body import shell_mismatches
from statique_freecad.readers.surfaces import Surface
from statique_freecad.resources import tr

_MATERIAL, _LOADS, _FACTORS = "Material", "Loads", "Factors"
_THICKNESS = 0.08
_AS_NAMED = "the material's"
_EVEN = 0.03  # by which a solid may differ from an even shell


class _Wall(NamedTuple):
    """A shell's thickness, what was assumed, and what about its source rules out a pass."""

    thickness: float
    notes: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    guessed: bool = False
    mismatches: tuple[Mismatch, ...] = ()


class Shell(Analysis):
    kind = "Shell"
    properties_of = MappingProxyType(
        {"material.strength": "Strength", "material.unit_weight": "UnitWeight"}
    )
    fields = (
        Field("Thickness", "small length", 0, "The same all over.", zero="the solid's, or 80 mm"),
        Field(
            "Form",
            "choice",
            "Barrel",
            "Whether a curve is drawn out straight, or turned about an upright axis.",
            options=("Barrel", "Revolved"),
        ),
        Field("Length", "length", 0, "Of a barrel, between its diaphragms.", zero="its span"),
        FACES_FIELD,
        Field("Continuous", "boolean", False, "The barrel is one bay of many in a row."),
        Field(
            "FreeEdges",
            "choice",
            "-x -y",
            "The edges of a hyperbolic paraboloid at which its generators carry no force.",
            options=("-x -y", "+x -y", "-x +y", "+x +y"),
        ),
        Field(
            "Material",
            "choice",
            "C30/37",
            "A grade.",
            _MATERIAL,
            options=st.Material.names(),
            groups=FAMILIES,
        ),
        Field("ElasticModulus", "stress", 0, "For buckling.", _MATERIAL, zero=_AS_NAMED),
        Field("UnitWeight", "unit weight", 0, "Weight per volume.", _MATERIAL, zero=_AS_NAMED),
        Field("Strength", "stress", 0, "Characteristic.", _MATERIAL, zero=_AS_NAMED),
        Field(
            "Reinforcement",
            "line load",
            0,
            "The design tension per length that the bars carry, in each of the two directions.",
            _MATERIAL,
            zero="not known",
        ),
        Field("Cover", "pressure", 0, "Permanent load per area of surface.", _LOADS),
        Field("Snow", "pressure", 0, "Per area of plan, with its shape coefficient in.", _LOADS),
        Field("Lantern", "force", 0, "A weight on the rim of an open top.", _LOADS),
        *wind_fields("roof"),
        Field("Knockdown", "number", 0.1, "The part of the classical buckling load.", _FACTORS),
        Field(
            "PermanentFactor",
            "number",
            st.ShellFactors.permanent,
            "On unfavourable weight.",
            _FACTORS,
        ),
        Field(
            "FavourableFactor",
            "number",
            st.ShellFactors.favourable,
            "On favourable weight.",
            _FACTORS,
        ),
        Field("VariableFactor", "number", st.ShellFactors.variable, "On snow and wind.", _FACTORS),
        Field(
            "AccompanyingFactor",
            "number",
            st.ShellFactors.accompanying,
            "ψ0, of snow or wind with the other.",
            _FACTORS,
        ),
    )

    def suggest(self, obj: Any) -> dict[str, Any]:
        if not meshes.is_drawn(obj.Sources):
            return {}
        curve = surfaces.one_curve(read_figure(obj.Sources))
        return {"Form": "Barrel" if surfaces.is_arch(curve) else "Revolved"}

    def solve(self, obj: Any) -> Solution:
        given = self.values(obj)
        surface, wall = _drawn(obj, given) if meshes.is_drawn(obj.Sources) else _faced(obj, given)
        model, own = {
            "barrel": (st.BarrelShell, {"continuous": given.Continuous}),
            "revolved": (st.RevolvedShell, {"lantern": given.Lantern}),
            "surface": (st.SurfaceShell, {"free_edges": given.FreeEdges}),
        }[surface.form]
        shell = model(
            thickness=wall.thickness,
            material=_material(given),
            cover=given.Cover,
            snow=given.Snow,
            wind=wind_of(given),
            reinforcement=given.Reinforcement or None,
            knockdown=given.Knockdown,
            factors=st.ShellFactors(
                given.PermanentFactor,
                given.FavourableFactor,
                given.VariableFactor,
                given.AccompanyingFactor,
            ),
            **surface.geometry,
            **own,
        )
        notes = (*surface.notes, *wall.notes, *self.defaults_used(obj, "Material"))
        usual = shell.check()
        doubts = _doubts(obj, given, wall, usual)
        snow = usual_values.NO_LOAD.called("snow load", "pressure")
        unloaded = [left_out("Snow", snow)] * (not given.Snow and origins.is_assumed(obj, "Snow"))
        unloaded += height_left_out(obj)

        def completed(result: ShellResult) -> ShellResult:
            return result.doubting(*unloaded).undermined_by(*wall.missing)

        probe = probing(shell, doubts, lambda varied: completed(varied.check()))
        result = self.earned(
            obj, assumed_of(doubts), lambda _: usual, lambda values: probe(vars(values))
        )
        unused = _unused(obj, given, usual)
        result = naming_unused(obj, completed(result).noting(*notes), unused, ["Lantern"])
        drawing = naming_materials(result.drawing(), [shell.material])
        return compared.drawn(Solution(result, surface.plane.placement, drawing), wall.mismatches)


def _unused(obj: Any, given: Any, usual: ShellResult) -> Unused:
    drawn, is_barrel = meshes.is_drawn(obj.Sources), isinstance(usual.shell, st.BarrelShell)
    is_revolved = isinstance(usual.shell, st.RevolvedShell)
    return (
        unused_wind(Shell.fields, given)
        | unused_if(not is_barrel, "it is no barrel", "Length", "Continuous")
        | unused_if(not is_revolved, "only a shell of revolution can carry it", "Lantern")
        | unused_if(not _is_saddle(usual), "it is no hyperbolic paraboloid", "FreeEdges")
        | unused_if(drawn, "the source has no faces", "Faces")
        | unused_if(not drawn, "the faces give the shape", "Form", "Length")
    )


def _is_saddle(result: ShellResult) -> bool:
    greatest, least, _ = principal_forces(result.grid.curvature)
    return isinstance(result.shell, st.SurfaceShell) and (greatest * least).max() < 0


def _doubts(obj: Any, given: Any, wall: _Wall, usual: ShellResult) -> Variables:
    """A zero that stands for a default is a guess, even where it was typed."""
    shell, sizes, choices = usual.shell, {}, {}
    if wall.guessed:
        thickness = usual_values.THICKNESS.called("thickness", "small length").at(wall.thickness)
        sizes["Thickness"] = setting(thickness, "thickness")
    if meshes.is_drawn(obj.Sources):
        choices["Form"] = guess(usual_values.SIZE.called("form"), given.Form)
        if isinstance(shell, st.BarrelShell) and not given.Length:
            sizes["Length"] = guess(usual_values.SIZE.called("length", "length"), shell.length)
    # Whatever values overrule it, its family sets the partial factor and whether it takes tension.
    choices["Material"] = guess(usual_values.MATERIAL, given.Material)
    if isinstance(shell, st.BarrelShell):
        choices["Continuous"] = setting(usual_values.BARREL_BAYS, "continuous")
    if _is_saddle(usual):
        choices["FreeEdges"] = guess(usual_values.SUPPORTS.called("free edges"), given.FreeEdges)
    return sizes | unless_given(obj, choices) | preferred_values(obj) | wind_doubts(obj)


def _faced(obj: Any, given: Any) -> tuple[Surface, _Wall]:
    if any(source.isDerivedFrom("Mesh::Feature") for source in obj.Sources):
        raise st.InputError(tr("a mesh has no smooth surface. Select a sketch or a face."))
    shapes = [global_shape(source) for source in obj.Sources]
    faces, name = meshes.chosen_faces(shapes, given.Faces), "The face"
    solids = [solid for shape in shapes for solid in shape.Solids]
    whole = bool(solids) and not given.Faces.strip()
    if whole:
        faces, name = [max(faces, key=lambda face: face.Area)], "The solid's largest face"
    notes = (f"{name} is taken as the shell's mid-surface.",)
    surface = replace(surfaces.read_faces(faces), notes=notes)
    wall = _wall_of(faces, solids, given, whole)
    mismatches = tuple(shell_mismatches(faces, solids, wall.thickness)) if not wall.guessed else ()
    thinner = (
        Note(note.kind, note.cause, "", "give the least as Thickness", "Thickness")
        for each in mismatches
        for note in each.notes()
    )
    wall = wall._replace(missing=(*wall.missing, *thinner), mismatches=mismatches)
    if any(len(face.Wires) > 1 for face in faces):
        wall = wall._replace(missing=(*wall.missing, no_membrane("an opening")))
    return surface, wall


def _wall_of(faces: list[Any], solids: list[Any], given: Any, whole: bool) -> _Wall:
    """`whole`: the solids were selected, and not some of their faces."""
    depths = surfaces.thicknesses(faces, solids)
    if not len(depths):
        unknown = (
            Note(
                "geometry",
                "the solid's thickness could not be measured",
                "",
                "give Thickness",
                "Thickness",
            ),
        )
        return _given_wall(given)._replace(missing=unknown if whole and not given.Thickness else ())
    wall = _given_wall(given) if given.Thickness else _measured_wall(depths)
    room = sum(face.Area for face in faces) * depths.max() * METRE
    if whole and sum(solid.Volume for solid in solids) > (1 + _EVEN) * room:
        rest = Note(
            "geometry",
            "parts of the solid beyond its largest face are left out",
            remedy="pick the shell's faces",
            key="Faces",
        )
        return wall._replace(missing=(*wall.missing, rest))
    return wall


def _drawn(obj: Any, given: Any) -> tuple[Surface, _Wall]:
    figure = read_figure(obj.Sources)
    if given.Form == "Revolved":
        found = surfaces.revolved(figure)
    else:
        profile = surfaces.one_curve(figure)
        length = given.Length or float(np.ptp(profile[:, 0]))
        notes = () if given.Length else (f"The barrel is as long as its span, {length:.3g} m.",)
        found = Surface("barrel", {"profile": profile, "length": length}, figure.plane, notes)
    wall = _given_wall(given)._replace(missing=figure.missing)
    return replace(found, notes=(*figure.notes, *found.notes)), wall


def _given_wall(given: Any) -> _Wall:
    default = _Wall(
        _THICKNESS, (f"Thickness {_THICKNESS * 1e3:g} mm is the default.",), guessed=True
    )
    return _Wall(given.Thickness) if given.Thickness else default


def _measured_wall(depths: Floats) -> _Wall:
    least, greatest = float(depths.min()), float(depths.max())
    note = f"The solid's least thickness, {least * 1e3:.3g} mm, is taken all over."
    uneven = Note(
        "geometry",
        f"the solid's thickness varies from {least * 1e3:.3g} to {greatest * 1e3:.3g} mm",
        remedy="give the least as Thickness, and the rest of its weight as Cover",
        key="Thickness",
    )
    return _Wall(least, (note,), (uneven,) * (greatest > (1 + _EVEN) * least))


def _material(given: Any) -> st.Material:
    material = st.Material.named(given.Material)
    changes: dict[str, Any] = {"unit_weight": given.UnitWeight} if given.UnitWeight else {}
    if given.ElasticModulus:
        shear = material.shear_modulus * given.ElasticModulus / material.elastic_modulus
        changes |= {"elastic_modulus": given.ElasticModulus, "shear_modulus": shear}
    if given.Strength:
        changes |= {"strength": given.Strength, "compressive_strength": None}
    return replace(material, name=f"{material.name}, changed", **changes) if changes else material


def add_shell(source: Any, **properties: Any) -> Any:
    """Checks the shell on one open curve, on a face, or on the largest face of a thin solid."""
    return create(Shell(), source, properties)
