"""The geometry and the scales that all parts of one drawing share."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.core.drawing import Label, Lines, arrows
from statique.core.roles import Role
from statique.core.units import Phrase
from statique.frames.analysis.envelope import STATIONS
from statique.frames.analysis.system import System
from statique.frames.checks.physical_members import Runs
from statique.frames.inputs.axis import cross, norm

_CROWDED = 1500  # pieces


class Canvas:
    """`points` (pieces, stations, 3) lie on the members. `reach` is the height of a diagram."""

    def __init__(self, system: System) -> None:
        self.system, self.structure = system, system.structure
        self.pieces = pieces = system.pieces
        self.stations = slice(None, None, 1 if len(pieces.member) < _CROWDED else 3)
        self.x = STATIONS[self.stations]
        at = (np.outer(pieces.start, 1 - self.x) + np.outer(pieces.end, 1 + self.x)) / 2
        self.points, self.axes = self.locate(pieces.member[:, None], at)
        size, usual = self.structure.size, float(np.median(Runs(self.structure).length))
        self.reach = min(0.14 * size, 0.42 * usual)
        self.symbol = min(0.03 * size, 0.14 * usual)
        # Symbols of a space model are drawn in the x-z plane.
        self.normal = np.array([0.0, 1.0, 0.0]) if system.normal is None else system.normal

    def locate(self, members: Ints, at: Floats) -> tuple[Floats, Floats]:
        """Global points and local axes."""
        point, axes, _ = self.structure.axis.locate(members, at)
        return self.structure.axis.start[members] + point, axes

    def sample(self, coefficients: Floats) -> Floats:
        """Polynomials of the pieces, at the stations."""
        return np.vander(self.x, coefficients.shape[1], increasing=True) @ coefficients

    def beside(self, directions: Floats) -> Floats:
        """Unit vectors square to the given ones, in the plane of the drawing if they can be."""
        side = cross(self.normal, directions)
        across = norm(side) < 0.1
        side[across] = cross(np.eye(3)[np.argmin(np.abs(self.normal))], directions[across])
        return side / norm(side)[..., None]

    def arrows(
        self, role: Role, tails: Floats, heads: Floats, layer: str, legend: str = ""
    ) -> Lines:
        """In a plane frame, with their barbs in its plane."""
        lines = arrows(role, tails, heads, layer, legend)
        if self.system.normal is None:
            return lines
        tail, head, left, _, right = lines.points.reshape(-1, 5, 3).swapaxes(0, 1)
        across = self.beside((head - tail) / norm(head - tail)[:, None])
        back, spread = (left + right) / 2, across * norm(left - right)[:, None] / 2
        strokes = np.stack([tail, head, back + spread, head, back - spread], axis=1)
        return Lines.of(role, strokes, layer, legend)

    def labels(
        self,
        role: Role,
        layer: str,
        points: Floats,
        outwards: Floats,
        sizes: Floats,
        text: Callable[[int], Phrase],
        most: int = 16,
        priority: float = 1.0,
    ) -> list[Label]:
        """The largest of either sign and the next few, but none that repeats a label close by."""
        chosen: list[int] = []
        ranked = np.argsort(-np.abs(sizes), kind="stable")
        first_of_sign = np.sort(np.unique(sizes[ranked] > 0, return_index=True)[1])
        for index in np.r_[ranked[first_of_sign], ranked[: 8 * most]]:
            near = norm(points[chosen] - points[index]) < 1.5 * self.reach
            alike = np.abs(np.abs(sizes[chosen]) - abs(sizes[index])) <= 0.02 * abs(sizes[index])
            if len(chosen) < most and not (near & alike).any():
                chosen.append(int(index))
        return [
            Label(
                role,
                points[i],
                layer,
                text=text(i),
                side=_side(outwards[i]),
                priority=priority + 1 / (2 + rank),
            )
            for rank, i in enumerate(chosen)
        ]


def _side(direction: Floats) -> Literal["left", "right", "above", "below"]:
    x, y, z = direction
    if abs(x) > np.hypot(y, z):
        return "right" if x > 0 else "left"
    return "above" if (z if abs(z) > abs(y) else y) >= 0 else "below"
