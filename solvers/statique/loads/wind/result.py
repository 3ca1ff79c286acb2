"""The resultant of the wind on a shape, and its picture."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from statique.core.arrays import Floats, Ints
from statique.core.drawing import (
    Areas,
    ColourMap,
    Drawing,
    Item,
    Label,
    Lines,
    Markers,
    arrows,
)
from statique.core.geometry import left_normal, lengths
from statique.core.result import Facts, Study
from statique.core.roles import Role
from statique.core.tables import Column, Table
from statique.core.units import Phrase, Quantity
from statique.loads.wind.loading import WindCase
from statique.loads.wind.site import Site


@dataclass(frozen=True, eq=False)
class Estimate:
    """A hand rule's force, to compare with the exact one."""

    name: str
    force: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class WindResult(Study):
    """The outer pressure on a shape. It is a load and no check, so its verdict is "unchecked".

    `pieces` are triangles (k, 3, 3) or the segments of a profile (k, 2, 3); `outer` has a row
    for each, and `owners` says which profile each came from. `cases` add the internal pressures.
    """

    wind: Site
    pieces: Floats
    owners: Ints
    outer: WindCase
    cases: tuple[WindCase, ...] = ()
    estimates: tuple[Estimate, ...] = ()
    equivalent_index: float | None = None

    @property
    def pressures(self) -> Floats:
        return self.outer.pressures

    @cached_property
    def force(self) -> Floats:
        return self.outer.force

    @cached_property
    def moment(self) -> Floats:
        """About the origin."""
        return self.outer.moment

    @property
    def part_forces(self) -> Floats:
        """The force on each of several profiles."""
        return np.stack([np.bincount(self.owners, column) for column in self.outer.forces.T], -1)

    def moment_about(self, point: ArrayLike) -> Floats:
        return self.moment - np.cross(np.asarray(point, dtype=float), self.force)

    @property
    def drag(self) -> float:
        """The level force downwind."""
        return float(self.force @ self._downwind)

    @property
    def lift(self) -> float:
        """The upward force."""
        return float(self.force[2])

    @property
    def overturning_moment(self) -> float:
        """About the lee edge of the base, positive where it tips the shape downwind."""
        return self._overturning(self.outer)

    @property
    def axis_point(self) -> Floats | None:
        """The point of the central axis nearest the origin; None if the wind is only a couple."""
        if np.linalg.norm(self.force) <= 1e-9 * np.abs(self.outer.forces).sum():
            return None
        return np.cross(self.force, self.moment) / (self.force @ self.force)

    @property
    def pitch(self) -> float:
        """The moment about the central axis over the force: 0 where one force says it all."""
        if self.axis_point is None:
            return np.nan
        return float(self.force @ self.moment / (self.force @ self.force))

    @cached_property
    def centre_of_pressure(self) -> Floats | None:
        """Where the resultant meets the surface; None if it misses, or is more than a force."""
        return self._piercing if abs(self.pitch) <= 1e-3 * self._size else None

    @cached_property
    def _bounds(self) -> Floats:
        return np.array([self.pieces.min(axis=(0, 1)), self.pieces.max(axis=(0, 1))])

    @property
    def _size(self) -> float:
        return float(np.ptp(self._bounds, axis=0).max())

    @property
    def _is_profile(self) -> bool:
        return self.pieces.shape[1] == 2

    @property
    def _downwind(self) -> Floats:
        level = self.outer.direction * ((1, 0, 0) if self._is_profile else (1, 1, 0))
        return level / np.linalg.norm(level) if level.any() else np.array([1.0, 0, 0])

    def _overturning(self, case: WindCase) -> float:
        points = self.pieces.reshape(-1, 3)
        base = points[points[:, 2] <= self._bounds[0, 2] + 1e-6 * self._size]
        edge = base[np.argmax(base @ self._downwind)]
        moment = case.moment - np.cross(edge, case.force)
        return float(moment @ np.cross((0, 0, 1), self._downwind))

    @cached_property
    def _piercing(self) -> Floats | None:
        """Where the central axis meets the surface, on the most loaded piece that it meets."""
        origin = self.axis_point
        if origin is None:
            return None
        along, corners = self.force / np.linalg.norm(self.force), self.pieces - origin
        if self._is_profile:
            aside = np.array([0, self._size, 0])
            corners = np.stack([corners[:, 0] - aside, corners[:, 0] + aside, corners[:, 1]], 1)
        weights = np.cross(np.roll(corners, -1, axis=1), np.roll(corners, -2, axis=1)) @ along
        total = weights.sum(axis=1)
        facing = np.flatnonzero(np.abs(total) > 1e-14 * self._size**2)
        hits = facing[(weights[facing] / total[facing, None] > -1e-9).all(axis=1)]
        if not len(hits):
            return None
        best = hits[np.argmax(np.abs(self.pressures[hits]))]
        return origin + weights[best] @ corners[best] / total[best]

    def inputs(self) -> Facts:
        heading = ", ".join(f"{value + 0:.3g}" for value in self.outer.direction.round(6))
        return (*self.wind.facts(), ("Wind direction", f"({heading})"))

    def findings(self) -> Facts:
        rows: list[tuple[str, Phrase]] = [
            ("Drag", Quantity(self.drag, "force")),
            ("Lift", Quantity(self.lift, "force")),
            ("Overturning moment, lee edge", Quantity(self.overturning_moment, "moment")),
        ]
        if self.cases and not self.wind.historical:
            most = max(case.force[2] for case in self.cases)
            rows.append(("Max lift with internal pressure", Quantity(most, "force")))
        if self.axis_point is None:
            rows.append(("Couple", Quantity(float(np.linalg.norm(self.moment)), "moment")))
        elif self.centre_of_pressure is None:
            rows.append(("Central axis through", _place(self.axis_point)))
            rows.append(("Pitch of the central axis", Quantity(self.pitch, "length")))
        else:
            rows.append(("Centre of pressure", _place(self.centre_of_pressure)))
        for estimate in self.estimates:
            drag = Quantity(float(estimate.force @ self._downwind), "force")
            rows.append(
                (estimate.name, ("drag ", drag, ", lift ", Quantity(estimate.force[2], "force")))
            )
        return tuple(rows)

    def tables(self) -> tuple[Table, ...]:
        cases = (self.outer, *self.cases)
        columns = (
            Column("Case", [case.name for case in cases]),
            Column("Drag", [float(case.force @ self._downwind) for case in cases], "force"),
            Column("Lift", [float(case.force[2]) for case in cases], "force"),
            Column("Overturning moment", [self._overturning(case) for case in cases], "moment"),
        )
        return (Table("Wind resultants", columns),)

    def drawing(self) -> Drawing:
        items = [*self._pressure_map(), *self._peaks(), self._stream(), *self._resultant()]
        forces = ("Drag ", Quantity(self.drag, "force"), ", lift ", Quantity(self.lift, "force"))
        return Drawing(tuple(items), (forces,))

    @property
    def _diagram(self) -> Floats:
        """The outer ends (k, 2, 3) of the pressure diagram on a profile."""
        steps = (self.pieces[:, 1] - self.pieces[:, 0])[:, ::2]
        outward = np.insert(left_normal(steps) / lengths(steps)[:, None], 1, 0, axis=1)
        depth = np.abs(self.pressures) / max(np.abs(self.pressures).max(), 1e-30)
        return self.pieces + (0.12 * self._size * depth[:, None] * outward)[:, None]

    def _pressure_map(self) -> list[Item]:
        if not self._is_profile:
            legend = "Wind pressure"
            values = self.pressures
            return [
                ColourMap(
                    "load", self.pieces, "Pressure", legend, values=values, measure="pressure"
                )
            ]
        tips = self._diagram
        bands = np.concatenate([self.pieces, tips[:, ::-1]], axis=1)
        items: list[Item] = [Lines.of("outline", self.pieces)]
        shown = np.arange(len(bands)) % max(1, len(bands) // 36) == len(bands) // 72
        feet, ends = self.pieces.mean(axis=1), tips.mean(axis=1)
        kinds: tuple[tuple[Role, str, int], ...] = (
            ("positive", "Pressure", 1),
            ("negative", "Suction", -1),
        )
        for role, legend, sign in kinds:
            chosen = sign * self.pressures > 0
            tails, heads = (ends, feet)[::sign]
            items.append(Areas.of(role, bands[chosen], "Pressure", legend))
            items.append(arrows(role, tails[chosen & shown], heads[chosen & shown], "Pressure"))
        return items

    def _peaks(self) -> list[Item]:
        places = (self._diagram if self._is_profile else self.pieces).mean(axis=1)
        labels: list[Item] = []
        for sign in (1, -1):
            peak = (sign * self.pressures).max()
            if peak > 0:
                tied = places[sign * self.pressures >= peak * (1 - 1e-9)]
                place = tied[np.argmin(np.linalg.norm(tied - tied.mean(axis=0), axis=1))]
                text = Quantity(sign * peak, "pressure")
                labels.append(Label("note", place, "Pressure", text=text, priority=1))
        return labels

    def _stream(self) -> Item:
        heading = self.outer.direction * ((1, 0, 1) if self._is_profile else 1)
        centre, extent = self._bounds.mean(axis=0), np.ptp(self._bounds, axis=0)
        start = centre - heading * (np.abs(heading) @ extent / 2 + 0.17 * self._size)
        heads = start + np.outer((-0.35, 0, 0.35), (0, 0, extent[2]))
        return arrows("water", heads - 0.15 * self._size * heading, heads, "Wind", "Wind")

    def _resultant(self) -> list[Item]:
        if self.axis_point is None:
            return []
        magnitude = float(np.linalg.norm(self.force))
        along, point = self.force / magnitude, self._piercing
        if point is None:
            point = self.axis_point + along * (
                along @ (self._bounds.mean(axis=0) - self.axis_point)
            )
        # The arrow stays outside the shape, whether the wind pushes or pulls.
        pulls = along @ (point - self._bounds.mean(axis=0)) > 0
        far = point + (1 if pulls else -1) * 0.3 * self._size * along
        tail, head = (point, far) if pulls else (far, point)
        line = point + np.outer((-0.45, 0.45), along) * self._size
        name = "Line of action" if abs(self.pitch) <= 1e-3 * self._size else "Central axis"
        items: list[Item] = [
            Lines.of("limit", [line], "Resultant", name),
            arrows("thrust", [tail], [head], "Resultant", "Resultant"),
            Label("thrust", far, "Resultant", text=Quantity(magnitude, "force"), priority=2),
        ]
        if self.centre_of_pressure is not None:
            items.append(Markers("hinge", point, "Resultant", "Centre of pressure", symbol="ring"))
        return items


def _place(point: Floats) -> Phrase:
    x, y, z = (Quantity(value, "length") for value in point.round(6))
    return ("(", x, ", ", y, ", ", z, ")")
