"""Steel members to EN 1993-1-1:2005.

Sections by 6.2, plastic for classes 1 and 2 and elastic for class 3. Flexural and torsional
buckling by 6.3.1, lateral-torsional buckling by the general case of 6.3.2.2, and their
interaction by 6.3.3 with Annex B. Class 4 and warping torsion are reported, never passed.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.sections import Section
from statique.resistance import plates, stability, steel_section, stresses
from statique.resistance.loaded import AXES, Finding, Gap, Loaded, Ratio, Terms, Y, Z
from statique.resistance.stability import IMPERFECTION

_STOCKY = 0.4  # λ_LT,0: a box more slender than this twists as an open section does


class _Strut(NamedTuple):
    """Flexural buckling about one axis."""

    slenderness: Floats
    used: Floats  # N_Ed / N_b,Rd


def findings(loaded: Loaded, nominal: float) -> Iterator[Finding]:
    section = loaded.section
    strength = nominal * thickness_factor(section)
    if strength < nominal:
        yield f"{section.label} is over 40 mm thick: its yield stress is {strength / 1e6:.0f} MPa."
    if section.shape == "i" and not section.rolled:
        yield "An I section with no root radius is taken as welded."
    if section.shape in ("tube", "box") and loaded.rules.cold_formed:
        yield "Steel hollow sections are taken as cold-formed (buckling curve c)."
    elif section.shape == "box" and not section.radius:
        yield "A box with sharp corners is taken as welded."
    classes = plates.section_class(loaded, strength)
    yield Gap(
        "rule",
        f"{section.label} in {loaded.material.label} is of class 4",
        (classes == 4) & stresses.is_compressed(loaded),
    )
    yield from steel_section.findings(loaded, strength, classes)
    yield from _buckling(loaded, strength, classes)


def thickness_factor(section: Section) -> float:
    """Table 3.1 takes off up to 9 % between 40 and 80 mm; it lists nothing thicker."""
    thickest = max(section.web, section.flange) or min(section.width, section.depth)
    return 1.0 if thickest <= 0.04 else 0.91 if thickest <= 0.08 else 0.7


def flexural_curves(loaded: Loaded) -> str:
    """Table 6.2, about y and z. The better curves of S460 are not used."""
    section = loaded.section
    if section.shape in ("tube", "box"):
        welded = section.shape == "box" and not section.radius
        stocky = max(section.width, section.depth) < 30 * section.web
        if loaded.rules.cold_formed or (welded and stocky):
            return "cc"
        return "bb" if welded else "aa"
    if section.shape != "i":
        return "bb" if section.shape == "angle" else "cc"
    if not section.rolled:
        return "bc" if section.flange <= 0.04 else "cd"
    if section.flange > 0.1:
        return "dd"
    return "ab" if section.depth > 1.2 * section.width and section.flange <= 0.04 else "bc"


def lateral_curve(section: Section) -> str:
    """Table 6.4."""
    if section.shape != "i":
        return "d"
    return ("ab" if section.rolled else "cd")[section.depth > 2 * section.width]


def _buckling(loaded: Loaded, strength: float, classes: Ints) -> Iterator[Finding]:
    gamma, compression = loaded.rules.gamma_m1, loaded.compression
    area = plates.effective_area(loaded, strength)
    thinned = area < loaded.section.area
    if thinned and compression.any():
        yield (
            f"The slender web of {loaded.section.label} carries compression on its effective "
            "width (EN 1993-1-5, 4.4)."
        )
    struts = []
    for name, curve, critical, length in zip(
        AXES,
        flexural_curves(loaded),
        stability.critical_loads(loaded),
        loaded.buckling_lengths,
        strict=True,
    ):
        slenderness = np.sqrt(area * strength / critical)
        chi = stability.reduction(slenderness, IMPERFECTION[curve])
        resistance = chi * area * strength / gamma
        struts.append(_Strut(slenderness, compression / resistance))
        terms: Terms = {
            "L_cr": (length, "length"),
            "N_cr": (critical, "force"),
            "λ": (slenderness, "number"),
            "α": (IMPERFECTION[curve], "number"),
            "χ": (chi, "number"),
            "A": (area, "section area"),
            "f_y": (strength, "stress"),
            "γ_M1": (gamma, "number"),
        }
        yield Ratio(
            f"Buckling about {name}",
            "EN 1993-1-1, 6.3.1",
            "N_Ed ≤ χ·A·f_y / γ_M1",
            compression * ((length > 0) | (slenderness > 0.2) | thinned),
            resistance,
            "force",
            terms,
            mode="flexural",
        )
    if loaded.peak_moments.any():
        yield from _bent(loaded, strength, classes <= 2, struts)


def _bent(
    loaded: Loaded, strength: float, plastic: Bools, struts: list[_Strut]
) -> Iterator[Finding]:
    gamma, axis = loaded.rules.gamma_m1, stability.lateral_buckling_axis(loaded)
    shapes = [stability.diagram(loaded, about) for about in (Y, Z)]
    moduli = steel_section.moduli(loaded.section, plastic)
    resistances = [modulus * strength / gamma for modulus in moduli]
    is_closed = loaded.section.shape in ("tube", "box", "round")
    twists = (loaded.lateral_length > 0) & (not is_closed)
    if axis is not None:
        c1, c2 = stability.gradient_factors(loaded, shapes[axis])
        critical = stability.critical_moment(loaded, axis, c1, c2)
        slenderness = np.sqrt(moduli[axis] * strength / critical)
        twists = twists | (slenderness > _STOCKY)
        imperfection = IMPERFECTION[lateral_curve(loaded.section)]
        chi = stability.reduction(slenderness, imperfection)
        resistances[axis] = chi * resistances[axis]
        terms: Terms = {
            "L": (loaded.lateral_length, "length"),
            "C_1": (c1, "number"),
            "C_2": (c2, "number"),
            "M_cr": (critical, "moment"),
            "λ_LT": (slenderness, "number"),
            "α_LT": (imperfection, "number"),
            "χ_LT": (chi, "number"),
            "W": (moduli[axis], "section modulus"),
            "f_y": (strength, "stress"),
            "γ_M1": (gamma, "number"),
        }
        yield Ratio(
            "Lateral-torsional buckling",
            "EN 1993-1-1, 6.3.2.2",
            "M_Ed ≤ χ_LT·W·f_y / γ_M1",
            loaded.peak_moments[axis] * (loaded.lateral_length > 0),
            resistances[axis],
            "moment",
            terms,
            mode="lateral",
        )
    bending = [m / limit for m, limit in zip(loaded.peak_moments, resistances, strict=True)]
    factors = _interaction_factors(loaded, plastic, struts, shapes, twists)
    # Without compression the check still joins lateral buckling to bending about the other axis.
    both = (bending[Y] > 0) & (bending[Z] > 0) & (loaded.lateral_length > 0) & (axis is not None)
    applies = both | ((loaded.compression > 0) & (bending[Y] + bending[Z] > 0))
    for name, strut, (k_y, k_z), equation in zip(AXES, struts, factors, (61, 62), strict=True):
        yield Ratio(
            f"Buckling about {name} with bending",
            f"EN 1993-1-1, 6.3.3 (6.{equation}) and Annex B",
            f"N_Ed/N_b,{name},Rd + k_{name}y·M_y,Ed/M_b,y,Rd + k_{name}z·M_z,Ed/M_b,z,Rd ≤ 1",
            applies * (strut.used + k_y * bending[Y] + k_z * bending[Z]),
            terms={
                "N_Ed": (loaded.compression, "force"),
                f"N_Ed/N_b,{name},Rd": (strut.used, "number"),
                f"k_{name}y": (k_y, "number"),
                "M_y,Ed": (loaded.peak_moments[Y], "moment"),
                "M_b,y,Rd": (resistances[Y], "moment"),
                f"k_{name}z": (k_z, "number"),
                "M_z,Ed": (loaded.peak_moments[Z], "moment"),
                "M_b,z,Rd": (resistances[Z], "moment"),
            },
            mode="lateral",
        )


def _interaction_factors(
    loaded: Loaded,
    plastic: Bools,
    struts: list[_Strut],
    shapes: list[stability.Diagram],
    twists: Bools | bool,
) -> list[tuple[Floats, Floats]]:
    """(k_yy, k_yz) and (k_zy, k_zz) of Table B.1, or of Table B.2 where the member `twists`.

    The tables take y as the strong axis, so for a section that lies flat the two change places.
    """
    shape = loaded.section.shape
    strong = stability.lateral_buckling_axis(loaded) or Y
    weak = Z - strong
    direct = []
    for axis, strut in enumerate(struts):
        slender, used = np.minimum(strut.slenderness, 1.0), np.minimum(strut.used, 1.0)
        growth = 2 * slender - 0.6 if (shape, axis) == ("i", Z) else slender - 0.2
        if shape in stresses.SOLID:  # not in the tables; yield softens it as it does an I's flanges
            growth = np.maximum(growth, 2 * slender - 0.6)
        uniform = stability.uniform_moment_factor(
            loaded, shapes[axis], loaded.buckling_lengths[axis]
        )
        direct.append(uniform * (1 + np.where(plastic, growth, 0.6 * slender) * used))
    slender, used = np.minimum(struts[weak].slenderness, 1.0), np.minimum(struts[weak].used, 1.0)
    uniform = stability.uniform_moment_factor(loaded, shapes[strong], loaded.lateral_length)
    twisting = 1 - np.where(plastic, 0.1, 0.05) * slender * used / (uniform - 0.25)
    twisting = np.minimum(twisting, np.where(plastic & (slender < 0.4), 0.6 + slender, 1.0))
    crossed = {
        strong: np.where(plastic, 0.6, 1.0) * direct[weak],
        weak: np.where(twists, twisting, np.where(plastic, 0.6, 0.8) * direct[strong]),
    }
    return [(direct[Y], crossed[Y]), (crossed[Z], direct[Z])]
