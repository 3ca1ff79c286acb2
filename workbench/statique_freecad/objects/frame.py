"""The Frame object: rigidly joined members on sketches, lines, edges, or beams and columns."""

from dataclasses import replace
from functools import cache
from typing import Any, ClassVar, Literal

import numpy as np

import statique as st
from statique.core.drawing import Lines
from statique.core.notes import Note
from statique.core.usual_values import SUPPORTS
from statique.frames.drawn.supports import supported_members
from statique_freecad.objects import frame_members, frame_supports, member_fields, origins
from statique_freecad.objects.analysis import Solution
from statique_freecad.objects.attachment import Attachment, Outlines, blaming
from statique_freecad.objects.creation import create
from statique_freecad.objects.fields import Field
from statique_freecad.objects.frame_base import (
    FrameAnalysis,
    common_fields,
    common_options,
    is_mechanism,
    pictured,
    short_headline,
)
from statique_freecad.objects.frame_draft import Draft
from statique_freecad.objects.member_doubts import RESTRAINED, guess
from statique_freecad.objects.unused import naming_unused, unused_if
from statique_freecad.readers import compared
from statique_freecad.readers.anchors import Pick
from statique_freecad.readers.bars import own_material
from statique_freecad.readers.framework import Framework, place_name
from statique_freecad.readers.picked_edges import picked_edges, split_picks
from statique_freecad.readers.profiles import profile_names
from statique_freecad.readers.sources import LEFT_OUT, left_out, listed
from statique_freecad.resources import tr

Attached = list[tuple[Any, list[Pick]]]

_SUPPORTS = "AssumedSupports"
_SUPPORTS_NAMES = {"lowest": "supports", "marked": "kind of the supports"}
_RESTRAINT_HINT = "Unrestrained, a beam buckles laterally. If a floor holds it, set Restrained"
_NEAR_MISS = Note(
    "joint",
    "a free end nearly meets another member, and is not joined to it",
    remedy="give a JoinTolerance that closes the gap, or a smaller one if the gap is meant",
    key="JoinTolerance",
)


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
        Field(
            LEFT_OUT,
            "boolean",
            False,
            "What is left out of the model holds nothing up, and its weight is among the loads.",
        ),
        Field("JoinCrossings", "boolean", False, "Whether lines that cross are joined there."),
        Field("JoinTolerance", "small length", 0, "The gap that is closed.", zero="automatic"),
        Field(
            "AssumedSupports",
            "choice",
            "Pinned",
            "Of the lowest nodes, until a Support is added, and of the source's point reactions.",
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
        supports, notes, placed = _supports(whole, given, attached)
        kept = supported_members(len(whole.nodes), whole.members, list(supports))
        framework = whole.only(kept)
        of_source = cache(lambda index: own_material(whole.sources.original(index)))
        owned = [of_source(index) for index in framework.source.tolist()]
        typed = origins.origin(obj, "Material") == "given"
        draft = frame_members.drafted(framework, given, typed, owned)
        unused = frame_members.unused(draft, given, owned)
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
        options = common_options(given)
        if given.OwnWeight:
            frame_members.weigh_added_parts(draft, options["wind"] is not None)
        usual = self.checked(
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
            **options,
        )
        lacking = [*whole.missing, *frame_members.out_of_scale(draft), *unused]
        if not given.JoinTolerance:
            lacking += [_NEAR_MISS] * bool(whole.warnings)
        if not kept.all():
            loose = listed(np.array(whole.names())[~kept].tolist())
            cause = f"{loose}: joined to no support, so left out"
            lacking.insert(0, left_out("support", cause, "support it, or raise JoinTolerance"))
        answered = [n for n in map(Note.of, lacking) if given.LeftOutAsLoads and n.key == LEFT_OUT]
        lacking = [each for each in lacking if each not in answered]
        doubts = {} if is_mechanism(usual) else frame_members.doubts(obj, draft, owned, usual)
        meanings = {"Material": frame_members.materials_taken(draft, owned)}
        if placed != "given":
            meanings[_SUPPORTS] = frame_supports.described(whole, supports)
            if origins.is_open(obj, _SUPPORTS, meanings[_SUPPORTS]):
                supported = guess(SUPPORTS.called(_SUPPORTS_NAMES[placed]), given.AssumedSupports)
                doubts = {_SUPPORTS: supported} | doubts
        result = self.earned_frame(obj, usual, doubts, lacking)
        result = result.noting(*whole.notes, *notes, *frame_members.assumptions(draft, owned))
        result = replace(result, warnings=(*whole.warnings, *result.warnings))
        result = _naming_unused(obj, given, attached, placed, result)
        result = naming_unused(
            obj, result, unused_if(not answered, "nothing is left out", LEFT_OUT)
        )
        unchecked = (Note(each.kind, each.cause) for each in answered)
        result = replace(result, not_checked=(*unchecked, *result.not_checked))
        unheld = np.insert(whole.nodes[whole.members], 1, whole.middles, axis=1)[~kept]
        drawing = pictured(result, given, ~np.isin(framework.source, list(whole.sources.solids)))
        drawing = drawing.adding([Lines.of("limit", unheld, legend="Left out")])
        if placed == "lowest":
            drawing = replace(drawing, caption=(*drawing.caption, frame_supports.ASSUMED))
        if any(doubt.key == RESTRAINED for doubt in result.doubts):
            drawing = replace(drawing, caption=(*drawing.caption, _RESTRAINT_HINT))
        solution = Solution(
            result,
            whole.plane.placement,
            drawing,
            headline=short_headline(result),
            meanings=meanings,
        )
        return compared.drawn(solution, [each.mismatch for each in whole.sources.solids.values()])


def _naming_unused(obj: Any, given: Any, attached: Attached, placed: str, result: Any) -> Any:
    own = unused_if(placed == "given", "its supports are given", _SUPPORTS)
    own |= unused_if(given.Outline is not None, "the Outline gives it", "Section")
    result = naming_unused(obj, result, own)
    for part, picks in attached:
        unused = part.Proxy.unused(part.Proxy.values(part), picks)
        result = naming_unused(part, result, unused, part.Proxy.sizes, part=True)
    return result


def _attached(obj: Any) -> Attached:
    outlines, found = Outlines(), []
    for attachment in obj.Attachments:
        proxy = getattr(attachment, "Proxy", None)
        with blaming(attachment):
            if not isinstance(proxy, Attachment):
                raise st.InputError(
                    tr("it is no support, hinge, section or load. Take it out of Attachments.")
                )
            found.append((attachment, proxy.picks(attachment, outlines)))
    return sorted(found, key=lambda pair: pair[0].Proxy.order)


def _apply(attachment: Any, picks: list[Pick], draft: Draft) -> None:
    with blaming(attachment):
        attachment.Proxy.apply(attachment.Proxy.values(attachment), picks, draft)
        attachment.Proxy.note_origins(attachment, picks, draft)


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
) -> tuple[dict[int, st.Support], list[str], Literal["given", "marked", "lowest"]]:
    """With how they were placed: by Support objects, by the source's marks, or by a guess."""
    kind = given.AssumedSupports.lower()
    draft, notes = Draft(framework, [], [], None, None), []
    marked = [framework.node_at(point) for point in framework.sources.supports]
    if marked:
        draft.supports = {node: st.Support.of(kind) for node in marked if node is not None}
        notes.append(f"Structural point reactions are {kind} supports: {len(draft.supports)}.")
        if None in marked:
            notes.append(f"Structural point reactions on no member: {marked.count(None)}.")
    as_marked = dict(draft.supports)
    for attachment, picks in attached:
        if attachment.Proxy.kind == "Support":
            _apply(attachment, picks, draft)
    if draft.supports:
        untouched = any(draft.supports[node] is each for node, each in as_marked.items())
        return draft.supports, notes, "marked" if untouched else "given"
    supports, note = frame_supports.assumed_supports(framework, kind)
    return supports, [*notes, note], "lowest"


def create_drawn(proxy: Frame, source: Any, properties: dict[str, Any]) -> Any:
    """A source may also be (object, ["Edge1", "Edge2"]), for those edges alone."""
    objects, edges = split_picks(source)
    return create(proxy, objects, {"PickedEdges": edges, **properties})


def add_frame(source: Any, **properties: Any) -> Any:
    """Checks sketches, lines, edges, beams and columns, or a group of them, joined rigidly."""
    return create_drawn(Frame(), source, properties)
