"""Plain elastic stress, for materials and shapes that no implemented code covers.

Stresses are held to strength / partial factor. Buckling follows Perry's formula with the bow of
EN 1993-1-1's curve d, the largest, and amplifies the moments by 1 / (1 - N / N_cr).
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from statique.core.arrays import Floats
from statique.resistance import plates, stability, stresses
from statique.resistance.loaded import AXES, Finding, Gap, Loaded, Ratio, Terms, Y, Z

_BOW = stability.IMPERFECTION["d"]
_MASONRY_FACTOR = 3.0
_RULE = "elastic stress"


class _Design(NamedTuple):
    """Strengths over the partial factor."""

    tension: float
    compression: float
    shear: float
    gamma: float


def findings(loaded: Loaded, strength: float) -> Iterator[Finding]:
    material = loaded.material
    design = _design_strengths(loaded, strength)
    yield f"{material.label} is checked by plain stress, with a partial factor of {design.gamma:g}."
    if material.family == "iron":
        yield f"The strengths of {material.label} hold only for sound metal, without flaws or rust."
    yield from stresses.unknown_properties(loaded)
    yield from stresses.torsion_gaps(loaded, design.shear)
    yield from _local_buckling(loaded, design.compression * design.gamma)
    shear = stresses.shear_stress(loaded) + stresses.torsion_stress(loaded)
    demand = shear * loaded.acts(shear * loaded.section.area)
    yield Ratio("Shear", _RULE, "V·S/(I·b) + T/W_t ≤ f_v / γ", demand, design.shear, "stress")
    yield from _direct_stress(loaded, design, shear / design.shear)
    yield from _buckling(loaded, design)


def elastic_buckling(loaded: Loaded) -> Iterator[Finding]:
    """The one failure that needs no strength to be found."""
    for axis, name in enumerate(AXES):
        if loaded.inertias[axis]:
            length = loaded.buckling_lengths[axis]
            yield Ratio(
                f"Elastic buckling about {name}",
                "Euler",
                "N ≤ π²·E·I / L_cr²",
                loaded.compression * (length > 0),
                stability.euler_load(loaded, axis, loaded.material.elastic_modulus),
                "force",
                {"L_cr": (length, "length"), "I": (loaded.inertias[axis], "inertia")},
                "flexural",
            )


def _design_strengths(loaded: Loaded, strength: float) -> _Design:
    material = loaded.material
    usual = {"masonry": _MASONRY_FACTOR, "steel": max(loaded.rules.gamma_m0, loaded.rules.gamma_m1)}
    gamma = material.partial_factor or usual.get(material.family, 1.0)
    tension = material.tensile_strength
    if tension is None:
        tension = 0.0 if material.family == "masonry" else strength
    compression = material.compressive_strength or strength
    weakest = min(tension, compression) or 0.1 * compression
    shear = material.shear_strength or weakest / 3**0.5
    return _Design(tension / gamma, compression / gamma, shear / gamma, gamma)


def _local_buckling(loaded: Loaded, strength: float) -> Iterator[Finding]:
    section, compressed = loaded.section, stresses.is_compressed(loaded)
    if section.shape not in ("outline", None):
        thin = plates.section_class(loaded, strength) == 4
        for axis in (Y, Z):
            if plates.buckles_in_shear(loaded, axis, strength):
                thin = thin | loaded.acts(loaded.shears[axis])
        yield Gap(
            "rule", f"the thin walls of {section.label} may buckle locally", thin & compressed
        )
    elif section.shape == "outline" and section.area < 0.4 * section.width * section.depth:
        yield Gap("rule", f"the walls of {section.label} may buckle locally or twist", compressed)
    elif section.shape is None and loaded.material.family == "steel":
        yield Gap("section", f"{section.label} has no shape, so its class is unknown", compressed)
    elif section.shape is None:
        yield f"{section.label} is taken to be too stocky to buckle locally."


def _direct_stress(loaded: Loaded, design: _Design, shear_used: Floats) -> Iterator[Finding]:
    section = loaded.section
    axial = loaded.axial / section.area
    bending = stresses.bending_stress(loaded, loaded.moments)
    # In a solid shape, the peaks of shear and of bending lie apart.
    left = 1 - stresses.shear_reduction(shear_used) * (section.shape not in stresses.SOLID)
    terms: Terms = {
        "N/A": (axial, "stress"),
        "M/W": (bending, "stress"),
        "ρ": (1 - left, "number"),
        "γ": (design.gamma, "number"),
    }
    for name, stress, limit in (
        ("Tension", bending + axial, design.tension),
        ("Compression", bending - axial, design.compression),
    ):
        stress = np.where(loaded.acts(stress * section.area), stress, 0.0)
        if limit == 0 and loaded.material.family == "masonry":
            reason = "the masonry cracks, so elastic forces do not hold"
            yield Gap("rule", reason, stress > 0, "check it as a Vault")
        else:
            formula = f"M/W {'+' if name == 'Tension' else '-'} N/A ≤ (1 - ρ)·f / γ"
            yield Ratio(f"{name} stress", _RULE, formula, stress, left * limit, "stress", terms)


def _buckling(loaded: Loaded, design: _Design) -> Iterator[Finding]:
    section, force = loaded.section, loaded.compression
    strength = design.compression * design.gamma
    area = plates.effective_area(loaded, strength)
    critical = stability.critical_loads(loaded)
    growth = np.array([1 / np.maximum(1 - force / load, 0.01) for load in critical])
    moments = loaded.peak_moments * growth
    buckles_laterally = np.zeros(force.shape, dtype=bool)
    terms: Terms = {}
    axis = stability.lateral_buckling_axis(loaded)
    if axis is not None and stresses.knows_lateral_buckling(loaded):
        factors = stability.gradient_factors(loaded, stability.diagram(loaded, axis))
        moment = stability.critical_moment(loaded, axis, *factors)
        modulus = (section.modulus_y, section.modulus_z)[axis] or 0.0
        chi = stability.reduction(np.sqrt(modulus * strength / moment), _BOW)
        buckles_laterally = (moments[axis] > 0) & (chi < 1)
        moments[axis] /= chi
        terms = {"M_cr": (moment, "moment"), "χ_LT": (chi, "number")}
    bending = stresses.bending_stress(loaded, moments)
    least = np.minimum(*critical)
    slenderness = np.sqrt(area * strength / least)
    chi = stability.reduction(slenderness, _BOW)
    terms = {
        "N/A": (force / area, "stress"),
        "σ_m": (bending, "stress"),
        "N_cr": (least, "force"),
        "λ": (slenderness, "number"),
        "χ": (chi, "number"),
        **terms,
    }
    amplified = "σ_m = M / (W·χ_LT·(1 - N/N_cr))"
    applies = buckles_laterally | ((force > 0) & (loaded.buckling_lengths.max(axis=0) > 0))
    rule, formula = "Perry's formula", f"N/(χ·A) + σ_m ≤ f_c / γ, with {amplified}"
    demand = applies * (force / (chi * area) + bending)
    yield Ratio("Buckling", rule, formula, demand, design.compression, "stress", terms, "lateral")
    if 0 < design.tension < design.compression:
        bow = _BOW * np.maximum(slenderness - 0.2, 0) * growth.max(axis=0)
        formula = f"(0.76·(λ - 0.2)/(1 - N/N_cr) - 1)·N/A + σ_m ≤ f_t / γ, with {amplified}"
        demand = (force > 0) * ((bow - 1) * force / area + bending)
        yield Ratio(
            "Tension in a bowed strut", rule, formula, demand, design.tension, "stress", terms
        )
