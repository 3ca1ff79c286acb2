"""Where the joints of a drawn ring meet its two faces.

A joint is a pair of stations: distances from the left springing along the intrados and along
the extrados.
"""

import numpy as np

from statique.core import geometry
from statique.core.arrays import Floats, Ints
from statique.core.errors import InputError
from statique.core.geometry import arc_lengths, interpolate, place
from statique.masonry import survey

_RAYS = 120
_CORNER = np.radians(20)
_LONGEST_BLOCK = 0.17  # of the intrados, so that six equal voussoirs are left as drawn


def radial(inner: Floats, outer: Floats, voussoirs: int) -> tuple[Floats, Floats]:
    """Joints evenly spaced on the intrados, and square to it wherever they would not cross."""
    along, outer_length = arc_lengths(inner), arc_lengths(outer)[-1]
    # A ray for each joint where there are few; else enough rays to interpolate between.
    rays = np.linspace(0, along[-1], min(voussoirs, _RAYS) + 1)[1:-1]
    reach = along[-1] / _RAYS / 2
    run = inner if (smooth := survey.faired(inner)) is None else smooth
    chords = interpolate(rays + reach, along, run) - interpolate(rays - reach, along, run)
    hits = geometry.first_hits(outer, interpolate(rays, along, inner), geometry.left_normal(chords))
    found = (hits > 1e-9 * outer_length) & (hits < (1 - 1e-9) * outer_length)
    rays, hits = np.r_[0, rays[found], along[-1]], np.r_[0, hits[found], outer_length]
    ordered = (hits >= np.maximum.accumulate(hits)) & (
        hits <= np.minimum.accumulate(hits[::-1])[::-1]
    )
    on_inner = np.linspace(0, along[-1], voussoirs + 1)
    return on_inner, np.interp(on_inner, rays[ordered], hits[ordered])


def vertical(inner: Floats, outer: Floats, strips: int) -> tuple[Floats, Floats]:
    """Verticals at equal spacing, and the springing joints where those are not vertical too."""
    span = inner[-1, 0] - inner[0, 0]
    if np.diff(inner[:, 0]).min() < -1e-6 * span:
        raise InputError(
            "Vault: vertical joints cannot cut an intrados that overhangs its springings. "
            "Use radial joints."
        )
    left, right = max(inner[0, 0], outer[0, 0]), min(inner[-1, 0], outer[-1, 0])
    x = np.linspace(left, right, strips + 1)
    stations = []
    for face in (inner, outer):
        along = arc_lengths(face)
        found = np.interp(x, np.maximum.accumulate(face[:, 0]), along)
        stations.append(np.r_[0, found, along[-1]])
    pairs = np.column_stack(stations)
    repeats = [
        i for i, end in ((1, 0), (-2, -1)) if np.allclose(pairs[i], pairs[end], 0, 1e-6 * span)
    ]
    on_inner, on_outer = np.delete(pairs, repeats, axis=0).T
    return on_inner, on_outer


def drawn(inner: Floats, outer: Floats, joints: Floats) -> tuple[Floats, Floats]:
    """Joints given by their ends, (n, 2, 2), in any order and direction."""
    (on_inner, inner_gap), (on_outer, outer_gap) = (
        (found.reshape(-1, 2) for found in geometry.nearest_on(face, joints.reshape(-1, 2)))
        for face in (inner, outer)
    )
    rows = np.arange(len(joints))
    low = np.argmin(inner_gap + outer_gap[:, ::-1], axis=1)
    gaps = np.maximum(inner_gap[rows, low], outer_gap[rows, 1 - low])
    # In a thin ring, both ends of a long chord of one face are near the other face too.
    across = np.minimum(outer_gap[rows, low], inner_gap[rows, 1 - low])
    length = geometry.lengths(joints[:, 1] - joints[:, 0])
    loose = np.flatnonzero(gaps > np.minimum(0.05 * length, 0.25 * across))
    if len(loose):
        raise InputError(
            f"Vault: the line at {place(joints[loose[0]].mean(axis=0))} does not run from the "
            "intrados to the extrados. Extend it, or make it a construction line."
        )
    ends = np.array([[0, 0], [arc_lengths(inner)[-1], arc_lengths(outer)[-1]]])
    pairs = np.vstack([ends, np.c_[on_inner[rows, low], on_outer[rows, 1 - low]]])
    pairs = geometry.without_repeats(pairs[np.argsort(pairs.sum(axis=1))], 1e-6 * ends[1, 0])
    pairs[[0, -1]] = ends
    crossed = np.flatnonzero(np.diff(pairs, axis=0).min(axis=1) < -1e-9 * ends[1, 0])
    if len(crossed):
        where = interpolate(pairs[crossed[0], 0], arc_lengths(inner), inner)
        raise InputError(f"Vault: two joints cross near {place(where)}. Redraw one of them.")
    return pairs[:, 0], pairs[:, 1]


def completed(
    inner: Floats, outer: Floats, on_inner: Floats, on_outer: Floats, voussoirs: int
) -> tuple[Floats, Floats]:
    """The drawn joints, and radial ones through any block too long to be a single stone.

    A ring with only its keystone or its axis drawn could otherwise never hinge.
    """
    ends = (interpolate(at, arc_lengths(f), f) for at, f in ((on_inner, inner), (on_outer, outer)))
    depth, length = geometry.lengths(np.subtract(*ends)), np.diff(on_inner)
    long = length > np.maximum(_LONGEST_BLOCK * on_inner[-1], np.minimum(depth[1:], depth[:-1]))
    if not long.any():
        return on_inner, on_outer
    more_inner, more_outer = (stations[1:-1] for stations in radial(inner, outer, voussoirs))
    block = np.searchsorted(on_inner, more_inner) - 1
    room = np.minimum(more_inner - on_inner[block], on_inner[block + 1] - more_inner)
    kept = long[block] & (room > 0.25 * on_inner[-1] / voussoirs)
    more_outer = np.clip(more_outer, on_outer[block], on_outer[block + 1])
    return np.sort(np.r_[on_inner, more_inner[kept]]), np.sort(np.r_[on_outer, more_outer[kept]])


def paired(
    inner: Floats, outer: Floats, on_inner: Floats, on_outer: Floats
) -> tuple[Floats, Floats, Ints]:
    """The faces with every point of either matched on the other, and the joints' indices."""
    numbers = np.arange(len(on_inner), dtype=float)
    sides = [(inner, arc_lengths(inner), on_inner), (outer, arc_lengths(outer), on_outer)]
    corners = [np.round(np.interp(along, joints, numbers), 9) for _, along, joints in sides]
    merged = np.unique(np.concatenate([numbers, *corners]))
    first, second = (
        interpolate(np.interp(merged, numbers, joints), along, face)
        for face, along, joints in sides
    )
    return first, second, np.searchsorted(merged, numbers)


def split_outline(outline: Floats) -> tuple[Floats, Floats]:
    """The intrados and extrados of a closed outline.

    The intrados runs both ways from under the middle of the outline to the first outward corner.
    The straight side after each of those corners is a springing joint.
    """
    size = np.ptp(outline, axis=0).max() if len(outline) else 0.0
    loop = geometry.without_repeats(np.vstack([outline, outline[:1]]), 1e-9 * size)[:-1]
    if (crossing := geometry.self_crossing(loop, closed=True)) is not None:
        raise InputError(
            f"Vault: the outline crosses itself at {place(crossing)}. Remove the loop."
        )
    if len(loop) >= 4:
        loop = loop if geometry.area_and_moment(loop)[0] > 0 else loop[::-1]
        closed = np.vstack([loop, loop[:1]])
        below = np.array([[loop[:, 0].min() + np.ptp(loop[:, 0]) / 2, loop[:, 1].min() - size]])
        under = geometry.first_hits(closed, below, np.array([[0.0, 1.0]]))[0]
        loop = np.roll(loop, -int(np.searchsorted(arc_lengths(closed), under, "right")), axis=0)
        turn = geometry.turning_angles(np.vstack([loop[-1:], loop, loop[:1]]))
        if survey.scatter(loop) > 1e-4 * size and survey.is_rough(loop):
            found, turns = survey.corners(np.vstack([loop, loop[:1]]))
            turn = np.bincount(found, turns, len(loop)).astype(float)
        outward = np.flatnonzero(turn > _CORNER)
        if len(outward) >= 4:
            bends = np.flatnonzero(np.abs(turn) > _CORNER)
            right, left = outward[0], outward[-1]
            right_top, left_top = bends[bends > right][0], bends[bends < left][-1]
            bent = np.abs(np.r_[turn[right + 1 : right_top], turn[left_top + 1 : left]]).sum()
            if bent < _CORNER:
                faces = np.vstack([loop[left:], loop[: right + 1]]), loop[right_top : left_top + 1]
                _refuse_false_springings(*faces, turn[[left_top, right_top]])
                return faces
    raise InputError(
        "Vault: the outline does not read as an arch. Draw an intrados, an extrados and a "
        "straight joint at each springing."
    )


def _refuse_false_springings(inner: Floats, outer: Floats, far_turns: Floats) -> None:
    """`inner` runs to the right and `outer` back; `far_turns` are at the joints' outer ends."""
    for foot, top, way, turn in zip(
        inner[[0, -1]], outer[[-1, 0]], (-1, 1), far_turns, strict=True
    ):
        outward, upward = (top - foot) * (way, 1)
        if turn < 0 or np.arctan2(upward, outward) < -np.radians(60):
            raise InputError(
                f"Vault: the outline steps at {place(foot)}, so its springing is unclear. End the "
                "ring there with a straight joint, and check any piers with Bridge."
            )
    if np.diff(outer[:, 0]).clip(min=0).sum() > 0.75 * np.ptp(inner[:, 0]):
        raise InputError(
            "Vault: the outline reaches out beyond its springings, or has several openings. "
            "Keep one ring, or check it with Bridge."
        )
