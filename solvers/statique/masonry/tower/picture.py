"""A tower's drawing: the far half of the shaft, and on its section the kern and the thrust."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from statique.core.arrays import Floats
from statique.core.drawing import Areas, Drawing, Item, Label, Lines, arrows
from statique.core.roles import Role
from statique.core.units import Quantity
from statique.masonry.courses import coloured_courses
from statique.masonry.revolved import swept
from statique.masonry.tower.plan import Plan

if TYPE_CHECKING:
    from statique.masonry.tower.result import TowerResult


def picture(result: "TowerResult") -> Drawing:
    parts = (_shaft, _thrust, _side_load, _outside)
    items = (item for part in parts for item in part(result))
    return Drawing(tuple(items))


def _shaft(result: "TowerResult") -> Iterator[Item]:
    courses, tower = result.courses, result.tower
    plan = Plan(tower.sides)
    behind = plan.corners[plan.corners[:, 1] > 1e-9]
    half = np.vstack([(1, 0), behind, (-plan.far, 0)])
    closed = np.vstack([tower.outline, tower.outline[:1]])
    edges = np.stack([closed[:-1], closed[1:]], axis=1)
    yield Areas.of("body", swept(edges[edges[..., 0].max(axis=1) > 0], half), "Shaft")
    other_side = (-plan.far, 1)
    pieces = np.concatenate([courses.pieces, courses.pieces * other_side])
    passing = "Cracked less than half way" if tower.cracking else "Within the kern"
    yield from coloured_courses(pieces, np.tile(result.roles, 2), passing, len(courses) <= 60)
    yield Lines.of("outline", [closed, closed * other_side])


def _thrust(result: "TowerResult") -> Iterator[Item]:
    beds, top = result.beds, result.courses.levels[-1]
    zones: list[tuple[Role, Floats, str]] = [("guide", beds.kern, "Kern")]
    if result.tower.cracking:
        zones.append(("limit", result.allowed, "Crack reaches the centre"))
    for role, reach, legend in zones:
        yield Lines.of(role, [np.c_[side * reach, beds.levels] for side in (-1, 1)], "Zone", legend)
    line = np.c_[np.minimum(beds.eccentricity, 2 * beds.outer), beds.levels]
    yield Lines.of("thrust", [np.vstack([line, (0, top)])], "Thrust line", "Line of thrust")
    if beds.moment.any():
        worst = int(np.argmax(beds.eccentricity / result.allowed))
        text = (
            *("e = ", Quantity(float(beds.eccentricity[worst]), "length")),
            *(", kern ", Quantity(float(beds.kern[worst]), "length")),
        )
        edge = np.array([-beds.outer[worst], beds.levels[worst]])
        yield Label("thrust", edge, "Thrust line", text=text, side="left", priority=3)
    if np.isfinite(peak := beds.max_stress.max()):
        start = beds.outer.max() + 0.03 * result.tower.height
        curve = np.c_[start + beds.max_stress / peak * 0.15 * result.tower.height, beds.levels]
        diagram = np.vstack([(start, top), (start, beds.levels[0]), curve])
        yield Areas.of("negative", [diagram], "Stress", "Peak stress")
        yield Lines.of("negative", [np.vstack([diagram, diagram[:1]])], "Stress")
        place, size = curve[np.argmax(beds.max_stress)], Quantity(float(peak), "stress")
        yield Label("negative", place, "Stress", text=size, side="right", priority=3)


def _side_load(result: "TowerResult") -> Iterator[Item]:
    tower, beds, top = result.tower, result.beds, result.courses.levels[-1]
    reach = 0.15 * tower.height
    if tower.top_load:
        tail = np.array([0, top + reach / 2])
        yield arrows("load", tail, (0, top), "Loads")
        yield Label("load", tail, "Loads", text=Quantity(tower.top_load, "force"), priority=2)
    if beds.shear[0]:
        z = beds.levels[0] + beds.moment[0] / beds.shear[0]
        head = np.array([-np.interp(z, beds.levels, beds.outer), z])
        tail = head - np.array([reach, 0])
        yield arrows("load", tail, head, "Loads", "Side load")
        text = Quantity(float(beds.shear[0]), "force")
        yield Label("load", tail, "Loads", text=text, side="left", priority=2)


def _outside(result: "TowerResult") -> Iterator[Item]:
    if result.hoops is None or not result.hoops.loads.any():
        return
    face = result.courses.right * (-1, 1)
    pressure = result.hoops.loads / (-face[..., 0].mean(axis=1) * np.diff(result.courses.levels))
    heads = face.mean(axis=1)
    tails = heads - np.outer(pressure / pressure.max() * 0.3 * result.tower.height, (1, 0))
    shown = slice(None, None, max(len(heads) // 12, 1))
    yield arrows("load", tails[shown], heads[shown], "Loads", "Pressure from outside")
    yield Lines.of("load", [tails], "Loads")
    text = (
        *(Quantity(float(pressure.max()), "pressure"), ", hoop stress "),
        Quantity(float(result.hoops.stresses.max()), "stress"),
    )
    yield Label("load", tails[np.argmax(pressure)], "Loads", text=text, side="below", priority=4)
