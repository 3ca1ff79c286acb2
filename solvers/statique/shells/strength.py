"""Stress and buckling checks on factored membrane forces.

Ductile metals are held to von Mises' stress, other materials to their principal stresses.
Reinforced concrete follows the lower-bound rule for an orthogonal mesh: each direction's bars
take N + |N12|, and a cracked point's struts take 2·|N12| at half strength.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from statique.core.arrays import Floats
from statique.core.checks import Check
from statique.core.notes import Note, Notes
from statique.core.units import Quantity
from statique.shells import buckling
from statique.shells.membrane import Grid, principal_forces

if TYPE_CHECKING:
    from statique.shells.model import Shell

Found = tuple[Check, str]
"""A check at its worst point, and the combination that governs it."""

_PARTIAL_FACTORS = {"concrete": 1.5, "masonry": 2.7}


def assess(
    shell: "Shell", grid: Grid, combinations: dict[str, Floats], notes: Notes
) -> list[Found]:
    names, forces = list(combinations), np.stack(list(combinations.values()))

    def worst(check: Check, demand: Floats, capacity: Floats | float) -> Found:
        capacities = np.broadcast_to(capacity, demand.shape)
        usage = np.maximum(demand / capacities, 0)
        # The first of equal points, so that round-off does not choose between mirror images.
        at = np.unravel_index(np.argmax(usage >= (1 - 1e-6) * usage.max()), demand.shape)
        place = ", ".join(f"{value + 0:.2f}" for value in grid.points[at[1:3]].round(2))
        terms = zip(("N11", "N22", "N12"), forces[at[:3]], strict=True)
        return replace(
            check,
            demand=float(usage.max() * capacities[at]),
            capacity=float(capacities[at]),
            location=f"at ({place}) m under {names[at[0]]}",
            terms=(*((name, Quantity(value, "line load")) for name, value in terms), *check.terms),
        ), names[at[0]]

    stresses = _stresses(shell, forces, worst, notes)
    elastic, usage = _buckling(shell, grid, forces, worst, notes)
    if not stresses:
        return [elastic]
    return [*stresses, _softened(shell, forces, usage, stresses[0][0].capacity, worst), elastic]


Worst = Callable[[Check, Floats, Floats | float], Found]


def _stresses(shell: "Shell", forces: Floats, worst: Worst, notes: Notes) -> list[Found]:
    material, thickness = shell.material, shell.thickness
    strength = material.compressive_strength or material.strength
    if strength is None or material.family in ("timber", "glulam"):
        notes.missing.append(
            Note(
                "material",
                "the material's strength is not known",
                remedy="give it",
                key="material.strength",
            )
            if strength is None
            else Note("rule", "a timber shell's strength depends on its grain, which is not known")
        )
        return []
    factor = material.partial_factor or _PARTIAL_FACTORS.get(material.family, 1.0)
    notes.assumptions.append(f"Partial factor {factor:g} on the material's strength.")
    terms = (("t", Quantity(thickness, "small length")), ("γM", Quantity(factor)))

    def stress(name: str, formula: str, demand: Floats, limit: float) -> Found:
        check = Check(name, 0, 0, "", "membrane stress", "stress", f"{formula} ≤ f/γM", terms)
        return worst(check, demand / thickness, limit / factor)

    greatest, least, _ = principal_forces(forces)
    if material.family == "steel":
        mises = np.sqrt(greatest**2 - greatest * least + least**2)
        return [stress("Yield", "√(N11² − N11·N22 + N22² + 3·N12²)/t", mises, strength)]
    cracked = greatest > 1e-6 * np.abs(forces).max()
    shear = np.abs(forces[..., 2])
    if shell.reinforcement:
        struts = np.where(cracked, 2 * np.maximum(-least, 2 * shear), -least)
        formula = "(−N2, or where cracked 2·max(−N2, 2·|N12|))/t"
        rule = "lower bound for an orthogonal mesh"
        bars = Check("Reinforcement", 0, 0, "", rule, "line load", "max(N11, N22) + |N12| ≤ R")
        pull = np.where(cracked, forces[..., :2].max(axis=-1) + shear, 0)
        return [
            stress("Compression", formula, struts, strength),
            worst(bars, pull, shell.reinforcement),
        ]
    found = [stress("Compression", "−N2/t", -least, strength)]
    brittle = material.family in ("concrete", "masonry")
    tensile = material.tensile_strength
    if tensile is None and not brittle:
        tensile = material.strength
    if tensile:
        # Mohr's rule, which is Tresca's where the two strengths are equal.
        mohr = greatest + np.maximum(-least, 0) * tensile / strength
        found.append(stress("Tension", "(N1 − min(N2, 0)·ft/fc)/t", mohr * cracked, tensile))
    elif cracked.any():
        notes.missing.append(
            Note(
                "material",
                "the shell is in tension and its reinforcement is not known",
                remedy="give what the bars carry",
                key="reinforcement",
            )
        )
    return found


def _softened(shell: "Shell", forces: Floats, usage: Floats, limit: float, worst: Worst) -> Found:
    """A shell that is near both its strength and its buckling load reaches neither."""
    squash = np.maximum(-principal_forces(forces).least, 0) / (shell.thickness * limit)
    terms = (("t", Quantity(shell.thickness, "small length")), ("fd", Quantity(limit, "stress")))
    formula = "√((N2/(t·fd))² + u²) ≤ 1, with u the buckling utilisation at that point"
    check = Check("Buckling with stress", 0, 0, "", "interaction", "number", formula, terms)
    return worst(check, np.hypot(squash, usage), 1.0)


def _buckling(
    shell: "Shell", grid: Grid, forces: Floats, worst: Worst, notes: Notes
) -> tuple[Found, Floats]:
    """The check, and its utilisation at every point in every combination."""
    modulus = shell.material.elastic_modulus
    poisson = float(np.clip(modulus / (2 * shell.material.shear_modulus) - 1, 0, 0.3))
    notes.assumptions.append(
        f"Buckling is estimated as {shell.knockdown:g} of the classical load, for imperfections."
    )
    check = Check(
        "Buckling",
        0,
        0,
        "",
        "classical estimate (Donnell)",
        "line load",
        "−Nm ≤ α·min(D·κ² + E·t·k²/κ²), which is α·E·t²·k/√(3(1 − ν²)) for short waves",
        (
            ("α", Quantity(shell.knockdown)),
            ("E", Quantity(modulus, "stress")),
            ("ν", Quantity(poisson)),
            ("t", Quantity(shell.thickness, "small length")),
        ),
    )
    weights, _ = buckling.waves(grid)
    capacity = shell.knockdown * buckling.critical_forces(grid, modulus, poisson, shell.thickness)
    demands, capacities = np.empty((2, *forces.shape[:-1]))
    for index, combination in enumerate(forces):
        compression = -combination @ weights.T
        wave = np.argmax(compression / capacity, axis=-1)[..., None]
        demands[index] = np.take_along_axis(compression, wave, -1)[..., 0]
        capacities[index] = np.take_along_axis(capacity, wave, -1)[..., 0]
    return worst(check, demands, capacities), np.maximum(demands / capacities, 0)
