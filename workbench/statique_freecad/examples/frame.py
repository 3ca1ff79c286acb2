"""A sketched frame and truss with their supports and loads, and every ready frame."""

from functools import partial
from typing import Any

import statique_freecad as sf
from statique_freecad.examples import Example
from statique_freecad.objects.frame_template import TEMPLATES, add_frame_template
from statique_freecad.resources import tr
from statique_freecad.sketching import add_lines, upright_sketch, vector


def _at(sketch: Any, kind: str, *points: tuple[float, float]) -> list[str]:
    """The names of the edges or vertices that lie on the points of a sketch."""
    import Part

    places = [Part.Vertex(sketch.Placement.multVec(vector(point))) for point in points]
    parts = enumerate(sketch.Shape.Edges if kind == "Edge" else sketch.Shape.Vertexes, start=1)
    return [f"{kind}{n}" for n, part in parts if any(part.distToShape(p)[0] < 1 for p in places)]


def _three_hinged(document: Any) -> None:
    sketch = upright_sketch(document, "Axes")
    add_lines(sketch, [(0, 0), (0, 4), (5, 6), (10, 4), (10, 0)])
    frame = sf.add_frame(sketch, Section="HEB260", Material="S355")
    rafters = _at(sketch, "Edge", (2.5, 5), (7.5, 5))
    sf.add_support(frame, _at(sketch, "Vertex", (0, 0), (10, 0)), Label="Column bases")
    sf.add_hinge(frame, _at(sketch, "Vertex", (5, 6)), Label="Ridge")
    sf.add_section(frame, rafters, Section="IPE360", Restrained=True, Label="Rafters")
    sf.add_load(frame, rafters, Intensity="3 kN/m", Action="Permanent", Label="Roof")
    sf.add_load(frame, rafters, Intensity="4 kN/m", Projected=True, Action="Snow", Label="Snow")


def _roof_truss(document: Any) -> None:
    sketch = upright_sketch(document, "Axes")
    add_lines(sketch, [(0, 0), (6, 3), (12, 0)], closed=True)
    add_lines(sketch, [(3, 1.5), (4, 0), (6, 3), (8, 0), (9, 1.5)])
    truss = sf.add_truss(sketch, Section="tube 88.9x4", Material="S235")
    sf.add_support(truss, _at(sketch, "Vertex", (0, 0)), Label="Pin")
    sf.add_support(truss, _at(sketch, "Vertex", (12, 0)), Kind="Roller", Label="Roller")
    purlins = _at(sketch, "Vertex", (3, 1.5), (6, 3), (9, 1.5))
    sf.add_load(truss, purlins, Force="12 kN", Action="Snow", Label="Snow")


def _ready(name: str, document: Any) -> None:
    add_frame_template(name, document, **TEMPLATES[name].sample())


EXAMPLES = (
    Example("SketchedFrame", tr("Frame: sketched, with three hinges"), "frame", _three_hinged),
    *(
        Example(
            name,
            tr(template.title),
            "frame",
            partial(_ready, name),
            upright=name != "SiloCells",
        )
        for name, template in TEMPLATES.items()
    ),
    Example("RoofTruss", tr("Truss: sketched, for a roof"), "truss", _roof_truss),
)
