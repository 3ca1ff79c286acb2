"""Results in the file: compares those stored with ours, and prepares ours to be stored."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from statique.core.arrays import Floats
from statique.frames import Frame
from statique.ifc.analysis.actions import components, is_local, turned
from statique.ifc.analysis.groups import Groups, grouped
from statique.ifc.analysis.items import Items
from statique.ifc.analysis.loading import target_of
from statique.ifc.analysis.skeleton import Skeleton
from statique.ifc.analysis.topology import TOLERANCE
from statique.ifc.reading.findings import FAULTS, Comparison, Entity, Solved

AGREEMENT = 0.001

_Pair = tuple[str, Floats, Floats]
"""A quantity, its stored values and ours."""


def compare_stored(
    items: Items, skeleton: Skeleton, groups: Groups, frame: Frame, solution: Any
) -> list[Comparison]:
    found = []
    names = {group: name for name, group in groups.by_name().items()}
    for results in items.model.file.by_type("IfcStructuralResultGroup"):
        name = names.get(results.ResultForLoadGroup)
        if name not in {*solution, *(c.name for c in solution.combinations)}:
            continue
        assert name is not None
        plain = _compared(items, skeleton, results, name, solution[name])
        if any(comparison.difference > AGREEMENT for comparison in plain):
            sheared = _with_shear_strain(items, skeleton, results, name, frame)
            plain = [_explained(c, sheared.get(c.quantity)) for c in plain]
        found += plain
    return found


def to_store(
    items: Items, skeleton: Skeleton, groups: Groups, frame: Frame, solution: Any
) -> Iterator[Solved]:
    """Our results for every load case, and for the file's own combinations."""
    by_name, axes = groups.by_name(), items.topology.axes
    nodes = {
        node.entity[0]: index
        for node in items.nodes.values()
        if (index := skeleton.index(node)) is not None
    }
    held = {n.entity[0]: i for n, i in skeleton.nodes.items() if i in frame.supports and n.entity}
    for name in (*solution, *(c.name for c in solution.combinations if c.name in by_name)):
        state = solution[name]
        if not state.stands:
            continue
        moved, pushed = (
            (six.reshape(-1, 2, 3) @ axes).reshape(-1, 6)
            for six in (state.displacements, state.reactions)
        )
        ends = (state.end_forces.reshape(-1, 4, 3) @ frame.axes @ axes).reshape(-1, 2, 6)
        yield Solved(
            name,
            items.owner[0] if items.owner else "",
            by_name[name][0] if name in by_name else "",
            {global_id: moved[index] for global_id, index in nodes.items()},
            {global_id: pushed[index] for global_id, index in held.items() if global_id in nodes},
            {
                member.entity[0]: (member.path.length, ends[[own[0], own[-1]], [0, 1]])
                for member, own in skeleton.pieces_of.items()
                if not member.path.arc
            },
        )


def _with_shear_strain(
    items: Items, skeleton: Skeleton, results: Entity, name: str, frame: Frame
) -> dict[str, Comparison]:
    try:
        state = replace(frame, shear_strain=True).solve()[name]
    except FAULTS:
        return {}
    return {c.quantity: c for c in _compared(items, skeleton, results, name, state)}


def _explained(plain: Comparison, sheared: Comparison | None) -> Comparison:
    if plain.difference <= AGREEMENT:
        return plain
    stored, ours = plain.stored, plain.ours
    why = "the cause is not known"
    ratio = float(ours @ stored / (stored @ stored)) if stored.any() else 1.0
    if not 0.5 < ratio < 2:
        why = f"ours are about {ratio:.3g} times the stored values: another stiffness or unit"
    if sheared is not None:
        slack = AGREEMENT * np.abs(stored).max()
        low, high = np.minimum(ours, sheared.ours), np.maximum(ours, sheared.ours)
        if ((stored >= low - slack) & (stored <= high + slack)).all():
            why = "shear deformation: the stored values lie between ours without it and with it"
    return replace(plain, explanation=why)


def _compared(
    items: Items, skeleton: Skeleton, results: Entity, name: str, state: Any
) -> list[Comparison]:
    pairs: dict[str, list[Floats]] = defaultdict(list)
    for reaction, _ in grouped(results):
        try:
            for quantity, stored, ours in _pairs(items, skeleton, reaction, state):
                pairs[quantity].append(np.array([stored, ours]))
        except FAULTS:
            continue  # a stored result has no part in the verdict
    joined = {quantity: np.hstack(found) for quantity, found in pairs.items()}
    return [
        Comparison(name, quantity, *both)
        for quantity, both in joined.items()
        if np.isfinite(both).all() and np.abs(both[0]).max() > 0
    ]


def _pairs(items: Items, skeleton: Skeleton, reaction: Entity, state: Any) -> Iterator[_Pair]:
    model, key, load = items.model, target_of(reaction).id(), reaction.AppliedLoad
    if key in items.nodes and (index := skeleton.index(items.nodes[key])) is not None:
        axes = items.nodes[key].axes if is_local(reaction) else items.topology.axes
        if load.is_a("IfcStructuralLoadSingleForce"):
            stored = turned(axes, components(model, load, "force", "moment"))
            yield "reaction forces", stored[:3], state.reactions[index, :3]
            yield "reaction moments", stored[3:], state.reactions[index, 3:]
        elif load.is_a("IfcStructuralLoadSingleDisplacement"):
            stored = axes @ components(model, load, "length")
            yield "displacements", stored, state.displacements[index, :3]
    elif key in items.members and load.is_a("IfcStructuralLoadConfiguration"):
        member = items.members[key]
        own = skeleton.pieces_of.get(member) or []
        ends = (
            (0.0, state.end_forces[own[0], :6]),
            (member.path.length, state.end_forces[own[-1], 6:]),
        )
        for value, (location, *_) in zip(load.Values, load.Locations, strict=True):
            for station, ours in ends:
                at_end = abs(location * model.units.length - station) <= TOLERANCE
                if at_end and value.is_a("IfcStructuralLoadSingleForce"):
                    # By size alone: files label local end forces as global.
                    six = np.array([components(model, value, "force", "moment"), ours])
                    sizes = np.linalg.norm(six.reshape(2, 2, 3), axis=2, keepdims=True)
                    yield "member end forces", sizes[0, 0], sizes[1, 0]
                    yield "member end moments", sizes[0, 1], sizes[1, 1]
