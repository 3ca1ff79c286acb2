"""An open IFC file with the user's settings, and what every reader asks of it, cached."""

import copy
import os
from collections.abc import Collection, Iterable
from typing import Any, Self

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.usual_values import IFC_FINISHES
from statique.ifc.reading import causes, materials
from statique.ifc.reading.findings import FAULTS, Entity, fault_text, global_id, name_of
from statique.ifc.reading.kernel import quiet_kernel
from statique.ifc.reading.materials import ALONG_RANGE, OTHER_END, End, Substance
from statique.ifc.reading.names import literal, matching_name, pattern
from statique.ifc.reading.opening import open_ifc
from statique.ifc.reading.placements import axis_matrix
from statique.ifc.reading.profiles import Profile, read_profile
from statique.ifc.reading.properties import type_of, values_by_object
from statique.ifc.reading.settings import Settings, setting_key
from statique.ifc.reading.units import Units


class Model:
    """`assumptions` and `missing` gather what concerns the file as a whole.

    `end` is that of the ranges at which assumed weights are taken; None for all usual values.
    The weights whose keys are `opposed` are at the other end.
    At an end, all else that is assumed of a member is at its best if `favourable`, else its worst.
    `asked` holds, by their keys, the entry under `materials` and the substance as it now stands.
    """

    def __init__(self, file: Any, settings: Settings | None = None) -> None:
        self.file = file
        self.name = ""
        self.settings = settings or Settings()
        self.assumptions: dict[str, None] = {}
        self.missing: tuple[str, ...] = ()
        self.case_names: set[str] = set()
        self.end: End | None = None
        self.favourable = False
        self.opposed: Collection[str] = ()
        self.asked: dict[str, tuple[str, Substance]] = {}
        self.code_page_guessed = self.settings.code_page_guessed
        try:
            self.units = Units(file)
        except FAULTS as error:
            raise InputError(f"The file's units cannot be read: {fault_text(error)}") from error
        if not self.units.declares("length"):
            self.assume("The file declares no unit of length: metres are assumed.")
        for name, given in self.settings.materials.items():
            if given.like:
                materials.likeness(name, given.like)
        self._placements: dict[int, Floats] = {}
        self._profiles: dict[int, Profile] = {}
        self._substances: dict[tuple[object, ...], Substance] = {}
        self._properties: dict[str, dict[int, Any]] = {}

    @classmethod
    def open(cls, path: str | os.PathLike[str], settings: Settings | None = None) -> Self:
        opened = open_ifc(path)
        model = cls(opened.file, settings)
        model.assumptions = dict.fromkeys(opened.assumptions) | model.assumptions
        model.name, model.missing = os.path.basename(path), opened.missing
        model.code_page_guessed |= opened.code_page_guessed
        return model

    def varied(
        self,
        settings: Settings,
        end: End | None = None,
        favourable: bool = False,
        opposed: Collection[str] = (),
    ) -> Self:
        """The same file under other settings. What it assumes is its own affair."""
        other = copy.copy(self)
        other.settings, other.end, other.favourable = settings, end, favourable
        other.opposed = opposed
        other.assumptions, other.asked, other._substances = {}, {}, {}
        return other

    def end_of(self, key: str) -> End | None:
        """The end at which the weight that this setting would give is taken."""
        return OTHER_END[self.end] if self.end and key in self.opposed else self.end

    @property
    def assumed_finishes(self) -> float:
        return max(IFC_FINISHES.ends or ()) * ALONG_RANGE[self.end_of(causes.FINISHES)]

    def assume(self, text: str) -> None:
        """Lists a guess, once."""
        self.assumptions[text] = None

    def placement(self, product: Entity) -> Floats:
        """From the product's own axes to the world's, 4 x 4 in metres."""
        return self.placement_matrix(product.ObjectPlacement)

    def placement_matrix(self, placement: Entity) -> Floats:
        chain, matrix = [], np.eye(4)
        while placement is not None and placement.id() not in self._placements:
            if not placement.is_a("IfcLocalPlacement"):
                self._placements[placement.id()] = self._kernel_placement(placement)
                break
            chain.append(placement)
            placement = placement[0]
        if placement is not None:
            matrix = self._placements[placement.id()]
        for link in reversed(chain):
            matrix = self._placements[link.id()] = matrix @ axis_matrix(link[1], self.units.length)
        return matrix

    def _kernel_placement(self, placement: Entity) -> Floats:
        """Placements on an alignment or a grid need the geometry kernel."""
        from ifcopenshell import geom

        try:
            with quiet_kernel():
                found = geom.create_shape(geom.settings(), placement)
            return np.array(found.matrix).reshape(4, 4).T
        except FAULTS as error:
            raise InputError(f"its {placement.is_a()} is not understood") from error

    def profile(self, profile: Entity) -> Profile:
        if profile.id() not in self._profiles:
            self._profiles[profile.id()] = read_profile(profile, self.units)
        return self._profiles[profile.id()]

    def property(self, product: Entity, name: str) -> Any:
        """The value as written, from any property set of the product or its type; or None."""
        if name not in self._properties:
            self._properties[name] = values_by_object(self.file, name)
        return self._properties[name].get(product.id())

    def matching(self, product: Entity, keys: Iterable[str]) -> str | None:
        """The key of the settings that means this product: its GlobalId, else name, else class."""
        if not (keys := list(keys)):
            return None
        if product[0] in keys:
            return str(product[0])
        by_name = matching_name(name_of(product), keys)
        classes = [key for key in keys if key.lower().startswith("ifc") and product.is_a(key)]
        return by_name if by_name not in (None, "*") else next(iter(classes), by_name)

    def forced_kind(self, product: Entity) -> str | None:
        key = self.matching(product, self.settings.kinds)
        return None if key is None else self.settings.kinds[key]

    def is_supported(self, product: Entity) -> bool:
        """Whether the user says that it rests on something outside the model."""
        return self.matching(product, self.settings.supported) is not None

    def material_definition(self, product: Entity) -> Entity:
        """The material, layers or profiles of a product, its type, assembly or physical element."""
        for holder in _material_holders(product):
            for relation in holder.HasAssociations:
                if relation.is_a("IfcRelAssociatesMaterial"):
                    return relation.RelatingMaterial
        return None

    def material(self, product: Entity) -> Substance:
        """The settings may name the material or the product. The product's own entry wins."""
        definition = self.material_definition(product)
        key = self.matching(product, self.settings.materials)
        if not (parts := materials.parts_of(definition)) and key in (None, "*"):
            return self._unnamed(product, key)
        identity = (definition.id() if definition else None, key)
        if identity not in self._substances:
            found = [(self._part(m, key), size) for m, size in parts]
            self._substances[identity] = materials.combined(
                found or [(self._part(None, key), None)]
            )
        return self._substances[identity]

    def _unnamed(self, product: Entity, key: str | None) -> Substance:
        """Elements with no material are asked about class by class."""
        if key is not None:
            return self._part(None, key)
        asked = self.class_key(product)
        name = f"{name_of(product)} #{product.id()}"
        doubt = causes.NO_MATERIAL(name, key=asked, target=global_id(product))
        return Substance("no material", missing=(doubt,), key=asked)

    def class_key(self, product: Entity) -> str:
        """The setting for the material of elements that must be named one by one."""
        return setting_key("materials", product.is_a())

    def _part(self, material: Entity, product_key: str | None) -> Substance:
        name = name_of(material) if material else "no material"
        by_name = matching_name(name, self.settings.materials) if material else None
        own = product_key not in (None, "*")
        key = product_key if own else by_name or product_key
        identity = ("part", material.id() if material else None, key)
        if identity not in self._substances:
            if material is None and key is None:
                found = Substance(name, missing=(causes.UNKNOWN_WEIGHT("a layer of no material"),))
            else:
                given = None if key is None else self.settings.materials[key]
                entry = literal(name) if material and not own else str(key)
                name = name if material else (given and given.like) or str(key)
                asked = setting_key("materials", entry)
                end = self.end_of(asked)
                found = materials.read_substance(
                    name, material, given, self.units, self.assume, asked, end, self.favourable
                )
                self.asked[asked] = entry, found
            self._substances[identity] = found
        return self._substances[identity]

    def entries_for(self, global_ids: Iterable[str]) -> list[str]:
        """How settings can name just these: by names that no others have, else by GlobalId."""
        wanted = set(global_ids)
        sharing: dict[str, list[Entity]] = {}
        for product in self.file.by_type("IfcProduct"):
            sharing.setdefault(name_of(product).casefold(), []).append(product)
        for material in self.file.by_type("IfcMaterial"):
            sharing.setdefault(name_of(material).casefold(), []).append(material)
        entries: list[str] = []
        for products in sharing.values():
            own = [p for p in products if p.is_a("IfcProduct") and global_id(p) in wanted]
            name = name_of(products[0])
            by_name = len(own) == len(products) and not name.lower().startswith("ifc")
            entries += [literal(name)] if by_name else [p[0] or literal(name) for p in own]
        return list(dict.fromkeys(entries))

    def unmatched_keys(self) -> list[str]:
        """The names in the settings that mean nothing in this file."""
        settings = self.settings
        keys = dict.fromkeys((*settings.kinds, *settings.supported, *settings.materials))
        products = self.file.by_type("IfcProduct") if keys else ()
        names = [name_of(material) for material in self.file.by_type("IfcMaterial")]
        known = {product[0] for product in products}
        cases = self.case_names
        return [key for key in settings.cases if not any(map(pattern(key).match, cases))] + [
            key
            for key in keys
            if key not in known
            and not (key in settings.materials and any(map(pattern(key).match, names)))
            and not any(self.matching(product, [key]) for product in products)
        ]


def _material_holders(product: Entity) -> Iterable[Entity]:
    yield product
    if (kind := type_of(product)) is not None:
        yield kind
    for relation in product.Decomposes:
        yield relation.RelatingObject
    if product.is_a("IfcStructuralMember"):
        matches = (r for r in product.HasAssignments if r.is_a("IfcRelAssignsToProduct"))
        yield from (relation.RelatingProduct for relation in matches)
