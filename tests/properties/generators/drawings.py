"""The generated structures as people draw them in FreeCAD, each in several ways.

A `Drawn` takes a family's values. It gives the properties to type, and for each way of drawing a
function that adds the check to a document.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from support.freecad import FreeCAD

# isort: split
import Part

import statique_freecad as sf
from properties.generators import masonry, members
from properties.generators.family import Family
from statique.masonry.joints import ZONES
from statique_freecad.sketching import add_arch, add_lines, upright_sketch
from support.frame_documents import sketch_of, vertex

V = FreeCAD.Vector


@dataclass(frozen=True, eq=False)
class Drawn:
    """`fixed` holds the family to what can be drawn in all the `ways`."""

    family: Family
    fixed: dict
    typed: Callable
    ways: Mapping[str, Callable]
    count: int = 1

    @property
    def name(self):
        return self.family.name


def outline(doc, points):
    return sketch_of(doc, [*points, points[0]])


def arcs(doc, *spans_and_rises):
    """Each is also given the middle of its chord, or has it at the origin."""
    sketch = upright_sketch(doc)
    for arc in spans_and_rises:
        add_arch(sketch, *arc)
    return sketch


def _feature(doc, shape):
    feature = doc.addObject("Part::Feature", "Source")
    feature.Shape = shape
    return feature


def _face(points):
    return Part.Face(Part.makePolygon([V(1e3 * x, 0, 1e3 * z) for x, z in (*points, points[0])]))


def prism(doc, points, length, turn=0):
    solid = _feature(doc, _face(points).extrude(V(0, 1e3 * length, 0)))
    solid.Placement = FreeCAD.Placement(V(90 * turn, -40 * turn, 0), V(0, 0, 1), turn)
    return solid


def lathe(doc, points):
    return _feature(doc, _face(points).revolve(V(), V(0, 0, 1), 360))


def on_arc(span, rise, offset=0.0, steps=48, share=(-1, 1)):
    """Points of the concentric arc at `offset` outside it."""
    radius = (span**2 / 4 + rise**2) / (2 * rise)
    angles = math.atan2(span / 2, radius - rise) * np.linspace(*share, steps + 1)
    points = (radius + offset) * np.c_[np.sin(angles), np.cos(angles)] + (0, rise - radius)
    return [tuple(point) for point in points]


def _stone(p):
    typed = {"UnitWeight": f"{p['weight']} N/m^3", "Strength": f"{p['strength']} Pa"}
    names = {share: name for name, share in ZONES.items()}
    zone = {"Zone": names[p["zone"]]} if "zone" in p else {}
    return typed | {"Friction": p["friction"]} | zone


# ---- Vaults


def _vault_typed(p):
    span = p["span"]
    load = {
        "Load": f"{p['load'] * span**2} N",
        "LoadPosition": f"{p['place'] * span} m",
        "LoadLength": f"{0.1 * span} m",
    }
    fill = {"FillDepth": f"{p['cover'] * span} m", "FillUnitWeight": f"{0.8 * p['weight']} N/m^3"}
    more = {"Acceleration": p["shake"], "Voussoirs": p["voussoirs"], "Width": "1 m"}
    return _stone(p) | load | more | (fill if p["cover"] else {})


def _sizes(p):
    return p["span"], p["rise"] * p["span"]


def _ring(p):
    return on_arc(*_sizes(p)) + on_arc(*_sizes(p), p["depth"] * p["span"])[::-1]


def _thick(p):
    return {"Thickness": f"{p['depth'] * p['span']} m"}


def _two_arcs(doc, p):
    (left, foot), (_, crown), _ = on_arc(*_sizes(p), p["depth"] * p["span"], 2)
    return arcs(doc, _sizes(p), (-2 * left, crown - foot, (0, foot)))


VAULT = Drawn(
    masonry.VAULT,
    {"shape": "circular", "rise": 0.22, "reference": "intrados", "voussoirs": 16},
    _vault_typed,
    {
        "an arc": lambda doc, p, **t: sf.add_vault(arcs(doc, _sizes(p)), **_thick(p), **t),
        "lines, on a flat sketch": lambda doc, p, **t: sf.add_vault(
            sketch_of(doc, on_arc(*_sizes(p))[::-1], flat=True), **_thick(p), **t
        ),
        "two arcs": lambda doc, p, **t: sf.add_vault(_two_arcs(doc, p), **t),
        "a turned solid": lambda doc, p, **t: sf.add_vault(prism(doc, _ring(p), 1, 30), **t),
    },
)


# ---- Bridges


def _bridge_typed(p):
    carriageway = f"{3 * p['lanes'] + p['verge']} m"
    return _stone(p) | {
        "Voussoirs": 12,
        "Positions": 2,
        "Width": "12 m",
        "Traffic": "LM1",
        "CarriagewayWidth": carriageway,
        "LoadedWidth": carriageway,
        "TrafficShare": p["share"],
        "FillDepth": f"{p['cover']} m",
        "FillUnitWeight": "19 kN/m^3",
        "FillFrictionAngle": "35 deg",
    }


BRIDGE = Drawn(
    masonry.BRIDGE,
    {"spans": 1, "lanes": 1},
    _bridge_typed,
    {
        "sizes": lambda doc, p, **t: sf.add_bridge(
            Spans=["{} m; {} m".format(*_sizes(p))], **_thick(p), **t
        ),
        "lines": lambda doc, p, **t: sf.add_bridge(
            sketch_of(doc, on_arc(*_sizes(p))), **_thick(p), **t
        ),
        "two arcs": lambda doc, p, **t: sf.add_bridge(_two_arcs(doc, p), **t),
    },
)


# ---- Walls


def _wall_typed(p):
    return _stone(p) | {
        "SoilUnitWeight": "19 kN/m^3",
        "SaturatedUnitWeight": "19 kN/m^3",
        "FrictionAngle": f"{p['angle']} deg",
        "Surcharge": f"{p['surcharge']} Pa",
        "WaterLevel": f"{p['water'] * p['height']} m",
        "Acceleration": p["shake"],
        "AllowablePressure": f"{p['ground']} Pa",
        "BaseFriction": p["grip"],
        "Factors": p["factors"],
    }


def _section(p):
    return masonry.retaining_outline(p["height"], p["base"], p["crest"])


RETAINING_WALL = Drawn(
    masonry.RETAINING_WALL,
    {"toe": 0, "layer": None, "ground": 300e3},
    _wall_typed,
    {
        "an outline": lambda doc, p, **t: sf.add_wall(outline(doc, _section(p)), **t),
        "its mirror image": lambda doc, p, **t: sf.add_wall(
            outline(doc, [(7 - x, z + 3) for x, z in _section(p)]), Flip=True, **t
        ),
        "a solid": lambda doc, p, **t: sf.add_wall(prism(doc, _section(p), 20), Flip=False, **t),
    },
    count=2,
)


# ---- Towers


def _tower_typed(p):
    return _stone(p) | {
        "TopLoad": f"{p['top'] * p['height'] ** 2} N",
        "WindPressure": f"{p['wind']} Pa",
        "ForceCoefficient": 1.1,
        "StructuralFactor": 1,
        "Acceleration": p["shake"],
        "Cracking": p["cracking"],
        "Sides": 0,
    }


def _half(p):
    return masonry.tower_outline(p["height"], p["radius"], p["taper"], p["bore"])


def _both_halves(doc, p):
    add_lines(sketch := outline(doc, _half(p)), [(-r, z) for r, z in _half(p)], closed=True)
    return sketch


TOWER = Drawn(
    masonry.TOWER,
    {"sides": None, "bore": 0.6},
    _tower_typed,
    {
        "half": lambda doc, p, **t: sf.add_tower(outline(doc, _half(p)), **t),
        "both halves": lambda doc, p, **t: sf.add_tower(_both_halves(doc, p), **t),
        "a solid": lambda doc, p, **t: sf.add_tower(lathe(doc, _half(p)), **t),
    },
)


# ---- Domes


def _cap(p):
    angle = math.radians(p["angle"])
    return 2 * p["radius"] * math.sin(angle), p["radius"] * (1 - math.cos(angle))


def _shell(p):
    half = p["depth"] * p["radius"] / 2
    inner, outer = (on_arc(*_cap(p), offset, share=(0, 1)) for offset in (-half, half))
    return inner + outer[::-1]


DOME = Drawn(
    masonry.DOME,
    {"lantern": 0, "snow": 0, "tie": None, "courses": 12, "angle": 85},
    lambda p: _stone(p) | {"Courses": p["courses"]},
    {
        "an arc": lambda doc, p, **t: sf.add_dome(
            arcs(doc, _cap(p)), Curve="Centre line", Thickness=f"{p['depth'] * p['radius']} m", **t
        ),
        "an outline": lambda doc, p, **t: sf.add_dome(outline(doc, _shell(p)), **t),
    },
)


# ---- Girders


def _girder_typed(p):
    depth = 1e3 * p["depth"]
    return {
        "Section": f"rectangle {0.35 * depth:.3f}x{depth:.3f}",
        "Material": p["grade"],
        "Restrained": True,
        "ServiceClass": 2,
    }


def _line_loads(p):
    ends = {"LeftEnd": "Pinned", "RightEnd": "Pinned", "LiveKind": "Imposed"}
    return {"Dead": f"{p['dead']} N/m", "Live": f"{p['live']} N/m"} | ends


def _beam_as_a_solid(doc, p, **typed):
    depth = 1e3 * p["depth"]
    solid = _feature(doc, Part.makeBox(1e3 * p["spans"][0], 0.35 * depth, depth))
    del typed["Section"]
    return sf.add_girder(solid, **_line_loads(p), **typed)


def _beam_as_a_frame(doc, p, **typed):
    span = p["spans"][0]
    sketch = sketch_of(doc, [(0, 0), (0.3 * span, 0), (span, 0)])
    frame = sf.add_frame(sketch, **typed)
    sf.add_support(frame, vertex(sketch, 0, 0), Kind="Pinned")
    sf.add_support(frame, vertex(sketch, span, 0), Kind="Roller")
    for action, load in (("Permanent", p["dead"]), ("Imposed", p["live"])):
        sf.add_load(frame, ["Edge1", "Edge2"], Intensity=f"{load} N/m", Action=action)
    return frame


GIRDER = Drawn(
    members.GIRDER,
    {"grade": "C30", "spans": (6.0,), "axle": 0, "held": True},
    _girder_typed,
    {
        "a line": lambda doc, p, **t: sf.add_girder(
            sketch_of(doc, [(0, 0), (p["spans"][0], 0)]), **_line_loads(p), **t
        ),
        "a solid": _beam_as_a_solid,
        "a frame of two lines": _beam_as_a_frame,
    },
)

MASONRY = VAULT, BRIDGE, RETAINING_WALL, TOWER, DOME
