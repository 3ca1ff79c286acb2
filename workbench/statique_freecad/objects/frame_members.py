"""The sections and materials of a drawn frame's members, and which of them nobody gave."""

from functools import cache, partial
from typing import Any

import numpy as np

import statique as st
from statique.core import usual_values
from statique.core.arrays import Bools
from statique.core.doubts import Variable, Variables
from statique.core.notes import Note
from statique.frames.doubts import beams, restraint_doubts
from statique.frames.kinds import kind_doubt
from statique.frames.results.result import FrameResult
from statique.resistance.outcomes import overloaded
from statique_freecad.objects import member_fields
from statique_freecad.objects.frame_draft import (
    MATERIAL,
    RESTRAINT,
    SECTION,
    STRENGTH,
    Draft,
    hinges,
)
from statique_freecad.objects.member_doubts import (
    RESTRAINED,
    guess,
    material_doubts,
    material_meaning,
    of_steel,
    unless_given,
)
from statique_freecad.objects.solid_details import added_weights, reductions
from statique_freecad.readers.bars import OwnMaterial
from statique_freecad.readers.framework import Framework
from statique_freecad.readers.sources import listed
from statique_freecad.resources import tr

OWN_WEIGHT = "Own weight"


def drafted(framework: Framework, given: Any, typed: bool, owned: list[OwnMaterial]) -> Draft:
    """Each member with its own section and material, or else the frame's.

    Only a `typed` material settles a member: a preferred or an accepted one may yet be asked for.
    """
    own_sections, count = framework.own_sections, len(framework.members)
    section = member_fields.section_of(given)
    if section is None and None in own_sections:
        raise st.InputError(
            tr('Section is empty. Give one, such as "IPE300" or "rectangle 100x200".')
        )
    sections: list[Any] = [own or section for own in own_sections]
    altered = cache(partial(member_fields.material_of, given))
    is_chosen = given.Material != member_fields.AUTOMATIC and typed
    materials: list[Any] = []
    settled = np.zeros((count, 4), dtype=bool)
    for member, (section, own) in enumerate(zip(own_sections, owned, strict=True)):
        chosen = altered(own.material or member_fields.stand_in(section))
        # The frame's material settles a grade, but never turns a concrete member into steel.
        kept = own.material is not None and (not own.missing or _kin(own.material) != _kin(chosen))
        materials.append(own.material if kept else chosen)
        is_given = not own.missing if kept else is_chosen
        settled[member] = section is not None, is_given, given.Strength and not kept, False
    draft = Draft(framework, sections, materials, settled, np.zeros(count))
    draft.details += _drawn_details(framework, given.Restrained)
    if given.OwnWeight:
        draft.cases[OWN_WEIGHT] = st.LoadCase([st.OwnWeight()], "permanent")
    return draft


def weigh_added_parts(draft: Draft, has_wind: bool) -> None:
    """Only beside other loads, as alone they would pass for the load that the frame carries."""
    loads = sum(len(case.loads) for case in draft.cases.values())
    if loads > 1 or has_wind:
        added = list(added_weights(draft.framework, draft.materials))
        draft.add_loads(OWN_WEIGHT, st.LoadCase(added, "permanent"))


def unused(draft: Draft, given: Any, owned: list[OwnMaterial]) -> list[Note]:
    """What was typed for the frame, and would seem to act although every member has its own."""
    idle = []
    if None not in draft.framework.own_sections and (given.Section.strip() or given.Outline):
        idle.append("Section")
    if all(own.material is used for own, used in zip(owned, draft.materials, strict=True)):
        if given.Material not in (member_fields.AUTOMATIC, *(m.name for m in draft.materials)):
            idle.append("Material")
        idle += [n for n in ("ElasticModulus", "UnitWeight", "Strength") if getattr(given, n)]
    advice = "every member has its own. Clear it, or pick members and add a Section"
    return [Note("other", f"the frame's {name} is not used", "", advice, name) for name in idle]


def out_of_scale(draft: Draft) -> list[Note]:
    """A new sketch shows about 100 mm, so a first frame is often drawn far too small."""
    size = np.ptp(draft.framework.nodes, axis=0).max()
    deepest = max(dict.fromkeys(draft.sections), key=lambda section: section.depth)
    if size > 2 * deepest.depth:
        return []
    cause = (
        f"the frame is {size * 1e3:.0f} mm across, too small for {deepest.label} to act as a beam"
    )
    return [Note("geometry", cause, remedy="draw it at full size, or give a smaller Section")]


def _kin(material: st.Material) -> str:
    return material.family.replace("glulam", "timber")


def _drawn_details(framework: Framework, restrained: bool) -> list[Any]:
    details: list[Any] = []
    if len(curved := framework.curved):
        details.append(st.Arc(curved, framework.middles[curved]))
    arms = framework.arms
    if len(armed := np.flatnonzero(arms.any(axis=(1, 2)))):
        details.append(st.Offset(armed, arms[armed, 0], arms[armed, 1]))
    details += [*hinges(framework.seated), *reductions(framework)]
    held = np.flatnonzero(beams(framework.nodes, framework.members))
    if restrained and len(held):
        details.append(st.Bracing(held, lateral_length=0))
    return details


def assumptions(draft: Draft, owned: list[OwnMaterial]) -> list[str]:
    """What stands in for the sections and materials that the sources do not give."""
    sources, notes = draft.framework.sources, [note for own in owned for note in own.notes]
    if any(own.material is used for own, used in zip(owned, draft.materials, strict=True)):
        notes.append("Members with a material of their own keep it, whatever the frame's is.")
    if len(plain := np.flatnonzero(~draft.settled[:, SECTION])):
        notes.append(f"Members with no section of their own are {draft.sections[plain[0]].label}.")
    standing_in: dict[str, list[str]] = {}
    for member in np.flatnonzero(~draft.settled[:, MATERIAL]).tolist():
        label = sources.label(int(draft.framework.source[member]))
        standing_in.setdefault(draft.materials[member].label, []).append(label)
    return notes + [
        f"{material} stands in for the material of {listed(labels)}."
        for material, labels in standing_in.items()
    ]


def doubts(obj: Any, draft: Draft, owned: list[OwnMaterial], usual: FrameResult) -> Variables:
    """All that is assumed of the members and their loads."""
    found: Variables = {}
    if not draft.settled[:, SECTION].all() and obj.Outline is None:
        found["Section"] = guess(usual_values.SECTION, obj.Section)
    found |= restraint_doubts(usual, RESTRAINED, draft.settled[:, RESTRAINT])
    untold, shown = _untold(draft, owned)
    failing = partial(overloaded, usual.members, untold)
    materials = material_doubts(
        obj, draft.materials, untold, shown, failing, materials_taken(draft, owned)
    )
    return unless_given(obj, found) | materials | draft.doubts | _actions(draft, usual)


def _untold(draft: Draft, owned: list[OwnMaterial]) -> tuple[Bools, Bools]:
    """The members whose material nobody typed, and those whose family shows."""
    members = zip(owned, draft.sections, draft.materials, strict=True)
    shown = np.array([_shows_family(*each) for each in members])
    graded = shown & draft.settled[:, STRENGTH] & of_steel(draft.materials)
    return ~draft.settled[:, MATERIAL] & ~graded, shown


def materials_taken(draft: Draft, owned: list[OwnMaterial]) -> str:
    """What accepting the frame's Material means."""
    untold, shown = _untold(draft, owned)
    return material_meaning(
        (draft.materials[m], draft.sections[m], shown[m]) for m in np.flatnonzero(untold)
    )


def _shows_family(own: OwnMaterial, section: st.Section, used: st.Material) -> bool:
    if own.unusual:
        return False
    if own.material is not None:
        return _kin(own.material) == _kin(used)
    return used.family == "steel" and member_fields.shows_steel(section)


def _actions(draft: Draft, usual: FrameResult) -> Variables:
    """One given Action settles a named Case. The others are all tried together, by the first."""
    settled = {each.loads for each in draft.actions if not each.is_assumed}
    untold = [each for each in draft.actions if each.loads not in settled]
    if not untold:
        return {}
    assumed, vary = kind_doubt(usual, list(dict.fromkeys(each.loads for each in untold)), "Imposed")
    return {
        each.key: Variable(assumed.called(f'action of "{each.label}"'), None if place else vary)
        for place, each in enumerate(untold)
    }
