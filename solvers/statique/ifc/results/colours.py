"""How an element is shown, the same in FreeCAD, in a terminal and in a written file."""

from statique.core.roles import Role
from statique.ifc.reading.findings import Element

NEAR_LIMIT = 0.85

BANDS: dict[Role, str] = {
    "pass": f"Passes, used up to {NEAR_LIMIT}",
    "caution": f"Passes, used over {NEAR_LIMIT}",
    "fail": "Fails",
    "unchecked": "Unchecked",
}


def standing(element: Element) -> tuple[str, float]:
    """Its verdict and utilisation as a list shows them; "would pass" is on the usual values."""
    if element.provisional in (element.verdict, "unchecked"):
        return element.verdict, element.utilisation
    return f"would {element.provisional}", element.provisional_utilisation


def band_of(element: Element) -> Role:
    """The verdict decides first: an unchecked element is grey whatever its utilisation."""
    near = element.verdict == "pass" and element.utilisation > NEAR_LIMIT
    return "caution" if near else element.verdict
