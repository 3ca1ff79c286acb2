"""The weight and strength of what an IFC or Arch element is made of."""

from contextlib import suppress
from typing import Any

from statique.core.errors import InputError
from statique.ifc.reading.units import GRAVITY
from statique_freecad.readers import ifc
from statique_freecad.readers.arch_to_ifc import card_values


def linked_material(obj: Any) -> Any:
    """The material object of an Arch element, or of the one that it is a clone of; or None."""
    linked = getattr(obj, "Material", None)
    linked = linked or getattr(getattr(obj, "CloneOf", None), "Material", None)
    return linked if hasattr(linked, "Label") else None


def material_words(linked: Any) -> str:
    card = getattr(linked, "Material", {})
    words = (card.get(key, "") for key in ("Name", "StandardCode", "Father", "Description"))
    return " ".join((linked.Label, *words))


def material_name(obj: Any) -> str:
    """All that an element's material is called; empty where it has none."""
    if ifc.is_native(obj):
        with suppress(InputError):
            model, entity = ifc.model_of(obj)
            return model.material(entity).name if model.material_definition(entity) else ""
        return ""
    return "" if (linked := linked_material(obj)) is None else material_words(linked)


def weight_and_strength(obj: Any) -> tuple[float, float] | None:
    """The unit weight and the crushing strength, each zero if unknown. None without a material."""
    if ifc.is_native(obj):
        with suppress(InputError):  # its own Shape serves without the file
            model, entity = ifc.model_of(obj)
            found = model.material(entity)
            known = found.family in ("masonry", "concrete") and not found.missing
            return (found.unit_weight or 0.0) / found.core_share, known * (found.strength or 0.0)
        return None
    card = getattr(linked_material(obj), "Material", None)
    if not isinstance(card, dict):
        return None
    values = dict(card_values(card))
    return values.get("MassDensity", 0.0) * GRAVITY, values.get("CompressiveStrength", 0.0)
