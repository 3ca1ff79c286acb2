"""A wall's drawing: its courses, what presses on it, its line of thrust and the base pressure."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from statique.core.arrays import Floats
from statique.core.drawing import Areas, Drawing, Item, Label, Lines, arrows
from statique.core.geometry import interpolate, turning_angles, without_repeats
from statique.core.roles import Role
from statique.core.units import Quantity
from statique.loads.earth import Backfill
from statique.loads.earth.backfill import part_below
from statique.loads.earth.poncelet import construct
from statique.loads.earth.thrust import EarthThrust
from statique.loads.earth.water import water_pressure
from statique.masonry.courses import coloured_courses
from statique.masonry.joints import JointStates, zone_name
from statique.masonry.pictures import zone_lines

if TYPE_CHECKING:
    from statique.masonry.wall.result import WallResult


def picture(result: "WallResult") -> Drawing:
    around = (_ground, _water, _courses, _pressures, _loads, _base_pressure, _uplift)
    parts = (*around, _thrust_lines, _stem)
    items = tuple(item for part in parts for item in part(result))
    return Drawing(items, ("Unfactored forces on one metre of wall",), optional=("Construction",))


def _far_x(result: "WallResult") -> float:
    """How far behind the wall the picture reaches."""
    rear, height = result.wall.outline[:, 0].max(), result.wall.height
    exit_x = result.earth.slip_plane[1, 0] if result.earth else rear
    return float(np.clip(exit_x + 0.2 * height, rear + 0.7 * height, rear + 2 * height))


def _surface(fill: Backfill, start: float, end: float) -> Floats:
    x = fill.ground[:, 0]
    x = np.r_[start, x[(x > start) & (x < end)], end]
    return np.column_stack([x, fill.height_at(x)])


def _ground(result: "WallResult") -> Iterator[Item]:
    wall, courses = result.wall, result.courses
    base, height = courses.levels[0], wall.height
    if wall.foundation and wall.foundation.depth:
        front = _beside(courses.left, base + wall.foundation.depth, -0.4 * height)
        yield Areas.of("soil", [front], "Ground")
    if (fill := result.backfill) is None or result.earth is None:
        return
    far = _far_x(result)
    surface = _surface(fill, fill.ground[0, 0], far)
    back = courses.right.reshape(-1, 2)
    back = back[back[:, 1] <= fill.height_at(back[:, 0]) + 1e-9 * height]
    body = np.vstack([surface, [far, min(base, surface[-1, 1])], back])
    yield Areas.of("soil", [without_repeats(body, 1e-9 * height)], "Ground", "Soil")
    tops = [top for top, _ in fill.layers if base < top < surface[-1, 1]]
    bounds = [[(np.interp(z, back[:, 1], back[:, 0]), z), (far, z)] for z in tops]
    yield Lines.of("soil", [surface, *bounds], "Ground")
    yield from _surcharges(fill, far, height)
    if result.on_vertical:
        yield Lines.of("guide", [result.earth.stations[[0, -1]]], "Ground")
    if not wall.at_rest:
        yield from _wedge(result, fill, result.earth, far)


def _surcharges(fill: Backfill, far: float, height: float) -> Iterator[Item]:
    origin = fill.ground[0, 0]
    for load in (load for load in fill.surcharges if origin + load.start < far):
        start, end = origin + load.start, min(origin + load.end, far)
        spread = np.linspace(start, end, 2 + int(8 * (end - start) / height))
        for x, size, reach in (
            (spread, Quantity(load.pressure, "pressure"), 0.07),
            (spread[:1], Quantity(load.force, "line load"), 0.18),
        ):
            if size.value:
                heads = np.column_stack([x, fill.height_at(x)])
                tails = heads + np.array([0, reach * height])
                yield arrows("load", tails, heads, "Loads")
                yield Lines.of("load", [tails] * (len(x) > 1), "Loads")
                yield Label("load", tails[len(x) // 2], "Loads", text=size, priority=1)


def _wedge(result: "WallResult", fill: Backfill, earth: EarthThrust, far: float) -> Iterator[Item]:
    foot, end = earth.slip_plane
    if end[0] > far:
        end = foot + (end - foot) * (far - foot[0]) / (end[0] - foot[0])
    yield Lines.of("limit", [[foot, end]], "Slip plane", "Slip plane")
    angle = Quantity(earth.slip_angle, "angle")
    yield Label("limit", foot + 0.75 * (end - foot), "Slip plane", text=angle, side="right")
    straight = np.abs(turning_angles(earth.stations)).max() < 1e-6
    uneven = any(load.force or load.start or load.end < np.inf for load in fill.surcharges)
    layered = any(z > foot[1] for z in fill.breaks)
    if straight and len(fill.ground) == 2 and not (uneven or layered or result.on_vertical):
        angles = fill.soil.friction_angle, fill.soil.contact_angle, fill.far_slope
        strokes = construct(foot, earth.stations[0], *angles).strokes()
        yield Lines.of("note", strokes, "Construction", "Poncelet's construction")


def _beside(face: Floats, level: float, reach: float) -> Floats:
    """The polygon that lies against a face below a level, out to `reach` beyond it."""
    points = face.reshape(-1, 2)
    far = (points[:, 0].max() if reach > 0 else points[:, 0].min()) + reach
    top = max(level, points[-1, 1])
    ring = np.vstack([points, [points[-1, 0], top], [far, top], [far, points[0, 1]]])
    cut = part_below(ring, level)
    # Of the points pressed onto the level, only the first and the last bound the polygon.
    on_level = cut[:, 1] >= level - 1e-9 * abs(reach)
    inner = on_level & np.roll(on_level, 1) & np.roll(on_level, -1)
    return without_repeats(cut[~inner], 1e-9 * abs(reach))


def _water(result: "WallResult") -> Iterator[Item]:
    wall, courses = result.wall, result.courses
    behind = _far_x(result) - wall.outline[:, 0].max()
    for level, face, reach in (
        (wall.water_level, courses.right, behind),
        (wall.front_water_level, courses.left, -0.4 * wall.height),
    ):
        if level is not None and level > courses.levels[0]:
            yield Areas.of("water", [_beside(face, level, reach)], "Ground", "Water")


def _courses(result: "WallResult") -> Iterator[Item]:
    courses, reinforced = result.courses, result.stem is not None
    passing = "Passes" if reinforced else f"Within the {zone_name(result.wall.zone)}"
    roles, ruled = np.array(result.roles)[courses.course], len(courses) <= 60 and not reinforced
    yield from coloured_courses(courses.pieces, roles, passing, ruled)
    yield Lines.of("outline", [np.vstack([result.wall.outline, result.wall.outline[:1]])])


def _pressures(result: "WallResult") -> Iterator[Item]:
    """Earth pressure, and water pressure on top of it, drawn level from the face that they load."""
    wall, earth = result.wall, result.earth
    stations = earth.stations if earth else result.courses.right.reshape(-1, 2)[::-1]
    steps = np.stack([stations[:-1], stations[1:]], axis=1)
    falling = steps[:, 0, 1] > steps[:, 1, 1]
    face = steps[falling].reshape(-1, 2)
    soil = (
        _at_both_ends(earth.pressures[falling], steps[falling, :, 1]) if earth else 0 * face[:, 0]
    )
    water = water_pressure(wall.water_level, face[:, 1])
    if (peak := (soil + water).max()) <= 0:
        return
    scale = np.array([0.35 * wall.height / peak, 0.0])
    inner = face
    kinds: tuple[tuple[Role, Floats, str], ...] = (
        ("load", soil, "Earth pressure"),
        ("positive" if earth else "load", water, "Water pressure"),
    )
    for role, values, legend in kinds:
        if values.max() > 0:
            outer = inner + values[:, None] * scale
            acting = np.flatnonzero(values > 0)
            shown = slice(max(acting[0] - 1, 0), None)
            band = np.vstack([inner[shown], outer[shown][::-1]])
            yield Areas.of(role, [without_repeats(band, 1e-9 * wall.height)], "Pressure", legend)
            yield Lines.of(role, [outer[shown]], "Pressure")
            inner = outer
    text = Quantity(peak, "pressure")
    yield Label(
        "note", inner[np.argmax(soil + water)], "Pressure", text=text, side="right", priority=2
    )
    if earth and earth.total:
        head = interpolate(-stations[-1, 1] - earth.height, -stations[:, 1], stations)
        tail = head + np.array([earth.horizontal, earth.down]) * 0.45 * wall.height / earth.total
        yield arrows("load", tail, head, "Pressure")
        size = Quantity(earth.total, "line load")
        yield Label("load", tail, "Pressure", text=size, side="right", priority=3)


def _at_both_ends(means: Floats, z: Floats) -> Floats:
    """Mean pressures on bands, tilted by the gentler slope to a neighbour so that steps stay."""
    slopes = np.diff(means) / np.diff(z.mean(axis=1))
    if not len(slopes):
        return np.repeat(means, 2)
    before, after = np.r_[slopes[0], slopes], np.r_[slopes, slopes[-1]]
    slope = np.where(np.abs(before) < np.abs(after), before, after)
    ends = means[:, None] + slope[:, None] * (z - z.mean(axis=1, keepdims=True))
    return np.maximum(ends, 0).ravel()


def _loads(result: "WallResult") -> Iterator[Item]:
    wall, courses = result.wall, result.courses
    top = np.array([courses.contact[-1].mean() + wall.top_eccentricity, courses.levels[-1]])
    forces = np.vstack([wall.forces, [*top, 0, -wall.top_load - wall.top_imposed]])
    for point, force in zip(forces[:, :2], forces[:, 2:], strict=True):
        if size := float(np.hypot(*force)):
            tail = point - force * 0.18 * wall.height / size
            yield arrows("load", tail, point, "Loads")
            yield Label("load", tail, "Loads", text=Quantity(size, "line load"), priority=2)
    reach = np.array([0.1 * wall.height, 0.0])
    if wall.propped:
        corner = courses.left[-1, 1]
        yield arrows("reaction", corner - reach, corner, "Loads", "Prop")
        text = Quantity(result.prop_force, "line load")
        yield Label("reaction", corner - reach, "Loads", text=text, side="left", priority=2)
    if result.side_pressure:
        ground = result.backfill.ground[0, 1] if result.backfill else courses.levels[0]
        back = courses.right.reshape(-1, 2)
        heads = interpolate(np.linspace(ground, courses.levels[-1], 8)[1:-1], back[:, 1], back)
        yield arrows("load", heads + reach, heads, "Loads")
        text = Quantity(result.side_pressure, "pressure")
        yield Label("load", heads[3] + reach, "Loads", text=text, side="right", priority=2)


def _base_pressure(result: "WallResult") -> Iterator[Item]:
    on_ground = result.forces.pick(np.s_[0, :1])
    base = JointStates(on_ground.normal, on_ground.shear, on_ground.moment, on_ground.depth)[0]
    joints = result.forces.joints
    edges = np.array([joints.intrados[0], joints.extrados[0]])
    near, far = edges if base.eccentricity <= 0 else edges[::-1]
    if not 0 < base.max_stress < np.inf:
        yield Label("fail", near, text="The thrust leaves the base", side="below", priority=5)
        return
    least = max(2 * base.normal / base.depth - base.max_stress, 0.0)
    end = near + (far - near) * base.contact_length / base.depth
    down = np.array([0.0, -0.15 * result.wall.height / base.max_stress])
    diagram = np.array([near, near + down * base.max_stress, end + down * least, end])
    layer = "Base pressure"
    yield Areas.of("reaction", [without_repeats(diagram, 1e-9 * base.depth)], layer, layer)
    yield Lines.of("reaction", [diagram], layer)
    for corner, value, rank in ((diagram[1], base.max_stress, 4), (diagram[2], least, 1)):
        text = Quantity(value, "pressure")
        yield Label("reaction", corner, layer, text=text, side="below", priority=rank)


def _uplift(result: "WallResult") -> Iterator[Item]:
    """On a line of its own, below the pressure on the ground."""
    if not result.uplift:
        return
    joints, heads = result.forces.joints, result.forces.situations[0].water[0]
    order = np.argsort(heads)
    dry, wet = np.array([joints.intrados[0], joints.extrados[0]])[order]
    tip = wet + (dry - wet) * result.crack_length / joints.depth[0]
    low, high = heads[order] / heads.max()
    drops = 0.24 + 0.1 * np.array([0, low, high, high, 0])
    diagram = np.array([dry, dry, tip, wet, wet]) - np.outer(drops, (0, result.wall.height))
    role: Role = "positive" if result.earth else "load"
    yield Areas.of(role, [without_repeats(diagram, 1e-9 * joints.depth[0])], "Uplift")
    yield Lines.of(role, [np.vstack([diagram, diagram[:1]])], "Uplift")
    text = ("Uplift ", Quantity(result.uplift, "line load"))
    yield Label(role, diagram[3:].mean(axis=0), "Uplift", text=text, side="right", priority=3)
    if result.crack_length:
        yield Lines.of("hinge", [[wet, tip]], "Uplift", "Crack, at full head")


def _thrust_lines(result: "WallResult") -> Iterator[Item]:
    if result.stem is not None:
        return
    joints = result.forces.joints
    yield zone_lines(joints, result.wall.zone)
    names = list(result.situations)
    worst = max(names, key=lambda name: result.situations[name].offset.max())
    shown: dict[str, Role] = {name: "limit" for name in names if name == "reservoir empty"}
    shown |= {worst: shown.get(worst, "displaced"), names[0]: "thrust"}
    for name, role in shown.items():
        line = joints.at(np.clip(result.situations[name].eccentricity, -joints.depth, joints.depth))
        legend = "Line of thrust" + f", {name}" * (len(names) > 1)
        yield Lines.of(role, [line], "Thrust line", legend)


def _stem(result: "WallResult") -> Iterator[Item]:
    if result.stem is None or not result.stem_moment:
        return
    moments, front = result.stem[0], result.forces.joints.intrados
    first = int(np.argmax(moments > 0))
    axis = np.vstack([front[first:], result.courses.left[-1, 1]])
    scale = 0.25 * result.wall.height / result.stem_moment
    curve = axis - np.outer(np.r_[moments[first:], 0.0] * scale, (1, 0))
    layer = "Stem moment"
    yield Areas.of(
        "negative", [np.vstack([axis, curve[-2::-1]])], layer, "Design moment of the stem"
    )
    yield Lines.of("negative", [curve], layer)
    text = Quantity(result.stem_moment, "moment")
    peak = curve[int(np.argmax(moments[first:]))]
    yield Label("negative", peak, layer, text=text, side="left", priority=4)
