"""The section, material and design rules of members, as the fields of an object."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from statique import DesignRules, Drawing, InputError, Material, Section
from statique_freecad.objects.fields import Field
from statique_freecad.readers.bars import outline_section
from statique_freecad.readers.profiles import section_named
from statique_freecad.readers.sources import listed
from statique_freecad.resources import tr

AUTOMATIC, OTHER = "Automatic", "Other"
FAMILIES = tuple(Material.named(name).family for name in Material.names())

_MEMBERS, _MATERIAL, _RULES = "Members", "Material", "Factors"
_OWN = "the material's"
_STEEL_SHAPES = ("i", "channel", "box", "tube", "tee", "angle")
_USUAL = DesignRules()
_STRENGTHS = ("tensile_strength", "compressive_strength", "shear_strength")

SECTION_FIELDS = (
    Field(
        "Section",
        "text",
        "",
        'A profile of FreeCAD\'s list, such as "IPE300", or a shape and its sizes, such as '
        '"rectangle 100x200" or "tube 88.9x5".',
        _MEMBERS,
    ),
    Field("Outline", "link", None, "A closed sketch that gives the section instead.", _MEMBERS),
)

MATERIAL_FIELDS = (
    Field(
        "Material",
        "choice",
        AUTOMATIC,
        "A grade of the library, or Other for the values below alone.",
        _MATERIAL,
        options=(AUTOMATIC, *Material.names(), OTHER),
        groups=("", *FAMILIES, ""),
    ),
    Field("ElasticModulus", "stress", 0, "Young's modulus.", _MATERIAL, zero=_OWN),
    Field("UnitWeight", "unit weight", 0, "Weight per volume.", _MATERIAL, zero=_OWN),
    Field("Strength", "stress", 0, "Yield stress, or bending strength.", _MATERIAL, zero=_OWN),
)

LIVE_KIND_FIELD = Field(
    "LiveKind",
    "choice",
    "Imposed",
    "Stored goods stay longer, so timber is weaker under them and creeps more.",
    "Loads",
    options=("Imposed", "Storage"),
)

_RULE_NAMES = {
    "DeflectionLimit": ("deflection_limit", "number", "Span over the deflection allowed."),
    "GammaM0": ("gamma_m0", "number", "Steel: partial factor of sections (EN 1993-1-1, 6.1)."),
    "GammaM1": ("gamma_m1", "number", "Steel: partial factor of buckling (EN 1993-1-1, 6.1)."),
    "LoadHeight": ("load_height", "number", "Of load above the centroid, as a share of the depth."),
    "ColdFormed": ("cold_formed", "boolean", "Whether hollow sections may be cold-formed."),
    "ServiceClass": ("service_class", "integer", "Timber: 1 heated, 2 covered, 3 exposed."),
}
RULE_FIELDS = tuple(
    Field(name, kind, getattr(_USUAL, rule), tip, _RULES)  # type: ignore[arg-type]
    for name, (rule, kind, tip) in _RULE_NAMES.items()
)


def no_preferred_material() -> dict[str, Any]:
    """For solids: a default would settle a material that nobody chose for them."""
    return {each.name: each.default for each in MATERIAL_FIELDS}


def section_of(given: Any) -> Section | None:
    """None where neither a name nor an outline is given."""
    if given.Outline is not None:
        return outline_section(given.Outline)
    return section_named(given.Section) if given.Section.strip() else None


def material_of(given: Any, automatic: Material) -> Material:
    """The chosen grade, or else `automatic`, with the values that the user has overruled."""
    if given.Material == OTHER:
        if not (given.ElasticModulus and given.UnitWeight):
            raise InputError(
                tr("the material Other needs an ElasticModulus and a UnitWeight. Give both.")
            )
        strength = given.Strength or None
        return Material(given.ElasticModulus, unit_weight=given.UnitWeight, strength=strength)
    base = automatic if given.Material == AUTOMATIC else Material.named(given.Material)
    if not (given.ElasticModulus or given.UnitWeight or given.Strength):
        return base
    stiffer = (given.ElasticModulus or base.elastic_modulus) / base.elastic_modulus
    # A lower strength lowers the others with it; a higher one is no evidence for them.
    weaker = min(given.Strength / base.strength, 1.0) if given.Strength and base.strength else 1.0
    changes = {name: value * weaker for name in _STRENGTHS if (value := getattr(base, name))}
    return replace(
        base,
        name=f"{base.name}, altered",
        elastic_modulus=stiffer * base.elastic_modulus,
        shear_modulus=stiffer * base.shear_modulus,
        buckling_modulus=base.buckling_modulus and stiffer * base.buckling_modulus,
        unit_weight=given.UnitWeight or base.unit_weight,
        strength=given.Strength or base.strength,
        **changes,
    )


def naming_materials(drawing: Drawing, materials: Iterable[Material]) -> Drawing:
    """With each grade and its family in the legend: C30 is timber, and C30/37 concrete."""
    names = dict.fromkeys(
        each.label
        if each.family in (*each.label.split(), "other")
        else f"{each.label} {each.family}"
        for each in dict.fromkeys(materials)
    )
    named = (tr("Material: {}").format(listed(list(names))),) if names else ()
    return replace(drawing, caption=(*named, *drawing.caption))


def rules_of(given: Any) -> DesignRules:
    return DesignRules(**{rule: getattr(given, name) for name, (rule, *_) in _RULE_NAMES.items()})


def shows_steel(section: Section | None) -> bool:
    """Only a rolled or hollow shape tells its material."""
    return section is not None and section.shape in _STEEL_SHAPES


def stand_in(section: Section | None) -> Material:
    """Steel for a line. For a solid section, only something likely, to find the forces with."""
    if section is None or section.area < 0.5 * section.width * section.depth:
        return Material.named("steel")
    return Material.named("concrete" if min(section.width, section.depth) > 0.19 else "timber")
