"""Turns the arguments of a `Frame` into a `Structure`, and refuses what makes no sense."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import numpy as np
from scipy.spatial import cKDTree

from statique.core import validate
from statique.core.arrays import Bools, Floats, Ints
from statique.core.errors import InputError
from statique.core.graphs import edge_keys
from statique.core.materials import Material
from statique.core.sections import Section
from statique.frames.analysis.plane import plane_through
from statique.frames.inputs import arguments, details
from statique.frames.inputs.axis import FLAT, Axis, cross, default_axes, dot, is_plumb, norm, rolled
from statique.frames.inputs.details import Detail
from statique.frames.inputs.structure import Catalogue, Ground, Names, Structure
from statique.frames.inputs.supports import FREEDOMS, Support

T = TypeVar("T")
_SIDES = {"start": (0,), "end": (6,), "both": (0, 6)}


class Layout(NamedTuple):
    """The arguments of a `Frame` that make its structure."""

    nodes: Floats
    members: Ints
    sections: Any
    materials: Any
    supports: Mapping[int, Any]
    details: Sequence[Detail]
    up: Any
    roll: Any
    shear_strain: bool
    member_names: Any
    node_names: Any


def build(frame: Layout) -> Structure:
    """The frame's nodes, members and details must have their types already."""
    count = len(frame.members)
    names = _names("member", frame.member_names, count)
    sections, section_of = _distinct("sections", frame.sections, Section, count)
    materials, material_of = _distinct("materials", frame.materials, Material, count)
    catalogue = Catalogue(sections, materials, section_of, material_of)
    offsets = np.zeros((count, 2, 3))
    for offset in _all(frame, details.Offset):
        offsets[offset.members] = np.stack([offset.start, offset.end], axis=1)
    axis = _axis(frame, offsets, catalogue, names)
    haunches, haunch_of = list(_all(frame, details.Haunch)), np.full(count, -1)
    for index, haunch in enumerate(haunches):
        haunch_of[haunch.members] = index
    secant, ties = np.zeros((2, count), dtype=bool)
    for parabola in _all(frame, details.Parabola):
        secant[parabola.members] = parabola.secant
    for bar in _all(frame, details.Bar):
        ties[bar.members] = isinstance(bar, details.Tie)
    joints = _joints(frame)
    pinned = (joints[:, [4, 5, 10, 11]] == 0).all(axis=1) & ~axis.curved
    structure = Structure(
        nodes=frame.nodes,
        ends=frame.members,
        offsets=offsets,
        axis=axis,
        catalogue=catalogue,
        rigidity=_rigidity(frame, catalogue, names),
        joints=joints,
        bars=pinned,
        ties=ties,
        zones=_zones(frame, axis, names),
        secant=secant & (axis.rise > 0),
        haunches=tuple(haunch.depths for haunch in haunches),
        haunch_of=haunch_of,
        ground=_ground(frame.supports, len(frame.nodes)),
        member_names=names,
        node_names=_names("node", frame.node_names, len(frame.nodes)),
    )
    refuse(ties & ~pinned, names, "is a tie, yet curved or not pin-ended. Make it straight.")
    _refuse_duplicates(structure)
    _refuse_loose_parts(structure)
    return structure


def refuse(bad: Bools, names: Names, problem: str) -> None:
    """Names the first that is bad."""
    if bad.any():
        raise InputError(f"Frame: {names[int(np.argmax(bad))]} {problem}")


def _all(frame: Layout, kind: type[T]) -> Iterator[T]:
    return (detail for detail in frame.details if isinstance(detail, kind))


def _names(kind: str, given: Any, count: int) -> Names:
    if given is None:
        return Names(kind, None)
    if isinstance(given, str) or not hasattr(given, "__len__") or len(given) != count:
        raise InputError(f"Frame: {kind}_names does not name {count} {kind}s. Give one name each.")
    return Names(kind, tuple(map(str, given)))


def _distinct(name: str, given: Any, kind: type[T], count: int) -> tuple[tuple[T, ...], Ints]:
    if not isinstance(given, list | tuple | np.ndarray):
        return (validate.instance("Frame", name, given, kind),), np.zeros(count, dtype=int)
    if len(given) != count:
        raise InputError(
            f"Frame: there are {len(given)} {name} for {count} members. Give one, or one a member."
        )
    identities = np.fromiter(map(id, given), dtype=np.int64, count=count)
    _, first, which = np.unique(identities, return_index=True, return_inverse=True)
    order = np.argsort(first)
    found = (validate.instance("Frame", f"{name}[{i}]", given[i], kind) for i in first[order])
    return tuple(found), np.argsort(order)[which]


def _axis(frame: Layout, offsets: Floats, catalogue: Catalogue, names: Names) -> Axis:
    start, end = (frame.nodes[frame.members[:, side]] + offsets[:, side] for side in (0, 1))
    chord, count = end - start, len(start)
    span = norm(chord)
    refuse(
        (span <= FLAT * span.max()) | (frame.members[:, 0] == frame.members[:, 1]),
        names,
        "has no length. Remove it, and let its neighbours share one node.",
    )
    arcs = list(_all(frame, details.Arc))
    normal = plane_through(np.vstack([frame.nodes, *(arc.through for arc in arcs)]))
    if normal is None or abs(normal[2]) > FLAT or is_plumb(np.ptp(frame.nodes, axis=0)):
        normal = np.array([0.0, 1.0, 0.0])
    axes = default_axes(chord / span[:, None], normal)
    if frame.up is not None:
        up = arguments.vectors("Frame", "up", frame.up, count)
        y, z = dot(up, axes[:, 1]), dot(up, axes[:, 2])
        refuse(np.hypot(y, z) < 1e-6 * norm(up), names, "lies along its `up`. Give one across it.")
        axes = rolled(axes, np.where(up.any(axis=1), np.arctan2(-y, z), 0))
    axes = rolled(axes, np.radians(arguments.numbers("Frame", "roll", frame.roll, count)))
    axis = Axis(start, chord, axes, np.zeros((count, 3)), np.zeros(count), np.zeros(count))
    for detail in frame.details:
        if isinstance(detail, details.Arc):
            _bend_to_arc(axis, detail, names)
        elif isinstance(detail, details.Parabola):
            picked = detail.members
            axis.bulge[picked] = np.sign(detail.rise)[:, None] * axes[picked, 2]
            axis.half_angle[picked], axis.rise[picked] = 0, np.abs(detail.rise)
    refuse(axis.rise > 20 * span, names, "rises over 20 times its chord. Give a smaller rise.")
    return replace(axis, axes=rolled(axes, np.radians(catalogue.section("principal_angle"))))


def _bend_to_arc(axis: Axis, arc: details.Arc, names: Names) -> None:
    picked = arc.members
    before = arc.through - axis.start[picked]
    after, along = axis.chord[picked] - before, axis.axes[picked, 0]
    bulge = before - dot(before, along)[:, None] * along
    in_line = norm(bulge) < FLAT * axis.span[picked]
    if in_line.any():
        raise InputError(
            f"Arc: the third point of {names[picked[in_line][0]]} is in line with its ends. "
            "Give a point off the chord, or leave the member straight."
        )
    axis.bulge[picked] = bulge / norm(bulge)[:, None]
    axis.half_angle[picked] = np.arctan2(norm(cross(before, after)), dot(before, after))
    axis.rise[picked] = 0


def _rigidity(frame: Layout, catalogue: Catalogue, names: Names) -> Floats:
    elastic, shear = catalogue.material("elastic_modulus"), catalogue.material("shear_modulus")
    rigidity = np.full((len(elastic), 6), np.inf)
    rigidity[:, 0] = elastic * catalogue.section("area")
    rigidity[:, 3] = shear * catalogue.section("torsion_constant")
    rigidity[:, 4] = elastic * catalogue.section("inertia_y")
    rigidity[:, 5] = elastic * catalogue.section("inertia_z")
    if frame.shear_strain:
        for column, name in (1, "shear_area_y"), (2, "shear_area_z"):
            rigidity[:, column] = np.nan_to_num(shear * catalogue.section(name), nan=np.inf)
    for rigid in _all(frame, details.Rigid):
        rigidity[rigid.members, : 1 if rigid.axial_only else 6] = np.inf
    refuse(
        ~(rigidity >= 0).all(axis=1), names, "has a negative or NaN stiffness. Mend its section."
    )
    return rigidity


def _joints(frame: Layout) -> Floats:
    joints = np.full((len(frame.members), 12), np.inf)
    for detail in frame.details:
        if isinstance(detail, details.Bar):
            joints[np.ix_(detail.members, [3, 4, 5, 10, 11])] = 0
        elif isinstance(detail, details.Hinge):
            for side in _SIDES[detail.at]:
                joints[detail.members, side + 4 : side + 6] = detail.stiffness
        elif isinstance(detail, details.Release):
            for side in _SIDES[detail.at]:
                for column, name in enumerate(FREEDOMS, side):
                    if getattr(detail, name) is not None:
                        joints[detail.members, column] = getattr(detail, name)
    return joints


def _zones(frame: Layout, axis: Axis, names: Names) -> Floats:
    zones = np.tile([0.0, 1.0], (len(frame.members), 1))
    for ends in _all(frame, details.RigidEnds):
        picked = ends.members
        length = np.where(axis.rise > 0, axis.span, axis.length)[picked]
        zones[picked] = np.stack([ends.start / length, 1 - ends.end / length], axis=1)
    refuse(
        zones[:, 1] - zones[:, 0] < 1e-3,
        names,
        "has rigid ends that take up its whole length. Shorten them, or make it Rigid.",
    )
    return zones


def _ground(supports: Mapping[int, Any], count: int) -> Ground:
    if not supports:
        return Ground(np.zeros(0, int), np.zeros((0, 6)), np.zeros((0, 3, 3)), np.zeros(0, bool))
    nodes = arguments.indices("Frame", "the nodes of supports", list(supports))
    arguments.existing("Frame: a support", "node", nodes, count)
    place: dict[Any, int] = {}
    kinds: list[Support] = []
    for node, given in supports.items():
        if not isinstance(given, str):
            validate.instance("Frame", f"the support of node {node}", given, Support)
        if place.setdefault(given, len(kinds)) == len(kinds):
            kinds.append(Support.of(given) if isinstance(given, str) else given)
    which = np.array([place[given] for given in supports.values()])
    stiffness = np.array([kind.stiffness for kind in kinds])
    holds = stiffness.any(axis=1)[which]
    which = which[holds]
    return Ground(
        nodes[holds],
        stiffness[which],
        np.array([kind.orientation for kind in kinds])[which],
        np.array([bool(kind.compression_only) for kind in kinds])[which],
    )


def _refuse_duplicates(structure: Structure) -> None:
    first, second = structure.ends.T
    pair = edge_keys(first, second, len(structure.nodes))
    order = np.argsort(pair, kind="stable")
    same = np.flatnonzero(np.diff(pair[order]) == 0)
    if not len(same):
        return
    # Members between the same two nodes are distinct where their middles are: two half rings.
    alike = np.unique(order[np.r_[same, same + 1]])
    middle = structure.axis.start[alike] + structure.axis.locate(alike, np.array(0.5))[0]
    apart = np.c_[(middle - middle[0]) / structure.size, pair[alike]]
    for one, other in sorted(cKDTree(apart).query_pairs(FLAT))[:1]:
        names = structure.member_names
        raise InputError(
            f"Frame: {names[alike[other]]} repeats {names[alike[one]]}. Remove one of them."
        )


def _refuse_loose_parts(structure: Structure) -> None:
    unused = structure.degree == 0
    refuse(unused, structure.node_names, "is on no member. Remove or join it.")
    part_of = structure.part_of
    if part_of.any() and len(structure.ground.nodes):
        loose = np.flatnonzero(
            ~np.isin(part_of, part_of[structure.ground.nodes])[structure.ends[:, 0]]
        )
        if len(loose):
            raise InputError(
                f"Frame: a loose part ({structure.member_names.some(loose)}) has no support and "
                "touches nothing that has. Join it to the rest, support it or remove it."
            )
