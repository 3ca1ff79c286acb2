"""The membrane forces of a shell, what they put on its edges, and their picture."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats, Ints
from statique.core.drawing import ColourMap, Drawing, Item, Label, Lines, Markers, arrows
from statique.core.result import Facts, Result
from statique.core.roles import Role
from statique.core.tables import Column, Table
from statique.core.units import Phrase, Quantity
from statique.loads.wind.revolution import grid_triangles
from statique.shells.membrane import (
    BASE_RING,
    SIDES,
    TOP_RING,
    EdgeLoad,
    Grid,
    Principal,
    principal_forces,
)

if TYPE_CHECKING:
    from statique.shells.model import Shell


@dataclass(frozen=True, eq=False, kw_only=True)
class ShellResult(Result):
    """`forces` holds (N11, N22, N12) at each of `grid.points`, for each load and combination.

    `shown` is the one that is drawn, at first the combination that governs. `faults` are the
    points at which membrane theory does not hold.
    """

    shell: "Shell"
    grid: Grid
    forces: dict[str, Floats]
    combinations: tuple[str, ...]
    shown: str
    faults: Floats
    data: Facts

    def showing(self, case: str) -> Self:
        return replace(self, shown=validate.choice("Shell", "the case", case, self.forces))

    def principal(self, case: str | None = None) -> Principal:
        return principal_forces(self._of(case))

    def edge_loads(self, case: str | None = None) -> dict[str, EdgeLoad]:
        return {edge: self.grid.edge_load(edge, self._of(case)) for edge in self.grid.edges}

    def _of(self, case: str | None) -> Floats:
        return self.forces[self.showing(self.shown if case is None else case).shown]

    def inputs(self) -> Facts:
        return self.data

    def findings(self) -> Facts:
        if not self.combinations:
            return ()
        greatest, least, _ = principal_forces([self.forces[name] for name in self.combinations])
        rows: list[tuple[str, Phrase]] = [
            ("Max design compression", Quantity(max(-least.min(), 0), "line load")),
            ("Max design tension", Quantity(max(greatest.max(), 0), "line load")),
        ]
        loads = [self.edge_loads(name) for name in self.combinations]
        for edge in self.grid.edges:
            peak = max(np.linalg.norm(load[edge].load, axis=1).max() for load in loads)
            rows.append((f"Design load on the {edge}", Quantity(peak, "line load")))
            if edge in (BASE_RING, TOP_RING):
                hoop = max((_hoop_force(load[edge]) for load in loads), key=abs)
                rows.append((f"Mean tension in the {edge}", Quantity(hoop, "force")))
        return tuple(rows)

    def tables(self) -> tuple[Table, ...]:
        if not self.forces:
            return ()
        names = list(self.forces)
        principal = [self.principal(name) for name in names]
        extremes = (
            Column("Case", names),
            Column("Max N1", [p.greatest.max() for p in principal], "line load"),
            Column("Min N2", [p.least.min() for p in principal], "line load"),
        )
        rows = [(name, *pair) for name in names for pair in self.edge_loads(name).items()]
        edges = [edge for _, _, edge in rows]
        totals = np.array([edge.lengths @ edge.load for edge in edges])
        loads = (
            Column("Case", [row[0] for row in rows]),
            Column("Edge", [row[1] for row in rows]),
            Column("Max pull", [edge.pull.max() for edge in edges], "line load"),
            Column("Min pull", [edge.pull.min() for edge in edges], "line load"),
            Column("Max shear", [np.abs(edge.shear).max() for edge in edges], "line load"),
            Column(
                "Shear gathered",
                [np.ptp(np.r_[0, np.cumsum(e.shear * e.lengths)]) for e in edges],
                "force",
            ),
            *(Column(f"Total F{axis}", totals[:, k], "force") for k, axis in enumerate("xyz")),
        )
        return Table("Principal forces", extremes), Table("Loads on the edge members", loads)

    def drawing(self) -> Drawing:
        points = self.grid.points
        outline = Lines.of("outline", [points[SIDES[side]] for side in self.grid.edges.values()])
        faults = Markers("limit", self.faults, legend="Membrane theory fails here", symbol="cross")
        if not self.shown:
            rows, columns = (_spread(count, 13) for count in points.shape[:2])
            net = Lines.of("guide", [*points[rows], *points.swapaxes(0, 1)[columns]])
            return Drawing((net, replace(outline, role="unchecked"), faults))
        principal = self.principal()
        coarse = np.ix_(*(_spread(count, 49) for count in points.shape[:2]))
        colours = ColourMap(
            "body",
            grid_triangles(points[coarse]),
            "Forces",
            "Min principal force",
            values=grid_triangles(np.repeat(principal.least[coarse][..., None], 3, -1)).mean(
                axis=(1, 2)
            ),
            measure="line load",
        )
        items = (colours, outline, *self._crosses(principal), self._arrows(), faults)
        return Drawing((*items, *self._peaks(principal)), (self.shown,), ("Edge loads",))

    def _crosses(self, principal: Principal) -> list[Item]:
        """Strokes along the principal directions; length grows as the root of the force."""
        grid, spacing = self.grid, self.grid.size / 14
        inner = np.argwhere(np.ones(grid.points.shape[:2], dtype=bool)[2:-2, 1:-1]) + np.array(
            [2, 1]
        )
        at = tuple(inner[_thinned(grid.points[tuple(inner.T)], spacing)].T)
        peak = max(principal.greatest.max(), -principal.least.min(), 1e-300)
        forces = np.r_[principal.greatest[at], principal.least[at]]
        angle = np.radians(np.r_[principal.angle[at], principal.angle[at] + 90])[:, None]
        axes, centre = np.tile(grid.axes[at], (2, 1, 1)), np.tile(grid.points[at], (2, 1))
        half = np.cos(angle) * axes[:, 0] + np.sin(angle) * axes[:, 1]
        half *= 0.5 * spacing * np.sqrt(np.abs(forces) / peak)[:, None]
        centre += 0.004 * grid.size * np.tile(grid.normals[at], (2, 1))
        strokes = np.stack([centre - half, centre + half], axis=1)
        kinds: tuple[tuple[Role, str, int], ...] = (
            ("outline", "Principal compression", -1),
            ("load", "Principal tension", 1),
        )
        return [
            Lines.of(role, strokes[sign * forces > 1e-3 * peak], "Directions", legend)
            for role, legend, sign in kinds
        ]

    def _arrows(self) -> Item:
        edges = [(edge, _spread(len(edge.points), 13)) for edge in self.edge_loads().values()]
        tails = np.vstack([edge.points[at] for edge, at in edges])
        loads = np.vstack([edge.load[at] for edge, at in edges])
        scale = 0.1 * self.grid.size / max(np.linalg.norm(loads, axis=1).max(), 1e-300)
        return arrows("reaction", tails, tails + scale * loads, "Edge loads", "Load on the edge")

    def _peaks(self, principal: Principal) -> list[Item]:
        labels: list[Item] = []
        for sign, values in ((1, principal.greatest), (-1, principal.least)):
            at = np.unravel_index(np.argmax(sign * values), values.shape)
            if sign * values[at] > 1e-6 * np.abs(principal[:2]).max():
                text = Quantity(values[at], "line load")
                labels.append(Label("note", self.grid.points[at], "Forces", text=text, priority=1))
        return labels


def _hoop_force(edge: EdgeLoad) -> float:
    """The mean axial force in a level ring about the z axis."""
    outward = edge.points[:, :2] / np.linalg.norm(edge.points[:, :2], axis=1, keepdims=True)
    return float(edge.lengths @ np.sum(edge.load[:, :2] * outward, axis=1) / (2 * np.pi))


def _spread(count: int, most: int) -> Ints:
    return np.unique(np.rint(np.linspace(0, count - 1, most)).astype(int))


def _thinned(points: Floats, spacing: float) -> list[int]:
    """Points in order, skipping each that is within `spacing` of one already taken."""
    free, taken = np.ones(len(points), dtype=bool), []
    while free.any():
        taken.append(int(np.argmax(free)))
        free &= np.sum((points - points[taken[-1]]) ** 2, axis=1) > spacing**2
    return taken
