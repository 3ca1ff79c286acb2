"""A pier cut into blocks by level beds, with its faces trimmed to the arches that it carries.

Blocks and beds are counted from the top, and each block rests on the bed of the same number. No
bed cuts a skewback.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from statique.core import geometry
from statique.core.arrays import Floats, Ints
from statique.core.errors import InputError
from statique.core.geometry import place
from statique.masonry.bridge.pier import Pier
from statique.masonry.courses import Courses, bed_levels, from_the_top
from statique.masonry.joints import Joints

_COURSES = 8
_REACH = 0.05
"""An arch may miss its pier by this share of its springing joint."""


@dataclass(frozen=True, eq=False)
class Springing:
    """The two ends of the joint on which an arch stands. `side` is 0 on the pier's -x face."""

    intrados: Floats
    extrados: Floats
    side: int
    span: int

    @property
    def slack(self) -> float:
        return _REACH * float(geometry.lengths(self.extrados - self.intrados))


@dataclass(frozen=True, eq=False)
class Support:
    """`faces` is the x (side, course, foot or head) of the courses between rising `levels`.

    `heights` places each bed among the levels, a quarter below or above the one it lies on.
    """

    name: str
    pier: Pier
    levels: Floats
    faces: Floats
    heights: Floats
    beds: Joints
    seats: dict[int, int]
    buttress: Courses | None

    @classmethod
    def of(
        cls, name: str, pier: Pier, springings: list[Springing], width: float, backing: float
    ) -> "Support":
        """An abutment is built up to the level of its `backing`."""
        levels, faces = _courses(name, pier, springings, backing)
        buttress = _buttress(name, pier, levels, faces)
        for springing in springings:
            _refuse_miss(name, springing, levels, faces, pier.outline[:, 1].max())
        for springing in springings:
            _trim(springing, levels, faces)
        # Trimming can leave nothing above two rings that meet.
        widths = (faces[1] - faces[0]).mean(axis=1)
        count = int(np.argmax(np.r_[widths <= 1e-6 * np.ptp(levels), True]))
        levels, faces = levels[: count + 1], faces[:, :count]
        faces[1] = np.maximum(faces[1], faces[0])
        ends = {s.side: _level_numbers(s, levels) for s in springings}
        heights, extents = _beds(faces, list(ends.values()))
        if (np.diff(extents) <= 0).any():
            z = levels[round(heights[np.argmin(np.diff(extents))])]
            raise InputError(f"Bridge: {name} has no bed at z = {z:.4g} m. Give it a width there.")
        seats = {side: int((heights > low).sum()) for side, (low, _) in ends.items()}
        on = np.round(heights).astype(int)
        widths = np.full(len(on), pier.width or width)
        if buttress is not None:
            shared = on < len(buttress)
            beside = buttress.contact[on[shared]]
            extents[shared, 0] = np.minimum(extents[shared, 0], beside[:, 0])
            extents[shared, 1] = np.maximum(extents[shared, 1], beside[:, 1])
            widths[shared] = min(widths[0], pier.buttress_width or widths[0])
        beds = Joints(np.c_[extents[:, 0], levels[on]], np.c_[extents[:, 1], levels[on]], widths)
        return cls(name, pier, levels, faces, heights, beds, seats, buttress)

    def __len__(self) -> int:
        return len(self.heights)

    @property
    def slenderness(self) -> float:
        """Twice the height over the mean thickness, as the arches let the top sway.

        It is that of the worst part above a level, which a stout plinth does not help.
        """
        courses = np.arange(len(self.levels) - 1)
        if self.buttress is not None:
            courses = np.r_[courses, self.buttress.course]
        areas = np.bincount(courses, geometry.area_and_moment(self.pieces[0])[0]).astype(float)
        heights = self.levels[-1] - self.levels[:-1]
        return float(np.max(2 * heights**2 / from_the_top(areas)[:-1]))

    @cached_property
    def block_of_course(self) -> Ints:
        return (self.heights > np.arange(len(self.levels) - 1)[:, None] + 0.5).sum(axis=1)

    def block_at(self, z: Floats) -> Ints:
        course = np.searchsorted(self.levels, z + 1e-4 * np.ptp(self.levels)) - 1
        return self.block_of_course[np.clip(course, 0, len(self.levels) - 2)]

    @cached_property
    def pieces(self) -> tuple[Floats, Ints]:
        """The trapezoids (n, 4, 2) of the courses and then of the buttress, and their blocks."""
        left, right = self.face(0), self.face(1)
        shapes = np.stack([left[:, 0], right[:, 0], right[:, 1], left[:, 1]], axis=1)
        if self.buttress is None:
            return shapes, self.block_of_course
        blocks = self.block_of_course[self.buttress.course]
        return np.vstack([shapes, self.buttress.pieces]), np.r_[self.block_of_course, blocks]

    def volumes(self, width: float) -> tuple[Floats, Floats]:
        """The volume of each of the `pieces`, and that volume times its x."""
        area, moment = geometry.area_and_moment(self.pieces[0])
        widths = np.full(len(area), self.pier.width or width)
        widths[len(self.levels) - 1 :] = self.pier.buttress_width or widths[0]
        return area * widths, moment[:, 0] * widths

    def fill_ends(self, side: int) -> float | None:
        """The x at which the bridge's fill stops on an abutment, unless it runs on behind."""
        if self.pier._wall is not None:
            return self.pier._wall.crest
        return None if self.pier.retains else float(self.faces[side, -1, 1])

    def skyline(self) -> tuple[Floats, Ints]:
        """What is seen from above, from left to right, and the block under each step of it."""
        left, right = (self.face(side).reshape(-1, 2)[::-1].copy() for side in (0, 1))
        left[:, 0], right[:, 0] = (
            -np.maximum.accumulate(-left[:, 0]),
            np.maximum.accumulate(right[:, 0]),
        )
        rising = np.repeat(self.block_of_course, 2)
        return np.vstack([left[::-1], right]), np.r_[rising, rising[-2::-1]]

    def face(self, side: int) -> Floats:
        return np.stack([self.faces[side], np.c_[self.levels[:-1], self.levels[1:]]], axis=-1)


def _courses(
    name: str, pier: Pier, springings: list[Springing], backing: float
) -> tuple[Floats, Floats]:
    """The levels and faces as drawn, carried straight up to the top of the skewbacks."""
    corners = pier.outline[:, 1]
    joints = [float(end[1]) for s in springings for end in (s.intrados, s.extrados)]
    wanted = [*joints, *([] if pier.buttress is None else pier.buttress[:, 1])]
    wanted += [] if pier._wall is None else list(pier._wall.levels)
    levels = bed_levels(corners, wanted, _COURSES)
    drawn = Courses.of(pier.outline, levels)
    if drawn.forked.any():
        z = levels[np.argmax(drawn.forked)]
        raise InputError(
            f"Bridge: {name} forks in two above z = {z:.4g} m. Close the opening or notch."
        )
    if np.ptp(drawn.contact[0]) < 1e-4 * np.ptp(levels):
        raise InputError(f"Bridge: {name} stands on a corner. Give it a level base, with z up.")
    higher = np.unique([levels[-1], *joints, *([backing] if len(springings) == 1 else [])])
    higher = higher[higher >= levels[-1]]
    higher = higher[1:][np.diff(higher) > 1e-5 * np.ptp(levels)]
    faces = np.stack([drawn.left[..., 0], drawn.right[..., 0]])
    added = np.broadcast_to(faces[:, -1:, 1:], (2, len(higher), 2))
    return np.r_[levels, higher], np.concatenate([faces, added], axis=1)


def _buttress(name: str, pier: Pier, levels: Floats, faces: Floats) -> Courses | None:
    if pier.buttress is None:
        return None
    outline, near = np.array(pier.buttress), 1e-3 * np.ptp(levels)
    nearest = np.abs(outline[:, 1:] - levels).argmin(axis=1)
    if nearest.min() > 0 or np.abs(levels[nearest] - outline[:, 1]).max() > near:
        raise InputError(
            f"Bridge: the buttress of {name} does not stand on its base, or rises above it. "
            "Start both at one level, and end the buttress no higher."
        )
    outline[:, 1] = levels[nearest]
    found = Courses.of(outline, levels[: nearest.max() + 1])
    beside = faces[:, : len(found)]
    gaps = found.right[..., 0] - beside[0], found.left[..., 0] - beside[1]
    if found.forked.any() or min(np.abs(gap).max() for gap in gaps) > 5 * near:
        raise InputError(
            f"Bridge: the buttress of {name} does not lie against one of its faces. "
            "Draw the two with a common edge."
        )
    return found


def _refuse_miss(
    name: str, springing: Springing, levels: Floats, faces: Floats, top: float
) -> None:
    """The intrados must end on or in the pier as drawn, and the extrados over it."""
    (x, z), slack = springing.intrados, springing.slack
    beside = (levels[1:] >= z - slack) & (levels[:-1] <= z + slack)
    share = np.clip((z - levels[:-1]) / np.diff(levels), 0, 1)
    left, right = faces[..., 0] + share * (faces[..., 1] - faces[..., 0])
    within = beside & (left - slack <= x) & (x <= right + slack)
    if not (within.any() and levels[0] + slack < z < top + slack):
        raise InputError(
            f"Bridge: span {springing.span + 1} misses {name}: its intrados ends at "
            f"{place(springing.intrados)}. Move that end onto the outline, above its base."
        )
    way = 1 - 2 * springing.side
    course = np.clip(np.searchsorted(levels, springing.extrados[1] - slack) - 1, 0, len(left) - 1)
    over = way * (springing.extrados[0] - faces[1 - springing.side, course, 1])
    if over > slack:
        raise InputError(
            f"Bridge: span {springing.span + 1} overhangs the far face of {name} by {over:.3g} m, "
            f"at {place(springing.extrados)}. Widen the support, or thin the ring."
        )


def _level_numbers(springing: Springing, levels: Floats) -> tuple[int, int]:
    low, high = (
        int(np.abs(levels - end[1]).argmin()) for end in (springing.intrados, springing.extrados)
    )
    return low, max(low, high)


def _trim(springing: Springing, levels: Floats, faces: Floats) -> None:
    """Makes the face follow the springing joint, and keeps it clear of the ring above that."""
    low, high = _level_numbers(springing, levels)
    face, inner, outer = faces[springing.side], springing.intrados[0], springing.extrados[0]
    along = np.interp(levels[low : high + 1], levels[[low, high]], (inner, outer))
    face[low:high] = np.c_[along[:-1], along[1:]]
    face[high:] = (np.minimum if springing.side else np.maximum)(face[high:], outer)


def _beds(faces: Floats, joints: list[tuple[int, int]]) -> tuple[Floats, Floats]:
    """Each bed's height among the levels, from the top down, and the x of its two ends."""
    count = faces.shape[1]
    feet, heads = faces[..., 0].T, faces[..., 1].T
    flat = {low for low, high in joints if low == high}
    found = {-0.25: feet[0]}
    for level in range(1, count + 1):
        if level in flat:
            found[level - 0.25] = heads[level - 1]
        if level < count:
            pair = np.array([heads[level - 1], feet[level]])
            contact = np.array([pair[:, 0].max(), pair[:, 1].min()])
            found[level + (0.25 if level in flat else -0.25)] = contact
    kept = [h for h in found if not any(low < h < high - 0.5 for low, high in joints)]
    kept.sort(reverse=True)
    return np.array(kept), np.array([found[height] for height in kept])
