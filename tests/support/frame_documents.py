"""Sketches of frames, and picks by place, for the tests of Frame and Truss in FreeCAD."""

import Part

import statique_freecad as sf
from statique_freecad.sketching import add_lines, upright_sketch, vector

PORTAL = [(0, 0), (0, 4), (8, 4), (8, 0)]


def sketch_of(document, *chains, flat=False):
    sketch = (
        document.addObject("Sketcher::SketchObject", "Sketch") if flat else upright_sketch(document)
    )
    for chain in chains:
        add_lines(sketch, chain)
    document.recompute()
    return sketch


def _name(sketch, kind, parts, point):
    place = Part.Vertex(sketch.Placement.multVec(vector(point)))
    (number,) = (n for n, part in enumerate(parts, 1) if part.distToShape(place)[0] < 1e-3)
    return f"{kind}{number}"


def edge(sketch, x, y):
    return _name(sketch, "Edge", sketch.Shape.Edges, (x, y))


def vertex(sketch, x, y):
    return _name(sketch, "Vertex", sketch.Shape.Vertexes, (x, y))


def accepted(obj):
    """The verdict after one click on Accept, which must be the provisional one."""
    provisional = obj.Provisional
    sf.accept(obj)
    assert obj.Verdict == provisional
    return obj.Verdict
