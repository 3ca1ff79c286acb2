"""Arch objects as an IFC model in memory, so that one reader serves both kinds of BIM object."""

import re
import uuid
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import FreeCAD
import Part

from statique.core.progress import Progress
from statique.ifc.reading.opening import toolkit
from statique_freecad.readers.ifc import is_native
from statique_freecad.readers.shapes import as_array, container_placement

_NO_ELEMENTS = ("Project", "Site", "Building", "Building Storey", "Space", "Opening Element")
_STICKS = ("IfcBeam", "IfcColumn", "IfcMember", "IfcPile")
_PROPERTIES = {
    "YoungsModulus": ("YoungModulus", "Pa"),
    "YieldStrength": ("YieldStress", "Pa"),
    "CompressiveStrength": ("CompressiveStrength", "Pa"),
    "Density": ("MassDensity", "kg/m^3"),
}


def _original(obj: Any) -> Any:
    """What says the class and the material: for a link or an array, the object that it repeats."""
    if hasattr(obj, "ArrayType") or hasattr(obj, "PathObject"):
        return _original(obj.Base) if obj.Base else obj
    return obj.getLinkedObject()


def is_arch(obj: Any) -> bool:
    original = _original(obj)
    return hasattr(original, "IfcType") and not is_native(original)


def is_element(obj: Any) -> bool:
    """Not a container, and not merely the base, an addition or a cut of another element."""
    if not is_arch(obj) or _original(obj).IfcType in _NO_ELEMENTS:
        return False
    if hasattr(obj, "Group") and not hasattr(obj, "Base"):
        return False
    return not any(
        obj == getattr(user, "Base", None)
        or obj in (*getattr(user, "Additions", ()), *getattr(user, "Subtractions", ()))
        for user in obj.InList
        if is_arch(user)
    )


def is_in_error(obj: Any) -> bool:
    return any("Invalid" in each.State for each in (obj, *obj.OutListRecursive))


def elements_in(objects: Sequence[Any]) -> list[Any]:
    """The elements among some objects and inside their groups. A plain solid counts as one."""
    found: dict[str, Any] = {}
    for obj in objects:
        if (
            hasattr(obj, "Group")
            and not is_element(obj)
            and not obj.isDerivedFrom("Part::BodyBase")
        ):
            found |= {inner.Name: inner for inner in elements_in(obj.Group) if is_element(inner)}
        elif is_element(obj) or Part.getShape(obj).Solids:
            found[obj.Name] = obj
    return list(found.values())


class ArchModel:
    """`owners` gives the name of the document object behind each GlobalId."""

    def __init__(self, objects: Sequence[Any], progress: Progress) -> None:
        self.file = toolkit().file(schema="IFC4")
        self.owners: dict[str, str] = {}
        new = self._new = self.file.create_entity
        self._origin = new("IfcAxis2Placement3D", new("IfcCartesianPoint", (0.0, 0.0, 0.0)))
        self._context = new(
            "IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._origin
        )
        self._materials: dict[str, Any] = {}
        metre = new("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE")
        units = new("IfcUnitAssignment", [metre])
        self._rooted("IfcProject", RepresentationContexts=[self._context], UnitsInContext=units)
        for index, obj in enumerate(objects):
            progress(index / len(objects), "Reading the objects")
            self._add(obj)

    def _rooted(self, ifc_class: str, **attributes: Any) -> Any:
        return self._new(ifc_class, toolkit().guid.new(), **attributes)

    def _class_of(self, obj: Any) -> str:
        name = "Ifc" + getattr(obj, "IfcType", "").replace(" ", "").removesuffix("StandardCase")
        name = {"IfcStructuralCurveMember": "IfcMember"}.get(name, name)
        with suppress(RuntimeError, LookupError):
            probe = toolkit().create_entity(name, "IFC4")
            if probe.is_a("IfcElement") and not probe.is_a("IfcFeatureElement"):
                return name
        return "IfcBuildingElementProxy"

    def _global_id(self, obj: Any, number: int) -> str:
        """The object's own if it is sound. Copies often share one."""
        own = getattr(obj, "GlobalId", "")
        if re.fullmatch(r"[0-3][\w$]{21}", own) and own not in self.owners:
            return str(own)
        return str(
            toolkit().guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f"{obj.Name} {number}").hex)
        )

    def _add(self, obj: Any) -> None:
        original, shape = _original(obj), Part.getShape(obj)
        ifc_class = self._class_of(original)
        solids = [] if shape.isNull() or is_in_error(obj) else shape.Solids
        # A row of columns on axes is one object.
        parts = [[s] for s in solids] if ifc_class in _STICKS or original != obj else [solids]
        for number, part in enumerate(parts or [[]], 1):
            name = obj.Label if len(parts) < 2 else f"{obj.Label} ({number})"
            element = self._new(ifc_class, self._global_id(obj, number), Name=name)
            self.owners[element.GlobalId] = obj.Name
            element.ObjectPlacement = self._new("IfcLocalPlacement", None, self._origin)
            if part:
                items = [self._triangles(solid, container_placement(obj)) for solid in part]
                body = self._new(
                    "IfcShapeRepresentation", self._context, "Body", "Tessellation", items
                )
                element.Representation = self._new("IfcProductDefinitionShape", None, None, [body])
            with suppress(RuntimeError, AttributeError, ValueError):
                element.PredefinedType = original.PredefinedType
            if (material := self._definition(getattr(original, "Material", None))) is not None:
                relation = "IfcRelAssociatesMaterial"
                self._rooted(relation, RelatedObjects=[element], RelatingMaterial=material)
            self._add_load_bearing(element, original)

    def _add_load_bearing(self, element: Any, obj: Any) -> None:
        for key, text in (getattr(obj, "IfcProperties", None) or {}).items():
            if key.split(";;")[0] == "LoadBearing":
                value = self._new(
                    "IfcBoolean", text.split(";;")[-1].strip(".").lower() not in _FALSE
                )
                single = self._new("IfcPropertySingleValue", "LoadBearing", None, value)
                self._rooted(
                    "IfcRelDefinesByProperties",
                    RelatedObjects=[element],
                    RelatingPropertyDefinition=self._rooted(
                        "IfcPropertySet", HasProperties=[single]
                    ),
                )

    def _triangles(self, solid: Any, placement: Any) -> Any:
        points, faces = solid.copy().tessellate(min(1.0, solid.Volume / solid.Area / 50))
        vertices = as_array([placement.multVec(point) for point in points])
        return self._new(
            "IfcTriangulatedFaceSet",
            Coordinates=self._new("IfcCartesianPointList3D", vertices.tolist()),
            CoordIndex=[[index + 1 for index in face] for face in faces],
        )

    def _definition(self, material: Any) -> Any:
        if not hasattr(material, "Thicknesses"):
            return self._material(material) if hasattr(material, "Label") else None
        layers = [
            self._new("IfcMaterialLayer", self._material(inner), abs(thickness) / 1000 or 1e-3)
            for inner, thickness in zip(material.Materials, material.Thicknesses, strict=False)
        ]
        return self._new("IfcMaterialLayerSet", layers) if layers else None

    def _material(self, material: Any) -> Any:
        if material.Name not in self._materials:
            card = getattr(material, "Material", None) or {}
            found = self._new(
                "IfcMaterial", material.Label, card.get("Name") or card.get("CardName")
            )
            values = [
                self._new("IfcPropertySingleValue", name, None, self._new("IfcReal", value))
                for name, value in card_values(card)
            ]
            if values:
                self._new("IfcMaterialProperties", "Mechanical", None, values, found)
            self._materials[material.Name] = found
        return self._materials[material.Name]


_FALSE = ("false", "f", "0")


def card_values(card: dict[str, str]) -> Iterator[tuple[str, float]]:
    for key, (name, unit) in _PROPERTIES.items():
        with suppress(KeyError, ValueError, FreeCAD.Base.FreeCADError):
            value = float(FreeCAD.Units.Quantity(card[key]).getValueAs(unit))
            if value > 1:  # FreeCAD's Default material weighs 1 kg/m³
                yield name, value
