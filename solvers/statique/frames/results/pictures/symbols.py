"""The usual symbols of supports, hinges, loads and reactions."""

from dataclasses import replace
from typing import Any

import numpy as np

from statique.core.arrays import Floats
from statique.core.drawing import Item, Label, Lines, Markers
from statique.core.graphs import ranks
from statique.core.roles import Role
from statique.core.units import Measure, Phrase, Quantity
from statique.frames.analysis.actions import LOCAL, WEIGHT, rows
from statique.frames.analysis.influence import REACTIONS
from statique.frames.inputs.axis import cross, dot, norm, to_global
from statique.frames.inputs.structure import sum_by
from statique.frames.results.pictures.canvas import Canvas


def _ground(depth: float) -> list[tuple[float, float]]:
    """A hatched line, as one stroke."""
    stroke = [(-1.0, depth)]
    for x in -0.6, -0.2, 0.2, 0.6, 1.0:
        stroke += [(x, depth), (x - 0.35, depth + 0.35), (x, depth)]
    return stroke


_TRIANGLE = [(0, 0), (0.6, 1), (-0.6, 1), (0, 0)]
_ZIGZAG = [
    (0, 0),
    (0, 0.3),
    (0.4, 0.45),
    (-0.4, 0.75),
    (0.4, 1.05),
    (-0.4, 1.35),
    (0, 1.5),
    (0, 1.8),
]
_GLYPHS: dict[str, list[Any]] = {  # strokes as (sideways, into the ground)
    "fixed": [_ground(0)],
    "guided": [[(-1, 0), (1, 0)], _ground(0.35)],
    "pinned": [_TRIANGLE, _ground(1)],
    "roller": [_TRIANGLE, [(-0.8, 1), (0.8, 1)], _ground(1.35)],
    "spring": [_ZIGZAG, _ground(1.8)],
}


def _away_from_members(canvas: Canvas) -> Floats:
    structure = canvas.structure
    tangents = structure.axis.end_axes[:, :, 0] * [[-1.0], [1.0]]
    return sum_by(structure.ends.ravel(), tangents.reshape(-1, 3), len(structure.nodes))


def supports(canvas: Canvas) -> list[Item]:
    ground, plane = canvas.structure.ground, canvas.system.normal is not None
    active = (
        np.abs(ground.axes @ canvas.normal) < 0.99
        if plane
        else np.ones((len(ground.nodes), 3), bool)
    )
    shifts, turns = ground.stiffness[:, :3] * 1.0, ground.stiffness[:, 3:]
    shifts[~active] = 0
    main = np.argmax((shifts > 0) * [2, 1, 3], axis=1)
    every = np.arange(len(main))
    down, away = -ground.axes[every, main], _away_from_members(canvas)[ground.nodes]
    held, clamped = (
        (np.isinf(shifts) | ~active).all(axis=1),
        (np.isinf(turns) & (~active | (not plane))).sum(axis=1) >= (1 if plane else 2),
    )
    kind = np.where(clamped, np.where(held, "fixed", "guided"), np.where(held, "pinned", "roller"))
    kind[np.isfinite(shifts[every, main])] = "spring"
    facing = (kind == "fixed") & (norm(away) > 0.99) & (canvas.structure.degree[ground.nodes] == 1)
    down[facing] = away[facing] / norm(away[facing])[:, None]
    down[(dot(down, away) < -0.9) & ~ground.one_way & (main != 2)] *= -1
    side = canvas.beside(down)
    items: list[Item] = []
    for name, strokes in _GLYPHS.items():
        these = kind == name
        sides = side[these] if plane else np.vstack([side[these], cross(down, side)[these]])
        origin, depth = (
            np.resize(a[these], sides.shape) for a in (canvas.structure.nodes[ground.nodes], down)
        )
        points = origin[:, None] + canvas.symbol * np.vstack(strokes) @ np.stack(
            [sides, depth], axis=1
        )
        sizes = np.tile([len(stroke) for stroke in strokes], len(points))
        items.append(Lines("support", points, "Supports", sizes=sizes))
    return items


def hinges(canvas: Canvas) -> list[Item]:
    """On the node where every member is hinged, and otherwise just inside the member."""
    structure = canvas.structure
    joints = structure.joints.reshape(-1, 2, 6)
    hinged = (joints[..., 4:] == 0).any(axis=2)
    other = np.isfinite(np.delete(joints, 3, axis=2)).any(axis=2) & ~hinged
    at_node = structure.ends[hinged & ~structure.offsets.any(axis=2)]
    pins = np.bincount(at_node, minlength=len(structure.nodes)) == structure.degree
    inset = np.minimum(0.6 * canvas.symbol / structure.axis.length, 0.2)
    points = canvas.locate(canvas.pieces.members[:, None], np.c_[inset, 1 - inset])[0]
    rings = np.vstack([structure.nodes[pins], points[hinged & ~pins[structure.ends]]])
    return [
        Markers("hinge", rings, "Supports", "Hinge", symbol="ring"),
        Markers("hinge", points[other], "Supports", "Spring or sliding joint", symbol="diamond"),
    ]


def _lengths(canvas: Canvas, vectors: Floats, longest: float) -> Floats:
    """Arrows in proportion, but none too short to see."""
    size = norm(vectors)[..., None]
    share = np.maximum(size / size.max(initial=1e-300), 0.25)
    return vectors / np.maximum(size, 1e-300) * share * longest * canvas.reach


def _couples(
    canvas: Canvas, role: Role, layer: str, points: Floats, moments: Floats, size: float = 0.0
) -> Lines:
    """Three quarters of a circle with an arrowhead, turning right-handedly about each moment."""
    axis = moments / norm(moments)[:, None]
    first = canvas.beside(axis)
    angle = np.r_[np.linspace(0, 4.7, 15), 4.3, 4.7, 4.25]
    radius = (size or 1.4 * canvas.symbol) * np.r_[np.ones(15), 1.25, 1, 0.8]
    circle = np.c_[radius * np.cos(angle), radius * np.sin(angle)]
    return Lines.of(
        role, points[:, None] + circle @ np.stack([first, cross(axis, first)], 1), layer
    )


def loads(canvas: Canvas, factors: Floats) -> list[Item]:
    """The loads of the cases, each times its factor. Self-weight is not drawn."""
    actions, nodes = canvas.system.actions, canvas.structure.nodes
    nodal, points, settled = actions.nodal, actions.points, actions.settlements
    where = np.vstack([nodes[nodal.node], canvas.locate(points.member, points.at)[0]])
    wrench = np.vstack([nodal.value, points.wrench]) * factors[np.r_[nodal.case, points.case], None]
    pushed, turned = wrench[:, :3].any(axis=1), wrench[:, 3:].any(axis=1)
    shaft = _lengths(canvas, wrench[pushed, :3], 1.0)
    movement = settled.value[:, :3] * factors[settled.case, None]
    moved = movement.any(axis=1)
    feet, slide = nodes[settled.node[moved]], _lengths(canvas, movement[moved], 0.6)
    strained = np.unique(actions.strains.member[factors[actions.strains.case] != 0])
    middles = canvas.locate(strained, np.full(len(strained), 0.5))[0]
    return [
        canvas.arrows("load", where[pushed] - shaft, where[pushed], "Loads", "Load"),
        _couples(canvas, "load", "Loads", where[turned], wrench[turned, 3:]),
        canvas.arrows("load", feet, feet + slide, "Loads"),
        Markers("load", middles, "Loads", "Temperature or lack of fit", symbol="diamond"),
        *_sizes(canvas, where[pushed] - shaft, -shaft, wrench[pushed, :3], "force"),
        *_sizes(canvas, where[turned], wrench[turned, 3:], wrench[turned, 3:], "moment"),
        *_sizes(canvas, feet + slide, slide, movement[moved], "small length"),
        *_line_loads(canvas, factors),
        *_spins(canvas, factors),
    ]


def _spins(canvas: Canvas, factors: Floats) -> list[Item]:
    spins = canvas.system.actions.spins
    axes = np.unique(np.c_[spins.centre, spins.axis][factors[spins.case] != 0], axis=0)
    turning = _couples(canvas, "load", "Loads", axes[:, :3], axes[:, 3:], 0.9 * canvas.reach)
    return [replace(turning, legend="Spin")]


def _sizes(
    canvas: Canvas, points: Floats, outwards: Floats, values: Floats, measure: Measure
) -> list[Label]:
    """A label on one load of each of the largest sizes."""
    size = norm(values)
    one = np.unique(np.round(size / size.max(initial=1e-300), 3), return_index=True)[1]
    return canvas.labels(
        "load",
        "Loads",
        points[one],
        outwards[one],
        size[one],
        lambda i: Quantity(size[one[i]], measure),
        5,
        0,
    )


def _line_loads(canvas: Canvas, factors: Floats) -> list[Item]:
    spread, axis = canvas.system.actions.spread, canvas.structure.axis
    loaded = spread.first.any(axis=1) | spread.last.any(axis=1)
    spread = rows(spread, (factors[spread.case] != 0) & (spread.mode != WEIGHT) & loaded)
    if not len(spread.case):
        return []
    covered = axis.length[spread.member] * (spread.end - spread.start)
    counts = np.clip(np.rint(covered / (0.6 * canvas.reach)).astype(int), 1, 24) + 1
    row, step = ranks(counts)
    share = step / (counts[row] - 1)
    case, member, mode, start, end, first, last = rows(spread, row)
    heads, axes = canvas.locate(member, start + share * (end - start))
    force = (first + share[:, None] * (last - first)) * factors[case, None]
    force[mode == LOCAL] = to_global(axes[mode == LOCAL], force[mode == LOCAL])
    tails = heads - force * 0.5 * canvas.reach / norm(force).max()
    # Label the middle of an even load, and the heavier end of any other.
    even = (spread.first == spread.last).all(axis=1)
    heavier = (norm(spread.last) > norm(spread.first)) * (counts - 1)
    named = step == np.where(even, counts // 2, heavier)[row]
    return [
        canvas.arrows("load", tails, heads, "Loads", "Load"),
        Lines("load", tails, "Loads", sizes=counts),
        *_sizes(canvas, tails[named], -force[named], force[named], "line load"),
    ]


def reactions(canvas: Canvas, least: Floats, greatest: Floats, forces: Floats) -> list[Item]:
    """An arrow for the larger extreme of each component, and the figures at each support.

    The members' `forces` (..., 6) tell what is only round-off.
    """
    layer, structure = "Reactions", canvas.structure
    nodes = structure.ground.nodes
    both = np.array([least[nodes], greatest[nodes]])
    units = np.repeat([1, structure.usual_length], 3)
    both[np.abs(both) / units <= 1e-5 * np.abs(forces / units).max()] = 0
    larger = np.where(-both[0] > both[1], both[0], both[1])
    support, column = np.nonzero(larger[:, :3])
    shaft = _lengths(canvas, np.eye(3)[column] * larger[support, column, None], 0.8)
    gap = shaft / norm(shaft)[:, None] * 1.8 * canvas.symbol
    heads, turned = structure.nodes[nodes[support]] - gap, larger[:, 3:].any(axis=1)

    def text(index: int) -> Phrase:
        words: list[str | Quantity] = []
        for k in np.flatnonzero(larger[index]):
            low, high = (Quantity(v, "force" if k < 3 else "moment") for v in both[:, index, k])
            words += ["\n", f"{REACTIONS[k]} ", *((low,) if low == high else (low, " to ", high))]
        return tuple(words[1:])

    loaded = np.flatnonzero(larger.any(axis=1))
    down = np.broadcast_to(
        [0.0, 0.0, -1.0] if abs(canvas.normal[2]) < 0.9 else [0.0, -1.0, 0.0], (len(loaded), 3)
    )
    below = structure.nodes[nodes[loaded]] + down * (1.8 * canvas.symbol + 0.8 * canvas.reach)
    return [
        canvas.arrows("reaction", heads - shaft, heads, layer, "Reaction"),
        _couples(canvas, "reaction", layer, structure.nodes[nodes[turned]], larger[turned, 3:]),
        *canvas.labels(
            "reaction", layer, below, down, norm(larger[loaded, :3]), lambda i: text(loaded[i]), 8
        ),
    ]
