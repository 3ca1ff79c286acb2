"""Notes that the checks of a physical model share."""

from collections.abc import Iterable, Sequence

from statique.core.units import Quantity
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.ifc.reading.settings import Settings

LOAD_KEYS = (causes.IMPOSED, causes.SNOW, causes.LINE_LOAD)


def some(names: Sequence[str]) -> str:
    """The first name, and how many more there are."""
    return names[0] + (f" and {len(names) - 1} more" if len(names) > 1 else "")


def kilonewtons(force: float) -> str:
    return Quantity(float(force), "force").text()


def with_unloaded(doubts: Iterable[Doubt], settings: Settings, loaded: bool = False) -> list[Doubt]:
    """Led by the lack of all loads, unless it is `loaded` by one of another sort."""
    found = list(doubts)
    if settings.has_loads or loaded:
        return found
    key = next((doubt.key for doubt in found if doubt.key in LOAD_KEYS), causes.IMPOSED)
    return [causes.NO_LOADS(key=key), *found]
