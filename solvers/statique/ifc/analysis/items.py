"""The members, nodes and surfaces of one analysis model, as the file states them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.sections import Section
from statique.ifc.analysis.conditions import in_member_axes, stiffnesses
from statique.ifc.analysis.topology import TOLERANCE, Face, Path, Topology, area_vector
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.ifc.reading.findings import FAULTS, Entity, fault_text, global_id, name_of
from statique.ifc.reading.materials import Substance
from statique.ifc.reading.model import Model
from statique.ifc.reading.placements import axis_matrix, direction_of
from statique.ifc.reading.units import number_in

_PINNED = ("PIN_JOINED_MEMBER", "COMPRESSION_MEMBER")
_TIES = ("CABLE", "TENSION_MEMBER")


@dataclass(eq=False)
class Node:
    """`springs` hold it along the columns of `axes`. A free end has no entity."""

    point: Floats
    entity: Entity = None
    springs: Floats | None = None
    axes: Floats = field(default_factory=lambda: np.eye(3))


@dataclass(frozen=True, eq=False)
class Joint:
    """Where a member meets a node. `release` is in the member's axes."""

    station: float
    node: Node
    release: Floats | None = None


@dataclass(eq=False)
class Member:
    """`up` is the wanted local z, or zeros. `roll` turns the section about x, in degrees."""

    entity: Entity
    path: Path
    up: Floats
    roll: float
    section: Section
    substance: Substance
    pinned: bool = False
    tie: bool = False
    joints: list[Joint] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)

    def axes(self, station: float) -> Floats:
        return self.path.axes(station, self.up)

    @property
    def kind(self) -> str:
        slope = abs(self.path.tangent(self.path.length / 2)[2])
        if self.pinned or 0.5 < slope < 0.95:
            return "member"
        return "column" if slope > 0.5 else "beam"

    @property
    def is_upright_beam(self) -> bool:
        """Whether "sideways" is along its section's y."""
        level = abs(self.axes(self.path.length / 2)[2, 1]) < 0.1
        return self.kind == "beam" and level and abs(math.sin(math.radians(self.roll))) < 0.1


@dataclass(frozen=True, eq=False)
class Surface:
    entity: Entity
    faces: list[Face]
    thickness: float
    substance: Substance

    @property
    def normal(self) -> Floats:
        normal = area_vector(self.faces[0][0])
        return normal / math.hypot(*normal)

    @property
    def kind(self) -> str:
        return "wall" if abs(self.normal[2]) < 0.2 else "slab"


class Items:
    """Everything by step id. `faults` holds, for each item that could not be read, why."""

    def __init__(self, model: Model, owner: Entity, entities: Sequence[Entity]) -> None:
        self.model, self.owner = model, owner
        self.topology = Topology(model, getattr(owner, "SharedPlacement", None))
        self.nodes: dict[int, Node] = {}
        self.members: dict[int, Member] = {}
        self.surfaces: dict[int, Surface] = {}
        self.line_supports: dict[int, Path] = {}
        self.faults: dict[int, str] = {}
        readers: tuple[tuple[str, Callable[[Entity], None]], ...] = (
            ("IfcStructuralPointConnection", self._read_node),
            ("IfcStructuralCurveConnection", self._read_line_support),
            ("IfcStructuralSurfaceConnection", _refuse_area_support),
            ("IfcStructuralCurveMember", self._read_member),
            ("IfcStructuralSurfaceMember", self._read_surface),
        )
        for ifc_class, read in readers:
            for entity in (entity for entity in entities if entity.is_a(ifc_class)):
                try:
                    read(entity)
                except FAULTS as error:
                    self.faults[entity.id()] = fault_text(error)

    def _read_node(self, entity: Entity) -> None:
        placement, point = self.topology.placement(entity), self.topology.point(entity)
        if point is None and entity.ObjectPlacement is None:
            raise InputError("it has no position")
        node = Node(placement[:3, 3] if point is None else point, entity)
        self.nodes[entity.id()] = node
        if entity.AppliedCondition is not None:
            springs = stiffnesses(self.model, entity.AppliedCondition, unset=0.0)
            own = axis_matrix(getattr(entity, "ConditionCoordinateSystem", None), 1.0)
            node.springs, node.axes = springs if springs.any() else None, (placement @ own)[:3, :3]

    def _read_line_support(self, entity: Entity) -> None:
        condition = entity.AppliedCondition
        if condition is not None and stiffnesses(self.model, condition, unset=0.0).any():
            self.line_supports[entity.id()] = _required(self.topology.path(entity))

    def _read_surface(self, entity: Entity) -> None:
        faces = self.topology.faces(entity)
        if not faces:
            raise InputError("it has no face")
        thickness = (entity.Thickness or 0.0) * self.model.units.length
        self.surfaces[entity.id()] = Surface(entity, faces, thickness, self.model.material(entity))

    def _read_member(self, entity: Entity) -> None:
        path = _required(self.topology.path(entity))
        substance = self.model.material(entity)
        if substance.material is None:
            name = f"{name_of(entity)} ({substance.name})"
            raise InputError(causes.NO_STIFFNESS(name, key=substance.key, target=global_id(entity)))
        definition, orientation = self._profile_of(entity)
        profile = self.model.profile(definition)
        axis, roll = getattr(entity, "Axis", None), profile.angle
        if orientation is not None and orientation.is_a("IfcDirection"):
            axis = orientation
        else:
            roll += (number_in(orientation) or 0.0) * self.model.units.angle
        turn = self.topology.placement(entity)[:3, :3]
        up = turn @ direction_of(axis) if axis and any(axis[0]) else np.zeros(3)
        if up.any() and math.hypot(*np.cross(up, path.tangent(path.length / 2))) < 1e-3:
            up = np.zeros(3)
            self.model.assume("Where a member's Axis lies along it, its section stands upright.")
        tie = entity.PredefinedType in _TIES
        pinned = tie or entity.PredefinedType in _PINNED
        member = Member(
            entity, path, up, math.degrees(roll), profile.section, substance, pinned, tie
        )
        if entity.PredefinedType == "COMPRESSION_MEMBER":
            member.missing.append("a member that takes compression only is solved as a plain bar")
        if entity.is_a("IfcStructuralCurveMemberVarying"):
            member.missing.append("its varying section is taken as constant")
        for relation in entity.ConnectedBy:
            self._connect(member, relation)
        self.members[entity.id()] = member

    def _profile_of(self, entity: Entity) -> tuple[Entity, Entity]:
        """The profile and, in IFC2X3, its orientation."""
        for relation in entity.HasAssociations:
            if relation.is_a("IfcRelAssociatesProfileProperties"):
                profile = relation.RelatingProfileProperties.ProfileDefinition
                return _required(profile, "profile"), relation.ProfileOrientation
        definition = self.model.material_definition(entity)
        if getattr(definition, "CardinalPoint", None) not in (None, 5, 10):
            self.model.assume(
                "Cardinal points are not applied: centroids lie on the members' lines."
            )
        sets = [getattr(definition, "ForProfileSet", definition)]
        sets.append(getattr(definition, "ForProfileEndSet", None))
        parts = [part for s in sets for part in getattr(s, "MaterialProfiles", None) or (s,)]
        profiles = {getattr(part, "Profile", None) for part in parts} - {None}
        if len(profiles) > 1:
            raise InputError("a tapered or composite section is not understood")
        return _required(next(iter(profiles), None), "profile"), None

    def _connect(self, member: Member, relation: Entity) -> None:
        connection = relation.RelatedStructuralConnection
        if connection.id() in self.line_supports:
            self._bed(member, connection)
        if (node := self.nodes.get(connection.id())) is None:
            return
        station, gap = member.path.nearest(node.point)
        # An eccentric end may reach a little past its node.
        reach = min(max(TOLERANCE, gap), member.path.length / 4)
        station = next((s for s in (0.0, member.path.length) if abs(s - station) <= reach), station)
        release = None
        if relation.AppliedCondition is not None:
            release = stiffnesses(self.model, relation.AppliedCondition, unset=math.inf)
            turn = axis_matrix(relation.ConditionCoordinateSystem, 1.0)[:3, :3]
            # It is meant relative to the member's axes, but some exporters restate those axes.
            restated = self.topology.placement(member.entity)[:3, :3] @ turn
            if not np.allclose(restated, member.axes(station), atol=1e-3):
                release = in_member_axes(release, turn)
        member.joints.append(Joint(station, node, release))

    def _bed(self, member: Member, connection: Entity, parts: int = 16) -> None:
        """A line support under a member, as supports at even steps."""
        line = self.line_supports[connection.id()]
        springs = stiffnesses(self.model, connection.AppliedCondition, unset=0.0)
        axis = getattr(connection, "Axis", None)
        up = self.topology.placement(connection)[:3, :3] @ direction_of(axis)
        for index, along in enumerate(np.linspace(0, line.length, parts + 1)):
            station = member.path.nearest(line.at(along))[0]
            share = line.length / parts * (0.5 if index in (0, parts) else 1)
            point = member.path.on_curve(station)
            node = Node(point, connection, springs * share, line.axes(along, up))
            member.joints.append(Joint(station, node))
        self.model.assume(f"A line support under a member is taken as {parts + 1} point supports.")

    def left_out(self) -> list[Doubt]:
        """A doubt for each item that could not be read."""
        found = []
        for key, why in self.faults.items():
            own, name = Doubt.of(why), name_of(self.model.file.by_id(key))
            found.append(causes.LEFT_OUT(name, why, key=own.key, target=own.target))
        return found


def _required(found: Entity, what: str = "line") -> Entity:
    if found is None:
        raise InputError(f"it has no {what}")
    return found


def _refuse_area_support(entity: Entity) -> None:
    if entity.AppliedCondition is not None:
        raise InputError("a support under a surface is not analysed")
