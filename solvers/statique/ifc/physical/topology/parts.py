"""Every element of the file, sorted into its kind and given a line or a solid."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.graphs import components, pair_keys
from statique.core.progress import Progress, silent
from statique.core.solids import UP, Carved, Solid
from statique.ifc.physical.geometry import shapes
from statique.ifc.physical.geometry.bodies import solid_of
from statique.ifc.physical.geometry.members import Member, box_of, member_from_solid
from statique.ifc.physical.geometry.outlines import ArchOutline, arch_outline, is_plain
from statique.ifc.physical.topology.kinds import MEMBERS, UPRIGHTS, WEIGHT, Sort, layers_of, sort_of
from statique.ifc.reading.doubts import Cause, Doubt
from statique.ifc.reading.findings import FAULTS, Entity, fault_text, global_id, name_of
from statique.ifc.reading.materials import Substance
from statique.ifc.reading.meshes import mesh_products
from statique.ifc.reading.model import Model

_LARGEST = 1e4  # m; no element is longer, so a larger one has wrong units or wrong numbers


@dataclass(eq=False)
class Part:
    """One element while it is worked on.

    It has a `member` or a `solid`, unless it is skipped or its shape is not understood; `box` may
    then still say where it is. `fault` is why it cannot be checked at all. `doubts` are what stands
    between it and a verdict; they follow its load down to the ground. A member's `shared` are those
    of its whole frame.
    """

    entity: Entity
    sort: Sort
    substance: Substance = field(default_factory=lambda: Substance(""))
    member: Member | None = None
    solid: Solid | None = None
    arch: ArchOutline | None = None
    box: Floats | None = None
    fault: str = ""
    doubts: dict[Doubt, None] = field(default_factory=dict)
    shared: dict[Doubt, None] = field(default_factory=dict)

    @property
    def kind(self) -> str:
        return self.sort.kind

    @cached_property
    def name(self) -> str:
        """Unique in the file, as many elements share a name."""
        name, number = name_of(self.entity), f"#{self.entity.id()}"
        return name if name.endswith(number) else f"{name} {number}"

    @property
    def line(self) -> Member:
        assert self.member is not None
        return self.member

    @property
    def body(self) -> Solid:
        assert self.solid is not None
        return self.solid

    @cached_property
    def bounds(self) -> Floats:
        if self.member is None:
            return self.body.bounds
        points, half = self.member.points, self.member.depth / 2
        return np.array([points.min(axis=0) - half, points.max(axis=0) + half])

    def become(self, kind: str, why: str = "") -> None:
        self.sort = replace(self.sort, kind=kind, why=why or self.sort.why)

    def doubt(self, *doubts: Doubt) -> None:
        self.doubts.update(dict.fromkeys(doubts))

    def of_its_kind(self, cause: Cause, *names: str) -> Doubt:
        """A doubt about this wall. One that the file marks is not asked about with the unmarked."""
        key = cause.key if self.sort.marked is None or self.sort.blanket else ""
        return cause(*names, self.name, key=key, target=global_id(self.entity))

    def of_its_material(self, cause: Cause, key: str = "") -> Doubt:
        return cause(self.name, key=key or self.substance.key, target=global_id(self.entity))


def read_parts(
    model: Model, products: Sequence[Entity], progress: Progress = silent, kind: str = ""
) -> list[Part]:
    """One part for each product, of any `kind` given. A fault in one is recorded on it alone."""
    sorted_parts = [_sorted(model, product, kind) for product in products]
    parts = [part for part, _ in sorted_parts]
    _weigh_flags(model, parts)
    structural = any(part.kind not in ("skip", WEIGHT) or part.sort.may_be_arch for part in parts)
    waiting = []
    for index, (part, items) in enumerate(sorted_parts):
        if index % 50 == 0:
            progress(0.5 * index / len(parts), "Reading shapes")
        wanted = part.kind != "skip" and (structural or part.kind != WEIGHT)
        if (wanted or part.sort.may_be_arch) and not part.fault and not _read(model, part, items):
            waiting.append(
                (part, [part.entity] if items else layers_of(part.entity) or [part.entity])
            )
    mesh_parts(model, waiting, lambda done, step: progress(0.5 + 0.4 * done, step))
    for index, part in enumerate(parts):
        if part.solid is not None:
            progress(0.9 + 0.1 * index / len(parts), "Recognising shapes")
            try:
                _recognise(model, part)
            except FAULTS as error:
                part.fault = fault_text(error)
    return parts


def _sorted(model: Model, product: Entity, kind: str) -> tuple[Part, list[shapes.Item]]:
    items, fault = [], ""
    try:
        items = shapes.body_items(model, product)
    except FAULTS as error:
        fault = fault_text(error)
    try:
        sort = Sort(kind, forced=True) if kind else sort_of(model, product, bool(items or fault))
        part = Part(product, sort, fault=fault)
        if part.kind not in ("skip", WEIGHT):
            part.substance = model.material(product)
    except FAULTS as error:
        part = Part(product, Sort("element"), fault=fault_text(error))
    return part, items


def _weigh_flags(model: Model, parts: list[Part]) -> None:
    """Beams and columns marked as bearing no load are weight alone, unless none is left."""
    walls = [part for part in parts if part.kind == "wall"]
    if all(wall.sort.marked is False for wall in walls):
        for wall in walls:
            wall.sort = replace(wall.sort, blanket=True)
    members = [part for part in parts if part.kind in MEMBERS]
    idle = [part for part in members if part.sort.marked is False]
    if idle and len(idle) == len(members):
        model.assume("Every beam and column is marked as bearing no load: the mark is ignored.")
        return
    for part in idle:
        part.become(WEIGHT, "the file marks it as bearing no load")


def _read(model: Model, part: Part, items: list[shapes.Item]) -> bool:
    """Gives the part a parametric shape. False leaves it to the geometry kernel."""
    try:
        if part.kind in MEMBERS and not part.sort.may_be_arch:
            member = shapes.swept_member(model, part.entity, items)
            if member and 1e-3 < member.length < _LARGEST and not _is_block(part, member):
                part.member = member
                return True
        solid = solid_of(model, part.entity, items, carved=part.kind in ("wall", "slab"))
        # Only a mesh can be cut, which a wall that is not a plain slab on edge needs.
        if not (isinstance(solid, Carved) and part.kind == "wall" and not is_plain(solid)):
            part.solid = solid
    except FAULTS:
        return False  # the kernel understands more, and reports what it does not
    return part.solid is not None


def mesh_parts(model: Model, waiting: list[tuple[Part, list[Entity]]], progress: Progress) -> None:
    """Gives each part the solid of its listed entities, or a fault."""
    if not waiting:
        return
    meshes, failed = mesh_products(model, [e for _, sources in waiting for e in sources], progress)
    for part, sources in waiting:
        try:
            if reasons := [failed[entity.id()] for entity in sources if entity.id() in failed]:
                raise InputError(reasons[0])
            found = [meshes[entity.id()] for entity in sources]
            part.box = box_of(np.vstack([mesh.vertices for mesh in found]))
            part.solid = Solid.joined([Solid.from_mesh(m.vertices, m.faces) for m in found])
        except FAULTS as error:
            part.fault = fault_text(error)


def _is_block(part: Part, member: Member) -> bool:
    """Too short for beam theory, unless it is a rolled section or the user insists."""
    plain = member.section.shape in ("rectangle", "outline", "round") and not part.sort.forced
    return plain and member.length < 2 * member.depth


def _recognise(model: Model, part: Part) -> None:
    solid = part.body
    part.box = solid.extent
    size = np.ptp(solid.bounds, axis=0).max()
    if not (size < _LARGEST and solid.volume > 1e-9 and solid.closed):
        part.solid = None
        raise InputError(
            "its shape encloses no volume" if size < _LARGEST else "its size is beyond belief"
        )
    if part.kind == "arch" or (
        part.sort.may_be_arch and len(solid.faces) >= 28 and not isinstance(solid, Carved)
    ):
        part.arch = arch_outline(solid, ring_only=part.kind != "arch")
        if part.arch is None and part.kind == "arch":
            raise InputError("its shape is not that of an arch or half of one, of even width")
        if part.arch is not None:
            part.become("arch")
    if part.kind == "skip":
        part.solid = None
        return
    part.substance = model.material(part.entity)
    if part.kind in MEMBERS:
        _recognise_member(part)
    elif part.kind in UPRIGHTS and not part.sort.forced and _lies_flat(solid):
        model.assume(f"{part.name} is classed as a {part.kind} but lies flat: taken as a slab.")
        part.become("slab")
    elif part.entity.is_a("IfcPlate") and part.kind == WEIGHT:
        if size < 1.5:
            part.become(
                "skip", "a plate of this size is part of a connection, which is not checked"
            )
            part.solid = None
        elif _lies_flat(solid):
            part.become("slab")


def _recognise_member(part: Part) -> None:
    solid = part.body
    tall = part.kind == "column" and solid.height > solid.plan.length
    member = member_from_solid(solid)
    if tall and not member.upright and member.length < solid.height:
        member = member_from_solid(solid, UP)
    wall_like = part.kind == "column" and abs(member.direction[2]) < 0.1 and not part.sort.forced
    if wall_like and solid.height > 2 * solid.plan.width:
        part.become("pier")
    elif _is_block(part, member):
        raise InputError("it is a block, less than twice as long as it is deep, and not a bar")
    else:
        pieces = ("it is drawn as several solids, and nothing shows that they act as one",)
        missing = member.missing or pieces * _is_in_pieces(solid, member.length)
        part.member, part.solid = replace(member, missing=missing), None


def _is_in_pieces(solid: Solid, length: float) -> bool:
    """Whether it has two large shells, or two that share a long edge."""
    edges = np.sort(solid.faces[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    shell = components(len(solid.vertices), edges)[solid.faces[:, 0]]
    cones = np.sum(solid.areas * (solid.triangles[:, 0] - solid.extent[0]), axis=1) / 3
    keys, uses = np.unique(
        pair_keys(edges[:, 0], edges[:, 1], len(solid.vertices)), return_counts=True
    )
    one, other = solid.vertices[np.array(np.divmod(keys[uses > 2], len(solid.vertices)))]
    shared = np.linalg.norm(one - other, axis=1) > 0.3 * length
    return bool(np.sum(np.bincount(shell, cones) > 0.05 * solid.volume) > 1 or shared.any())


def _lies_flat(solid: Solid) -> bool:
    """Whether it is far thinner from top to bottom than from side to side."""
    shadow = solid.areas[:, 2].clip(min=0).sum()
    return bool(solid.volume / shadow < 0.15 * solid.plan.width and solid.plan.width > 1)
