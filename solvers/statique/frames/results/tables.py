"""The tables and plots of a checked frame."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from statique.core.arrays import Floats
from statique.core.tables import Column, Plot, Series, Table
from statique.core.units import Measure
from statique.frames.analysis.envelope import STATIONS, Bounds, FrameEnvelope
from statique.frames.analysis.influence import REACTIONS
from statique.frames.analysis.solution import FrameSolution
from statique.frames.analysis.state import FORCES
from statique.frames.inputs.structure import Structure
from statique.frames.results.secondary import secondary_stresses
from statique.frames.results.vierendeel import engesser, find_ladder

_MEASURES: tuple[Measure, ...] = ("force",) * 3 + ("moment",) * 3


def tables(
    members: Table, solution: FrameSolution, envelope: FrameEnvelope | None, load: str | None
) -> tuple[Table, ...]:
    """`load` is the combination that governs."""
    structure, found = solution.frame.structure, [members]
    if envelope is not None:
        nodes = structure.ground.nodes
        supports = Column("Node", structure.node_names.each(nodes))
        found += [
            _bounds("Ultimate forces", found[0].columns[0], FORCES, envelope.forces, slice(None)),
            _bounds("Ultimate reactions", supports, REACTIONS, envelope.reactions, nodes),
            *_comparisons(solution, load),
        ]
    if solution.combinations:
        found.append(_combinations(solution))
    return tuple(found)


def members(
    structure: Structure,
    verdicts: NDArray[Any],
    utilisations: Floats,
    reasons: NDArray[Any],
    combinations: Sequence[str],
) -> Table:
    catalogue = structure.catalogue
    names = structure.member_names.each(range(len(structure.ends)))
    sections = [section.label for section in catalogue.sections]
    materials = [material.label for material in catalogue.materials]
    columns = (
        Column("Member", names),
        Column("Section", [sections[i] for i in catalogue.section_of]),
        Column("Material", [materials[i] for i in catalogue.material_of]),
        Column("Length", structure.axis.length, "length"),
        Column("Verdict", verdicts.tolist()),
        Column("Utilisation", utilisations, "number"),
        Column("Reason", reasons.tolist()),
        Column("Combination", combinations),
    )
    return Table("Members", columns)


def _combinations(solution: FrameSolution) -> Table:
    """Those that the check uses. A generated name spells its own factors."""
    used = [c for c in solution.combinations if c.limit_state in ("ultimate", "characteristic")]
    if solution.frame.combinations is None:
        return Table("Combinations", (Column("Combination", [c.name for c in used]),))
    given = solution.combinations
    factors = [" + ".join(f"{f:g} {case}" for case, f in c.factors.items()) for c in given]
    columns = (
        Column("Combination", [c.name for c in given]),
        Column("Limit state", [c.limit_state for c in given]),
        Column("Factors", factors),
    )
    return Table("Combinations", columns)


def _comparisons(solution: FrameSolution, load: str | None) -> list[Table]:
    """Secondary stresses for a truss, and Engesser's estimate for a Vierendeel girder."""
    frame, structure = solution.frame, solution.frame.structure
    if load is None or solution.stability.mechanisms:
        return []
    beams = ~structure.ties
    if structure.bars.all() and beams.sum() > 2 and (structure.rigidity[beams] > 0).all():
        return [secondary_stresses(frame, load).table()]
    ladder = find_ladder(structure, frame.plane_normal)
    girder = ladder is not None and len(ladder.chords) > 2 and abs(ladder.along[2]) < 0.5
    return [engesser(solution[load]).table()] if girder else []


def moment_plot(envelope: FrameEnvelope, member: int, column: int) -> Plot:
    system = envelope.solution.system
    pieces, structure = system.pieces, system.structure
    own = pieces.member == member
    at = np.outer(pieces.start[own], 1 - STATIONS) + np.outer(pieces.end[own], 1 + STATIONS)
    along = at.ravel() / 2 * structure.axis.length[member]
    least, greatest = (np.c_[along, curve[own, :, column].ravel()] for curve in envelope.curves)
    return Plot(
        f"Ultimate moments in {structure.member_names[member]}",
        ("From its start", "length"),
        (FORCES[column], "moment"),
        (Series("Max", greatest, "positive"), Series("Min", least, "negative")),
    )


def _bounds(
    title: str, first: Column, symbols: tuple[str, ...], bounds: Bounds, rows: Any
) -> Table:
    """The least and greatest of each component that is not nil throughout."""
    both = np.array([bounds.least[rows], bounds.greatest[rows]])
    both[np.abs(both) < 1e-9 * np.abs(both).max(initial=0)] = 0
    columns = [first]
    for index in np.flatnonzero(both.any(axis=(0, 1))):
        for word, values in zip(("min", "max"), both, strict=True):
            columns.append(Column(f"{symbols[index]} {word}", values[:, index], _MEASURES[index]))
    return Table(title, tuple(columns))
