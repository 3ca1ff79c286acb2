"""A girder's force diagram, a bracket sized to least volume, and cross-braced panels."""

from typing import Any

import statique_freecad as sf
from statique_freecad.examples import Example
from statique_freecad.objects.truss_form import vertices_at
from statique_freecad.resources import tr
from statique_freecad.sketching import add_lines, upright_sketch


def _force_diagram(document: Any) -> None:
    sketch = sf.add_truss_form(document, Kind="Warren", Span="16 m", Panels=4, Depth="3 m")
    truss = document.Truss
    sf.change(truss, Section="tube 114.3x5", Material="S235", Braced=True)
    deck = vertices_at(sketch, [(4, 0), (8, 0), (12, 0)])
    sf.add_load(truss, deck, Force="40 kN", Action="Imposed", Label="Deck")
    sf.add_force_diagram(truss, Case="Imposed")


def _bracket(document: Any) -> None:
    sketch = upright_sketch(document, "Axes")
    for x in (0, 2, 4):
        for z in (0, 2):
            add_lines(sketch, [(x, z), (x + 2, z + 2), (x + 2, z), (x, z + 2), (x + 2, z + 2)])
    add_lines(sketch, [(0, 0), (6, 0)])
    truss = sf.add_truss(sketch, Section="tube 88.9x4", Material="S235", Braced=True, Anchored=True)
    sf.add_support(truss, vertices_at(sketch, [(0, 0), (0, 2), (0, 4)]), Label="Wall")
    sf.add_load(truss, vertices_at(sketch, [(6, 2)]), Force="80 kN", Action="Imposed", Label="Tip")
    sf.add_least_volume(truss, Cases="Imposed")


def _braced_panels(document: Any) -> None:
    sketch = upright_sketch(document, "Axes")
    for x in (0, 3):
        add_lines(sketch, [(x, 0), (x + 3, 2), (x + 3, 0), (x, 2), (x + 3, 2)])
    add_lines(sketch, [(0, 2), (0, 0), (6, 0)])
    truss = sf.add_truss(sketch, Section="tube 88.9x4", Material="S235")
    pin, roller = vertices_at(sketch, [(0, 0), (6, 0)])
    sf.add_support(truss, pin, Label="Pin")
    sf.add_support(truss, roller, Kind="Roller", Label="Roller")
    sf.add_load(
        truss, vertices_at(sketch, [(3, 2)]), Force="80 kN", Action="Imposed", Label="Middle"
    )
    sf.add_self_stress(truss)


EXAMPLES = (
    Example("ForceDiagram", tr("Truss: force diagram"), "forcediagram", _force_diagram),
    Example("LeastVolume", tr("Truss: least volume"), "leastvolume", _bracket),
    Example("SelfStress", tr("Truss: self-stress"), "selfstress", _braced_panels),
)
