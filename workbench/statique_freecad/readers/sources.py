"""Sorts a selection into drawn lines, solid members and support points, opening groups."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import compress
from typing import Any

import Part

from statique import InputError, Section
from statique.core.arrays import Floats
from statique.core.comparison import touches
from statique.core.notes import Kind, Note
from statique.ifc.physical.geometry.fitting import Fitted
from statique_freecad.readers import bars
from statique_freecad.readers.anchors import Outline
from statique_freecad.readers.links import is_link, original, originals
from statique_freecad.readers.shapes import as_array, global_shape
from statique_freecad.readers.solid_members import WELDED, as_one, members_in, solid_member, welded
from statique_freecad.readers.wire_profiles import UPRIGHT, wire_section
from statique_freecad.resources import tr

_MEMBERS = ("Beam", "Column", "Member", "StructuralCurveMember", "StructuralCurveMemberVarying")
_UNCLASSED = ("", "Undefined", "BuildingElementProxy")
_HOLDERS = ("Building", "Site", "Project", "Group", "Undef")
_ASSEMBLY = "ElementAssembly"
_SUPPORT = "StructuralPointReaction"
_LONGEST_LIST = 3

LEFT_OUT = "LeftOutAsLoads"
"""The property by which the user answers for all that is no part of the model."""


@dataclass
class Sources:
    """`drawn`, `solids` and `parts` refer to `objects` by index.

    An object that holds several members, as an array does, comes again for each. `parts` has the
    end of its name, and the numbers of its edges in the object's shape, and `originals` what it
    is a copy of.
    """

    objects: list[Any] = field(default_factory=list)
    drawn: list[bars.Bars] = field(default_factory=list)
    solids: dict[int, Fitted] = field(default_factory=dict)
    parts: dict[int, tuple[str, set[int]]] = field(default_factory=dict)
    originals: dict[int, Any] = field(default_factory=dict)
    profiles: dict[int, Section] = field(default_factory=dict)
    supports: list[Floats] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)

    def label(self, index: int) -> str:
        return f"{self.objects[index].Label}{self.parts[index][0] if index in self.parts else ''}"

    def section(self, index: int) -> Section | None:
        """A solid's own, or a wire's profile."""
        return (
            self.solids[index].member.section if index in self.solids else self.profiles.get(index)
        )

    def original(self, index: int) -> Any:
        """The object that has the member's class and material."""
        return self.originals.get(index) or original(self.objects[index])


def listed(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    rest = len(names) - _LONGEST_LIST
    return ", ".join(names[:_LONGEST_LIST]) + (f" and {rest} more" if rest > 0 else "")


def left_out(kind: Kind, cause: str, remedy: str = "") -> Note:
    advice = f"if it holds nothing up, add what it weighs with Load and set {LEFT_OUT}"
    return Note(kind, cause, "", f"{remedy}; or {advice}" if remedy else advice, LEFT_OUT)


def role(obj: Any) -> str:
    """The IFC class of an Arch, BIM or IFC object, without spaces or prefix; else empty."""
    obj = original(obj)
    name = getattr(obj, "IfcClass", None) or getattr(obj, "IfcType", "")
    return str(name).replace(" ", "").removeprefix("Ifc").removesuffix("StandardCase")


def expanded(selection: Sequence[Any]) -> list[Any]:
    """Groups, storeys and Parts stand for what they hold, less what that was made from."""
    found = {obj.Name: obj for each in selection for obj in _contents(each)}
    built = (obj for obj in found.values() if role(obj) or hasattr(obj, "ArrayType"))
    bases = {getattr(getattr(obj, "Base", 0), "Name", "") for obj in built}
    used = (each for obj in found.values() for each in obj.OutList)
    bases |= {each.Name for each in used if not role(each) and not each.Visibility}
    return [obj for name, obj in found.items() if name not in bases]


def _contents(obj: Any) -> Iterator[Any]:
    inside = getattr(obj, "Group", None)
    is_one = is_link(obj) or role(obj) in _MEMBERS or obj.isDerivedFrom("Part::BodyBase")
    if is_one or not isinstance(inside, list):
        yield obj
        return
    only_holds = role(obj).startswith(_HOLDERS)
    if role(obj) and not only_holds and not (inside and role(obj) == _ASSEMBLY):
        yield obj
    for each in inside:
        is_drawing = each.isDerivedFrom("Part::Part2DObject")
        beside_members = is_drawing and any(role(other) for other in inside)
        shaped = hasattr(each, "Shape") or hasattr(each, "Group") or is_link(each)
        if shaped and not beside_members and not hasattr(each, "DrawingData"):
            yield from _contents(each)


def read_sources(selection: Sequence[Any], edges: Mapping[str, set[int]] | None = None) -> Sources:
    """An object that `edges` names gives just those edges, as lines."""
    found, others = Sources(expanded(selection)), []
    unread: list[tuple[str, str]] = []
    is_built = any(role(obj) or Part.getShape(obj).Solids for obj in found.objects)
    for index, obj in enumerate(tuple(found.objects)):
        kind = "" if is_link(obj) and role(obj).startswith((*_HOLDERS, _ASSEMBLY)) else role(obj)
        if edges and obj.Name in edges:
            found.drawn.append(bars.drawn_bars(global_shape(obj), index, edges[obj.Name]))
        elif kind.startswith("StructuralPoint"):
            point = _point_of(obj)
            if kind == _SUPPORT and point is not None:
                found.supports.append(point)
            else:
                others.append(obj.Label)
        elif kind == _ASSEMBLY:
            unread.append((obj.Label, "it is a closed assembly. Expand it in the tree."))
        elif kind not in (*_MEMBERS, *_UNCLASSED) or (is_built and _is_glazing(obj)):
            others.append(obj.Label)
        else:
            try:
                unread += _read_members(found, index, obj)
            except InputError as error:
                unread.append((obj.Label, str(error)))
    if not found.drawn and not found.solids:
        cause = unread[0][1] if unread else "there is no line, beam or column in it."
        raise InputError(tr("{} Select a sketch, lines, or beams and columns.").format(cause))
    for cause in dict.fromkeys(cause for _, cause in unread):
        labels = listed([f'"{label}"' for label, each in unread if each == cause])
        found.missing.append(left_out("geometry", f"{labels} left out: {cause.rstrip('.')}"))
    if others:
        found.missing.append(left_out("load", f"{listed(others)}: not a member, so left out"))
    return found


def _is_glazing(obj: Any) -> bool:
    """Or any other sheet. Beside real members, the edges of a face are no beams."""
    shape = Part.getShape(obj)
    return role(obj) not in _MEMBERS and bool(shape.Faces) and not shape.Solids


def _read_members(found: Sources, index: int, obj: Any) -> list[tuple[str, str]]:
    """Returns the solids that are no member, each with the cause."""
    shape = global_shape(obj)
    if not shape.Solids:
        if role(obj) and shape.Faces:
            _add(found, index, solid_member(shape))
        elif len((drawn := bars.drawn_bars(shape, index)).points):
            found.drawn.append(drawn)
            if section := wire_section(original(obj)):
                found.profiles[index] = section
                found.notes.append(UPRIGHT)
        return []
    repeats = any(getattr(obj, name, None) for name in ("Axis", "ArrayType", "ElementCount"))
    if len(shape.Solids) > 1 and role(obj) in (*_MEMBERS, *_UNCLASSED[1:]) and not repeats:
        with suppress(InputError):  # one member, drawn in several pieces
            whole = as_one(shape)
            _add(found, index, solid_member(whole or shape))
            if whole:
                found.notes.append(WELDED)
            else:
                apart = "it is made of separate solids, and nothing shows how they act together"
                found.missing.append(Note("geometry", f'"{obj.Label}": {apart}'))
            return []
    return _read_each_solid(found, index, shape)


def _add(found: Sources, index: int, solid: Fitted) -> None:
    found.solids[index] = solid
    found.missing += [
        Note.of(text).led_by(f'"{found.label(index)}": ').asking("") for text in solid.missing
    ]


def _read_each_solid(found: Sources, index: int, shape: Any) -> list[tuple[str, str]]:
    obj, solids, unread = found.objects[index], shape.Solids, []
    owners = originals(obj) or [obj] * len(solids)
    read: list[tuple[int, Fitted, list[Any]]] = []
    for numbers, whole in sorted(welded(solids), key=lambda group: group[0]):
        label = obj.Label + f".Solid{numbers[0] + 1}" * (len(solids) > len(numbers))
        try:
            if role(owners[numbers[0]]) not in (*_MEMBERS, *_UNCLASSED):
                raise InputError(tr("it is not a beam or column."))
            split = members_in(whole)
            is_one = len(split.members) == 1 and not split.members[0].missing
            if not is_one and _is_unclassed_in_a_building(obj):
                raise InputError(tr("it has no class, and is not one plain bar."))
        except InputError as error:
            unread.append((label, str(error)))
            continue
        found.missing += [note.led_by(f'"{label}": ') for note in split.missing]
        found.notes += [WELDED] * (len(numbers) > 1)
        edges = [edge for number in numbers for edge in solids[number].Edges]
        for each in split.members:
            read.append((numbers[0], each, _on(each, edges) if split.members[1:] else edges))
    if Part.Compound(solids).countElement("Edge") < shape.countElement("Edge"):
        unread.append((obj.Label, tr("its lines are mixed with solids. Draw them apart.")))
    is_alone = len(read) == 1 and not unread
    places = {} if is_alone else {edge.hashCode(): n for n, edge in enumerate(shape.Edges)}
    repeated = Counter(number for number, _, _ in read)
    seen: Counter[int] = Counter()
    for number, solid, edges in read:
        if not is_alone:
            index = len(found.objects)
            found.objects.append(obj)
            seen[number] += 1
            name = f".Solid{number + 1}" * (len(solids) > 1)
            name += f".Bar{seen[number]}" * (repeated[number] > 1)
            found.parts[index] = name, {places[edge.hashCode()] for edge in edges}
        found.originals[index] = owners[number]
        _add(found, index, solid)
    return unread


def _is_unclassed_in_a_building(obj: Any) -> bool:
    """As the frames of windows and railings often are."""
    holders = (each for each in obj.InList if obj in getattr(each, "Group", ()))
    return not role(obj) and any(map(role, holders))


def _on(bar: Fitted, edges: list[Any]) -> list[Any]:
    middles = as_array(edge.valueAt(sum(edge.ParameterRange) / 2) for edge in edges)
    return list(compress(edges, touches(bar.mismatch.source, middles, 4 * bar.mismatch.tolerance)))


def _point_of(obj: Any) -> Floats | None:
    """Arch keeps no shape for a component made from a point, so the point itself is read."""
    base = getattr(obj, "Base", None)
    holder = base if Part.getShape(obj).isNull() or not Part.getShape(obj).Vertexes else obj
    if holder is None:
        return None
    return Outline(holder).pick({}).point
