"""What each element is taken for, from the user's word, its class, its name and its material.

Its shape has the last word later: a masonry "member" may be an arch, and a "wall" may lie flat.
"""

import re
from dataclasses import dataclass

from statique.ifc.reading.findings import Entity, name_of
from statique.ifc.reading.material_names import read_name
from statique.ifc.reading.materials import parts_of
from statique.ifc.reading.model import Model
from statique.ifc.reading.properties import type_of

MEMBERS = ("beam", "column", "member", "girder")
UPRIGHTS = ("wall", "retaining wall", "pier")
WEIGHT = "weight"
"""The kind of what bears no load, yet weighs on what does."""

_CLASSES = {
    "IfcBeam": "beam",
    "IfcColumn": "column",
    "IfcMember": "member",
    "IfcWall": "wall",
    "IfcSlab": "slab",
    "IfcRoof": "slab",
    "IfcFooting": "footing",
    "IfcPile": "footing",
    "IfcDeepFoundation": "footing",
    "IfcEarthworksFill": "fill",
}
_WALKED_ON = ("IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight")
_HEAVY = (
    *_WALKED_ON, "IfcChimney", "IfcCurtainWall",
    "IfcPlate", "IfcBuildingElementProxy", "IfcBuildingElementPart", "IfcElementAssembly",
    "IfcCivilElement", "IfcCourse", "IfcPavement", "IfcKerb", "IfcBearing",
)  # fmt: skip
_PLANT = (
    "IfcFlowStorageDevice", "IfcUnitaryEquipment", "IfcBoiler", "IfcChiller", "IfcCoolingTower",
    "IfcTransformer",
)  # fmt: skip
_MINERAL = {"concrete", "masonry", "soil"}
_CARRIED_WHOLES = ("IfcCurtainWall", "IfcStair", "IfcRamp", "IfcRailing")
_ARCH = re.compile(
    r"arch(?!i)|\barc[os]?\b|bogen|boog|vault|vo[uû]te|\bvolta\b|b[oó]veda|gew[oö]lbe|gewelf", re.I
)
_RETAINING = re.compile(
    r"retaining|abutment|st[uü]e?tz(wand|mauer)|widerlager|sout[eè]nement|cul[eé]e|keer(wand|muur)"
    r"|contenci[oó]n|sostegno",
    re.I,
)
_UNLOADED_MEMBERS = ("BRACE", "CHORD", "COLLAR", "POST", "STRUT", "STUD", "TIEBAR", "STAY_CABLE")


@dataclass(frozen=True)
class Sort:
    """`why` explains a kind of "skip" or WEIGHT. `marked` is the file's LoadBearing flag.

    A `blanket` mark is one that denies every wall, as some exporters do unasked.
    """

    kind: str
    forced: bool = False
    why: str = ""
    marked: bool | None = None
    may_be_arch: bool = False
    blanket: bool = False


def predefined_type(product: Entity) -> str:
    found = getattr(product, "PredefinedType", None)
    if found in (None, "NOTDEFINED"):
        found = getattr(type_of(product), "PredefinedType", None)
    return str(found or "")


def wholes(product: Entity) -> list[Entity]:
    """The elements that a product is part of, from the nearest outwards."""
    found: list[Entity] = []
    while product.Decomposes and (product := product.Decomposes[0].RelatingObject) not in found:
        if not product.is_a("IfcElement"):
            break
        found.append(product)
    return found


def layers_of(product: Entity) -> list[Entity]:
    """The parts that hold the shape of a wall or slab which is exported layer by layer."""
    parts = (part for relation in product.IsDecomposedBy for part in relation.RelatedObjects)
    return [part for part in parts if part.is_a("IfcBuildingElementPart")]


def is_bracing(product: Entity) -> bool:
    return predefined_type(product) in _UNLOADED_MEMBERS


def is_roof(product: Entity) -> bool:
    in_roof = any(whole.is_a("IfcRoof") for whole in (product, *wholes(product)))
    return in_roof or predefined_type(product) == "ROOF"


def is_walked_on(product: Entity) -> bool:
    """A stair or ramp, which takes the imposed load of a floor."""
    return any(product.is_a(name) for name in _WALKED_ON)


def is_plant(product: Entity) -> bool:
    """A tank or a machine, whose shape and material say little of its weight."""
    return any(product.is_a(name) for name in _PLANT)


def sort_of(model: Model, product: Entity, has_body: bool) -> Sort:
    around = wholes(product)
    if around and product.is_a("IfcBuildingElementPart") and not model.forced_kind(product):
        return Sort("skip", why=f"it is taken with {name_of(around[0])}, of which it is a part")
    if not has_body and product.IsDecomposedBy and not layers_of(product):
        return Sort("skip", why="it is a group, and its parts are listed on their own")
    forced = next(filter(None, map(model.forced_kind, (product, *around))), None)
    if forced == "partition":
        return Sort(WEIGHT, True, "the settings make it a partition", False)
    if forced:
        return Sort(forced, True, "the settings skip it", True)
    kind = next((kind for name, kind in _CLASSES.items() if product.is_a(name)), None)
    if kind is None:
        return _unclassed(model, product, has_body)
    if kind == "member" and any(whole.is_a(name) for whole in around for name in _CARRIED_WHOLES):
        return Sort(WEIGHT, why=f"it is part of {name_of(around[0])}, which is not checked")
    text = f"{name_of(product)} {product.ObjectType or ''}"
    if kind == "wall" and (predefined_type(product) == "RETAININGWALL" or _RETAINING.search(text)):
        return Sort("retaining wall", marked=True)
    marked = model.property(product, "LoadBearing")
    if kind == "wall" and predefined_type(product) in ("PARTITIONING", "MOVABLE", "PLUMBINGWALL"):
        marked = marked or False
    family = model.material(product).family
    if kind == "column" and family == "masonry":
        return Sort("pier", marked=True)
    plain = family in ("concrete", None)
    named = plain and (bool(_ARCH.search(text)) or predefined_type(product) == "ARCH_SEGMENT")
    arch = kind != "footing" and (family == "masonry" or named)
    return Sort(kind, marked=marked if isinstance(marked, bool) else None, may_be_arch=arch)


def _unclassed(model: Model, product: Entity, has_body: bool) -> Sort:
    """Doors, proxies and the like, which are structure only if their material says so."""
    definition = model.material_definition(product)
    families = {read_name(name_of(part)).family for part, _ in parts_of(definition) if part}
    text = f"{name_of(product)} {product.ObjectType or ''}"
    what = product.is_a()
    if not has_body:
        return Sort("skip", why=f"an {what} with no shape")
    if what == "IfcBuiltElement" or any(product.is_a(name) for name in _HEAVY):
        if families == {"soil"}:
            return Sort("fill")
        why = f"an {what} is not taken as structure unless the settings give its kind"
        arch = "masonry" in families or (
            bool(_ARCH.search(text)) and families <= {None, "concrete"}
        )
        return Sort(WEIGHT, why=why, may_be_arch=arch)
    why = f"an {what} bears no load"
    opening = product.is_a("IfcDoor") or product.is_a("IfcWindow")
    is_finish = product.is_a("IfcCovering") and model.settings.finishes is not None
    weightless = opening or is_finish or product.is_a("IfcGeographicElement")
    if is_plant(product) or (families & _MINERAL and not weightless):
        return Sort(WEIGHT, why=why)
    return Sort("skip", why=why, may_be_arch=opening and "masonry" in families)
