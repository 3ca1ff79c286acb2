"""Sorts solids into the rings, piers and fill of a bridge, by shape and place and not by name."""

from collections.abc import Sequence

import numpy as np

from statique.core.arrays import Floats
from statique.core.loops import area_of
from statique.core.solids import UP, Solid, local
from statique.ifc.physical.geometry.outlines import ArchOutline, arch_outline, whole_arch
from statique.masonry.bridge.elevation import Elevation, Span
from statique.masonry.bridge.pier import Pier
from statique.masonry.likeness import Likeness
from statique_freecad.readers.plane import Plane
from statique_freecad.readers.solids import Piece, prism_of
from statique_freecad.readers.sources import listed

_TOUCH = 0.02  # metres


_Arches = dict[tuple[Piece, ...], ArchOutline]


def read_bodies(bodies: Sequence[Piece]) -> tuple[Plane, Elevation] | None:
    """The longest row of arches in one plane; None where there is no whole ring."""
    arches = _paired({(b,): found for b in bodies if (found := arch_outline(b.solid))})
    whole = [arch for arch in arches.values() if arch.open_end is None]
    if not whole:
        return None
    plane = max(whole, key=lambda arch: sum(other.in_plane_of(arch) for other in whole))
    arches = {key: arch.seen_in(plane) for key, arch in arches.items() if arch.in_plane_of(plane)}
    row = sorted((a for a in arches.values() if a.open_end is None), key=lambda a: a.intrados[0, 0])
    rest = [body for body in bodies if not any(body in key for key in arches)]
    joints = [np.array([a.intrados[end], a.extrados[end]]) for a in row for end in (0, -1)]
    under = [_under(rest, plane, joint) for joint in joints]
    # A pier that only one of its spans reaches is kept, so that the miss is reported.
    piers = [
        left or right for left, right in zip([None, *under[1::2]], [*under[::2], None], strict=True)
    ]
    above = [body for body in rest if body not in piers and _is_over(body, plane, row, piers)]
    road, fills, hollow = _road(above, plane, row)
    missing = (
        ["the fill is modelled with voids, and is weighed as if it had none"] if hollow else []
    )
    if loose := [body.name for body in above if body not in fills]:
        missing.append(f"the weight of {listed(loose)} is left out")
    if len(whole) > len(row):
        missing.append(f"{len(whole) - len(row)} more arches lie in other planes, and are left out")
    halves = [a.intrados[:, 0].mean() for a in arches.values() if a.open_end is not None]
    ends = row[0].intrados[0, 0], row[-1].intrados[-1, 0]
    if any(ends[0] < x < ends[1] for x in halves):
        missing.append("half an arch stands between the whole ones, and is left out")
    note = (
        f"Of {len(bodies)} solids, {len(row)} arches, {sum(map(bool, piers))} supports and "
        f"{len(fills)} bodies of fill are cut on the mid-plane. Footings are left out."
    )
    width = min(arch.width for arch in row)
    supports = tuple(None if body is None else _pier(body, plane) for body in piers)
    compared = [_ring_beside(key, arch) for key, arch in arches.items() if arch in row]
    for body, pier in zip(piers, supports, strict=True):
        if body and pier:
            # Cutwaters weigh by the pier's width, so only what lies under the barrel must be whole.
            core = prism_of([pier.outline], min(pier.width or width, width), body.tolerance)
            model = core.placed(plane.placement)
            compared.append(Likeness(model, body.solid, body.tolerance, body.name, body.solid))
    origin, right = plane.placement[:3, 3], plane.placement[:3, 0]
    return Plane(origin, right, UP), Elevation(
        tuple(Span(arch.intrados, arch.extrados) for arch in row),
        supports,
        road,
        width,
        (note,),
        tuple(missing),
        (any(x < ends[0] for x in halves), any(x > ends[1] for x in halves)),
        tuple(compared),
    )


def _ring_beside(bodies: Sequence[Piece], arch: ArchOutline) -> Likeness:
    tolerance = max(body.tolerance for body in bodies)
    model = prism_of([arch.points], arch.width, tolerance).placed(arch.placement)
    return Likeness(model, Solid.joined([b.solid for b in bodies]), tolerance, bodies[0].name)


def _paired(arches: _Arches) -> _Arches:
    found: _Arches = {}
    for key, arch in arches.items():
        joined = ((other, whole_arch(half, arch)) for other, half in found.items())
        other, whole = next((pair for pair in joined if pair[1] is not None), ((), None))
        found.pop(other, None)
        found[(*other, *key)] = whole or arch
    return found


def _cut(body: Piece, plane: ArchOutline) -> list[Floats]:
    return body.solid.cut(plane.placement[:3, 3], plane.placement[:3, 0], UP)


def _under(bodies: list[Piece], plane: ArchOutline, joint: Floats) -> Piece | None:
    """What stands beneath the middle of a springing joint: the highest, if it is anywhere near."""
    point, reach = plane.world(joint.mean(axis=0)[None]), np.ptp(joint, axis=0).max()
    tops = {}
    for body in bodies:
        spans = body.solid.pierce(point)
        beneath = (spans.low < point[0, 2] - reach / 2 - _TOUCH) & (
            spans.high > point[0, 2] - 2 * reach
        )
        if beneath.any():
            tops[body] = spans.high[beneath].max()
    return max(tops, key=tops.__getitem__, default=None)


def _pier(body: Piece, plane: ArchOutline) -> Pier:
    """As wide as its least extent allows, or as its volume does: whichever is less."""
    outline = _cut(body, plane)[0]
    across = np.ptp(local(body.solid.vertices, plane.placement)[:, 1])
    return Pier(outline, width=float(min(across, body.solid.volume / area_of(outline))))


def _is_over(
    body: Piece, plane: ArchOutline, row: list[ArchOutline], piers: list[Piece | None]
) -> bool:
    """Is any of it higher than the springings, and over the barrel or the piers in plan?"""
    widths = [local(p.solid.vertices, plane.placement)[:, 1] for p in piers if p is not None]
    half = np.abs(np.concatenate([[plane.width / 2], *widths])).max()
    foot = min(arch.intrados[:, 1].min() for arch in row)
    points = local(body.solid.vertices, plane.placement)
    low, high = (row[0].extrados[0, 0], -half, foot), (row[-1].extrados[-1, 0], half, np.inf)
    return bool(((points.max(axis=0) - _TOUCH > low) & (points.min(axis=0) + _TOUCH < high)).all())


def _road(
    bodies: list[Piece], plane: ArchOutline, row: list[ArchOutline]
) -> tuple[Floats | None, list[Piece], bool]:
    """The top of all that the mid-plane cuts, those bodies, and whether voids lie beneath it."""
    cuts = {body: loops for body in bodies if (loops := _cut(body, plane))}
    if not cuts:
        return None, [], False
    back = np.vstack([arch.extrados for arch in row])
    back[:, 0] = np.maximum.accumulate(back[:, 0])
    corners = np.concatenate([loop[:, 0] for loops in cuts.values() for loop in loops])
    start, end = back[[0, -1], 0]
    x = np.unique(
        np.r_[back[:, 0], corners.clip(start, end), np.linspace(start, end, 20 * len(row))]
    )
    x = x[np.diff(x, prepend=-np.inf) > 1e-9]
    floor = np.interp(x, *back.T)
    top, solid = floor.copy(), np.zeros((2, len(x)))
    # To either side of each corner, since a line through the joint of two bodies may miss both.
    for side, shift in enumerate((-1e-4, 1e-4)):
        lines = plane.world(np.c_[x + shift, floor])
        for body in cuts:
            spans, level = body.solid.pierce(lines), plane.placement[2, 3]
            np.maximum.at(top, spans.line, spans.high - level)
            np.add.at(solid[side], spans.line, spans.high - spans.low)
    filled, room = (np.diff(x) @ (d[:-1] + d[1:]) for d in (solid.max(axis=0), top - floor))
    return np.c_[x, top], list(cuts), bool(filled < 0.9 * room)
