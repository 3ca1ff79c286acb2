"""Wind on a hangar and on shapes that shade each other; three thin shells."""

from typing import Any

import FreeCAD
import Part

from statique_freecad.examples import Example
from statique_freecad.objects.form import add_form
from statique_freecad.objects.shell import add_shell
from statique_freecad.objects.wind import add_wind
from statique_freecad.quantities import METRE
from statique_freecad.resources import tr
from statique_freecad.sketching import add_arch, upright_sketch

_CONCRETE = {"Thickness": "80 mm", "Material": "C30/37"}


def _at(x: float, y: float, z: float) -> Any:
    return FreeCAD.Vector(x, y, z) * METRE


def _hangar(document: Any) -> None:
    sketch = upright_sketch(document, "Roof")
    add_arch(sketch, span=9.6, rise=2.51)
    add_wind(sketch, WindSpeed="26 m/s", HeightAboveGround="3.2 m")


def _shadow(document: Any) -> None:
    dome, tower = (document.addObject("Part::Feature", name) for name in ("Dome", "Tower"))
    dome.Shape = Part.makeSphere(8 * METRE, _at(0, 0, 0), FreeCAD.Vector(0, 0, 1), 0, 90)
    tower.Shape = Part.makeCone(1.8 * METRE, 1.0 * METRE, 6 * METRE, _at(-7, -11, 0))
    add_wind([dome, tower], WindPressure="1 kPa", WindLaw="Newton", Direction=50)


def _dome(document: Any) -> None:
    sketch = upright_sketch(document, "Section")
    add_arch(sketch, span=30, rise=9)
    add_shell(
        sketch,
        Form="Revolved",
        **_CONCRETE,
        Snow="0.8 kPa",
        Reinforcement="100 kN/m",
        WindSpeed="26 m/s",
        Terrain="II",
        HeightAboveGround=0,
        WindwardCoefficient=0.5,
        MiddleCoefficient=-0.8,
        LeeCoefficient=-0.2,
    )


def _barrel(document: Any) -> None:
    sketch = add_form("RibaucourProfile", document, Index=-1, Span="12 m", Rise="4 m")
    add_shell(
        sketch, Form="Barrel", Length="18 m", **_CONCRETE, Snow="0.8 kPa", Reinforcement="200 kN/m"
    )


def _hypar(document: Any) -> None:
    sides = (Part.makeLine(_at(-7, y, -y / 3), _at(7, y, y / 3)) for y in (-7, 7))
    roof = document.addObject("Part::Feature", "Hypar")
    roof.Shape = Part.makeRuledSurface(*sides)
    add_shell(roof, FreeEdges="-x -y", **_CONCRETE, Snow="0.8 kPa", Reinforcement="100 kN/m")


EXAMPLES = (
    Example("Wind", tr("Wind on a vaulted roof"), "wind", _hangar),
    Example("WindShadow", tr("Wind shadow of a tower on a dome"), "wind", _shadow, False),
    Example("Shell", tr("Concrete dome in snow and wind"), "shell", _dome, False),
    Example("BarrelShell", tr("Barrel shell"), "shell", _barrel, False),
    Example("HyparShell", tr("Hyperbolic paraboloid"), "shell", _hypar, False),
)
