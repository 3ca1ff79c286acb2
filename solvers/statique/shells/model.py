"""What every shell has: thickness, material and loads, their combinations, and the check."""

from dataclasses import dataclass, field, fields
from itertools import product

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.doubts import settled
from statique.core.errors import InputError, SolveError
from statique.core.materials import Material
from statique.core.notes import Note, Notes
from statique.core.progress import Progress, silent
from statique.core.result import Facts
from statique.core.units import Phrase, Quantity
from statique.loads import en1990
from statique.loads.wind import Wind
from statique.loads.wind.doubts import stand_in_doubts
from statique.shells import strength
from statique.shells.membrane import Action, Grid, Solution, principal_forces
from statique.shells.result import ShellResult

_RESIDUAL = 0.03  # what the grid's own quadrature leaves beside a singular corner
_THICKEST = 0.1  # of the radius of curvature
_THICK = Note(
    "rule",
    "the shell is not thin: its thickness is over a tenth of its radius",
    remedy="check it as a Dome or a Vault",
)


@dataclass(frozen=True)
class ShellFactors:
    """Partial factors on loads, and the share of a variable load that goes with the leading one.

    A membrane with no bending strength stands by its weight outdoing the wind's suction. That is
    a matter of equilibrium, so favourable weight takes the stabilising factor.
    """

    permanent: float = en1990.PERMANENT
    favourable: float = en1990.STABILISING
    variable: float = en1990.VARIABLE
    accompanying: float = en1990.ANY_CLIMATIC

    def __post_init__(self) -> None:
        for name in (item.name for item in fields(self)):
            validate.store(
                self, **{name: validate.positive("ShellFactors", name, getattr(self, name))}
            )
        if self.favourable > self.permanent:
            raise InputError("ShellFactors: favourable exceeds permanent. Swap them.")


@dataclass(frozen=True, eq=False, kw_only=True)
class Shell:
    """A thin shell in its membrane state.

    cover          permanent load per area of surface, beyond the shell's self-weight
    snow           per area of plan, with its shape coefficient already in
    reinforcement  the design tension per length that the bars carry in each of the two axes
    knockdown      the part of the classical buckling load that an imperfect shell reaches
    """

    thickness: float
    material: Material
    cover: float = 0.0
    snow: float = 0.0
    wind: Wind | None = None
    reinforcement: float | None = None
    knockdown: float = 0.1
    factors: ShellFactors = field(default_factory=ShellFactors)

    def __post_init__(self) -> None:
        owner = type(self).__name__
        validate.instance(owner, "material", self.material, Material)
        validate.instance(owner, "factors", self.factors, ShellFactors)
        if self.wind is not None:
            validate.instance(owner, "wind", self.wind, Wind)
        if self.reinforcement is not None:
            bars = validate.positive(owner, "reinforcement", self.reinforcement)
            validate.store(self, reinforcement=bars)
        validate.store(
            self,
            thickness=validate.positive(owner, "thickness", self.thickness),
            cover=validate.non_negative(owner, "cover", self.cover),
            snow=validate.non_negative(owner, "snow", self.snow),
            knockdown=validate.between(owner, "knockdown", self.knockdown, 0.001, 1),
        )

    @property
    def weight(self) -> float:
        """The permanent load per area of surface."""
        return self.material.unit_weight * self.thickness + self.cover

    def check(self, progress: Progress = silent) -> ShellResult:
        usual = self._check(progress)
        return settled(usual, self, stand_in_doubts(usual), Shell._check)

    def _check(self, progress: Progress = silent) -> ShellResult:
        progress(0.0, "Finding membrane forces")
        solution = self._solve()
        for action in solution.actions:
            if not action.abrupt and not (left := action.residual(solution.grid)) <= _RESIDUAL:
                raise SolveError(
                    f"Shell: the membrane forces leave {left:.1%} of the load '{action.name}' "
                    "unbalanced. The surface is too irregular for membrane theory."
                )
        progress(0.7, "Checking the shell")
        notes, combinations = solution.notes, self._combinations(solution.actions)
        found = strength.assess(self, solution.grid, combinations, notes) if combinations else []
        if combinations:
            notes.missing += self._out_of_reach(solution.grid, combinations)
        self._note_limits(notes)
        worst = max(found, key=lambda pair: pair[0].utilisation, default=(None, ""))
        result = ShellResult(
            checks=tuple(check for check, _ in found),
            **notes.lists("assumptions", "not_checked", "missing"),
            shell=self,
            grid=solution.grid,
            forces={action.name: action.forces for action in solution.actions} | combinations,
            combinations=tuple(combinations),
            shown=worst[1],
            faults=solution.faults,
            data=(*solution.facts, *self._facts()),
        )
        # A thick shell also carries load by bending, so its membrane forces condemn nothing.
        return result.undermined_by(_THICK) if _THICK in notes.missing else result

    def _solve(self) -> Solution:
        raise NotImplementedError

    def _out_of_reach(self, grid: Grid, combinations: dict[str, Floats]) -> list[Note]:
        """Why the membrane checks are not enough. A little may be thick, as a cone's tip is."""
        greatest, least, _ = principal_forces(grid.curvature)
        thick = self.thickness * np.maximum(greatest, -least) > _THICKEST * (1 + 1e-3)
        if grid.areas[thick].sum() > 0.1 * grid.areas.sum():
            return [_THICK]
        return []

    def _gravity_loads(self) -> list[tuple[str, float, float]]:
        """Each name, with its load per area of surface and per area of plan."""
        return [("Weight", self.weight, 0.0), *([("Snow", 0.0, self.snow)] if self.snow else [])]

    def _notes(self, height: float) -> Notes:
        return Notes() if self.wind is None else self.wind.notes(height)

    def _combinations(self, actions: tuple[Action, ...]) -> dict[str, Floats]:
        if not actions:
            return {}
        weight, factors = actions[0], self.factors
        snows = [action for action in actions if action.kind == "snow"]
        winds = [action for action in actions if action.kind == "wind"]
        most, least = (factors.permanent, weight), (factors.favourable, weight)
        lead, beside = factors.variable, factors.variable * factors.accompanying
        rows = [[most], *([most, (lead, action)] for action in (*snows, *winds))]
        rows += [[least, (lead, action)] for action in (*snows, *winds)]
        for snow, wind in product(snows, winds):
            rows += [[most, (lead, snow), (beside, wind)], [most, (lead, wind), (beside, snow)]]
        return {
            " + ".join(f"{factor:.3g} {action.name}" for factor, action in row): np.sum(
                [factor * action.forces for factor, action in row], axis=0
            )
            for row in rows
        }

    def _note_limits(self, notes: Notes) -> None:
        notes.assumptions += [
            "The mid-surface is the smooth one through the given points.",
            "The edges are held along the surface's tangent, with no moment.",
        ]
        notes.not_checked += [
            "Edge beams, rings and diaphragms: their loads are reported.",
            "Bending near edges and under concentrated loads; deflection, creep and temperature.",
        ]
        if self.snow:
            notes.not_checked.append("Drifted or one-sided snow.")
        absent = [name for name, load in (("snow", self.snow), ("wind", self.wind)) if not load]
        if absent:
            notes.not_checked.append(f"{' and '.join(absent).capitalize()}: none was given.")
        if not self.weight:
            notes.missing.append(
                Note(
                    "weight",
                    "the shell has no weight",
                    remedy="give its material a unit weight",
                    key="material.unit_weight",
                )
            )

    def _facts(self) -> Facts:
        rows: list[tuple[str, Phrase]] = [
            ("Thickness", Quantity(self.thickness, "small length")),
            ("Material", self.material.label),
            ("Permanent load", Quantity(self.weight, "pressure")),
            ("Snow, on plan", Quantity(self.snow, "pressure")),
        ]
        if self.reinforcement:
            rows.append(("Reinforcement, each way", Quantity(self.reinforcement, "line load")))
        return (*rows, *(self.wind.facts() if self.wind else ()))
