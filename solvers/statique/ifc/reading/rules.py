"""What the member checks need and no file says: as given, else at the model's end of its range."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from typing import Any

from statique.core import usual_values as usual
from statique.core.assumed import Assumed
from statique.core.checks import verdict_of
from statique.core.materials import Material
from statique.core.sections import Section
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.ifc.reading.model import Model
from statique.ifc.reading.settings import Settings
from statique.resistance.loaded import BUCKLING
from statique.resistance.members import MemberChecks
from statique.resistance.rules import DesignRules


def taken(given: Any, assumed: Assumed, model: Model) -> Any:
    if given is not None:
        return given
    return assumed.ends[model.favourable] if model.end and assumed.ends else assumed.usual


def rules_of(model: Model) -> DesignRules:
    given = model.settings
    return DesignRules(
        load_height=taken(given.load_height, usual.LOAD_HEIGHT, model),
        cold_formed=taken(given.cold_formed, usual.COLD_FORMED, model),
        service_class=taken(given.service_class, usual.SERVICE_CLASS, model),
    )


def imposed_kind(model: Model) -> Any:
    return taken(model.settings.imposed_kind, usual.IFC_IMPOSED_KIND, model)


def as_made(sections: Iterable[Section], model: Model) -> list[Section]:
    """Exporters leave the root radius out of rolled sections too."""
    found = list(sections)
    if not taken(model.settings.rolled, usual.IFC_ROLLED, model):
        return found
    rolled = {id(s): s for s in found if _may_be_rolled(s)}
    rolled = {key: replace(section, rolled=True) for key, section in rolled.items()}
    return [rolled.get(id(section), section) for section in found]


def _may_be_rolled(section: Section) -> bool:
    return section.shape == "i" and not section.rolled


def is_timber(material: Material | None) -> bool:
    return material is not None and material.family in ("timber", "glulam")


def failing_modes(checks: MemberChecks | None) -> dict[int, set[str]]:
    """The ways in which each member fails."""
    found: dict[int, set[str]] = defaultdict(set)
    for outcome in checks.outcomes if checks else ():
        for member, used in zip(
            outcome.members.tolist(), outcome.utilisations.tolist(), strict=True
        ):
            if verdict_of(used) == "fail":
                found[member].add(outcome.mode)
    return found


def frame_ranges(
    settings: Settings, materials: Iterable[Material | None], imposed: bool, accompanied: bool
) -> Iterator[Doubt]:
    """Stored goods weaken timber, and count in full where another variable load leads."""
    timber = any(map(is_timber, materials))
    if timber and settings.service_class is None:
        yield causes.USUAL_SERVICE()
    if imposed and (timber or accompanied) and settings.imposed_kind is None:
        yield causes.USUAL_IMPOSED_KIND()


def member_ranges(
    settings: Settings, section: Section, material: Material | None, modes: Collection[str]
) -> Iterator[Doubt]:
    """Each is taken at its worst, so it matters only to the `modes` of failure that it eases."""
    steel, buckles = material is not None and material.family == "steel", buckling(modes)
    if "lateral" in modes and settings.load_height is None:
        yield causes.TOP_LOADED()
    if steel and buckles and section.shape in ("box", "tube") and settings.cold_formed is None:
        yield causes.TAKEN_COLD_FORMED()
    if steel and modes and _may_be_rolled(section) and settings.rolled is None:
        yield causes.TAKEN_WELDED()


def buckling(modes: Collection[str]) -> bool:
    return any(mode in modes for mode in BUCKLING)
