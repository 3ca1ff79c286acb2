"""Wording shared by the checks of a physical model."""

from collections.abc import Sequence
from dataclasses import replace

from statique.core.checks import format_utilisation
from statique.core.result import Result
from statique.core.units import Quantity
from statique.ifc.physical.topology.parts import Part
from statique.ifc.reading.settings import Settings

NO_LOADS = "no imposed load, snow or line load is given"
LIFTS = "lifts off a bearing, and nothing shows that it is held down"

_MOST_DOUBTS = 4


def some(names: Sequence[str]) -> str:
    """The first name, and how many more there are."""
    return names[0] + (f" and {len(names) - 1} more" if len(names) > 1 else "")


def kilonewtons(force: float) -> str:
    return Quantity(float(force), "force").text()


def carried_doubts(part: Part, settings: Settings, loaded: bool = False) -> tuple[str, ...]:
    """Why the load on a part may be too small. `loaded`: it has a load of another sort."""
    doubts = [*(() if settings.has_loads or loaded else (NO_LOADS,)), *part.doubts]
    if len(doubts) > _MOST_DOUBTS:
        doubts[_MOST_DOUBTS - 1 :] = ["more is in doubt above it"]
    return tuple(doubts)


def excused(result: Result, why: str) -> Result:
    """A result whose model is too far from the structure for a failure to prove anything."""
    if result.verdict == "fail":
        why += f" (as modelled it fails: {result.reason}, {format_utilisation(result.utilisation)})"
    kept = tuple(check for check in result.checks if check.verdict != "fail")
    return replace(result, checks=kept).noting(missing=(why,))
