"""A dome's drawing: the far half with its cracks, and the section with its line of thrust."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from statique.core.arrays import Floats
from statique.core.drawing import Areas, Drawing, Item, Label, Lines, Markers, arrows
from statique.core.roles import Role
from statique.core.units import Quantity
from statique.masonry.dome.wind import WIND_CHECKS
from statique.masonry.pictures import coloured_blocks, zone_lines
from statique.masonry.revolved import round_plan, swept, turned

if TYPE_CHECKING:
    from statique.masonry.dome.result import DomeResult

_FAR_HALF = round_plan(0, 180, 24)
_MIRROR = np.array([-1.0, 1.0])
_MOST_RINGS = 24


def picture(result: "DomeResult") -> Drawing:
    parts = (_shell, _section, _lines, _loads)
    items = tuple(item for part in parts for item in part(result))
    return Drawing(items, ("Forces per radian",), optional=("Lévy-Eddy line",))


def _thinned(points: Floats) -> Floats:
    return points[np.unique(np.linspace(0, len(points) - 1, _MOST_RINGS).round().astype(int))]


def _segments(points: Floats) -> Floats:
    return np.stack([points[:-1], points[1:]], axis=1)


def _shell(result: "DomeResult") -> Iterator[Item]:
    lune, neutral = result.lune, result.neutral_joint or 0
    ring, cut = lune.ring, lune.ring.cuts[neutral]
    faces = [
        (_thinned(face[: cut + 1]), _thinned(face[cut:])) for face in (ring.intrados, ring.extrados)
    ]
    if (drum := lune.drum_beds) is not None:
        walls = np.array([drum.intrados[[0, -1]], drum.extrados[[0, -1]]])
        yield Areas.of("body", swept(walls, _FAR_HALF), "Shell")
    rims = np.stack([ring.intrados[[0, -1]], ring.extrados[[0, -1]]], axis=1)
    segments = np.concatenate([rims, *(_segments(part) for face in faces for part in face)])
    yield Areas.of("body", swept(segments, _FAR_HALF), "Shell")
    for pressed, cracked in faces:
        if len(cracked) > 1:
            cracks = turned(cracked, _FAR_HALF[1::2]).swapaxes(0, 1)
            yield Lines.of("hinge", cracks, "Shell", "Meridians cracked")
        if len(pressed) > 1:
            yield Lines.of("positive", turned(pressed[::-4], _FAR_HALF), "Shell", "Hoops pressed")
        yield Lines.of("outline", turned(cracked[-1:], _FAR_HALF), "Shell")
    if 0 < neutral < lune.courses:
        text = ("Neutral joint, ", Quantity(result.neutral_angle, "angle"))
        yield Label("note", ring.extrados[cut], "Shell", text=text, side="right", priority=3)


def _section(result: "DomeResult") -> Iterator[Item]:
    lune, zone = result.lune, result.dome.zone
    roles: list[Role] = ["fail"] * len(lune.joints)
    if result.line is not None:
        roles = result.line.joints.roles(result.dome.masonry, zone)
        over = result.line.hoop_stresses > result.dome.masonry.stress_limit / 2 * (1 + 1e-9)
        for index in np.flatnonzero(over):
            roles[index] = "fail"
    for check in result.checks:
        # The tie and the wind are checked on the dome as a whole.
        if check.verdict == "fail" and check.name in ("Tie ring", *WIND_CHECKS):
            roles[lune.courses - 1 if check.location == "springing" else -1] = "fail"
    blocks = lune.ring.outlines()
    if (drum := lune.drum_beds) is not None:
        seat = [lune.ring.intrados[-1], drum.intrados[0], drum.extrados[0], lune.ring.extrados[-1]]
        blocks += [np.array(seat), *lune.drum_pieces]
    # Walking up one side and down the other makes the two sections one row of blocks.
    both = [*(block * _MIRROR for block in blocks[::-1]), *blocks]
    yield from coloured_blocks(both, [*roles[::-1], "pass", *roles], zone)
    ruled = both if lune.courses <= 60 else []
    faces = [face[lune.ring.visible] for face in (lune.ring.intrados, lune.ring.extrados)]
    loop = np.vstack([faces[0], faces[1][::-1]])
    loops = [*ruled, loop, loop * _MIRROR]
    yield Lines.of("outline", [np.vstack([one, one[:1]]) for one in loops], "Blocks")


def _both_sides(role: Role, points: Floats, layer: str, legend: str) -> Lines:
    return Lines.of(role, [points, points * _MIRROR], layer, legend)


def _lines(result: "DomeResult") -> Iterator[Item]:
    yield zone_lines(result.lune.joints, result.dome.zone)
    if result.levy_eddy_line is not None:
        yield _both_sides(
            "displaced", result.levy_eddy_line.points, "Lévy-Eddy line", "Lévy-Eddy line"
        )
    if result.settled is not None:
        yield _both_sides("limit", result.settled.points, "Least thrust", "Least thrust")
    if result.line is not None:
        yield _both_sides("thrust", result.line.points, "Thrust line", "Line of thrust")


def _loads(result: "DomeResult") -> Iterator[Item]:
    dome, lune = result.dome, result.lune
    springing = lune.ring.joints().middle[-1]
    reach = 0.2 * springing[0]
    if dome.lantern:
        heads = np.array([lune.lantern_point, lune.lantern_point * _MIRROR])
        tails = heads + np.array([0, reach])
        yield arrows("load", tails, heads, "Loads", "Lantern")
        text = Quantity(dome.lantern, "force")
        yield Label("load", tails.mean(axis=0), "Loads", text=text, priority=2)
    corner = lune.ring.extrados[-1]
    if dome.tie_capacity is not None:
        yield Lines.of("reaction", turned(corner[None], _FAR_HALF), "Loads", "Tie ring")
        yield Markers("reaction", np.array([corner, corner * _MIRROR]), "Loads")
        force = ("Tie ", Quantity(result.tie_force, "force"))
        yield Label("reaction", corner * _MIRROR, "Loads", text=force, side="left", priority=4)
    if result.thrust_range is not None:
        tail = corner + np.array([reach, 0])
        yield arrows("reaction", tail, corner, "Loads")
        thrust = ("H ≥ ", Quantity(result.thrust_range[0], "force"))
        yield Label("reaction", tail, "Loads", text=thrust, side="right", priority=4)
