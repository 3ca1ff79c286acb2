"""Sources as the comparison takes them, and its findings in a solution."""

import numpy as np
import pytest

import statique as st
from statique.core.comparison import MODEL_LAYER, Mismatch
from statique.core.solids import Solid
from statique_freecad.objects.analysis import Solution
from statique_freecad.readers import compared
from support.freecad import FreeCAD

Part = pytest.importorskip("Part")
V = FreeCAD.Vector


@pytest.mark.parametrize("as_mesh", [False, True])
def test_a_notch_is_noted_and_drawn_where_it_is(doc, as_mesh):
    shape = Part.makeBox(6000, 200, 300).cut(Part.makeBox(50, 200, 50, V(4000, 0, 0)))
    source = doc.addObject("Mesh::Feature" if as_mesh else "Part::Feature", "Source")
    if as_mesh:
        points, facets = shape.tessellate(1)
        source.Mesh = pytest.importorskip("Mesh").Mesh([points[i] for f in facets for i in f])
    else:
        source.Shape = shape
    holder = doc.addObject("App::Part", "Holder")
    holder.addObject(source)
    holder.Placement.Base = V(0, -100, 2000)
    (solid,) = compared.source_solids(source)
    model = Solid.prism(np.array([(0, 2), (6, 2), (6, 2.3), (0, 2.3)]), 0.2)
    passed = st.Result(checks=(st.Check("Bending", 1, 2, "mid-span", "M ≤ R"),))
    placed = Solution(passed, FreeCAD.Placement(V(1000, 0, 0), FreeCAD.Rotation()))
    found = compared.noted(placed, [("Beam", Mismatch(model, solid, 0.005))])
    assert (found.result.verdict, found.result.missing[0].subject) == ("unchecked", "Beam")
    (marks,) = found.drawing.without(found.drawing.optional).items
    assert np.abs(marks.points - (3.025, 0, 2.025)).max(axis=0) == pytest.approx(
        [0.02, 0.05, 0.02], abs=0.05
    )
    assert found.drawing.optional == (MODEL_LAYER,)
