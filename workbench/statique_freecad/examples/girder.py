"""Girders: a road bridge, and a floor beam whose short end span lifts."""

from typing import Any

from statique_freecad.examples import Example
from statique_freecad.objects.girder import add_girder
from statique_freecad.resources import tr
from statique_freecad.sketching import add_lines, upright_sketch


def _axis(document: Any, *supports: float) -> Any:
    sketch = upright_sketch(document, "Axis")
    add_lines(sketch, [(x, 0) for x in supports])
    return sketch


def _road_bridge(document: Any) -> None:
    add_girder(
        _axis(document, 0, 20, 45, 65),
        Section="i 500x1300x22x40",
        Material="S355",
        LateralLength="5 m",
        Dead="30 kN/m",
        Traffic="LM1",
        CarriagewayWidth="3 m",
        InfluenceLine="Moment",
        InfluenceAt="32.5 m",
    )


def _lifting_end(document: Any) -> None:
    add_girder(
        _axis(document, 0, 2.5, 10.5, 17.5),
        Section="IPE 270",
        Material="S235",
        Restrained=True,
        Anchored=False,
        Dead="8 kN/m",
        Live="7 kN/m",
    )


EXAMPLES = (
    Example("Girder", tr("Bridge girder under LM1"), "girder", _road_bridge),
    Example("LiftingGirder", tr("Floor beam that lifts off"), "girder", _lifting_end),
)
