"""A three-span viaduct under road traffic."""

from typing import Any

from statique_freecad.examples import Example
from statique_freecad.objects.bridge import add_bridge
from statique_freecad.resources import tr
from statique_freecad.sketching import add_arch, add_lines, upright_sketch


def sketch_viaduct(document: Any) -> Any:
    """The intrados of each span, the outline of each support, and the road."""
    sketch = upright_sketch(document, "Elevation")
    for middle, span in ((4.5, 9), (15.6, 10), (26.7, 9)):
        add_arch(sketch, span, span / 4, (middle, 0))
    for left, base in ((9, -3.5), (20.6, -6.0)):
        corners = [(0.0, 0.0), (-0.1, base), (1.7, base), (1.6, 0.0)]
        add_lines(sketch, [(left + x, z) for x, z in corners], closed=True)
    for face, way in ((0, -1), (31.2, 1)):
        corners = [(0, 0), (0, -2.5), (3.6, -2.5), (2.4, 0)]
        add_lines(sketch, [(face + way * x, z) for x, z in corners], closed=True)
    add_lines(sketch, [(-4, 3.3), (15.6, 3.7), (35.2, 3.3)])
    return sketch


def _viaduct(document: Any) -> None:
    add_bridge(
        sketch_viaduct(document),
        Thickness="0.6 m",
        Voussoirs=24,
        Width="4.5 m",
        UnitWeight="22 kN/m^3",
        Strength="6 MPa",
        Friction=0.7,
        FillUnitWeight="18 kN/m^3",
        FillFrictionAngle="35 deg",
        Traffic="LM1",
        AllowablePressure=0,  # on rock
    )


EXAMPLES = (Example("Bridge", tr("Three-span masonry viaduct"), "bridge", _viaduct),)
