"""Every kind of object, in each of the modes that change which of its fields are read.

A mode adds its objects to a document, and returns the check, or the check and the one of its
parts whose fields are tried.
"""

from functools import partial

from properties.generators.drawings import arcs, on_arc, outline, prism

# isort: split
import statique_freecad as sf
from properties.generators.buildings import beam_on_supports
from properties.generators.members import warren
from statique_freecad.objects.catalogue import proxy_classes
from support.frame_documents import PORTAL, sketch_of, vertex

SECTION = [(0, 0), (2.4, 0), (2.4, 4), (1.4, 4)]
SHAFT = [(1, 0), (1.8, 0), (1, 12), (0.7, 12)]
RING = on_arc(6, 1.5, steps=12) + on_arc(6, 1.5, 0.45, steps=12)[::-1]
HALF_SHELL = on_arc(9, 3, 0, 12, (0, 1)) + on_arc(9, 3, 0.4, 12, (0, 1))[::-1]

STONE = {"UnitWeight": "22 kN/m^3", "Strength": "4 MPa", "Friction": 0.6}
SAND = {"SoilUnitWeight": "19 kN/m^3", "FrictionAngle": "30 deg"}
GROUND = {"AllowablePressure": "400 kPa", "BaseFriction": 0.6}
WIND = {"WindSpeed": "22 m/s", "Terrain": "II"}
RATED = {"Voussoirs": 12, "Positions": 2, "FillUnitWeight": "18 kN/m^3", **STONE}
RATED |= {"FillFrictionAngle": "30 deg", "Width": "4 m"}
STEEL = {"Section": "IPE300", "Material": "S355"}


def _vault(doc, source=None, **more):
    sized = {} if source else {"Thickness": "0.45 m"}
    return sf.add_vault(source or arcs(doc, (6, 1.5)), Voussoirs=12, **STONE, **sized, **more)


def _wall(doc, **more):
    return sf.add_wall(outline(doc, SECTION), **STONE, **more)


def _wall_under_lines(doc):
    ground, water = sketch_of(doc, [(2.4, 4), (9, 5)]), sketch_of(doc, [(2.4, 1), (9, 1)])
    return _wall(doc, GroundLine=ground, WaterLine=water, SmoothBack=True, **SAND, **GROUND)


def _bridge_as_drawn(doc):
    road = sketch_of(doc, [(-6, 2.6), (6, 2.6)])
    return sf.add_bridge([outline(doc, RING), road], Traffic="LM2", **RATED)


def _frame(doc, **more):
    sketch = sketch_of(doc, PORTAL)
    frame = sf.add_frame(sketch, **STEEL, **more)
    support = sf.add_support(frame, [vertex(sketch, x, 0) for x in (0, 8)], Kind="Pinned")
    return frame, sf.add_load(frame, "Edge2", Intensity="5 kN/m", Angle="10 deg"), support


def _truss(doc, ends=()):
    nodes, members = warren(2, 3, 0.7)
    sketch = sketch_of(doc, *([nodes[a], nodes[b]] for a, b in members))
    truss = sf.add_truss(sketch, Section="tube 80x5", Material="S355")
    sf.add_load(truss, vertex(sketch, 3, 0), Force="20 kN")
    if ends:
        sf.add_support(truss, [vertex(sketch, x, 0) for x in ends], Kind="Pinned")
    return truss


def _part(add, picks, **properties):
    def mode(doc):
        frame = _frame(doc)[0]
        return frame, add(frame, picks, **properties)

    return mode


def _girder(doc, **more):
    axis = sketch_of(doc, [(0, 0), (5, 0), (11, 0)])
    return sf.add_girder(axis, Dead="5 kN/m", Live="3 kN/m", **STEEL, **more)


def _shell(doc, **more):
    return sf.add_shell(arcs(doc, (12, 4)), Thickness="0.1 m", Snow="1 kPa", **more)


def _template(name, doc):
    return sf.add_frame_template(name, doc)


def _ifc(doc):
    sizes = {"span": 5, "height": 3, "depth": 0.3, "pieces": 1, "footings": False, "turn": 0}
    made_of = {"grade": "S355", "brick": 9e6, "held": True}
    model = beam_on_supports(on_walls=True, load=5e3, **sizes, **made_of)
    model.building.file.write(path := f"{doc.TransientDir}/model.ifc")
    return sf.check_ifc(path)


MASONRY = {
    "Vault on a curve": _vault,
    "Vault as drawn, loaded, in wind": lambda doc: _vault(
        doc, outline(doc, RING), Load="5 kN", FillUnitWeight="18 kN/m^3", **WIND
    ),
    "Wall of soil": lambda doc: _wall(doc, **SAND, **GROUND),
    "Wall under drawn lines": _wall_under_lines,
    "Wall of water": lambda doc: _wall(
        doc, Retains="Water", FoundationFrictionAngle="35 deg", WindPressure="1 kPa"
    ),
    "Wall in a building": lambda doc: sf.add_wall(
        prism(doc, [(0, 0), (0.3, 0), (0.3, 3), (0, 3)], 5), TopLoad="30 kN/m", **STONE
    ),
    "Tower as a sketch": lambda doc: sf.add_tower(outline(doc, SHAFT), **STONE, **WIND),
    "Tower in soil": lambda doc: sf.add_tower(
        outline(doc, SHAFT), GroundLevel="3 m", **STONE, **SAND, **WIND
    ),
    "Tower as a solid": lambda doc: sf.add_tower(
        prism(doc, [(0, 0), (2, 0), (2, 9), (0, 9)], 2), WindLaw="Newton", **STONE, **WIND
    ),
    "Dome on a curve": lambda doc: sf.add_dome(
        arcs(doc, (9, 3)), Thickness="0.4 m", Courses=12, **STONE
    ),
    "Dome as drawn, on a drum": lambda doc: sf.add_dome(
        outline(doc, HALF_SHELL), Courses=12, Lantern="5 kN", DrumHeight="1 m", **STONE
    ),
    "Bridge by its sizes": lambda doc: sf.add_bridge(
        Spans=["5 m; 1.2 m"] * 2, Thickness="0.45 m", Axles=["0 m; 100 kN"], **RATED
    ),
    "Bridge as drawn": _bridge_as_drawn,
    "Bridge of a Vault and Walls": lambda doc: sf.add_bridge(
        [_vault(doc), _wall(doc, **SAND, **GROUND)]
    ),
}

OTHERS = {
    "Girder": _girder,
    "Frame": lambda doc: _frame(doc)[0],
    "Truss": _truss,
    "Load along a member": lambda doc: _frame(doc)[:2],
    "Load on a node": _part(sf.add_load, "Vertex2", Force="5 kN"),
    "Support": lambda doc: _frame(doc)[::2],
    "Section": _part(sf.add_section, "Edge2", Section="IPE400"),
    "Hinge": _part(sf.add_hinge, "Edge2", At="Start"),
    "Shell as a barrel": lambda doc: _shell(doc, Form="Barrel", Length="15 m"),
    "Shell revolved": lambda doc: _shell(doc, Form="Revolved"),
    "Wind": lambda doc: sf.add_wind(arcs(doc, (12, 4)), **WIND),
    "Force diagram": lambda doc: sf.add_force_diagram(_truss(doc)),
    "Least volume": lambda doc: sf.add_least_volume(_truss(doc)),
    "Self-stress": lambda doc: sf.add_self_stress(_truss(doc, ends=(0, 6))),
}

RARE = {
    "IFC check": _ifc,
    **{
        f"Template {each.__name__}": partial(_template, each.__name__)
        for each in proxy_classes()
        if each.kind == "Frame" and each.__name__ != "Frame"
    },
}
"""These take seconds each, so there is one to a seed."""
