"""The Section object: the section, material and behaviour of picked edges."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

import statique as st
from statique_freecad.objects import member_fields, origins
from statique_freecad.objects.attachment import Attachment, add_attachment
from statique_freecad.objects.fields import Field
from statique_freecad.objects.frame_draft import RESTRAINT, Draft
from statique_freecad.objects.unused import Unused, unused_if
from statique_freecad.readers.anchors import Pick

_BEHAVIOURS = {"Unchanged": None, "Pin-ended bar": st.Bar, "Tie": st.Tie, "Rigid": st.Rigid}
_BUCKLING, _FOUND = "Buckling", "from the joints"


class Section(Attachment):
    kind = "Section"
    order = 0  # a load may need the depth
    fields = (
        *member_fields.SECTION_FIELDS,
        *member_fields.MATERIAL_FIELDS,
        Field("Roll", "angle", 0, "Turns the section about the member.", "Members"),
        Field(
            "Behaviour",
            "choice",
            "Unchanged",
            "A tie is pin-ended, and goes slack in compression.",
            "Members",
            options=tuple(_BEHAVIOURS),
        ),
        Field("BucklingLengthY", "length", 0, "About the section's y.", _BUCKLING, zero=_FOUND),
        Field("BucklingLengthZ", "length", 0, "About the section's z.", _BUCKLING, zero=_FOUND),
        Field(
            "LateralLength",
            "length",
            0,
            "The unrestrained length, for lateral-torsional buckling.",
            _BUCKLING,
            zero=_FOUND,
        ),
        Field(
            "Restrained",
            "boolean",
            False,
            "Restrained against lateral-torsional buckling all along.",
            _BUCKLING,
        ),
    )

    def unused(self, given: Any, picks: list[Pick]) -> Unused:
        held = unused_if(given.Restrained, "it is restrained all along", "LateralLength")
        return held | unused_if(given.Outline is not None, "the Outline gives it", "Section")

    def apply(self, given: Any, picks: list[Pick], draft: Draft) -> None:
        members, section = draft.members_of(picks), member_fields.section_of(given)
        altered = cache(partial(member_fields.material_of, given))
        for member in members.tolist():
            draft.sections[member] = section or draft.sections[member]
            draft.materials[member] = altered(draft.materials[member])
        is_chosen = given.Material != member_fields.AUTOMATIC
        draft.settled[members] |= (section is not None, is_chosen, bool(given.Strength), False)
        draft.roll[members] += given.Roll
        if behaviour := _BEHAVIOURS[given.Behaviour]:
            draft.details.append(behaviour(members))
        lengths = (given.BucklingLengthY or None, given.BucklingLengthZ or None)
        lateral = 0.0 if given.Restrained else given.LateralLength or None
        draft.details.append(st.Bracing(members, *lengths, lateral))

    def note_origins(self, obj: Any, picks: list[Pick], draft: Draft) -> None:
        if not origins.is_assumed(obj, "Restrained"):
            members = draft.members_of(picks)
            draft.settled[members, RESTRAINT] = True
            if not obj.Restrained:
                draft.details = [new for old in draft.details for new in _freed(old, members)]


def _freed(detail: Any, members: Any) -> list[Any]:
    """Without the restraint all along that it gives to these members."""
    if not isinstance(detail, st.Bracing) or detail.lateral_length != 0:
        return [detail]
    others = np.setdiff1d(detail.members, members)
    held = [st.Bracing(others, lateral_length=0)] if len(others) else []
    return [replace(detail, lateral_length=None), *held]


def add_section(frame: Any, picks: Any, **properties: Any) -> Any:
    """`picks` is "Edge1", (object, ["Edge1", "Edge2"]), an object, or a list of those."""
    return add_attachment(Section(), frame, picks, properties)
