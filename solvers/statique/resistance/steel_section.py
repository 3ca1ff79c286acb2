"""Resistance of a steel section to axial force, bending, shear and torsion: EN 1993-1-1, 6.2."""

from collections.abc import Iterator

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.sections import Section
from statique.resistance import plates, stresses
from statique.resistance.loaded import AXES, Finding, Gap, Loaded, Ratio, Y, Z

_LEAST = 1e-9  # keeps an exhausted resistance from dividing by zero


def findings(loaded: Loaded, strength: float, classes: Ints) -> Iterator[Finding]:
    section, design = loaded.section, strength / loaded.rules.gamma_m0
    yield from stresses.torsion_gaps(loaded, design / 3**0.5)
    twist = stresses.torsion_stress(loaded) / (design / 3**0.5)
    shears = loaded.shears
    if section.shape in (*stresses.SOLID, "tube"):
        shears = np.broadcast_to(np.hypot(*shears), shears.shape)
    reductions = []
    for axis, (name, area) in enumerate(zip(AXES, shear_areas(section), strict=True)):
        resistance = area * design / 3**0.5
        demand = shears[axis] + twist * resistance
        reductions.append(stresses.shear_reduction(demand / resistance))
        if plates.buckles_in_shear(loaded, axis, strength):
            # Even at the limit of class 3, a web does not buckle under so little shear.
            reason = f"shear buckling of the web of {section.label} is not checked"
            yield Gap("rule", reason, demand > 0.05 * resistance)
        yield Ratio(
            f"Shear along {name}",
            "EN 1993-1-1, 6.2.6 and 6.2.7",
            "V_Ed + τ_t·A_v ≤ A_v·f_y / (√3·γ_M0)",
            demand * (loaded.acts(loaded.shears[axis]) | loaded.bends(loaded.torque)),
            resistance,
            "force",
            {
                "V_Ed": (shears[axis], "force"),
                "τ_t": (twist * design / 3**0.5, "stress"),
                "A_v": (area, "section area"),
                "f_y": (strength, "stress"),
                "γ_M0": (loaded.rules.gamma_m0, "number"),
            },
        )
    yield _axial_force_and_bending(loaded, design, classes, reductions)


def moduli(section: Section, plastic: Bools) -> tuple[Floats, Floats]:
    """Plastic where the class allows it, else elastic."""
    return (
        np.where(plastic, section.plastic_modulus_y or 0.0, section.modulus_y or 0.0),
        np.where(plastic, section.plastic_modulus_z or 0.0, section.modulus_z or 0.0),
    )


def shear_areas(section: Section) -> tuple[float, float]:
    """Along y and z: 6.2.6(3) with η = 1, or the elastic 6.2.6(4) for shapes it does not list."""
    area, width, depth = section.area, section.width, section.depth
    match section.shape:
        case "tube":
            return 2 * area / np.pi, 2 * area / np.pi
        case "box":
            return area * width / (width + depth), area * depth / (width + depth)
        case "i" | "channel":
            flanges = 2 * width * section.flange
            fillets = section.radius * (2 if section.shape == "i" else 1)
            roots = (section.web + fillets) * section.flange if section.rolled else 0.0
            return flanges, area - flanges + roots
    return section.peak_shear_area_y or 0.0, section.peak_shear_area_z or 0.0


def _left_by_shear(section: Section, reductions: list[Floats]) -> list[Floats]:
    """The shares of N, My and Mz that remain: each plate yields at (1 - ρ)·f_y (6.2.8)."""
    if section.shape not in ("i", "box"):
        return 3 * [1.0 - np.maximum(reductions[Y], reductions[Z])]
    boxed = section.shape == "box"
    clear = section.depth - 2 * section.flange
    webs = (2 if boxed else 1) * clear * section.web
    arm = (section.width - section.web) / 2 if boxed else section.web / 4
    about_y, about_z = map(float, moduli(section, np.array(True)))
    shares = np.minimum([webs / section.area, webs * clear / 4 / about_y, webs * arm / about_z], 1)
    return [1 - reductions[Z] * share - reductions[Y] * (1 - share) for share in shares]


def _axial_force_and_bending(
    loaded: Loaded, design: float, classes: Ints, reductions: list[Floats]
) -> Ratio:
    section, plastic = loaded.section, classes <= 2
    left = _left_by_shear(section, reductions) if any(map(np.any, reductions)) else np.ones(3)
    axial = left[0] * section.area * design
    limits = [
        share * modulus * design
        for share, modulus in zip(left[1:], moduli(section, plastic), strict=True)
    ]
    n = np.abs(loaded.axial) / axial
    m_y, m_z = (moment / limit for moment, limit in zip(loaded.moments, limits, strict=True))
    used = n + (np.hypot(m_y, m_z) if section.shape in stresses.CIRCULAR else m_y + m_z)
    kept_y, kept_z, alpha, beta = _plastic_interaction(section, np.minimum(n, 1 - _LEAST))
    plastic = plastic & (n < 1)
    if plastic.any():
        r_y, r_z = m_y / kept_y, m_z / kept_z
        # Each form passes 1 exactly where (6.41) does, yet grows in step with the load.
        bending = np.maximum(r_y, r_z)
        if loaded.peak_moments[Y].any() and loaded.peak_moments[Z].any():
            bending = np.maximum(bending, np.minimum(r_y**alpha + r_z**beta, r_y + r_z))
        used = np.where(plastic, n + (1 - n) * bending, used)
    return Ratio(
        "Axial force and bending",
        "EN 1993-1-1, 6.2.8 to 6.2.10",
        "n + (1 - n)·max(r_y, r_z, min(r_y^α + r_z^β, r_y + r_z)) ≤ 1, with n = N_Ed/N_Rd and "
        "r = M_Ed/M_N,Rd; class 3: n + M_y,Ed/M_y,Rd + M_z,Ed/M_z,Rd ≤ 1",
        used,
        terms={
            "class": (classes, "number"),
            "N_Ed": (loaded.axial, "force"),
            "N_Rd": (axial, "force"),
            "M_y,Ed": (loaded.moments[Y], "moment"),
            "M_y,Rd": (limits[Y], "moment"),
            "M_N,y,Rd": (limits[Y] * np.where(plastic, kept_y, np.maximum(1 - n, 0)), "moment"),
            "M_z,Ed": (loaded.moments[Z], "moment"),
            "M_z,Rd": (limits[Z], "moment"),
            "M_N,z,Rd": (limits[Z] * np.where(plastic, kept_z, np.maximum(1 - n, 0)), "moment"),
            "α": (alpha, "number"),
            "β": (beta, "number"),
        },
    )


def _plastic_interaction(
    section: Section, n: Floats
) -> tuple[Floats, Floats, Floats | float, Floats | float]:
    """M_N,Rd / M_pl,Rd about y and z, and the exponents of (6.41), by 6.2.9.1."""

    def sloping(side: float) -> Floats:
        between = min(1 - 2 * side * section.flange / section.area, 0.5)
        return np.minimum((1 - n) / (1 - between / 2), 1.0)

    match section.shape:
        case "i":
            a = min(1 - 2 * section.width * section.flange / section.area, 0.5)
            about_z = 1 - (np.maximum(n - a, 0) / (1 - a)) ** 2
            return sloping(section.width), about_z, 2.0, np.maximum(5 * n, 1.0)
        case "box":
            power = np.minimum(1.66 / np.maximum(1 - 1.13 * n**2, _LEAST), 6.0)
            return sloping(section.width), sloping(section.depth), power, power
        case "tube":  # exact for a thin ring
            return np.cos(np.pi * n / 2), np.cos(np.pi * n / 2), 2.0, 2.0
    power_of_solid = 2.0 if section.shape == "round" else 1.0
    return 1 - n**2, 1 - n**2, power_of_solid, power_of_solid
