"""Properties of products, materials and profiles, wherever each schema keeps them."""

from collections.abc import Iterable, Iterator
from typing import Any

from statique.ifc.reading.findings import Entity
from statique.ifc.reading.units import plain

Stated = dict[str, tuple[Any, Entity]]
"""By name: the value as written, and its own unit or None."""


def _singles(properties: Iterable[Entity] | None, depth: int = 0) -> Iterator[Entity]:
    for found in properties or ():
        if found.is_a("IfcPropertySingleValue"):
            yield found
        elif found.is_a("IfcComplexProperty") and depth < 4:
            yield from _singles(found.HasProperties, depth + 1)


def _stated(properties: Iterable[Entity] | None) -> Stated:
    return {p.Name: (plain(p.NominalValue), p.Unit) for p in _singles(properties) if p.Name}


def stated_properties(entity: Entity) -> Stated:
    """Of an IfcMaterial or an IfcProfileDef. IFC2X3 holds them as attributes of a referrer."""
    holders = getattr(entity, "HasProperties", None)
    if holders is None:
        kinds = ("IfcMaterialProperties", "IfcProfileProperties")
        holders = [e for e in entity.file.get_inverse(entity) if any(map(e.is_a, kinds))]
    found: Stated = {}
    for holder in sorted(holders, key=lambda holder: holder.id()):
        listed = getattr(holder, "Properties", None) or getattr(holder, "ExtendedProperties", None)
        attributes = holder.get_info().items()
        found |= {name: (value, None) for name, value in attributes if isinstance(value, float)}
        found |= _stated(listed)
    return found


def type_of(product: Entity) -> Entity:
    """The product's type object, or None."""
    relations = getattr(product, "IsTypedBy", None) or product.IsDefinedBy
    return next((r.RelatingType for r in relations if r.is_a("IfcRelDefinesByType")), None)


def object_properties(holder: Entity) -> Stated:
    """Of all the property sets of one object."""
    found: Stated = {}
    for relation in holder.IsDefinedBy:
        found |= _stated(getattr(relation[5], "HasProperties", None))
    return found


def values_by_object(file: Any, name: str) -> dict[int, Any]:
    """One property of every object that has it, by step id. An object's own beats its type's."""
    own: dict[int, Any] = {}
    inherited: dict[int, Any] = {}
    for found in file.by_type("IfcPropertySingleValue"):
        if found[0] != name or (value := plain(found[2])) is None:
            continue
        for user in (u for holder in file.get_inverse(found) for u in file.get_inverse(holder)):
            if user.is_a("IfcRelDefinesByProperties"):
                own.update((related.id(), value) for related in user[4] or ())
            elif user.is_a("IfcTypeObject"):
                typed = (r for r in file.get_inverse(user) if r.is_a("IfcRelDefinesByType"))
                inherited.update((related.id(), value) for r in typed for related in r[4] or ())
    return inherited | own
