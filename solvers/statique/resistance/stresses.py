"""Elastic stresses, and the gaps left by a section whose properties are not all known.

Bending uses the smaller modulus on both faces, which is on the safe side for unequal flanges.
"""

from collections.abc import Iterator

import numpy as np

from statique.core.arrays import Bools, Floats
from statique.core.sections import Section
from statique.resistance import stability
from statique.resistance.loaded import AXES, Finding, Gap, Loaded, Y, Z

OPEN = ("i", "channel", "tee", "angle")
SOLID = ("rectangle", "round")
CIRCULAR = ("round", "tube")

_STRAY_TORSION = 0.05  # of the shear strength


def moduli(loaded: Loaded) -> tuple[float, float]:
    """Infinite where unknown; `unknown_properties` reports that."""
    return loaded.section.modulus_y or np.inf, loaded.section.modulus_z or np.inf


def bending_stress(loaded: Loaded, moments: Floats) -> Floats:
    about_y, about_z = (m / modulus for m, modulus in zip(moments, moduli(loaded), strict=True))
    return np.hypot(about_y, about_z) if loaded.section.shape in CIRCULAR else about_y + about_z


def is_compressed(loaded: Loaded) -> Bools:
    """Where any fibre is."""
    stress = bending_stress(loaded, loaded.moments) - loaded.axial / loaded.section.area
    return loaded.acts(stress * loaded.section.area)


def _shear_areas(loaded: Loaded) -> tuple[float, float]:
    section = loaded.section
    # Of the standard shapes, none has a peak area under three quarters of its strain area.
    return (
        section.peak_shear_area_y or 0.75 * (section.shear_area_y or np.inf),
        section.peak_shear_area_z or 0.75 * (section.shear_area_z or np.inf),
    )


def shear_stress(loaded: Loaded) -> Floats:
    along_y, along_z = _shear_areas(loaded)
    return np.hypot(loaded.shears[Y] / along_y, loaded.shears[Z] / along_z)


def torsion_stress(loaded: Loaded) -> Floats:
    """Saint-Venant's. For a free outline it is only a measure of whether torsion matters."""
    section = loaded.section
    return loaded.torque / _torsion_modulus(section)


def _torsion_modulus(section: Section) -> float:
    thickest = min(section.width, section.depth)
    return section.torsion_modulus or (thickest and section.torsion_constant / thickest) or np.inf


def _eccentric_torque(loaded: Loaded) -> Floats:
    """Loads act at the centroid, beside the shear centre. The nearest restraints take the torque.

    A member between two restraints gives each half of its load. Any other may pass on its shear.
    """
    share = loaded.lateral_length / loaded.length
    gathered = np.ptp(loaded.forces[1:3], axis=-1, keepdims=True) / 2
    passed_on = loaded.shears.max(axis=-1, keepdims=True)
    along_y, along_z = np.where((share > 1.01) | loaded.envelope, passed_on, gathered)
    y, z = loaded.section.shear_centre
    return (along_z * abs(y) + along_y * abs(z)) * np.minimum(share, 1.0)


def shear_reduction(ratio: Floats) -> Floats:
    """ρ of EN 1993-1-1, 6.2.8. Beyond the shear resistance, the shear check speaks instead."""
    return np.where((ratio > 0.5) & (ratio < 1), (2 * ratio - 1) ** 2, 0.0)


def torsion_gaps(loaded: Loaded, shear_strength: float | Floats) -> Iterator[Finding]:
    section = loaded.section
    if any(section.shear_centre):
        stress = _eccentric_torque(loaded) / _torsion_modulus(section)
        yield Gap(
            "restraint",
            f"{section.label} is loaded beside its shear centre, and is not held against twist",
            stress > _STRAY_TORSION * shear_strength,
        )
    twisted = loaded.bends(loaded.torque)
    if not twisted.any() or (section.torsion_modulus and section.shape not in OPEN):
        return
    if section.shape is None:
        yield Gap("section", f"{section.label} has no torsion modulus", twisted)
        return
    yield (
        "Torsion of an open section or a free outline is taken as harmless up to "
        f"{_STRAY_TORSION:.0%} of its shear strength."
    )
    beyond = torsion_stress(loaded) > _STRAY_TORSION * shear_strength
    yield Gap("rule", f"torsion of {section.label} is not checked", beyond)


def unknown_properties(loaded: Loaded) -> Iterator[Finding]:
    """What a section given by its properties lacks for the forces that it carries."""
    section, label = loaded.section, loaded.section.label
    if section.shape is not None:
        return
    for axis, name in enumerate(AXES):
        if np.isinf(moduli(loaded)[axis]):
            yield Gap(
                "section",
                f"{label} has no section modulus about {name}",
                loaded.peak_moments[axis] > 0,
            )
        if np.isinf(_shear_areas(loaded)[axis]):
            yield Gap(
                "section",
                f"{label} has no shear area along {name}",
                loaded.acts(loaded.shears[axis]),
            )
        if not loaded.inertias[axis]:
            free = (loaded.compression > 0) & (loaded.buckling_lengths[axis] > 0)
            yield Gap("section", f"{label} has no inertia about {name}, which buckling needs", free)
    if not knows_lateral_buckling(loaded):
        strong = stability.lateral_buckling_axis(loaded)
        bent = loaded.peak_moments.max(axis=0) if strong is None else loaded.peak_moments[strong]
        yield Gap(
            "section",
            f"{label} lacks an inertia or the torsion constant, which lateral buckling needs",
            (bent > 0) & (loaded.lateral_length > 0),
        )


def knows_lateral_buckling(loaded: Loaded) -> bool:
    return min(*loaded.inertias, loaded.section.torsion_constant) > 0
