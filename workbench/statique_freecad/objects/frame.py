"""The Frame object: rigidly joined members on sketches, lines, edges, or beams and columns."""

from dataclasses import replace
from functools import cache, partial
from typing import Any, ClassVar

import numpy as np

import statique as st
from statique.core.drawing import Lines
from statique.frames.drawn.supports import supported_members
from statique_freecad.objects import frame_supports, member_fields
from statique_freecad.objects.analysis import Solution
from statique_freecad.objects.attachment import Attachment, Outlines, blamed
from statique_freecad.objects.creation import create
from statique_freecad.objects.fields import Field
from statique_freecad.objects.frame_base import (
    FrameAnalysis,
    common_fields,
    common_options,
    pictured,
    short_headline,
)
from statique_freecad.objects.frame_draft import Draft, hinges
from statique_freecad.readers.anchors import Pick
from statique_freecad.readers.bars import OwnMaterial, own_material
from statique_freecad.readers.framework import Framework, place_name
from statique_freecad.readers.picked_edges import picked_edges, split_picks
from statique_freecad.readers.profiles import profile_names
from statique_freecad.readers.sources import listed
from statique_freecad.resources import tr

Attached = list[tuple[Any, list[Pick]]]

OWN_WEIGHT = "Own weight"
_RESTRAINT_HINT = "Lateral-torsional buckling governs. If a floor holds the beams, set Restrained"


def drawn_fields(diagram: str) -> tuple[Field, ...]:
    return (
        *member_fields.SECTION_FIELDS,
        *member_fields.MATERIAL_FIELDS,
        Field(
            "Restrained",
            "boolean",
            False,
            "Beams are held against lateral-torsional buckling.",
            "Members",
        ),
        Field("OwnWeight", "boolean", True, "Whether the members' self-weight acts."),
        Field("JoinCrossings", "boolean", False, "Whether lines that cross are joined there."),
        Field("JoinTolerance", "small length", 0, "The gap that is closed.", zero="automatic"),
        Field(
            "AssumedSupports",
            "choice",
            "Pinned",
            "Of the lowest nodes, until a support is given.",
            options=("Pinned", "Fixed"),
        ),
        Field(
            "Down",
            "choice",
            "Automatic",
            "For a drawing that lies flat: its own -Y, or global -Z as for a floor.",
            options=("Automatic", "Own -Y", "Global -Z"),
        ),
        Field("Attachments", "links", None, "Its supports, hinges, sections and loads."),
        Field("PickedEdges", "text", "", "Where only some edges of a source are members."),
        *common_fields(diagram),
    )


class Frame(FrameAnalysis):
    kind = "Frame"
    fields = drawn_fields("Moment")
    pinned: ClassVar[bool] = False

    def install(self, obj: Any) -> None:
        super().install(obj)
        obj.setEditorMode("PickedEdges", ["Hidden"])

    def view_provider(self) -> Any:
        from statique_freecad.views.frame import FrameView

        return FrameView()

    def suggest(self, obj: Any) -> dict[str, Any]:
        framework = _framework(obj, self.values(obj), [])
        suggested = member_fields.no_preferred_material() if framework.sources.solids else {}
        if None in framework.own_sections:
            runs = np.diff(framework.nodes[framework.members], axis=1)
            suggested["Section"] = self.usual_section(np.linalg.norm(runs, axis=2).max())
        return suggested

    def usual_section(self, longest: float) -> str:
        """The lightest IPE as deep as a twenty-second of the longest member."""
        depths = sorted(
            int(name[3:])
            for name in profile_names()
            if name.startswith("IPE") and name[3:].isdigit()
        )
        depth = next((each for each in depths if each >= longest * 1e3 / 22), None)
        return f"IPE{depth}" if depth else "i 300x600x12x19x24"

    def solve(self, obj: Any) -> Solution:
        given, attached = self.values(obj), _attached(obj)
        whole = _framework(obj, given, attached)
        supports, notes = _supports(whole, given, attached)
        kept = supported_members(len(whole.nodes), whole.members, list(supports))
        framework = whole.only(kept)
        of_source = cache(lambda index: own_material(whole.sources.objects[index]))
        owned = [of_source(index) for index in framework.source.tolist()]
        draft = _draft(framework, given, owned)
        unused = _unused(draft, given, owned)
        numbers = np.unique(whole.members[kept])
        draft.supports = {int(np.searchsorted(numbers, n)): each for n, each in supports.items()}
        if self.pinned:
            draft.details.append(st.Bar(np.setdiff1d(np.arange(kept.sum()), framework.curved)))
        for attachment, picks in attached:
            # What lies on a part that is left out goes with it.
            picks = [
                pick
                for pick in picks
                if kept.all() or framework.holds(pick) or not whole.holds(pick)
            ]
            if picks and attachment.Proxy.kind != "Support":
                _apply(attachment, picks, draft)
        result = self.checked(
            st.Frame,
            framework.nodes,
            framework.members,
            draft.sections,
            draft.materials,
            draft.supports,
            draft.cases,
            details=draft.details,
            up=framework.up,
            roll=draft.roll,
            exempt_struts=self.pinned,
            member_names=framework.names(),
            node_names=[f"the node at {place_name(point)}" for point in framework.nodes],
            **common_options(given),
        )
        said, missing = _unsettled(draft, owned)
        missing += [*whole.missing, *_out_of_scale(draft)]
        if not kept.all():
            loose = listed(np.array(whole.names())[~kept].tolist())
            missing.insert(0, f"{loose}: joined to no support, so left out. Join or support it")
        missing += unused
        result = result.noting(*whole.notes, *notes, *said, missing=tuple(missing))
        result = replace(result, warnings=(*whole.warnings, *result.warnings))
        left_out = np.insert(whole.nodes[whole.members], 1, whole.middles, axis=1)[~kept]
        drawing = pictured(result, given, [own is None for own in framework.own_sections])
        drawing = drawing.adding([Lines.of("limit", left_out, legend="Left out")])
        if any(note.startswith(frame_supports.ASSUMED) for note in notes):
            drawing = replace(drawing, caption=(*drawing.caption, frame_supports.ASSUMED))
        if any(_buckles_laterally(check) for check in result.checks):
            drawing = replace(drawing, caption=(*drawing.caption, _RESTRAINT_HINT))
        return Solution(result, whole.plane.placement, drawing, headline=short_headline(result))


def _buckles_laterally(check: st.Check) -> bool:
    return check.name == "Lateral-torsional buckling" and check.verdict == "fail"


def _attached(obj: Any) -> Attached:
    outlines, found = Outlines(), []
    for attachment in obj.Attachments:
        proxy = getattr(attachment, "Proxy", None)
        if not isinstance(proxy, Attachment):
            raise st.InputError(
                tr(
                    "{}it is no support, hinge, section or load. Take it out of Attachments."
                ).format(blamed(attachment))
            )
        try:
            found.append((attachment, proxy.picks(attachment, outlines)))
        except st.InputError as error:
            raise st.InputError(f"{blamed(attachment)}{error}") from None
    return sorted(found, key=lambda pair: pair[0].Proxy.order)


def _apply(attachment: Any, picks: list[Pick], draft: Draft) -> None:
    try:
        attachment.Proxy.apply(attachment.Proxy.values(attachment), picks, draft)
    except st.InputError as error:
        raise st.InputError(f"{blamed(attachment)}{error}") from None


def _framework(obj: Any, given: Any, attached: Attached) -> Framework:
    if given.JoinTolerance < 0:
        raise st.InputError(tr("JoinTolerance is negative. Give zero or more."))
    # A vertex is a node already; a point of its own makes one.
    lone = (pick for _, picks in attached for pick in picks if not pick.edges)
    points = [pick.point for pick in lone if pick.point is not None]
    edges = picked_edges(obj.Sources, given.PickedEdges)
    framework = Framework(
        obj.Sources, given.Down, given.JoinTolerance, given.JoinCrossings, points, edges
    )
    if labels := [source.Label for source in obj.Sources if source.Name in edges]:
        framework.notes.append(f"Only the picked edges of {listed(labels)} are members.")
    return framework


def _supports(
    framework: Framework, given: Any, attached: Attached
) -> tuple[dict[int, st.Support], list[str]]:
    draft, notes = Draft(framework, [], [], None, None), []
    marked = [framework.node_at(point) for point in framework.sources.supports]
    if marked:
        draft.supports = {node: st.Support.of("pinned") for node in marked if node is not None}
        notes.append(f"Structural point reactions are pinned supports: {len(draft.supports)}.")
        if None in marked:
            notes.append(f"Structural point reactions on no member: {marked.count(None)}.")
    for attachment, picks in attached:
        if attachment.Proxy.kind == "Support":
            _apply(attachment, picks, draft)
    if draft.supports:
        return draft.supports, notes
    supports, note = frame_supports.assumed_supports(framework, given.AssumedSupports.lower())
    return supports, [*notes, note]


def _draft(framework: Framework, given: Any, owned: list[OwnMaterial]) -> Draft:
    """Each member with its own section and material, or else the frame's."""
    own_sections, count = framework.own_sections, len(framework.members)
    section = member_fields.section_of(given)
    if section is None and None in own_sections:
        raise st.InputError(
            tr('Section is empty. Give one, such as "IPE300" or "rectangle 100x200".')
        )
    sections: list[Any] = [own or section for own in own_sections]
    altered = cache(partial(member_fields.material_of, given))
    is_chosen = given.Material != member_fields.AUTOMATIC
    materials: list[Any] = []
    settled = np.zeros((count, 2), dtype=bool)
    for member, (section, own) in enumerate(zip(own_sections, owned, strict=True)):
        chosen = altered(own.material or _stand_in(section))
        # The frame's material settles a grade, but never turns a concrete member into steel.
        kept = own.material is not None and (not own.missing or _kin(own.material) != _kin(chosen))
        materials.append(own.material if kept else chosen)
        settled[member] = section is not None, not own.missing if kept else is_chosen
    draft = Draft(framework, sections, materials, settled, np.zeros(count))
    draft.details += _drawn_details(framework, given.Restrained)
    if given.OwnWeight:
        draft.cases[OWN_WEIGHT] = st.LoadCase([st.OwnWeight()], "permanent")
    return draft


def _unused(draft: Draft, given: Any, owned: list[OwnMaterial]) -> list[str]:
    """What was typed for the frame, and would seem to act although every member has its own."""
    unused = []
    if None not in draft.framework.own_sections and (given.Section.strip() or given.Outline):
        unused.append("Section")
    if all(own.material is used for own, used in zip(owned, draft.materials, strict=True)):
        if given.Material not in (member_fields.AUTOMATIC, *(m.name for m in draft.materials)):
            unused.append("Material")
        unused += [n for n in ("ElasticModulus", "UnitWeight", "Strength") if getattr(given, n)]
    advice = "every member has its own. Clear it, or pick members and add a Section"
    return [f"the frame's {name} is not used: {advice}" for name in unused]


def _out_of_scale(draft: Draft) -> list[str]:
    """A new sketch shows about 100 mm, so a first frame is often drawn far too small."""
    size = np.ptp(draft.framework.nodes, axis=0).max()
    deepest = max(dict.fromkeys(draft.sections), key=lambda section: section.depth)
    if size > 2 * deepest.depth:
        return []
    return [
        f"the frame is {size * 1e3:.0f} mm across, too small for {deepest.label} to act as a beam. "
        "Draw it at full size, or give a smaller Section"
    ]


def _kin(material: st.Material) -> str:
    return material.family.replace("glulam", "timber")


def _stand_in(section: st.Section | None) -> st.Material:
    """Steel for a line. For a solid, only something likely, to find the forces with."""
    if section is None or section.area < 0.5 * section.width * section.depth:
        return st.Material.named("steel")
    return st.Material.named("concrete" if min(section.width, section.depth) > 0.19 else "timber")


def _drawn_details(framework: Framework, restrained: bool) -> list[Any]:
    details: list[Any] = []
    if len(curved := framework.curved):
        details.append(st.Arc(curved, framework.middles[curved]))
    arms = framework.arms
    if len(armed := np.flatnonzero(arms.any(axis=(1, 2)))):
        details.append(st.Offset(armed, arms[armed, 0], arms[armed, 1]))
    details += hinges(framework.seated)
    run = np.abs(np.diff(framework.nodes[framework.members], axis=1)[:, 0])
    beams = np.flatnonzero(run[:, 2] <= np.hypot(run[:, 0], run[:, 1]))
    if restrained and len(beams):
        details.append(st.Bracing(beams, lateral_length=0))
    return details


def _unsettled(draft: Draft, owned: list[OwnMaterial]) -> tuple[list[str], list[str]]:
    """Assumptions about what the user has not given, and what keeps a guess from passing."""
    framework, unknown = draft.framework, []
    notes, missing = [note for own in owned for note in own.notes], []
    if any(own.material is used for own, used in zip(owned, draft.materials, strict=True)):
        notes.append("Members with a material of their own keep it, whatever the frame's is.")
    if len(plain := np.flatnonzero(~draft.settled[:, 0])):
        notes.append(f"Members with no section of their own are {draft.sections[plain[0]].label}.")
    for member in np.flatnonzero(~draft.settled[:, 1]).tolist():
        source = int(framework.source[member])
        if owned[member].missing:
            missing += owned[member].missing
        elif source in framework.sources.solids:
            unknown.append((framework.sources.label(source), draft.materials[member].label))
        else:
            notes.append("Lines with no material of their own are steel S235.")
    if unknown:
        labels, used = map(listed, zip(*unknown, strict=True))
        missing.append(f"the material of {labels} is not known ({used} stands in). Set Material")
    return notes, missing


def create_drawn(proxy: Frame, source: Any, properties: dict[str, Any]) -> Any:
    """A source may also be (object, ["Edge1", "Edge2"]), for those edges alone."""
    objects, edges = split_picks(source)
    return create(proxy, objects, {"PickedEdges": edges, **properties})


def add_frame(source: Any, **properties: Any) -> Any:
    """Checks sketches, lines, edges, beams and columns, or a group of them, joined rigidly."""
    return create_drawn(Frame(), source, properties)
