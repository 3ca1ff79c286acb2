"""What of a footing bears without tension: load spreads down through masonry at 45° at most."""

import numpy as np

from statique.core.arrays import Floats
from statique.core.notes import Note
from statique.masonry.courses import Courses, bed_levels

_STEPS = 40
_NEAR = 1e-4  # of the height


def without_projections(outline: Floats) -> Floats | None:
    """The outline less any toe or heel beyond that spread; None where it has none."""
    steps = np.abs(outline - np.roll(outline, 1, axis=0))
    z = outline[:, 1]
    level = np.maximum(z, np.roll(z, 1))
    within = (level > z.min()) & (np.minimum(z, np.roll(z, 1)) < z.max())
    if not (within & (steps[:, 0] > steps[:, 1])).any():
        return None
    courses = Courses.of(outline, bed_levels(z, (), _STEPS))
    if courses.forked.any():
        return None
    left, right = (face.reshape(-1, 2).copy() for face in (courses.left, courses.right))
    cut = [_trim(left, -1), _trim(right, 1)]
    return np.vstack([right, left[::-1]]) if any(cut) else None


def _trim(face: Floats, outward: int) -> bool:
    """Cuts a rising face back, from the base up to where it first lies within the spread."""
    reach = outward * face[:, 0] + face[:, 1]
    allowed = np.minimum.accumulate(reach[::-1])[::-1]
    beyond = reach - allowed > _NEAR * np.ptp(face[:, 1])
    count = int(np.argmin(beyond))
    face[:count, 0] = outward * (allowed - face[:, 1])[:count]
    return count > 0


def thin_projection(whose: str) -> Note:
    cause = f"{whose} passes only on a toe or heel that is longer than deep, and so needs tension"
    return Note("section", cause, remedy="deepen it to 45°", key="outline")
