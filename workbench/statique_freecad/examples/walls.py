"""Walls of three kinds, a chimney and a dome."""

import math
from typing import Any

import FreeCAD
import Part

from statique_freecad.examples import Example
from statique_freecad.examples.vault import SANDSTONE
from statique_freecad.objects.dome import add_dome
from statique_freecad.objects.tower import add_tower
from statique_freecad.objects.wall import add_wall
from statique_freecad.quantities import METRE
from statique_freecad.resources import tr
from statique_freecad.sketching import add_lines, upright_sketch

_SAND = {"SoilUnitWeight": "19 kN/m^3", "FrictionAngle": "34 deg"}


def _sketch(document: Any, name: str, points: Any, closed: bool = True) -> Any:
    sketch = upright_sketch(document, name)
    add_lines(sketch, points, closed)
    return sketch


def _gravity_wall(document: Any) -> None:
    add_wall(
        _sketch(document, "Section", [(0, 0), (3.2, 0), (2.8, 5), (1.8, 5)]),
        GroundLine=_sketch(document, "Ground", [(2.8, 5), (5, 5.8), (10, 5.8)], closed=False),
        **SANDSTONE,
        **_SAND,
        AllowablePressure="200 kPa",
        BaseFriction=0.5,
        StripLoads=["2.5 m; 5.5 m; 15 kPa"],
    )


def _cantilever_wall(document: Any) -> None:
    tee = [(0, 0), (4, 0), (4, 0.5), (1.45, 0.5), (1.3, 5.5), (1, 5.5), (1, 0.5), (0, 0.5)]
    add_wall(
        _sketch(document, "Section", tee),
        **SANDSTONE | {"UnitWeight": "25 kN/m^3"},
        **_SAND,
        Surcharge="10 kPa",
        Factors="EN 1997 DA1",
        FoundationFrictionAngle="34 deg",
        FoundationUnitWeight="19 kN/m^3",
        AllowablePressure="200 kPa",
        FoundationDepth="1 m",
        BaseFriction=0,
        MomentCapacity="260 kN*m",
        ShearCapacity="190 kN",
    )


def _dam(document: Any) -> None:
    add_wall(
        _sketch(document, "Section", [(0, 0), (15.5, 0), (15, 20), (12, 20), (12, 17)]),
        Retains="Water",
        UnitWeight="23 kN/m^3",
        Strength="2 MPa",
        Friction=0.75,
        FrontWaterLevel="2 m",
        AllowablePressure="2 MPa",
        BaseFriction=1,
    )


def _chimney(document: Any) -> None:
    shaft = [
        (1.1, 0),
        (2, 0),
        (1.15, 30),
        (0.85, 30),
        (1.0, 20),
        (0.88, 20),
        (1.06, 10),
        (0.94, 10),
    ]
    add_tower(
        _sketch(document, "Section", shaft),
        **SANDSTONE | {"UnitWeight": "18 kN/m^3"},
        WindSpeed="22 m/s",
        Terrain="III",
        HeightAboveGround=0,
        StructuralFactor=1,
        Roughness="3 mm",
    )


def _dome(document: Any) -> None:
    sketch = upright_sketch(document, "Meridian")
    circle = Part.Circle(FreeCAD.Vector(), FreeCAD.Vector(0, 0, 1), 8 * METRE)
    sketch.addGeometry(Part.ArcOfCircle(circle, 0, math.pi / 2))
    add_dome(
        sketch,
        Thickness="0.7 m",
        SpringingThickness="1.4 m",
        Courses=30,
        **SANDSTONE,
        Oculus="1.2 m",
        Lantern="80 kN",
        DrumHeight="3 m",
        DrumThickness="1.4 m",
        TieCapacity="400 kN",
    )


EXAMPLES = (
    Example("GravityWall", tr("Gravity wall under broken ground"), "wall", _gravity_wall),
    Example("CantileverWall", tr("Cantilever wall to EN 1997"), "wall", _cantilever_wall),
    Example("Dam", tr("Dam that fails under uplift"), "wall", _dam),
    Example("Chimney", tr("Brick chimney in wind"), "tower", _chimney),
    Example("Dome", tr("Dome with lantern, drum and tie"), "dome", _dome, upright=False),
)
