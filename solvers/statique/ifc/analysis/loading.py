"""Puts the loads of one case on the frame, and keeps the account of every newton."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.frames import LineLoad, NodeLoad, OwnWeight, PointLoad, Settlement, Temperature
from statique.frames.inputs.loads import Load
from statique.ifc.analysis import actions
from statique.ifc.analysis.actions import Forces, Run
from statique.ifc.analysis.items import Items, Member, Surface
from statique.ifc.analysis.skeleton import Skeleton
from statique.ifc.analysis.surfaces import Tributaries, sampled
from statique.ifc.reading.findings import FAULTS, Entity, LoadAccount, fault_text, name_of

DOWN = np.array([0.0, 0.0, -1.0])
_LOOSE = "on what has no way to a support"
_ARM = 1.0
"""How far from its member a point load may lie, in metres."""


def _targets(activity: Entity) -> list[Entity]:
    relations = activity.AssignedToStructuralItem or ()
    relations = relations if isinstance(relations, tuple) else (relations,)
    return list(dict.fromkeys(relation.RelatingElement for relation in relations))


def target_of(activity: Entity) -> Entity:
    """The item that an action or a reaction is attached to, or None."""
    return next(iter(_targets(activity)), None)


class Loading:
    """`loads` are for the `Frame`. `weighs` tells whether self-weight is among them.

    `pressed` holds the step ids of the items on which an action of the file bears down.
    """

    def __init__(
        self, name: str, items: Items, skeleton: Skeleton, tributaries: Tributaries
    ) -> None:
        self.name, self.items, self.skeleton, self.tributaries = name, items, skeleton, tributaries
        self.loads: list[Load] = []
        self.weighs = False
        self.pressed: set[int] = set()
        self.total = np.zeros(3)
        self.left_out: dict[str, Floats] = {}

    def leave(self, why: str, force: Floats | None = None) -> None:
        self.left_out[why] = self.left_out.get(why, np.zeros(3)) + (0 if force is None else force)

    def add_action(self, action: Entity, factor: float) -> None:
        try:
            self._add_action(action, target_of(action), factor)
            if len(_targets(action)) > 1:
                self.leave(f"{name_of(action)} is attached to several items, and acts on the first")
        except FAULTS as error:
            self.leave(f"{name_of(action)}, of unknown size: {fault_text(error)}")

    def _add_action(self, action: Entity, target: Entity, factor: float) -> None:
        load, key = action.AppliedLoad, target.id() if target else None
        member, surface = self.items.members.get(key or 0), self.items.surfaces.get(key or 0)
        if load is None:
            raise InputError("it has no values")
        if load.is_a() == "IfcStructuralLoad":
            self.items.model.assume(
                "An action with no values is taken as its member's self-weight."
            )
            if member is None and surface is None:
                raise InputError("it has no values")
            self.add_weight(factor * DOWN, [member] if member else [], [surface] if surface else [])
        elif load.is_a("IfcStructuralLoadTemperature"):
            self._add_temperature(action, member, factor)
        elif load.is_a("IfcStructuralLoadSingleDisplacement"):
            self._add_settlement(action, key, factor)
        else:
            forces = _scaled(actions.forces_of(self.items, action, target), factor)
            self.add_forces(forces, target)
            if key and forces.total @ DOWN > 0:
                self.pressed.add(key)

    def add_forces(self, forces: Forces, target: Entity) -> None:
        self.total = self.total + forces.total
        key = target.id() if target else 0
        node = self.items.nodes.get(key)
        index = None if node is None else self.skeleton.index(node)
        if index is not None:
            self.loads += [NodeLoad(index, w[:3], w[3:]) for w in forces.wrenches]
        elif np.isnan(forces.points).any():
            self.leave("with no position", forces.total)
        elif key in self.items.members:
            self._on_member(self.items.members[key], forces)
        elif surface := self.items.surfaces.get(key) or self._surface_at(target):
            self._on_surface(surface, forces)
        else:
            where = f"on {name_of(target)}, which is not in the frame" if target else "on nothing"
            self.leave(where, forces.total)

    def _surface_at(self, connection: Entity) -> Surface | None:
        relations = getattr(connection, "ConnectsStructuralMembers", ())
        found = (self.items.surfaces.get(r.RelatingStructuralMember.id()) for r in relations)
        return next(filter(None, found), None)

    def add_weight(
        self, gravity: Floats, members: Iterable[Member], surfaces: Iterable[Surface]
    ) -> None:
        """`gravity` is a direction, times the factor."""
        self.weighs |= bool(gravity @ DOWN > 0.5)  # not so the share that an earthquake shakes
        picked = []
        for member in members:
            if member.substance.unit_weight is None:
                self.leave(f"the weight of {member.substance.name!r}, which is not known")
            weight = gravity * _weight(member) * member.path.length
            self.total = self.total + weight
            if member in self.skeleton.pieces_of:
                picked += self.skeleton.pieces_of[member]
            else:
                self.leave(_LOOSE, weight)
        if picked:
            self.loads.append(OwnWeight(math.hypot(*gravity), picked, gravity))
        for surface in surfaces:
            pressure = surface.thickness * (surface.substance.unit_weight or 0.0)
            if not pressure:
                self.leave(f"the weight of {name_of(surface.entity)}, which is not known")
            self.add_forces(
                actions.spread(*sampled(surface.faces), gravity * pressure), surface.entity
            )

    def _on_surface(self, surface: Surface, forces: Forces) -> None:
        if forces.wrenches[:, 3:].any():
            self.leave(f"a moment on {name_of(surface.entity)}")
        for bearing, force in self.tributaries.shares(surface, *actions.lumped(forces)).items():
            if bearing.member is None:
                self.leave(bearing.outside, force)
            elif bearing.end > bearing.start:
                each = force / (bearing.end - bearing.start)
                self._add_run(bearing.member, Run(bearing.start, bearing.end, each, each))
            else:
                self._add_point(bearing.member, bearing.start, force, np.zeros(3))

    def _on_member(self, member: Member, forces: Forces) -> None:
        if member not in self.skeleton.pieces_of:
            self.leave(_LOOSE, forces.total)
            return
        for run in forces.runs:
            self._add_run(member, run)
        for point, wrench in zip(forces.points, forces.wrenches, strict=True):
            station, gap = member.path.nearest(point)
            if gap > _ARM:
                self.leave(f"{gap:.3g} m away from {name_of(member.entity)}", wrench[:3])
            else:
                moment = wrench[3:] + np.cross(point - member.path.at(station), wrench[:3])
                self._add_point(member, station, wrench[:3], moment)

    def _span(self, index: int) -> tuple[float, float]:
        piece = self.skeleton.pieces[index]
        return piece.start.station, piece.end.station

    def _add_point(self, member: Member, station: float, force: Floats, moment: Floats) -> None:
        own = self.skeleton.pieces_of[member]
        index = next((index for index in own if station <= self._span(index)[1]), own[-1])
        low, high = self._span(index)
        at = min(max((station - low) / (high - low), 0.0), 1.0)
        self.loads.append(PointLoad(index, force, moment, at))

    def _add_run(self, member: Member, run: Run) -> None:
        for index in self.skeleton.pieces_of[member]:
            low, high = self._span(index)
            start, end = max(low, run.start), min(high, run.end)
            if end - start > 1e-9:
                fractions = (start - low) / (high - low), (end - low) / (high - low)
                self.loads.append(LineLoad(index, run.at(start), run.at(end), *fractions))

    def _add_temperature(self, action: Entity, member: Member | None, factor: float) -> None:
        if member is None or member not in self.skeleton.pieces_of:
            self.leave("a change of temperature outside the frame")
            return
        section, material = member.section, member.substance.material
        change, across_y, across_z = factor * actions.components(
            self.items.model, action.AppliedLoad, "temperature"
        )
        skew = member.roll or section.principal_angle or not section.depth
        own = self.items.topology.path(action) or member.path
        if material is None or material.thermal_expansion is None:
            self.leave(f"a change of temperature of {member.substance.name!r}")
        elif (skew and (across_y or across_z)) or own.length < 0.99 * member.path.length:
            self.leave(f"an uneven change of temperature of {name_of(member.entity)}")
        else:
            gradients = across_z and across_z / section.depth, across_y and across_y / section.width
            self.loads.append(Temperature(self.skeleton.pieces_of[member], change, *gradients))

    def _add_settlement(self, action: Entity, key: int | None, factor: float) -> None:
        node = self.items.nodes.get(key or 0)
        index = None if node is None else self.skeleton.index(node)
        if node is None or index is None or node.springs is None:
            self.leave("a displacement imposed away from the supports")
            return
        axes = node.axes if actions.is_local(action) else self.items.topology.axes
        given = actions.components(self.items.model, action.AppliedLoad, "length", "angle")
        self.loads.append(Settlement(index, *factor * actions.turned(axes, given).reshape(2, 3)))

    def account(self, lengths: Floats) -> LoadAccount:
        """`lengths` are those of the frame's members."""
        applied = np.zeros(3)
        for load in self.loads:
            if isinstance(load, NodeLoad | PointLoad):
                applied += load.force.sum(axis=0)
            elif isinstance(load, LineLoad):
                covered = (load.end - load.start) * lengths[load.members]
                applied += covered @ (load.force + load.end_force) / 2
            elif isinstance(load, OwnWeight):
                weights = [_weight(self.skeleton.pieces[i].member) for i in load.members]
                applied += load.factor * load.direction * (weights @ lengths[load.members])
        return LoadAccount(self.name, self.total, applied, tuple(self.left_out.items()))


def _weight(member: Member) -> float:
    material = member.substance.material
    return member.section.area * (material.unit_weight if material else 0.0)


def _scaled(forces: Forces, factor: float) -> Forces:
    runs = (replace(run, first=run.first * factor, last=run.last * factor) for run in forces.runs)
    return replace(forces, wrenches=forces.wrenches * factor, runs=tuple(runs))
