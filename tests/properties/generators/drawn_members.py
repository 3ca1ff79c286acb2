"""Portals, trusses and shells as people draw them in FreeCAD, each in several ways."""

from functools import partial
from itertools import pairwise
from random import Random

import numpy as np

from properties.generators.drawings import GIRDER, Drawn, V, arcs, on_arc

# isort: split
import Part

import statique_freecad as sf
from properties.generators import members, shells
from support.frame_documents import edge, sketch_of, vertex
from support.freecad import FreeCAD


def _as_listed(doc, lines):
    return sketch_of(doc, *lines), lines


def _shuffled(doc, lines):
    rng = Random(0)
    lines = [line[:: rng.choice([1, -1])] for line in rng.sample(lines, len(lines))]
    return _as_listed(doc, lines)


def _split(doc, lines):
    cut = ((a, tuple(0.7 * np.array(a) + 0.3 * np.array(b)), b) for a, b in lines)
    return _shuffled(doc, [piece for line in cut for piece in pairwise(line)])


def _turned(doc, lines):
    sketch = sketch_of(doc, *lines)
    sketch.Placement = FreeCAD.Placement(V(7e3, -3e3, 2e3), V(0, 0, 1), 40).multiply(
        sketch.Placement
    )
    doc.recompute()
    return sketch, lines


def _flat(doc, lines):
    return sketch_of(doc, *lines, flat=True), lines


_SKETCHES = {"lines": _as_listed, "shuffled": _shuffled, "turned": _turned, "flat": _flat}


def _portal(sketched, doc, p, **typed):
    span, height = p["span"], p["height"]
    ridge = span / 2, height + p["pitch"] * span
    corners = [(0, 0), (0, height), ridge, (span, height), (span, 0)]
    sketch, lines = sketched(doc, list(pairwise(corners)))
    frame = sf.add_frame(sketch, **typed)
    sf.add_support(frame, [vertex(sketch, x, 0) for x in (0, span)], Kind=p["feet"].title())
    roof = [edge(sketch, *np.mean([a, b], axis=0)) for a, b in lines if abs(a[0] - b[0]) > 1e-6]
    sf.add_section(frame, roof, BucklingLengthZ="1.5 m", LateralLength="1.5 m")
    sf.add_load(frame, roof, Intensity=f"{p['live']} N/m", Action="Imposed")
    sf.add_load(frame, roof, Intensity=f"{p['dead']} N/m", Action="Permanent")
    eave = vertex(sketch, 0, height)
    sf.add_load(frame, eave, Force=f"{p['wind']} N", Direction="+X", Action="Wind")
    return frame


def _portal_typed(p):
    """Unrounded, since the buckling curve changes at just this ratio of depth to width."""
    sizes = "x".join(str(share * (1e3 * p["depth"])) for share in (0.5, 1, 0.025, 0.04))
    return {"Section": f"i {sizes}", "Material": p["grade"], "LoadHeight": 0.5}


PORTAL = Drawn(
    members.FRAME,
    {"held": True},
    _portal_typed,
    {name: partial(_portal, way) for name, way in (_SKETCHES | {"split": _split}).items()},
)


def _truss(sketched, doc, p, **typed):
    nodes, bars = members.warren(p["panels"], p["panel"], p["rise"])
    sketch, _ = sketched(doc, [(nodes[a], nodes[b]) for a, b in bars])
    truss = sf.add_truss(sketch, **typed)
    for node, kind in ((0, "Pinned"), (p["panels"], "Roller")):
        sf.add_support(truss, vertex(sketch, *nodes[node]), Kind=kind)
    top = [vertex(sketch, *node) for node in nodes[p["panels"] + 1 :]]
    for action, force in (("Imposed", p["live"]), ("Permanent", p["dead"])):
        sf.add_load(truss, top, Force=f"{force} N", Action=action)
    return truss


def _truss_typed(p):
    """The family's dead load holds the weight of the bars."""
    size = 1e3 * p["depth"]
    return {
        "Section": f"tube {size:.4f}x{size / 16:.4f}",
        "Material": p["grade"],
        "ColdFormed": True,
        "OwnWeight": False,
    }


TRUSS = Drawn(
    members.TRUSS,
    {"panels": 3},
    _truss_typed,
    {name: partial(_truss, way) for name, way in _SKETCHES.items()},
)


def _arc(p):
    return p["span"], p["rise"] * p["span"]


def _shell_typed(p):
    return {
        "Thickness": f"{p['thickness']} m",
        "Material": "C30/37",
        "UnitWeight": f"{p['weight']} N/m^3",
        "Cover": f"{p['cover']} Pa",
        "Snow": f"{p['snow']} Pa",
        "Reinforcement": f"{p['reinforcement']} N/m",
    } | ({"Continuous": False} if p["barrel"] else {})


def _form(p):
    barrel = {"Form": "Barrel", "Length": f"{1.2 * p['span']} m"}
    return barrel if p["barrel"] else {"Form": "Revolved"}


def _turned_face(doc, p):
    points = on_arc(*_arc(p), steps=2, share=(-1, 1) if p["barrel"] else (0, 1))
    arc = Part.Arc(*(V(1e3 * x, 0, 1e3 * z) for x, z in points)).toShape()
    face = doc.addObject("Part::Feature", "Source")
    along = V(0, 1.2e3 * p["span"], 0)
    face.Shape = arc.extrude(along) if p["barrel"] else arc.revolve(V(), V(0, 0, 1), 360)
    face.Placement = FreeCAD.Placement(V(7e3, -3e3, 0), V(0, 0, 1), 40)
    return face


SHELL = Drawn(
    shells.SHELL,
    {},
    _shell_typed,
    {
        "an arc": lambda doc, p, **t: sf.add_shell(arcs(doc, _arc(p)), **_form(p), **t),
        "a turned face": lambda doc, p, **t: sf.add_shell(_turned_face(doc, p), **t),
    },
    count=2,
)

MEMBERS = GIRDER, PORTAL, TRUSS, SHELL
