"""Solid timber and glulam members to EN 1995-1-1:2004+A1:2008.

Stresses along the grain by 6.1 and 6.2, shear by 6.1.7, buckling by 6.3.2 and lateral-torsional
buckling by 6.3.3. The factors that would raise a strength (k_h, k_sys, k_shape) are taken as 1.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from statique.core.arrays import Floats
from statique.core.materials import Material
from statique.resistance import stability, stresses
from statique.resistance.loaded import AXES, Finding, Gap, Loaded, Ratio, Terms, Y, Z

CREEP = {1: 0.6, 2: 0.8, 3: 2.0}
"""k_def by service class (Table 3.2)."""

_NEEDED = ("tensile_strength", "compressive_strength", "shear_strength", "buckling_modulus")
_COVERED = (0.6, 0.7, 0.8, 0.9, 1.1)
_MODIFICATION = {1: _COVERED, 2: _COVERED, 3: (0.5, 0.55, 0.65, 0.7, 0.9)}  # Table 3.1
_PARTIAL_FACTOR = {"timber": 1.3, "glulam": 1.25}  # Table 2.3
_STRAIGHTNESS = {"timber": 0.2, "glulam": 0.1}  # (6.29)


class _Grade(NamedTuple):
    """Characteristic values."""

    bending: float
    tension: float
    compression: float
    shear: float
    modulus: float


def has_strengths(material: Material) -> bool:
    return all(getattr(material, name) for name in ("strength", *_NEEDED))


def _factors(loaded: Loaded) -> tuple[Floats, float]:
    """k_mod of each combination, and γ_M."""
    gamma = loaded.material.partial_factor or _PARTIAL_FACTOR[loaded.material.family]
    return np.array(_MODIFICATION[loaded.rules.service_class])[loaded.durations], gamma


def design_share(loaded: Loaded) -> Floats:
    """A design strength over its characteristic one."""
    modification, gamma = _factors(loaded)
    return modification / gamma


def findings(loaded: Loaded, bending: float) -> Iterator[Finding]:
    material, rules = loaded.material, loaded.rules
    if lacking := [name for name in _NEEDED if not getattr(material, name)]:
        yield Gap("material", f"{material.label} has no {', '.join(lacking)}")
        return
    grade = _Grade(bending, *(getattr(material, name) for name in _NEEDED))
    modification, gamma = _factors(loaded)
    factors: Terms = {"k_mod": (modification, "number"), "γ_M": (gamma, "number")}
    share = modification / gamma
    yield f"Timber is in service class {rules.service_class}; k_h and k_sys are taken as 1."
    yield from stresses.unknown_properties(loaded)
    yield from stresses.torsion_gaps(loaded, share * grade.shear)
    if loaded.section.shape not in (*stresses.SOLID, None):
        yield Gap(
            "rule", f"the joints within the built-up timber {loaded.section.label} are not checked"
        )
    shear = stresses.shear_stress(loaded) / rules.crack_factor + stresses.torsion_stress(loaded)
    yield Ratio(
        "Shear",
        "EN 1995-1-1, 6.1.7 and 6.1.8",
        "τ_d / k_cr + τ_tor,d ≤ k_mod·f_v,k / γ_M",
        shear * loaded.acts(shear * loaded.section.area),
        share * grade.shear,
        "stress",
        {"k_cr": (rules.crack_factor, "number"), "f_v,k": (grade.shear, "stress"), **factors},
    )
    yield from _along_the_grain(loaded, grade, share, factors)


def _along_the_grain(
    loaded: Loaded, grade: _Grade, share: Floats, factors: Terms
) -> Iterator[Finding]:
    section = loaded.section
    stress = loaded.axial / section.area
    bent = [m / w for m, w in zip(loaded.moments, stresses.moduli(loaded), strict=True)]
    redistribution = 0.7 if section.shape == "rectangle" else 1.0
    design = share * grade.bending
    bending = [(bent[axis] + redistribution * bent[Z - axis]) / design for axis in (Y, Z)]
    terms: Terms = {
        "σ_m,y,d": (bent[Y], "stress"),
        "σ_m,z,d": (bent[Z], "stress"),
        "f_m,d": (design, "stress"),
        "f_c,0,d": (share * grade.compression, "stress"),
        "k_m": (redistribution, "number"),
        **factors,
    }
    axial = np.where(stress > 0, stress / grade.tension, -stress / grade.compression) / share
    yield Ratio(
        "Axial force and bending",
        "EN 1995-1-1, 6.1.2 to 6.1.6, 6.2.3 and 6.2.4",
        "σ_t,0,d/f_t,0,d or (σ_c,0,d/f_c,0,d)², + σ_m,y,d/f_m,d + k_m·σ_m,z,d/f_m,d ≤ 1, "
        "also with y and z exchanged; σ_c,0,d ≤ f_c,0,d",
        np.maximum(np.where(stress > 0, axial, axial**2) + np.maximum(*bending), axial),
        terms={"σ_0,d": (stress, "stress"), "f_t,0,d": (share * grade.tension, "stress"), **terms},
    )
    pressure = loaded.compression / section.area
    terms = {"σ_c,0,d": (pressure, "stress"), **terms}
    slenderness = [
        np.sqrt(
            section.area * grade.compression / stability.euler_load(loaded, axis, grade.modulus)
        )
        for axis in (Y, Z)
    ]
    applies = (pressure > 0) & (np.maximum(*slenderness) > 0.3)
    struts = []
    for axis, name in enumerate(AXES):
        k_c = stability.reduction(slenderness[axis], _STRAIGHTNESS[loaded.material.family], 0.3)
        struts.append(pressure / (k_c * share * grade.compression))
        yield Ratio(
            f"Buckling about {name}",
            "EN 1995-1-1, 6.3.2",
            f"σ_c,0,d/(k_c·f_c,0,d) + σ_m,{name},d/f_m,d + k_m·σ_m,{AXES[Z - axis]},d/f_m,d ≤ 1",
            applies * (struts[axis] + bending[axis]),
            terms={
                "L_cr": (loaded.buckling_lengths[axis], "length"),
                "λ_rel": (slenderness[axis], "number"),
                "k_c": (k_c, "number"),
                **terms,
            },
            mode="flexural",
        )
    strong = stability.lateral_buckling_axis(loaded)
    if strong is not None and stresses.knows_lateral_buckling(loaded):
        k_crit, own = _lateral_buckling_factor(loaded, strong, grade)
        lateral = bent[strong] / (k_crit * design)
        other = redistribution * bent[Z - strong] / design
        yield Ratio(
            "Lateral-torsional buckling",
            "EN 1995-1-1, 6.3.3",
            "max(r, r² + σ_c,0,d/(k_c·f_c,0,d)) + k_m·σ_m,weak,d/f_m,d ≤ 1, "
            "with r = σ_m,strong,d/(k_crit·f_m,d)",
            ((loaded.lateral_length > 0) & (loaded.peak_moments[strong] > 0))
            * (np.maximum(lateral, (pressure > 0) * (lateral**2 + struts[Z - strong])) + other),
            terms={**own, "σ_c,0,d/(k_c·f_c,0,d)": (struts[Z - strong], "number"), **terms},
            mode="lateral",
        )


def _lateral_buckling_factor(loaded: Loaded, axis: int, grade: _Grade) -> tuple[Floats, Terms]:
    """k_crit of (6.34), from (6.31) and the lengths of Table 6.1."""
    section, material = loaded.section, loaded.material
    # G_0,05 is E_0,05 / 16 in solid timber, but does not rise with the grade in glulam.
    shear = grade.modulus * min(1 / 16, material.shear_modulus / material.elastic_modulus)
    c1, _ = stability.gradient_factors(loaded, stability.diagram(loaded, axis))
    modulus = stresses.moduli(loaded)[axis]
    depth = 2 * loaded.inertias[axis] / modulus
    length = np.where(c1 > 1.11, 0.9, 1.0) * loaded.lateral_length
    length = np.maximum(length + 4 * loaded.rules.load_height * depth, 1e-9)
    stiffness = np.sqrt(
        grade.modulus * loaded.inertias[Z - axis] * shear * section.torsion_constant
    )
    critical = np.pi * stiffness / (length * modulus) if depth else np.full_like(length, np.inf)
    slenderness = np.sqrt(grade.bending / critical)
    k_crit = np.where(slenderness <= 0.75, 1.0, 1.56 - 0.75 * slenderness)
    k_crit = np.where(slenderness > 1.4, critical / grade.bending, k_crit)
    return k_crit, {
        "l_ef": (length, "length"),
        "σ_m,crit": (critical, "stress"),
        "λ_rel,m": (slenderness, "number"),
        "k_crit": (k_crit, "number"),
    }
