"""The loads of all cases, as arrays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.core.errors import InputError
from statique.frames.inputs import arguments, loads
from statique.frames.inputs.axis import FLAT, dot, to_global, to_local
from statique.frames.inputs.structure import Structure, sum_by

GRAVITY = 9.80665
GLOBAL, LOCAL, PROJECTED, WEIGHT = range(4)
"""How a line load is given. A weight is global, and grows with the depth of a haunch."""


class Spread(NamedTuple):
    """Line loads, one row each."""

    case: Ints
    member: Ints
    mode: Ints
    start: Floats
    end: Floats
    first: Floats  # (k, 3) N/m at the start
    last: Floats


class Points(NamedTuple):
    case: Ints
    member: Ints
    at: Floats
    wrench: Floats  # (k, 6) global force and couple


class Strains(NamedTuple):
    case: Ints
    member: Ints
    strain: Floats  # (k, 6) free strain and curvatures, right-handed in local axes


class Spins(NamedTuple):
    case: Ints
    member: Ints
    intensity: Floats  # mass per metre times the square of the speed
    centre: Floats
    axis: Floats


class AtNodes(NamedTuple):
    case: Ints
    node: Ints
    value: Floats  # (k, 6) global


def rows(table: Any, which: Any) -> Any:
    """Some rows of one of the tables above."""
    return type(table)(*(column[which] for column in table))


@dataclass(frozen=True, eq=False)
class Actions:
    """The rows of every table name their case by its place among `count` cases."""

    count: int
    nodal: AtNodes
    settlements: AtNodes
    spread: Spread
    points: Points
    strains: Strains
    spins: Spins

    def on_nodes(self, table: AtNodes, nodes: int) -> Floats:
        """(nodes, 6, cases)."""
        summed = sum_by(table.node * self.count + table.case, table.value, nodes * self.count)
        return np.ascontiguousarray(summed.reshape(nodes, self.count, 6).swapaxes(1, 2))


def gather(structure: Structure, cases: Mapping[str, Sequence[loads.Load]]) -> Actions:
    """The tables of the given cases."""
    whole, real, triples, sixes = np.zeros(0, int), np.zeros(0), np.zeros((0, 3)), np.zeros((0, 6))
    tables: dict[str, list[Any]] = {
        "nodal": [AtNodes(whole, whole, sixes)],
        "settlements": [AtNodes(whole, whole, sixes)],
        "spread": [Spread(whole, whole, whole, real, real, triples, triples)],
        "points": [Points(whole, whole, real, sixes)],
        "strains": [Strains(whole, whole, sixes)],
        "spins": [Spins(whole, whole, real, triples, triples)],
    }
    for index, (name, case) in enumerate(cases.items()):
        for load in case:
            owner = f"Frame: a {type(load).__name__} of case {name!r}"
            picked = _picked(owner, structure, load)
            table, columns = _columns(owner, structure, load, picked)
            tables[table].append((np.full(len(picked), index), picked, *columns))
    joined = {
        name: type(parts[0])(*map(np.concatenate, zip(*parts, strict=True)))
        for name, parts in tables.items()
    }
    return Actions(len(cases), **joined)


def _picked(owner: str, structure: Structure, load: Any) -> Ints:
    if isinstance(load, loads.NodeLoad | loads.Settlement):
        return arguments.existing(owner, "node", load.nodes, len(structure.nodes))
    if getattr(load, "members", None) is None:
        return np.arange(len(structure.ends))
    return arguments.existing(owner, "member", load.members, len(structure.ends))


def _columns(
    owner: str, structure: Structure, load: Any, picked: Ints
) -> tuple[str, tuple[Any, ...]]:
    """The table that a load belongs in, and its columns after the case and the member or node."""
    if isinstance(load, loads.NodeLoad):
        return "nodal", (np.hstack([load.force, load.moment]),)
    if isinstance(load, loads.Settlement):
        return "settlements", (_settlement(owner, structure, load),)
    if isinstance(load, loads.PointLoad):
        wrench = np.hstack([load.force, load.moment])
        if load.axes == "local":
            axes = structure.drawn_axes[picked] @ structure.axis.locate(picked, load.at)[1]
            wrench = to_global(axes, wrench)
        return "points", (load.at, wrench)
    if isinstance(load, loads.Spin):
        if not structure.weight[picked].any():
            raise InputError(f"{owner} acts on no mass. Give the material a unit_weight.")
        intensity = structure.weight[picked] / GRAVITY * load.speed**2
        return "spins", (
            intensity,
            *(np.tile(v, (len(picked), 1)) for v in (load.centre, load.axis)),
        )
    if isinstance(load, loads.Temperature | loads.LackOfFit | loads.Pretension):
        return "strains", (_strain(owner, structure, load),)
    if isinstance(load, loads.LineLoad | loads.Pressure | loads.OwnWeight):
        return "spread", _spread(structure, load, picked)
    raise InputError(f"{owner} is of no known kind. Give a NodeLoad, a LineLoad or the like.")


def _spread(structure: Structure, load: Any, picked: Ints) -> tuple[Any, ...]:
    count = len(picked)
    start, end = np.zeros(count), np.ones(count)
    if isinstance(load, loads.OwnWeight):
        mode = WEIGHT
        first = last = load.factor * structure.weight[picked, None] * load.direction
    elif isinstance(load, loads.Pressure):
        axis, mode = structure.axis, LOCAL
        convex = dot(axis.axes[picked], axis.bulge[picked, None])
        face = np.where(axis.curved[picked, None], convex, structure.drawn_axes[picked, 2])
        at_end = load.pressure if load.end_pressure is None else load.end_pressure
        first, last = (-(value * load.width)[:, None] * face for value in (load.pressure, at_end))
    else:
        mode = {"global": GLOBAL, "local": LOCAL, "projected": PROJECTED}[load.axes]
        start, end, first = load.start, load.end, load.force
        last = first if load.end_force is None else load.end_force
        if mode == LOCAL:
            first, last = (to_global(structure.drawn_axes[picked], v) for v in (first, last))
    return np.full(count, mode), start, end, first, last


def _strain(owner: str, structure: Structure, load: Any) -> Floats:
    picked, names = load.members, structure.member_names
    strain = np.zeros((len(picked), 6))
    if isinstance(load, loads.LackOfFit):
        strain[:, 0] = load.extra_length / structure.axis.length[picked]
    elif isinstance(load, loads.Pretension):
        stiffness = structure.rigidity[picked, 0]
        if np.isinf(stiffness).any():
            raise InputError(
                f"{owner} is on {names[picked[np.argmax(stiffness)]]}, which cannot stretch. "
                "Give a LackOfFit instead."
            )
        strain[:, 0] = -load.force / stiffness
    else:
        expansion = structure.catalogue.material("thermal_expansion")[picked]
        if np.isnan(expansion).any():
            raise InputError(
                f"{owner} is on {names[picked[np.isnan(expansion)][0]]}, whose expansion is not "
                "known. Give its material a thermal_expansion."
            )
        strain[:, 0], strain[:, 4], strain[:, 5] = load.change, load.gradient, -load.gradient_y
        strain = expansion[:, None] * to_global(structure.drawn_axes[picked], strain)
    return strain


def _settlement(owner: str, structure: Structure, load: loads.Settlement) -> Floats:
    ground, movement = structure.ground, np.hstack([load.displacement, load.rotation])
    support_of = np.full(len(structure.nodes), -1)
    support_of[ground.nodes] = np.arange(len(ground.nodes))
    support = support_of[load.nodes]
    idle = support < 0
    if not idle.any():
        held = to_local(ground.axes[support], movement) * (ground.stiffness[support] > 0)
        idle = np.abs(held).max(axis=1) < FLAT * np.abs(movement).max(axis=1)
    if idle.any():
        raise InputError(
            f"{owner} moves {structure.node_names[load.nodes[idle][0]]} where no support holds it. "
            "Support the node in that direction."
        )
    return movement
