"""Saves a copy of an IFC file with the results in it. Results of an earlier run are replaced."""

import math
import os
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.files import replacing
from statique.core.roles import STYLES, Role
from statique.ifc.reading.findings import FAULTS, Element, Entity, Solved
from statique.ifc.reading.opening import open_ifc, toolkit
from statique.ifc.reading.units import Units
from statique.ifc.results.colours import BANDS, band_of
from statique.ifc.results.result import IfcResult

PROPERTY_SET = "Statique_Result"
_MARK = "Statique: "

PathLike = str | os.PathLike[str]


def refuse_overwriting(target: PathLike, *sources: PathLike | None) -> None:
    """Links and other spellings of a path count as that path."""
    for source in (source for source in sources if source):
        same = Path(source).resolve() == Path(target).resolve()
        with suppress(OSError):
            same = same or os.path.samefile(source, target)
        if same:
            raise InputError(f"{target}: would overwrite {source}. Give another name.")


def write_ifc(result: IfcResult, source: PathLike | Any, path: PathLike) -> None:
    """Copies `source` (a path or an `ifcopenshell.file`) to `path`, an .ifc or .ifczip.

    Each element gets the property set Statique_Result and a colour. An analysis model gets a
    result group for each load case: displacements, reactions and (from IFC4) member end forces.
    """
    if isinstance(source, str | os.PathLike):
        refuse_overwriting(path, source)
        file = open_ifc(source).file
    else:
        file = toolkit().file.from_string(source.to_string())
    writer = _Writer(file)
    writer.forget()
    for element in result.elements:
        writer.add_element(element)
    for solved in result.solved:
        writer.add_results(solved)
    text = file.to_string()
    with replacing(path) as scratch:
        if scratch.suffix.lower() == ".ifczip":
            with zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr(Path(path).stem + ".ifc", text)
        else:
            scratch.write_text(text, encoding="utf-8")


class _Writer:
    def __init__(self, file: Any) -> None:
        self.file, self.units = file, Units(file)
        self.old = file.schema == "IFC2X3"
        self.history = next(iter(file.by_type("IfcOwnerHistory")), None) if self.old else None
        self.styles: dict[tuple[Role, bool], Entity] = {}
        self.painted: dict[int, str] = {}

    def rooted(self, ifc_class: str, **attributes: Any) -> Entity:
        identity = {"GlobalId": toolkit().guid.new(), "OwnerHistory": self.history}
        return self.file.create_entity(ifc_class, **identity, **attributes)

    def find(self, global_id: str) -> Entity:
        try:
            return self.file.by_guid(global_id)
        except FAULTS:
            return None

    def known(self, values: Mapping[str, Any]) -> list[tuple[str, Any]]:
        return [pair for pair in values.items() if self.find(pair[0]) is not None]

    def remove(self, entities: Iterable[Entity]) -> None:
        for number in [entity.id() for entity in entities]:
            self.file.remove(self.file.by_id(number))

    def forget(self) -> None:
        """Removes what an earlier run wrote."""
        for properties in self.file.by_type("IfcPropertySet"):
            if properties.Name == PROPERTY_SET:
                users = self.file.get_inverse(properties)
                relations = [r for r in users if r.is_a("IfcRelDefinesByProperties")]
                self.remove([*relations, *properties.HasProperties, properties])
        for group in self.file.by_type("IfcStructuralResultGroup"):
            if not (group.Name or "").startswith(_MARK):
                continue
            for owner in group.ResultGroupFor:
                owner.HasResults = [other for other in owner.HasResults if other != group] or None
            relations = [r for r in self.file.get_inverse(group) if r.is_a("IfcRelAssignsToGroup")]
            reactions = [reaction for r in relations for reaction in r.RelatedObjects]
            links = {r for one in reactions for r in self.file.get_inverse(one)}
            loads = [load for one in reactions for load in self.file.traverse(one.AppliedLoad)]
            self.remove([*links, *reactions, *(load for load in loads if load.id()), group])

    def add_element(self, element: Element) -> None:
        if (product := self.find(element.global_id)) is None:
            return
        values: dict[str, tuple[str, Any]] = {
            "Verdict": ("IfcLabel", element.verdict),
            "Kind": ("IfcLabel", element.kind),
            "Reason": ("IfcText", element.reason),
        }
        if math.isfinite(element.utilisation):
            values["Utilisation"] = ("IfcRatioMeasure", element.utilisation)
        new = self.file.create_entity
        properties = [
            new("IfcPropertySingleValue", name, None, new(*v)) for name, v in values.items()
        ]
        self.rooted(
            "IfcRelDefinesByProperties",
            RelatedObjects=[product],
            RelatingPropertyDefinition=self.rooted(
                "IfcPropertySet", Name=PROPERTY_SET, HasProperties=properties
            ),
        )
        with suppress(*FAULTS):  # a shape that cannot be read cannot be seen either
            self.paint(product, band_of(element))

    def paint(self, product: Entity, band: Role) -> None:
        analytical = product.is_a("IfcStructuralItem")
        if not analytical and any(self.painted.get(i.id(), band) != band for i in _items(product)):
            self.unshare(product)
        for item in _items(product):
            if item.id() in self.painted or item.is_a("IfcVertex"):
                continue
            self.painted[item.id()] = band
            # A style inside a mapped item would outrank ours.
            for inner in _nested(item):
                if inner == item or inner.id() not in self.painted:
                    self.unstyle(inner)
            line = item.is_a("IfcEdge") or item.is_a("IfcCurve")
            self.file.create_entity("IfcStyledItem", item, [self.style(band, line)])

    def unstyle(self, item: Entity) -> None:
        for styled in list(item.StyledByItem):
            if self.file.get_total_inverses(styled):
                styled.Item = None
            else:
                self.remove([styled])

    def unshare(self, product: Entity) -> None:
        """Gives a product its own copy of a shape that it shares with one of another colour."""
        from ifcopenshell.util.element import copy

        whole = product.Representation
        shapes = list(whole.Representations)
        if len(whole.ShapeOfProduct) > 1:
            whole = product.Representation = copy(self.file, whole)
        whole.Representations = [
            copy(self.file, shape) if len(shape.OfProductRepresentation) > 1 else shape
            for shape in shapes
        ]
        for shape in _bodies(product):
            shape.Items = [copy(self.file, item) for item in shape.Items]

    def style(self, band: Role, line: bool) -> Entity:
        if (band, line) not in self.styles:
            new = self.file.create_entity
            colour = new("IfcColourRgb", None, *STYLES[band].colour)
            if line:
                style = new("IfcCurveStyle", Name=_MARK + BANDS[band], CurveColour=colour)
            else:
                shading = new("IfcSurfaceStyleShading", colour)
                style = new("IfcSurfaceStyle", _MARK + BANDS[band], "BOTH", [shading])
            self.styles[band, line] = (
                new("IfcPresentationStyleAssignment", [style]) if self.old else style
            )
        return self.styles[band, line]

    def load(self, ifc_class: str, six: Floats, *measures: str) -> Entity:
        scales = np.repeat([self.units.scale(measure) for measure in measures], 3)
        return self.file.create_entity(ifc_class, None, *(six / scales).tolist())

    def reaction(self, ifc_class: str, global_id: str, load: Entity, **more: Any) -> Entity:
        found = self.rooted(ifc_class, AppliedLoad=load, GlobalOrLocal="GLOBAL_COORDS", **more)
        self.rooted(
            "IfcRelConnectsStructuralActivity",
            RelatingElement=self.find(global_id),
            RelatedStructuralActivity=found,
        )
        return found

    def add_results(self, solved: Solved) -> None:
        force = "IfcStructuralLoadSingleForce"
        reactions = []
        for values, (ifc_class, *measures) in (
            (solved.reactions, (force, "force", "moment")),
            (solved.displacements, ("IfcStructuralLoadSingleDisplacement", "length", "angle")),
        ):
            for global_id, six in self.known(values):
                load = self.load(ifc_class, six, *measures)
                reactions.append(self.reaction("IfcStructuralPointReaction", global_id, load))
        for global_id, (length, ends) in self.known({} if self.old else solved.end_forces):
            both = [self.load(force, six, "force", "moment") for six in ends]
            places = [[0.0], [length / self.units.length]]
            load = self.file.create_entity("IfcStructuralLoadConfiguration", None, both, places)
            kind = "IfcStructuralCurveReaction"
            reactions.append(self.reaction(kind, global_id, load, PredefinedType="DISCRETE"))
        if not reactions:
            return
        source = self.find(solved.group)
        group = self.rooted(
            "IfcStructuralResultGroup",
            Name=(_MARK + solved.case)[:255],
            TheoryType="FIRST_ORDER_THEORY",
            # The schema allows a load group one result group, and the file's own is kept.
            ResultForLoadGroup=None if source is None or source.SourceOfResultGroup else source,
            IsLinear=True,
        )
        self.rooted("IfcRelAssignsToGroup", RelatedObjects=reactions, RelatingGroup=group)
        if (owner := self.find(solved.owner)) is not None:
            owner.HasResults = [*(owner.HasResults or ()), group]


def _bodies(product: Entity) -> list[Entity]:
    shapes = list(product.Representation.Representations) if product.Representation else []
    if product.is_a("IfcStructuralItem"):
        return shapes
    return [s for s in shapes if s.RepresentationIdentifier in (None, "Body", "Facetation")]


def _items(product: Entity) -> list[Entity]:
    return [item for shape in _bodies(product) for item in shape.Items]


def _nested(item: Entity) -> Iterator[Entity]:
    """An item, and the items whose styles it takes."""
    pending, seen = [item], set()
    while pending:
        if (found := pending.pop()) in seen:
            continue
        seen.add(found)
        yield found
        if found.is_a("IfcMappedItem"):
            pending += found.MappingSource.MappedRepresentation.Items
        elif found.is_a("IfcBooleanResult"):
            pending.append(found.FirstOperand)
