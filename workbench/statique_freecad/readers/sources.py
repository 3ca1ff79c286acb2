"""Sorts a selection into drawn lines, solid members and support points, opening groups."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

import Part

from statique import InputError
from statique.core.arrays import Floats
from statique.core.notes import Note
from statique.ifc.physical.geometry.members import Member
from statique_freecad.readers import bars
from statique_freecad.readers.anchors import Outline
from statique_freecad.readers.links import is_link, original, originals
from statique_freecad.readers.shapes import global_shape
from statique_freecad.resources import tr

_MEMBERS = ("Beam", "Column", "Member", "StructuralCurveMember", "StructuralCurveMemberVarying")
_UNCLASSED = ("", "Undefined", "BuildingElementProxy")
_HOLDERS = ("Building", "Site", "Project", "Group", "Undef")
_ASSEMBLY = "ElementAssembly"
_SUPPORT = "StructuralPointReaction"
_LONGEST_LIST = 3


@dataclass
class Sources:
    """`drawn`, `solids` and `parts` refer to `objects` by index.

    An object that holds several members, as an array does, comes again for each. `parts` has that
    solid's number, and the numbers of its edges in the object's shape, and `originals` what it
    is a copy of.
    """

    objects: list[Any] = field(default_factory=list)
    drawn: list[bars.Bars] = field(default_factory=list)
    solids: dict[int, Member] = field(default_factory=dict)
    parts: dict[int, tuple[int, range]] = field(default_factory=dict)
    originals: dict[int, Any] = field(default_factory=dict)
    supports: list[Floats] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)

    def label(self, index: int) -> str:
        solid = f".Solid{self.parts[index][0]}" if index in self.parts else ""
        return f"{self.objects[index].Label}{solid}"

    def original(self, index: int) -> Any:
        """The object that has the member's class and material."""
        return self.originals.get(index) or original(self.objects[index])


def listed(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    rest = len(names) - _LONGEST_LIST
    return ", ".join(names[:_LONGEST_LIST]) + (f" and {rest} more" if rest > 0 else "")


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
        elif kind not in (*_MEMBERS, *_UNCLASSED):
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
        found.missing.append(Note("geometry", f"{labels} left out: {cause.rstrip('.')}"))
    if others:
        found.missing.append(
            Note("load", f"{listed(others)}: not a member, so left out with any load it brings")
        )
    return found


def _read_members(found: Sources, index: int, obj: Any) -> list[tuple[str, str]]:
    """Returns the solids that are no member, each with the cause."""
    shape = global_shape(obj)
    if len(shape.Solids) > 1 or (is_link(obj) and shape.Solids):
        repeats = getattr(obj, "Axis", None) or hasattr(obj, "ArrayType")
        is_one = role(obj) in (*_MEMBERS, *_UNCLASSED[1:]) and not getattr(obj, "ElementCount", 0)
        if is_one and not repeats and len(shape.Solids) > 1:
            with suppress(InputError):  # one member, drawn in several pieces
                _read_solid(found, index, shape)
                apart = "it is made of separate solids, and nothing shows how they act together"
                found.missing.append(Note("geometry", f'"{obj.Label}": {apart}'))
                return []
        return _read_each_solid(found, obj, shape)
    if shape.Solids or (role(obj) and shape.Faces):
        _read_solid(found, index, shape)
    elif len((drawn := bars.drawn_bars(shape, index)).points):
        found.drawn.append(drawn)
    return []


def _read_solid(found: Sources, index: int, shape: Any) -> None:
    member = found.solids[index] = bars.solid_member(shape)
    found.missing += [
        Note.of(text).led_by(f'"{found.label(index)}": ').asking("") for text in member.missing
    ]


def _read_each_solid(found: Sources, obj: Any, shape: Any) -> list[tuple[str, str]]:
    solids, unread = shape.Solids, []
    firsts = [0, *accumulate(solid.countElement("Edge") for solid in solids)]
    if firsts[-1] != shape.countElement("Edge"):
        raise InputError(
            tr("its solids are fused, or mixed with lines. Split it, a solid a member.")
        )
    owners = originals(obj) or [obj] * len(solids)
    for number, (solid, owner) in enumerate(zip(solids, owners, strict=True), start=1):
        index = len(found.objects)
        found.objects.append(obj)
        found.originals[index] = owner
        if len(solids) > 1:
            found.parts[index] = number, range(firsts[number - 1], firsts[number])
        try:
            if role(owner) not in (*_MEMBERS, *_UNCLASSED):
                raise InputError(tr("it is not a beam or column."))
            _read_solid(found, index, solid)
        except InputError as error:
            unread.append((found.label(index), str(error)))
    return unread


def _point_of(obj: Any) -> Floats | None:
    """Arch keeps no shape for a component made from a point, so the point itself is read."""
    base = getattr(obj, "Base", None)
    holder = base if Part.getShape(obj).isNull() or not Part.getShape(obj).Vertexes else obj
    if holder is None:
        return None
    return Outline(holder).pick({}).point
