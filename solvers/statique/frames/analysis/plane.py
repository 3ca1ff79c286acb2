"""Recognises a plane model: its members, supports and loads all act in one plane."""

import numpy as np

from statique.core.arrays import Floats
from statique.frames.analysis.actions import LOCAL, Actions
from statique.frames.inputs.axis import FLAT, cross, dot, norm
from statique.frames.inputs.structure import Ground, Structure


def _spread_axes(points: Floats) -> tuple[Floats, int]:
    """The principal directions of some points, least spread first, and how many have none."""
    apart = points - points[0]
    directions = np.linalg.eigh(apart.T @ apart)[1].T
    reach = np.abs(directions @ apart.T).max(axis=1)
    return directions, int((reach <= FLAT * reach.max()).sum())


def plane_through(points: Floats) -> Floats | None:
    """The normal of the one plane that holds the points, if there is exactly one."""
    directions, flat = _spread_axes(points)
    return _tidy(directions[0]) if flat == 1 else None


def _tidy(normal: Floats) -> Floats:
    """Free of round-off, and towards +y where it can be."""
    normal = np.where(np.abs(normal) < 1e-14, 0.0, normal)
    return normal * np.sign(normal @ (1e-3, 1.0, 1e-6))


def _extent(structure: Structure) -> Floats:
    axis = structure.axis
    moved = np.flatnonzero(structure.offsets) // 6
    bent = axis.curved
    crowns = axis.start[bent] + axis.bulge[bent] * axis.span[bent, None]
    starts = axis.start[moved]
    return np.vstack([structure.nodes, starts, starts + axis.chord[moved], crowns])


def find_plane(structure: Structure, actions: Actions) -> Floats | None:
    """The normal of the plane in which the model can be solved exactly, or None."""
    directions, flat = _spread_axes(_extent(structure))
    in_line = structure.axis.axes[0, 1:]
    for normal in [] if not flat else [_tidy(directions[0])] if flat == 1 else in_line:
        if (
            _bends_in_plane(structure, normal)
            and _holds_in_plane(structure.ground, normal)
            and _acts_in_plane(structure, actions, normal)
        ):
            return normal
    return None


def _bends_in_plane(structure: Structure, normal: Floats) -> bool:
    y, z = structure.axis.axes[:, 1] @ normal, structure.axis.axes[:, 2] @ normal
    skew = (np.abs(y * z) > FLAT) & ~structure.bars
    rigidity, joints = structure.rigidity[skew], structure.joints[skew]
    return bool(
        np.allclose(rigidity[:, [1, 4]], rigidity[:, [2, 5]], rtol=FLAT, atol=0)
        and np.array_equal(joints[:, 1::3], joints[:, 2::3])
        and (structure.haunch_of[skew] < 0).all()
    )


def _holds_in_plane(ground: Ground, normal: Floats) -> bool:
    """A support may lean out of the plane only between axes that it holds alike."""
    leaning = np.abs(ground.axes @ normal) > FLAT
    stiffness = ground.stiffness.reshape(-1, 2, 3)
    least = np.where(leaning[:, None], stiffness, np.inf).min(axis=2)
    greatest = np.where(leaning[:, None], stiffness, 0).max(axis=2)
    return bool((least == greatest).all() and not (leaning[:, 2] & ground.one_way).any())


def _across(vectors: Floats, normals: Floats) -> bool:
    """Whether vectors lie in the plane."""
    out = vectors @ normals if normals.ndim == 1 else dot(vectors, normals)
    return not out.any() or bool((np.abs(out) <= FLAT * norm(vectors)).all())


def _along(vectors: Floats, normals: Floats) -> bool:
    return bool((norm(cross(vectors, normals)) <= FLAT * norm(vectors)).all())


def _acts_in_plane(structure: Structure, actions: Actions, normal: Floats) -> bool:
    own = (structure.axis.axes.reshape(-1, 3) @ normal).reshape(-1, 3)
    spread, strains, spins = actions.spread, actions.strains, actions.spins
    local = spread.mode == LOCAL
    normals = np.where(local[:, None], own[spread.member], normal) if local.any() else normal
    wrenches = np.vstack([actions.nodal.value, actions.settlements.value, actions.points.wrench])
    reach = structure.nodes[0] - spins.centre
    about_normal = norm(cross(spins.axis, normal)) <= FLAT
    axis_in_plane = np.abs(spins.axis @ normal) + np.abs(reach @ normal) / structure.size <= FLAT
    return (
        _across(spread.first, normals)
        and _across(spread.last, normals)
        and _across(wrenches[:, :3], normal)
        and _along(wrenches[:, 3:], normal)
        and _along(strains.strain[:, 3:], own[strains.member])
        and bool((about_normal | axis_in_plane).all())
    )


def freedoms(axes: Floats, normal: Floats | None) -> Floats:
    """(k, 6, 6) or (k, 3, 6): unit movements, as global rows, that follow the given axes.

    In a plane they are two translations and the rotation about the normal.
    """
    if normal is None:
        basis = np.zeros((len(axes), 6, 6))
        basis[:, :3, :3] = basis[:, 3:, 3:] = axes
        return basis
    first = axes[:, 0]
    if np.abs(first @ normal).max(initial=0) > FLAT:
        first = axes[np.arange(len(axes)), np.argmin(np.abs(axes @ normal), axis=1)]
        first = first - (first @ normal)[:, None] * normal
        first /= norm(first)[:, None]
    basis = np.zeros((len(axes), 3, 6))
    basis[:, 0, :3], basis[:, 1, :3], basis[:, 2, 3:] = first, cross(first, normal), normal
    return basis
