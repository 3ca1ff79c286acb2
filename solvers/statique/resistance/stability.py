"""Elastic critical loads of a member between fork supports, and the buckling curves.

Critical loads: Timoshenko and Gere, Theory of Elastic Stability, chapters 2, 5 and 6. Curves and
the factor Cm: EN 1993-1-1, 6.3.1.2 and Table B.3. A length of zero means held: no buckling.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from statique.core.arrays import Bools, Floats
from statique.resistance.loaded import Loaded, Y, Z

IMPERFECTION = {"a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}

_HELD = 1e-9  # m: stands for a length of zero, so that critical loads stay finite
_BESIDE = 1e-8  # of the length
_SYMMETRIC = ("rectangle", "round", "tube", "box", "i")


def reduction(slenderness: ArrayLike, imperfection: float, plateau: float = 0.2) -> Floats:
    """The Perry factor: χ of steel, and k_c of timber with its plateau of 0.3."""
    slender = np.maximum(slenderness, plateau)
    phi = (1 + imperfection * (slender - plateau) + slender**2) / 2
    return np.minimum(1 / (phi + np.sqrt(phi**2 - slender**2)), 1.0)


def euler_load(loaded: Loaded, axis: int, modulus: float) -> Floats:
    """Infinite where the inertia is unknown, which the caller must report."""
    length = np.maximum(loaded.buckling_lengths[axis], _HELD)
    return np.pi**2 * modulus * (loaded.inertias[axis] or np.inf) / length**2


def critical_loads(loaded: Loaded) -> tuple[Floats, Floats]:
    """About y and about z; the second also covers twisting, alone or with bending."""
    section, material = loaded.section, loaded.material
    about_y, about_z = (euler_load(loaded, axis, material.elastic_modulus) for axis in (Y, Z))
    if section.shape not in ("i", "channel", "tee", "angle"):
        return about_y, about_z
    y, z = section.shear_centre
    polar = (section.inertia_y + section.inertia_z) / section.area + y**2 + z**2
    length = np.maximum(np.maximum(loaded.buckling_lengths[Z], loaded.lateral_length), _HELD)
    warping = np.pi**2 * material.elastic_modulus * section.warping_constant / length**2
    twisting = (material.shear_modulus * section.torsion_constant + warping) / polar
    twisting = np.where(length > _HELD, twisting, about_z)
    if section.shape == "i":
        return about_y, np.minimum(about_z, twisting)
    y, z = y / polar**0.5, z / polar**0.5
    coupling = np.array([(1, 0, y), (0, 1, z), (y, z, 1)])
    scale = np.hstack([about_y, about_z, twisting]) ** -0.5
    flexibility = coupling * scale[:, :, None] * scale[:, None, :]
    return about_y, 1 / np.linalg.eigvalsh(flexibility)[:, -1:]


def lateral_buckling_axis(loaded: Loaded) -> int | None:
    """The axis about which bending can tip the member sideways: the stiffer one, if any."""
    about_y, about_z = loaded.inertias
    if abs(about_y - about_z) <= 1e-6 * about_y:
        return None
    return Y if about_y > about_z else Z


class Diagram(NamedTuple):
    """The shape of a moment diagram, as shares of its peak."""

    quarters: Floats  # (5, combinations, members, 1), from end to end
    bulge: Floats  # the furthest it stands from the straight line between its ends
    known: Bools  # False for an envelope, or where stations are too few to show it


def diagram(loaded: Loaded, axis: int) -> Diagram:
    peak = loaded.peak_moments[axis]
    moment, at = loaded.forces[4 + axis] / np.where(peak > 0, peak, np.inf), loaded.stations
    first, last = moment[..., :1], moment[..., -1:]
    bulge = np.abs(moment - first - (last - first) * at).max(axis=-1, keepdims=True)
    shear = loaded.forces[1 + Z - axis]
    straight = ~loaded.acts(np.ptp(shear, axis=-1, keepdims=True)) & (bulge < 1e-6)
    dense = np.diff(at, axis=-1).max(axis=-1, keepdims=True) < 0.26
    inner = [_larger_side(share, at, moment) for share in (0.25, 0.5, 0.75)]
    known = (straight | dense) & (not loaded.envelope)
    return Diagram(np.array([first, *inner, last]), np.where(known, bulge, 1.0), known)


def _larger_side(share: float, stations: Floats, values: Floats) -> Floats:
    """A couple makes the diagram jump, and which way the member is drawn must not matter."""
    before, after = (_at(share + step, stations, values) for step in (-_BESIDE, _BESIDE))
    return np.where(np.abs(after) > np.abs(before), after, before)


def _at(share: float, stations: Floats, values: Floats) -> Floats:
    after = np.count_nonzero(stations < share, axis=-1, keepdims=True)
    x0, x1, y0, y1 = (
        np.take_along_axis(array, index, axis=-1)
        for array in (stations, values)
        for index in (after - 1, after)
    )
    return y0 + (y1 - y0) * (share - x0) / (x1 - x0)


def _spans(loaded: Loaded, shape: Diagram, length: Floats) -> Bools:
    """Where the diagram is that of the very length that buckles."""
    return shape.known & (np.abs(length - loaded.length) <= 0.01 * loaded.length)


def gradient_factors(loaded: Loaded, shape: Diagram) -> tuple[Floats, Floats]:
    """C1, by the quarter-point formula, and C2, which weighs the height of the load."""
    _, a, b, c, _ = shape.quarters
    usable = _spans(loaded, shape, loaded.lateral_length)
    c1 = np.where(usable, np.minimum(4 / np.sqrt(1 + 4 * a**2 + 7 * b**2 + 4 * c**2), 2.5), 1.0)
    # One sine wave of twist gives C2 / C1 = 0.41 to 0.46 times the bulge, whatever the load.
    return c1, np.where(usable, 0.46 * c1 * shape.bulge, 0.5)


def uniform_moment_factor(loaded: Loaded, shape: Diagram, length: Floats) -> Floats:
    """Cm of Table B.3, by its rows for distributed load, which are the safer ones."""
    first, _, middle, _, last = shape.quarters
    swap = np.abs(last) > np.abs(first)
    end, other = np.where(swap, last, first), np.where(swap, first, last)
    at_end = np.abs(end) > 1 - 1e-9
    same_side = np.maximum(0.2 + 0.8 * middle * end, 0.4)
    reversing = np.maximum(0.1 * (1 - np.minimum(other * end, 0)) - 0.8 * middle * end, 0.4)
    factor = np.where(middle * end >= 0, same_side, reversing)
    factor = np.where(at_end, factor, 0.95 + 0.05 * np.abs(end))
    # A shorter length may lie between braces: take the worst stretch of a straight diagram.
    stretch = np.maximum(1 - 0.4 * np.abs(end - other) * length / loaded.length, 0.4)
    braced = (shape.bulge < 1e-6) & (length < loaded.length)
    return np.where(_spans(loaded, shape, length), factor, np.where(braced, stretch, 1.0))


def critical_moment(loaded: Loaded, axis: int, c1: ArrayLike, c2: ArrayLike) -> Floats:
    """Mcr. A section with unequal flanges is taken to have the smaller one compressed."""
    section, material = loaded.section, loaded.material
    depth = (section.depth, section.width)[axis] or 3.5 * (
        loaded.inertias[axis] / section.area
    ) ** 0.5
    height = np.multiply(c2, loaded.rules.load_height * depth)
    if section.shape not in (*_SYMMETRIC, None) and (section.shape, axis) != ("channel", Y):
        height = height + depth / 2
    weak = loaded.inertias[Z - axis]
    length = np.maximum(loaded.lateral_length, _HELD)
    sideways = np.pi**2 * material.elastic_modulus * weak / length**2
    twisting = material.shear_modulus * section.torsion_constant
    reach = section.warping_constant / weak + twisting / sideways
    moment = np.multiply(c1, sideways) * reach / (np.sqrt(reach + height**2) + height)
    return np.where(loaded.lateral_length > 0, moment, np.inf)
