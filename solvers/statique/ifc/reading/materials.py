"""An IFC material as numbers: from the settings, else the file where believable, else the name.

Every value that is not read straight from the file is listed as an assumption. What is guessed is
listed in `missing`, and what has a range in `ranged`.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

from statique.core.assumed import Assumed
from statique.core.errors import InputError
from statique.core.materials import Material
from statique.core.units import Measure, Quantity
from statique.core.usual_values import IFC_GRADES, IFC_TIMBER_MODULUS, IFC_WEIGHT_SHARES
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.ifc.reading.findings import Entity
from statique.ifc.reading.material_names import Named, may_be_concrete, read_name
from statique.ifc.reading.properties import stated_properties
from statique.ifc.reading.settings import MaterialSettings
from statique.ifc.reading.units import GRAVITY, Units, number_in


@dataclass(frozen=True, eq=False)
class Substance:
    """What an element is made of. None means unknown.

    Of a layered element, `material` is the main layer, `core_share` its part of the thickness,
    and `unit_weight` the mean of all layers. `key` is the setting that would give it.
    """

    name: str
    family: str | None = None
    material: Material | None = None
    unit_weight: float | None = None
    strength: float | None = None
    missing: tuple[Doubt, ...] = ()
    core_share: float = 1.0
    ranged: tuple[Doubt, ...] = ()
    key: str = ""

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        return *self.missing, *self.ranged


End = Literal["light", "midway", "heavy"]
ALONG_RANGE: dict[End | None, float] = {None: 0.0, "light": 0.0, "midway": 0.5, "heavy": 1.0}
OTHER_END: dict[End, End] = {"light": "heavy", "heavy": "light"}
"""Of the ranges of the assumed weights. At both, a material of no known grade has the best
strength."""

Range = tuple[float, float]

# Believable elastic modulus (Pa), unit weight (N/m³) and strength (Pa). Each range spans less
# than a factor of 1000, so that at most one choice of unit fits it.
_RANGES: dict[str | None, tuple[Range, Range, Range]] = {
    "steel": ((180e9, 220e9), (74e3, 82e3), (150e6, 1000e6)),
    "concrete": ((8e9, 60e9), (7e3, 30e3), (5e6, 150e6)),
    "timber": ((4e9, 25e9), (2.5e3, 12e3), (5e6, 80e6)),
    "glulam": ((4e9, 25e9), (2.5e3, 12e3), (5e6, 80e6)),
    "aluminium": ((65e9, 80e9), (25e3, 29e3), (30e6, 600e6)),
    "iron": ((60e9, 220e9), (68e3, 80e3), (30e6, 400e6)),
    "masonry": ((0.15e9, 80e9), (3e3, 30e3), (0.3e6, 200e6)),
    "soil": ((1e6, 0.9e9), (8e3, 25e3), (1e4, 1e6)),
    None: ((0.5e9, 450e9), (0.2e3, 190e3), (2e6, 1900e6)),
}
_FAMILIES_BY_NUMBERS = ("steel", "aluminium", "timber", "concrete")
_STRENGTHS = ("yieldstress", "yieldstrength", "minimumyieldstress")
_CRUSHING = ("compressivestrength", "concretecompression")
_GRADE_LABELS = ("strengthgrade", "structuralgrade", "strengthclass", "grade", "class")


@dataclass(frozen=True)
class _Stated:
    """A number as written, and in SI by the file's units."""

    written: float
    value: float


def _ranges(family: str | None) -> tuple[Range, Range, Range]:
    return _RANGES.get(family, _RANGES[None])


def _readings(stated: _Stated, measure: Measure) -> Iterator[tuple[float, str]]:
    """The value by the file's units, then by those that exporters use without saying so."""
    yield stated.value, ""
    if measure == "stress":
        others = {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9}
    else:
        others = {"kg/m³": GRAVITY, "t/m³": 1e3 * GRAVITY, "t/mm³": 1e12 * GRAVITY}
    yield from ((stated.written * size, unit) for unit, size in others.items())


def _fitting(stated: _Stated | None, measure: Measure, span: Range) -> tuple[float, str] | None:
    readings = _readings(stated, measure) if stated else ()
    return next((found for found in readings if span[0] <= found[0] <= span[1]), None)


class _Reader:
    """The values of one material."""

    def __init__(
        self, name: str, entity: Entity, units: Units, assume: Callable[[str], None]
    ) -> None:
        self.name, self.units, self.assume = name, units, assume
        self.absent: list[str] = []
        found = stated_properties(entity) if entity is not None else {}
        self.properties = {re.sub(r"\W|_", "", key).lower(): value for key, value in found.items()}
        labels = [getattr(entity, key, None) for key in ("Category", "Description")]
        labels += [self.properties.get(key, (None,))[0] for key in _GRADE_LABELS]
        self.labels = [label for label in labels if isinstance(label, str)]
        self.modulus = self.stated("modulus", "youngmodulus", "youngsmodulus", "youngmodulusx")
        self.weight = self.stated("density", "massdensity", "density")

    def stated(self, measure: str, *keys: str) -> _Stated | None:
        for written, unit in (self.properties[key] for key in keys if key in self.properties):
            if number := number_in(written):
                weight = GRAVITY if measure == "density" else 1
                return _Stated(number, number * self.units.scale(measure, unit) * weight)
        return None

    def note(self, text: str) -> None:
        self.assume(f"Material {self.name!r}: {text}.")

    def identity(self) -> Named:
        """By its name, else by its labels, else by its stiffness and weight together."""
        named = read_name(self.name)
        labelled = read_name(" ".join((self.name, *self.labels)))
        if named.grade is None and named.family in (None, labelled.family):
            named = labelled
        grade = named
        if named.family == "timber" and may_be_concrete(" ".join((self.name, *self.labels))):
            self.note("the name fits both timber and concrete")
            named = Named()
        if named.family is None:
            for family in _FAMILIES_BY_NUMBERS:
                moduli, weights, _ = _ranges(family)
                stiff = _fitting(self.modulus, "stress", moduli)
                heavy = _fitting(self.weight, "unit weight", weights)
                if stiff and heavy and bool(stiff[1]) == bool(heavy[1]):
                    self.note(f"taken as {family}, from its stiffness and weight")
                    return grade if grade.family == family else replace(named, family=family)
        return named

    def believed(
        self,
        what: str,
        measure: Measure,
        stated: _Stated | None,
        span: Range,
        typical: float | None,
        reread: bool,
    ) -> float | None:
        """The file's value if it lies in `span`, else (if `reread`) in another unit, else None."""
        fit = _fitting(stated, measure, span)
        if stated and fit and not fit[1]:
            return fit[0]
        if stated and fit and reread:
            self.note(f"the {what} of {stated.written:.4g} is believable only in {fit[1]}")
            return fit[0]
        if typical is not None:
            taken = Quantity(typical, measure).text()
            if stated:
                said = Quantity(stated.value, measure).text()
                self.note(f"{what} taken as {taken}; the file's {said} is not believable")
            else:
                self.absent.append(f"{what} {taken}")
        return None


def _typical(named: Named) -> Material | None:
    if named.family == "aluminium":
        return Material(70e9, 27e9, 27e3, thermal_expansion=23e-6)
    if named.grade is None and named.family in IFC_GRADES:
        return Material.named(IFC_GRADES[named.family].usual)
    return named.grade or (Material.named("masonry") if named.family == "masonry" else None)


def _best(named: Named) -> Material | None:
    """The favourable end of an unknown grade."""
    if named.grade is not None or named.family not in IFC_GRADES:
        return None
    best = Material.named(_favourable(IFC_GRADES[named.family]))
    if named.family != "timber":
        return best
    return _scaled(best, _favourable(IFC_TIMBER_MODULUS))


def _favourable(assumed: Assumed) -> Any:
    assert assumed.ends is not None
    return assumed.ends[1]


def _scaled(material: Material, modulus: float) -> Material:
    stiffer = modulus / material.elastic_modulus
    return replace(
        material,
        elastic_modulus=modulus,
        shear_modulus=material.shear_modulus * stiffer,
        buckling_modulus=material.buckling_modulus and material.buckling_modulus * stiffer,
    )


def _weight_shares(named: Named) -> tuple[float, float] | None:
    """The range of a weight that only a name suggests. That of a metal or a grade is known."""
    if named.family == "concrete" and named.unit_weight is not None:
        return IFC_WEIGHT_SHARES["lightweight concrete"].ends
    shares = None if named.grade else IFC_WEIGHT_SHARES.get(named.family or "")
    return shares.ends if shares else None


def likeness(name: str, like: str) -> Named:
    """What the settings say a material is like."""
    named = read_name(like)
    if named.family is None:
        raise InputError(
            f"Settings: the material {name!r} is like {like!r}, which is not known. Give a family "
            f"such as masonry or soil, or one of {', '.join(Material.names())}."
        )
    return named


def read_substance(
    name: str,
    entity: Entity,
    given: MaterialSettings | None,
    units: Units,
    assume: Callable[[str], None],
    key: str = "",
    end: End | None = None,
    favourable: bool = False,
) -> Substance:
    """`entity` is an IfcMaterial, or None where there is only a name or the user's word."""
    given = given or MaterialSettings()
    named = likeness(name, given.like) if given.like else None
    # A grade that the user names replaces the file's values too.
    reader = _Reader(name, None if named and named.grade else entity, units, assume)
    if named and named.grade:
        reader.assume = lambda text: None
    named = named or reader.identity()
    typical = _typical(named)
    moduli, weights, _ = _ranges(named.family)
    reread = named.grade is None and named.family in _RANGES and named.family is not None

    usual = typical.unit_weight if typical and named.unit_weight is None else named.unit_weight
    weight = given.unit_weight or reader.believed(
        "unit weight", "unit weight", reader.weight, weights, usual, reread
    )
    ranged = []
    if weight is None and usual and (shares := _weight_shares(named)):
        ranged.append(causes.USUAL_WEIGHT(name, key=key))
        usual *= shares[0] + (shares[1] - shares[0]) * ALONG_RANGE[end] if end else 1.0
    weight = weight or usual
    best = _best(named)
    stiffness = typical.elastic_modulus if typical else None
    modulus = given.elastic_modulus or reader.believed(
        "elastic modulus", "stress", reader.modulus, moduli, stiffness, reread
    )
    if modulus is None and best and best.elastic_modulus != stiffness:
        ranged.append(causes.USUAL_MODULUS(name, key=key))
        stiffness = best.elastic_modulus if favourable else stiffness
    modulus = modulus or stiffness
    missing = [] if weight is not None else [causes.UNKNOWN_WEIGHT(repr(name), key=key)]
    if modulus is None and reader.modulus and reader.modulus.value > 0:
        modulus = reader.modulus.value
        missing.append(causes.WILD_MODULUS(name, key=key))
    strength = given.strength or _strength(reader, named, typical, reread)
    if strength is None and named.family != "soil":
        missing.append(causes.UNKNOWN_STRENGTH(name, key=key))
        typical = best if best and end else typical
        strength = typical.strength if typical else None
    if reader.absent:
        reader.note(f"taken to have {', '.join(reader.absent)}, which the file does not give")
    material = _material(reader, typical, modulus, weight, strength) if modulus else None
    if material and best and best.shear_strength and not any(d.effect == "grade" for d in missing):
        # A bending strength says little of timber's other strengths.
        ranged.append(causes.USUAL_SHEAR(name, key=key))
        material = _with_strengths_of(best, material) if favourable else material
    family = "timber" if named.family == "glulam" else named.family
    return Substance(
        name, family, material, weight, strength, tuple(missing), 1.0, tuple(ranged), key
    )


def _with_strengths_of(best: Material, material: Material) -> Material:
    return replace(
        material,
        tensile_strength=best.tensile_strength,
        compressive_strength=best.compressive_strength,
        shear_strength=best.shear_strength,
    )


def _strength(
    reader: _Reader, named: Named, typical: Material | None, reread: bool
) -> float | None:
    """A strength that is known, and no more than the name's where the two disagree."""
    span = _ranges(named.family)[2]
    keys = _CRUSHING if named.family in ("concrete", "masonry") else _STRENGTHS
    stated = reader.stated("pressure", *keys)
    by_name = named.grade.strength if named.grade else named.strength
    by_name = by_name if by_name and span[0] <= by_name <= span[1] else None
    guess = by_name or (typical.strength if typical else None)
    found = reader.believed("strength", "stress", stated, span, guess, reread)
    if found and by_name and found > 1.05 * by_name:
        reader.note("the file's strength is above that of its name, which is used")
        return by_name
    return found or by_name


def _material(
    reader: _Reader,
    typical: Material | None,
    modulus: float,
    weight: float | None,
    strength: float | None,
) -> Material:
    base = typical or Material(modulus)
    stiffer = modulus / base.elastic_modulus
    weaker = min(1.0, strength / base.strength) if strength and base.strength else 1.0
    shear = base.shear_modulus * stiffer
    poisson = number_in(reader.properties.get("poissonratio", (None,))[0])
    if poisson and 0 < poisson < 0.5 and base.family not in ("timber", "glulam"):
        shear = modulus / (2 + 2 * poisson)
    stated = reader.stated("shear modulus", "shearmodulus")
    expansion = reader.stated("expansion", "thermalexpansioncoefficient")
    return replace(
        base,
        name=reader.name,
        elastic_modulus=modulus,
        shear_modulus=stated.value if stated and 0.5 < stated.value / shear < 1.2 else shear,
        unit_weight=weight or 0.0,
        strength=strength,
        thermal_expansion=(
            expansion.value
            if expansion and 2e-6 < expansion.value < 3e-5
            else base.thermal_expansion
        ),
        buckling_modulus=base.buckling_modulus and base.buckling_modulus * stiffer,
        tensile_strength=base.tensile_strength and base.tensile_strength * weaker,
        compressive_strength=base.compressive_strength and base.compressive_strength * weaker,
        shear_strength=base.shear_strength and base.shear_strength * weaker,
    )


def parts_of(definition: Entity) -> list[tuple[Entity, float | None]]:
    """The IfcMaterials in any material definition, each with its layer's thickness if layered."""
    if definition is None:
        return []
    if definition.is_a("IfcMaterial"):
        return [(definition, None)]
    if definition.is_a("IfcMaterialLayer"):
        return [(definition.Material, definition.LayerThickness or 0.0)]
    for name in ("ForLayerSet", "ForProfileSet", "Material"):
        if hasattr(definition, name):
            return parts_of(getattr(definition, name))
    for name in ("MaterialLayers", "MaterialProfiles", "MaterialConstituents", "Materials"):
        if hasattr(definition, name):
            return [part for inner in getattr(definition, name) or () for part in parts_of(inner)]
    return []


def combined(parts: list[tuple[Substance, float | None]]) -> Substance:
    """One substance for an element of several layers or constituents."""
    sizes: dict[Substance, float] = {}
    for substance, thickness in parts:
        sizes[substance] = sizes.get(substance, 0.0) + (thickness or 0.0)
    main = max(sizes, key=lambda s: (s.material is not None, sizes[s]))
    if len(sizes) == 1:
        return main
    if not (whole := sum(sizes.values())):
        rivals = {s.name for s in sizes if s.material is not None}
        mixed = causes.RIVALS(" and ".join(map(repr, sorted(rivals))))
        return replace(main, missing=main.missing + (mixed,) * (len(rivals) > 1))
    layers = [s for s, size in sizes.items() if size and s is not main]
    weights = [d for s in layers for d in s.doubts if d.kind == "weight"]
    weight = sum((s.unit_weight or 0.0) * size for s, size in sizes.items()) / whole
    return replace(
        main,
        unit_weight=weight or None,
        core_share=sizes[main] / whole,
        missing=(*main.missing, *(d for d in weights if not d.is_ranged)),
        ranged=(*main.ranged, *(d for d in weights if d.is_ranged)),
    )
