"""Small physical IFC models, built in memory. Sizes are in metres, whatever the file's unit."""

import ifcopenshell
import ifcopenshell.guid
import numpy as np

from statique.ifc import check_ifc
from statique.ifc.physical.topology.parts import read_parts
from statique.ifc.reading.model import Model
from statique.ifc.reading.settings import Settings

IPE300 = (0.15, 0.3, 0.0071, 0.0107)
HEB200 = (0.2, 0.2, 0.009, 0.015)

MATERIALS = {
    "brick": {"like": "masonry", "unit_weight": 20e3, "strength": 7e6},
    "slab": {"like": "C30/37", "unit_weight": 25e3},
    "steel": {"like": "S355", "unit_weight": 78.5e3},
    "timber": {"like": "C24", "unit_weight": 5e3},
    "earth": {"like": "soil", "unit_weight": 18e3},
}


def i_area(width, depth, web, flange):
    return 2 * width * flange + (depth - 2 * flange) * web


def turned(degrees, shift=(0, 0, 0)):
    """A placement of the whole model."""
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    matrix = np.eye(4)
    matrix[:2, :2], matrix[:3, 3] = [[c, -s], [s, c]], shift
    return matrix


def arc(radius, start, end, steps, centre=(0, 0)):
    angles = np.radians(np.linspace(start, end, steps + 1))
    return centre + radius * np.column_stack([np.cos(angles), np.sin(angles)])


class Building:
    def __init__(self, millimetres=False, placement=None):
        self.file = f = ifcopenshell.file(schema="IFC4")
        self.scale = 1000.0 if millimetres else 1.0
        prefix = "MILLI" if millimetres else None
        units = [f.createIfcSIUnit(None, "LENGTHUNIT", prefix, "METRE")]
        units.append(f.createIfcSIUnit(None, "PLANEANGLEUNIT", None, "RADIAN"))
        self.context = f.createIfcGeometricRepresentationContext(
            None, "Model", 3, 1e-5, self.axes()
        )
        self.new(
            "IfcProject",
            RepresentationContexts=[self.context],
            UnitsInContext=f.createIfcUnitAssignment(units),
        )
        m = np.eye(4) if placement is None else placement
        self.origin = f.createIfcLocalPlacement(None, self.axes(m[:3, 3], m[:3, 2], m[:3, 0]))
        self.materials = {}

    def new(self, kind, **values):
        return self.file.create_entity(kind, GlobalId=ifcopenshell.guid.new(), **values)

    def sizes(self, values):
        return (np.asarray(values, float) * self.scale).tolist()

    def point(self, at):
        return self.file.createIfcCartesianPoint(self.sizes(at))

    def direction(self, along):
        return self.file.createIfcDirection(np.asarray(along, float).tolist())

    def axes(self, at=(0, 0, 0), z=(0, 0, 1), x=(1, 0, 0)):
        return self.file.createIfcAxis2Placement3D(self.point(at), *map(self.direction, (z, x)))

    def profile(self, shape):
        """(width, depth), the four sizes of an I, or the corners of a polygon."""
        f = self.file
        if np.ndim(shape) == 2:
            points = [self.point(corner) for corner in shape]
            line = f.createIfcPolyline([*points, points[0]])
            return f.createIfcArbitraryClosedProfileDef("AREA", None, line)
        make = f.createIfcRectangleProfileDef if len(shape) == 2 else f.createIfcIShapeProfileDef
        return make("AREA", None, None, *self.sizes(shape))

    def extrusion(self, shape, start, end, side=None):
        """The profile's x lies along `side`; by default it is level."""
        along = np.subtract(end, start).astype(float)
        if side is None:
            side = np.cross((0, 0, 1), along) if along[:2].any() else (0, 1, 0)
        position, depth = self.axes(start, along, side), np.linalg.norm(along) * self.scale
        upward = self.direction((0, 0, 1))
        return self.file.createIfcExtrudedAreaSolid(self.profile(shape), position, upward, depth)

    def cuboid(self, low, high):
        (x0, y0, z0), (x1, y1, z1) = low, high
        corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
        return self.extrusion(corners, (0, 0, z0), (0, 0, z1), (1, 0, 0))

    def triangles(self, vertices, faces):
        points = self.file.createIfcCartesianPointList3D(self.sizes(vertices))
        indices = (np.asarray(faces) + 1).tolist()
        return self.file.createIfcTriangulatedFaceSet(points, CoordIndex=indices)

    def body(self, items, kind="SweptSolid"):
        return self.file.createIfcShapeRepresentation(self.context, "Body", kind, items)

    def add(self, kind, name, items, material=None, bears=None, **values):
        items = items if isinstance(items, list) else [items]
        shape = (
            self.file.createIfcProductDefinitionShape(None, None, [self.body(items)])
            if items
            else None
        )
        element = self.new(
            kind, Name=name, ObjectPlacement=self.origin, Representation=shape, **values
        )
        if material:
            if material not in self.materials:
                self.materials[material] = self.file.createIfcMaterial(material)
            made_of = self.materials[material]
            self.new("IfcRelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=made_of)
        if bears is not None:
            value = self.file.createIfcBoolean(bears)
            flag = self.file.createIfcPropertySingleValue("LoadBearing", None, value)
            found = self.new("IfcPropertySet", Name="Pset_Common", HasProperties=[flag])
            self.new(
                "IfcRelDefinesByProperties",
                RelatedObjects=[element],
                RelatingPropertyDefinition=found,
            )
        return element

    def beam(self, name, start, end, shape=IPE300, material="steel", kind="IfcBeam", **more):
        return self.add(kind, name, self.extrusion(shape, start, end), material, **more)

    def column(self, name, foot, top, shape=HEB200, material="steel"):
        return self.beam(name, foot, (*foot[:2], top), shape, material, "IfcColumn")

    def wall(self, name, low, high, material="brick", bears=True, **more):
        return self.add("IfcWall", name, self.cuboid(low, high), material, bears, **more)

    def slab(self, name, low, high, material="slab", **more):
        return self.add("IfcSlab", name, self.cuboid(low, high), material, **more)

    def prism(self, kind, name, outline, width, material="brick", **more):
        """An (x, z) outline, `width` across and centred on y = 0."""
        solid = self.extrusion(outline, (0, width / 2, 0), (0, -width / 2, 0), (1, 0, 0))
        return self.add(kind, name, solid, material, **more)

    def opening(self, element, low, high):
        hole = self.add("IfcOpeningElement", "opening", self.cuboid(low, high))
        self.new("IfcRelVoidsElement", RelatingBuildingElement=element, RelatedOpeningElement=hole)

    def settings(self, **given):
        """Under an imposed load there is no snow or wind, unless a test gives them or None."""
        given = ({"snow": 0, "wind": 0} if "imposed" in given else {}) | given
        materials = {name: MATERIALS[name] for name in self.materials if name in MATERIALS}
        return Settings(materials=materials | given.pop("materials", {}), **given)

    def model(self, **given):
        return Model(self.file, self.settings(**given))

    def parts(self, **given):
        return {part.entity.Name: part for part in parts_of(self.model(**given))}


def products_of(model):
    return [e for e in model.file.by_type("IfcElement") if not e.is_a("IfcFeatureElement")]


def parts_of(model):
    return read_parts(model, products_of(model))


def public_model(shared, name, **given):
    (path,) = (shared / "ifc").glob(f"{name}*.ifc*")
    return Model.open(path, Settings(**given))


def checked(building, **given):
    return check_ifc(building.file, building.settings(**given))


def element(result, name):
    (found,) = (e for e in (*result.elements, *result.skipped) if e.name == name)
    return found


def structure(result, name):
    """The solver's result that an element belongs to."""
    (found,) = (s for s in result.structures if s.name == element(result, name).structure)
    return found.result


def reactions(result, case):
    """Rows (x, y, z, Fx, Fy, Fz), sorted by place."""
    (found,) = (c for c in result.cases if c.name == case)
    rows = np.array([[*r.position, *r.force] for r in found.reactions])
    return rows[np.lexsort(rows[:, 1::-1].T.round(2))]


def assert_accounted(result):
    """The file's load is what reached the ground plus what is listed, and the reactions agree."""
    for account in result.accounts:
        left_out = sum(force[2] for _, force in account.left_out)
        np.testing.assert_allclose(account.applied[2] + left_out, account.total[2], rtol=1e-6)
        if account.applied[2]:
            total = reactions(result, account.case)[:, 5].sum()
            np.testing.assert_allclose(total, -account.applied[2], rtol=1e-6)
