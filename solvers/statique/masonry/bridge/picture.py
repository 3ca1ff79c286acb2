"""The drawing of a bridge: thrust zone, vehicle and spread, fill pressures, mechanism, factor."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.core.checks import verdict_of
from statique.core.drawing import Areas, Item, Label, Lines, Markers, arrows
from statique.core.geometry import left_normal, lengths, subdivided, without_repeats
from statique.core.roles import Role
from statique.core.units import Quantity
from statique.masonry.bridge.assembly import Assembly
from statique.masonry.bridge.cover import GROUND
from statique.masonry.bridge.rating import BridgeCollapse
from statique.masonry.joints import PEAK_OVER_MEAN, JointStates

if TYPE_CHECKING:
    from statique.masonry.bridge.result import BridgeResult

_AT_REST = "Thrust at rest"
OPTIONAL = (_AT_REST,)


def factor_text(factor: float) -> str:
    """Rounded down, so that a failure never reads 1.00."""
    return "unlimited" if math.isinf(factor) else f"{math.floor(factor * 100 + 1e-7) / 100:.2f}"


def ceiling(least: float) -> float:
    """Where a plot of the factor is cut off."""
    return max(4 * least, 2.0)


def items(result: BridgeResult, collapse: BridgeCollapse | None) -> Iterator[Item]:
    assembly = result.bridge.assembly
    size = max(ring.span for ring in assembly.rings)
    shapes, blocks = _blocks(assembly)
    yield from _cover(assembly, size)
    yield from _masonry(result, collapse, shapes, blocks)
    yield from _ties(assembly, collapse)
    states = result.permanent.states
    if states is not None and collapse is not None:
        paths = _paths(assembly, _points(assembly, states))
        yield Lines.of("limit", paths, _AT_REST, "Thrust under the permanent loads")
    if collapse is not None:
        states = collapse.joints or states
        yield from _vehicle(assembly, collapse, size)
        yield from _pressures(assembly, collapse, size)
        yield from _mechanism(assembly, collapse, shapes, blocks, size)
        yield from _factor(result, collapse, size)
    if states is not None:
        falling = collapse is not None and collapse.joints is not None
        yield from _thrust(assembly, states, "at collapse" if falling else "at rest")
        yield from _hinges(assembly, states, collapse)
        yield from _reactions(assembly, states, size)


def _blocks(assembly: Assembly) -> tuple[list[Floats], Ints]:
    """Every outline to draw, and the block that it belongs to."""
    shapes: list[Floats] = []
    blocks = []
    for span, ring in enumerate(assembly.rings):
        shapes += ring.outlines()
        blocks.append(np.arange(assembly.blocks)[assembly.voussoirs(span)])
    for index, pier in assembly.supports():
        shapes += list(pier.pieces[0])
        blocks.append(assembly.top(index) + pier.pieces[1])
    return shapes, np.concatenate(blocks)


def _cover(assembly: Assembly, size: float) -> Iterator[Item]:
    cover = assembly.cover
    # Upright faces at the ends would leave spikes, which a renderer cannot fill.
    wide = np.flatnonzero(np.diff(cover.skyline[:, 0]) > 1e-9 * size)
    foot = without_repeats(cover.skyline[np.union1d(wide, wide + 1)], 1e-6 * size)
    steps = np.diff(foot, axis=0)
    turned = np.cumsum(np.abs(np.diff(np.arctan2(steps[:, 1], steps[:, 0])))) // np.radians(3)
    foot = foot[np.r_[True, np.diff(turned, prepend=0) > 0, True]]
    if cover.road is not None:
        x = np.unique(np.clip(np.r_[foot[[0, -1], 0], cover.road[:, 0]], foot[0, 0], foot[-1, 0]))
        road = np.c_[x, np.interp(x, *cover.road.T)]
        highest = np.interp(foot[:, 0], *road.T) - 1e-3 * size
        under = np.c_[foot[:, 0], np.minimum(foot[:, 1], highest)]
        yield Areas.of("soil", [np.vstack([under, road[::-1]])], "Fill")
        if cover.surfacing:
            yield Areas.of(
                "support", [np.vstack([road - (0, cover.surfacing), road[::-1]])], "Fill"
            )
        approach = np.array([0.15 * size, 0.0])
        yield Lines.of(
            "outline", [np.vstack([road[0] - approach, road, road[-1] + approach])], "Fill"
        )
    own, backings = subdivided(foot, size / 200), []
    valleys = np.searchsorted(cover.crowns, own[:, 0])
    for index, level in enumerate(cover.backing):
        low = own[(valleys == index) & (own[:, 1] < level - 1e-4 * size)]
        if len(low) > 1:
            backings.append(np.vstack([low, [[low[-1, 0], level], [low[0, 0], level]]]))
    yield Areas.of("body", backings, "Fill", "Backing")


def _masonry(
    result: BridgeResult, collapse: BridgeCollapse | None, shapes: list[Floats], blocks: Ints
) -> Iterator[Item]:
    assembly, states = result.bridge.assembly, result.permanent.states
    roles = np.full(assembly.blocks + 1, "body", dtype=object)
    if result.provisional != "fail":
        roles[:] = "pass"
    if states is None:
        roles[:] = "fail"
    else:
        for part in (part for part in assembly.parts if part.kind != "ground"):
            found = np.array(states.roles(part.masonry, assembly.zones)[part.joints])
            for state in ("caution", "fail"):
                joints = part.joints.start + np.flatnonzero(found == state)
                roles[np.concatenate([side[joints] for side in assembly.sides])] = state
    if (
        collapse is not None
        and collapse.velocities is not None
        and verdict_of(1 / max(collapse.factor, 1e-30)) == "fail"
    ):
        spin = np.abs(collapse.velocities).max(axis=1)
        roles[np.flatnonzero(spin > 1e-6 * spin.max())] = "fail"
    legends: dict[Role, str] = {
        "pass": "Adequate",
        "body": "Masonry",
        "caution": "Cracked at rest",
        "fail": "Gives way",
    }
    for role, legend in legends.items():
        chosen = [shapes[i] for i in np.flatnonzero(roles[blocks] == role)]
        yield Areas.of(role, chosen, "Masonry", legend)
    yield Lines.of("outline", [np.vstack([shape, shape[:1]]) for shape in shapes], "Masonry")


def _points(assembly: Assembly, states: JointStates) -> Floats:
    limit = 3 * states.depth
    return assembly.joints.at(np.clip(states.eccentricity, -limit, limit))


def _runs(assembly: Assembly) -> list[Ints]:
    """The joints along each span, and down each support from each springing."""
    spans = [np.arange(p.joints.start, p.joints.stop) for p in assembly.parts if p.kind == "span"]
    runs = list(spans)
    for index, pier in assembly.supports():
        for side in pier.seats:
            springing = spans[index][0] if side else spans[index - 1][-1]
            runs.append(np.r_[springing, assembly.seat(index, side) : assembly.top(index + 1)])
    return runs


def _paths(assembly: Assembly, points: Floats) -> list[Floats]:
    return [points[run] for run in _runs(assembly)]


def _thrust(assembly: Assembly, states: JointStates, when: str) -> Iterator[Item]:
    """The zone is as deep as the masonry that the thrust needs at its full strength."""
    points, joints = _points(assembly, states), assembly.joints
    needed = PEAK_OVER_MEAN[states.stress_block] * np.maximum(states.normal, 0) / states.width
    half = np.minimum(needed / assembly.strength(1.0), joints.depth)[:, None] * joints.direction / 2
    runs = _runs(assembly)
    runs[len(assembly.rings) :] = [run[1:] for run in runs[len(assembly.rings) :]]
    bands = [
        np.vstack([(points - half)[run], (points + half)[run[::-1]]])
        for run in runs
        if half[run].any()
    ]
    yield Areas.of("thrust", bands, "Thrust zone")
    yield Lines.of("thrust", _paths(assembly, points), "Thrust zone", f"Thrust {when}")


def _hinges(
    assembly: Assembly, states: JointStates, collapse: BridgeCollapse | None
) -> Iterator[Item]:
    points = _points(assembly, states)
    if collapse is None:
        worst = states.offset.max()
        opened = states.offset >= np.maximum(0.9999 * worst, assembly.zones)
        yield Markers("hinge", points[opened], "Hinges", "Joint that opens first", symbol="ring")
        return
    yield Markers("hinge", points[list(collapse.hinges)], "Hinges", "Hinge", symbol="ring")
    yield Markers("hinge", points[list(collapse.slips)], "Hinges", "Slides", symbol="diamond")


def _reactions(assembly: Assembly, states: JointStates, size: float) -> Iterator[Item]:
    behind, ahead = assembly.sides
    joints = np.flatnonzero((behind == GROUND) | (ahead == GROUND))
    across = assembly.joints.direction[joints]
    forces = states.shear[joints, None] * across - states.normal[joints, None] * left_normal(across)
    forces[ahead[joints] == GROUND] *= -1
    heads = _points(assembly, states)[joints]
    tails = heads - forces * 0.14 * size / lengths(forces).max()
    yield arrows("reaction", tails, heads, "Reactions")
    for tail, (horizontal, vertical) in zip(tails, forces.tolist(), strict=True):
        text = ("H ", Quantity(abs(horizontal), "force"), "\nV ", Quantity(vertical, "force"))
        yield Label("reaction", tail, "Reactions", text=text, side="below", priority=2)


def _vehicle(assembly: Assembly, collapse: BridgeCollapse, size: float) -> Iterator[Item]:
    cover, contact, layer = assembly.cover, assembly.bridge.contact_length, "Vehicle"
    x, force = collapse.axles.T
    road, radius = cover.road_level(x), min(0.45, 0.045 * size)
    half, cones = cover.reach(x, contact), []
    for middle, top, reach in zip(x, road, half, strict=True):
        along = middle + np.linspace(-reach, reach, 13)
        under = np.c_[along, cover.masonry_level(along)]
        cones.append(np.vstack([under, [[middle + contact / 2, top], [middle - contact / 2, top]]]))
    if cover.road is not None:
        yield Areas.of(
            "load", cones, "Spread", "Spread and lane load" if len(collapse.lane) else "Spread"
        )
    turn = np.linspace(0, 2 * np.pi, 25)
    hubs = np.c_[x, road + radius]
    yield Lines.of(
        "load", [*(hubs[:, None] + radius * np.c_[np.cos(turn), np.sin(turn)]), hubs], layer
    )
    tops = np.c_[x, road + 2 * radius + 0.08 * size]
    yield arrows("load", tops, np.c_[x, road + 2 * radius], layer, collapse.train.name)
    if len(x):
        text = (Quantity(float(force.max()), "force"),)
        text = (f"{len(x)} × ", *text) if len(x) > 1 and not np.ptp(force) else text  # type: ignore[assignment]
        place = tops.mean(axis=0) if not np.ptp(force) else tops[force.argmax()]
        yield Label("load", place, layer, text=text, priority=4)
    ends = collapse.lane[:, :2]
    low = np.stack([ends, cover.road_level(ends)], axis=-1)
    strips = np.concatenate([low, low[:, ::-1] + (0, 0.02 * size)], axis=1)
    yield Areas.of("load", strips, layer)


def _pressures(assembly: Assembly, collapse: BridgeCollapse, size: float) -> Iterator[Item]:
    struts = assembly.struts
    if collapse.struts is None or collapse.joints is None:
        return
    for kind, legend in (("fill", "Passive pressure"), ("backing", "Push of the backing")):
        used = np.flatnonzero(
            (struts.kind == kind) & (collapse.struts > 1e-6 * collapse.joints.normal.max())
        )
        if not len(used):
            continue
        pressure = collapse.struts[used] / (struts.height[used] * assembly.bridge.width)
        side, at = np.nonzero(np.isin(struts.blocks[:, used], np.arange(assembly.top(0))))
        heads = struts.points[side, used[at]]
        reach = (1 - 2 * side) * 0.09 * size * pressure[at] / pressure.max()
        tails = heads + np.c_[reach, 0 * reach]
        role: Role = "positive" if kind == "fill" else "support"
        yield arrows(role, tails, heads, "Fill pressure", legend)
        peak, text = int(pressure[at].argmax()), Quantity(float(pressure.max()), "pressure")
        beside = "left" if side[peak] else "right"
        yield Label(role, tails[peak], "Fill pressure", text=text, side=beside, priority=3)  # type: ignore[arg-type]


def _ties(assembly: Assembly, collapse: BridgeCollapse | None) -> Iterator[Item]:
    ties = np.flatnonzero(assembly.struts.kind == "tie")
    ends = assembly.struts.points[:, ties].swapaxes(0, 1)
    yield Lines.of("positive", ends, "Ties", "Tie")
    for tie in ties if collapse is not None and collapse.struts is not None else ():
        text = Quantity(float(collapse.struts[tie]), "force")  # type: ignore[union-attr, index]
        yield Label("positive", ends[tie].mean(axis=0), "Ties", text=text, priority=3)


def _mechanism(
    assembly: Assembly, collapse: BridgeCollapse, shapes: list[Floats], blocks: Ints, size: float
) -> Iterator[Item]:
    if collapse.velocities is None:
        return
    moves = [
        v[:2] + v[2] * left_normal(shape)
        for shape, v in zip(shapes, collapse.velocities[blocks], strict=True)
    ]
    speeds = np.array([lengths(move).max() for move in moves])
    if speeds.max() <= 0:
        return
    scale = 0.05 * size / speeds.max()
    moved = [shapes[i] + scale * moves[i] for i in np.flatnonzero(speeds > 1e-4 * speeds.max())]
    yield Areas.of("displaced", moved, "Mechanism", "Mechanism, enlarged")


def _factor(result: BridgeResult, collapse: BridgeCollapse, size: float) -> Iterator[Item]:
    """The factor against position, over the road."""
    if result.curve is None or result.worst is None or math.isinf(result.worst.factor):
        return
    layer, cover, top = (
        "Adequacy factor",
        result.bridge.assembly.cover,
        ceiling(result.worst.factor),
    )
    x, factor = result.curve.T
    base = max(cover.road_level(x).max(), cover.skyline[:, 1].max()) + 0.3 * size

    def placed(at: Floats, values: Floats) -> Floats:
        return np.c_[at, base + 0.28 * size * np.minimum(values, top) / top]

    curve, required = placed(x, factor), placed(x[[0, -1]], np.ones(2))
    yield Areas.of("positive", [np.vstack([placed(x[[-1, 0]], np.zeros(2)), curve])], layer)
    yield Lines.of("positive", [curve], layer, "Adequacy factor by position")
    yield Lines.of("limit", [required], layer)
    yield Label("limit", required[1], layer, text="1.00", side="right", priority=1)
    yield Label(
        "positive",
        curve[-1],
        layer,
        text=f"≥ {top:.3g}" if factor[-1] >= top else f"{factor[-1]:.3g}",
        side="right",
    )
    here = placed(np.array([collapse.position]), np.array([collapse.factor]))
    yield Markers("load", here, layer)
    yield Label("load", here, layer, text=f"λ = {factor_text(collapse.factor)}", priority=5)
