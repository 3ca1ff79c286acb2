"""The file's load cases and combinations: combination > case > group > action."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from statique.frames import Combination
from statique.ifc.reading.findings import Entity, name_of, unique_name
from statique.ifc.reading.model import Model
from statique.ifc.reading.properties import object_properties
from statique.ifc.reading.units import number_in

_KINDS_BY_SOURCE = {
    "DEAD_LOAD_G": "permanent",
    "LIVE_LOAD_Q": "imposed",
    "SNOW_S": "snow",
    "WIND_W": "wind",
    "PRESTRESSING_P": "prestress",
    "TEMPERATURE_T": "temperature",
}
_SERVICE = re.compile(r"(?<![a-z])(sls|els|gzg|sle|bgt)(?![a-z])|servic|gebrauch", re.IGNORECASE)


@dataclass(eq=False)
class FileCase:
    """`actions` gives the factor on each action. `kind` is None where the file does not say."""

    name: str
    kind: str | None = None
    actions: dict[Entity, float] = field(default_factory=dict)
    gravity: tuple[float, ...] = (0.0, 0.0, 0.0)


def grouped(group: Entity) -> list[tuple[Entity, float]]:
    """What a group holds, each with its factor."""
    relations = group.IsGroupedBy or ()
    relations = relations if isinstance(relations, tuple) else (relations,)
    return [(o, getattr(r, "Factor", 1.0)) for r in relations for o in r.RelatedObjects or ()]


def _is_group(entity: Entity) -> bool:
    return bool(entity.is_a("IfcStructuralLoadGroup"))


def _is_case(entity: Entity) -> bool:
    return entity.is_a("IfcStructuralLoadCase") or entity.PredefinedType == "LOAD_CASE"


def _coefficient(group: Entity) -> float:
    """Zero is written where none is meant."""
    return float(group.Coefficient or 1.0)


def _own_actions(group: Entity) -> dict[Entity, float]:
    held = grouped(group)
    return {a: f * _coefficient(group) for a, f in held if a.is_a("IfcStructuralAction")}


def _kind(group: Entity) -> str | None:
    """From the group itself, else from a group that holds it."""
    holders = (r.RelatingGroup for r in group.HasAssignments if r.is_a("IfcRelAssignsToGroup"))
    for stated in (group, *(g for g in holders if _is_group(g) and not _is_combination(g))):
        if stated.ActionSource in _KINDS_BY_SOURCE:
            return _KINDS_BY_SOURCE[stated.ActionSource]
        if stated.ActionType == "PERMANENT_G":
            return "permanent"
        if stated.ActionType in ("VARIABLE_Q", "EXTRAORDINARY_A"):
            return "variable"
    return None


def _is_combination(group: Entity) -> bool:
    return bool(group.PredefinedType in ("LOAD_COMBINATION", "LOAD_COMBINATION_GROUP"))


def _by_serial_number(cases: list[Entity]) -> list[Entity]:
    """AxisVM counts its cases in their Description, which outlasts a renumbering of the file."""
    texts = ((case.Description or "", case) for case in cases)
    found = {int(text): case for text, case in texts if re.fullmatch("[0-9]{1,18}", text)}
    counted = found and len(found) == len(cases) == max(found) - min(found) + 1
    return [found[number] for number in sorted(found)] if counted else []


class Groups:
    """`cases` in the file's order, each action in at least one of them; and `combinations`."""

    def __init__(self, model: Model) -> None:
        self.model = model
        groups = sorted(model.file.by_type("IfcStructuralLoadGroup"), key=lambda group: group.id())
        self.names: set[str] = set()
        self.cases: list[FileCase] = []
        self._by_group: dict[Entity, FileCase] = {}
        self._actions: dict[Entity, dict[Entity, float]] = {}
        self._terms: dict[Entity, dict[str, float]] = {}
        listed = list(filter(_is_case, groups))
        for group in listed:
            self._add_case(group, self._actions_in(group))
        self._serial = _by_serial_number(listed)
        self._numbered = [self._by_group[group].name for group in self._serial or listed]
        taken = {action for case in self.cases for action in case.actions}
        for group in groups:
            own = _own_actions(group)
            if not _is_case(group) and not taken.issuperset(own):
                self._add_case(group, own)
        taken |= {action for case in self.cases for action in case.actions}
        if stray := [a for a in model.file.by_type("IfcStructuralAction") if a not in taken]:
            name = unique_name("Loads in no case", self.names)
            self.cases.append(FileCase(name, actions=dict.fromkeys(stray, 1.0)))
        self.combinations: dict[Entity, Combination] = {}
        self.unread: list[str] = []
        self.rests_on_order = False
        for group in (g for g in groups if g.PredefinedType == "LOAD_COMBINATION"):
            self._add_combination(group)

    def by_name(self) -> dict[str, Entity]:
        """The load group behind each case and combination."""
        cases = {case.name: group for group, case in self._by_group.items()}
        return cases | {found.name: group for group, found in self.combinations.items()}

    def _actions_in(self, group: Entity) -> dict[Entity, float]:
        if group not in self._actions:
            found: dict[Entity, float] = defaultdict(float)
            for inner, factor in grouped(group):
                held = self._actions_in(inner) if _is_group(inner) else {inner: 1.0}
                for action, own in held.items():
                    if action.is_a("IfcStructuralAction"):
                        found[action] += own * factor * _coefficient(group)
            self._actions[group] = found
        return self._actions[group]

    def _add_case(self, group: Entity, actions: dict[Entity, float]) -> None:
        gravity = getattr(group, "SelfWeightCoefficients", None) or (0.0, 0.0, 0.0)
        case = FileCase(
            unique_name(name_of(group) + " loads" * _is_combination(group), self.names),
            _kind(group),
            dict(actions),
            tuple(_coefficient(group) * value for value in gravity),
        )
        self.cases.append(case)
        self._by_group[group] = case

    def _terms_of(self, group: Entity) -> dict[str, float]:
        """The factor on each case that a group amounts to."""
        if group not in self._terms:
            found: dict[str, float] = defaultdict(float)
            if group in self._by_group:
                found[self._by_group[group].name] = 1
            for inner, factor in () if _is_case(group) else grouped(group):
                if _is_group(inner):
                    for name, own in self._terms_of(inner).items():
                        found[name] += own * factor * _coefficient(group)
                elif group not in self._by_group and inner.is_a("IfcStructuralAction"):
                    self._add_case(group, _own_actions(group))
                    found[self._by_group[group].name] = 1
            self._terms[group] = found
        return self._terms[group]

    def _add_combination(self, group: Entity) -> None:
        factors = {name: float(f) for name, f in self._terms_of(group).items() if f}
        factors = factors or self._numbered_factors(group)
        name = unique_name(name_of(group), self.names)
        if not factors:
            self.unread.append(name)
            return
        service = _SERVICE.search(f"{group.Name} {group.Purpose} {group.Description}")
        if not service and max(map(abs, factors.values())) <= 1:
            self.model.assume(
                "A combination with no factor above 1 is taken as one for serviceability."
            )
        ultimate = not service and max(map(abs, factors.values())) > 1
        self.combinations[group] = Combination(
            name, factors, "ultimate" if ultimate else "characteristic"
        )

    def _numbered_factors(self, group: Entity) -> dict[str, float]:
        """IFC2X3 has no place for factors, so exporters list them as properties 1, 2, 3..."""
        stated = object_properties(group)
        keys = [str(number + 1) for number in range(len(self._numbered))]
        if {key for key in stated if key.isdigit()} != set(keys):
            return {}
        self.model.assume("Combination factors are read from properties numbered by load case.")
        factors = [number_in(stated[key][0]) for key in keys]
        self.rests_on_order |= not self._serial and len(set(factors)) > 1
        return {name: f for name, f in zip(self._numbered, factors, strict=True) if f}
