"""What drawn frames, trusses and templates share: factors, wind, and the choice of picture."""

import hashlib
import pickle
from collections.abc import Callable, Sequence
from dataclasses import replace
from types import MappingProxyType
from typing import Any

from numpy.typing import ArrayLike

import statique as st
from statique.core.doubts import Variables, left_out
from statique.core.usual_values import CLADDING
from statique.frames import DIAGRAMS
from statique.frames.check import check_frame
from statique.frames.doubts import anchorage, asking_for_braces, at_the_ends
from statique.frames.results.result import ENVELOPE, FrameResult
from statique.loads.wind.doubts import stand_in_doubts
from statique_freecad.objects import origins
from statique_freecad.objects.fields import Field
from statique_freecad.objects.member_doubts import MemberAnalysis, rule_doubts
from statique_freecad.objects.member_fields import RULE_FIELDS, naming_materials, rules_of
from statique_freecad.objects.section_symbols import section_symbols
from statique_freecad.objects.unused import naming_unused, unused_wind
from statique_freecad.objects.wind_fields import height_left_out, wind_doubts, wind_fields, wind_of

NO_DIAGRAM = "None"
_BARE = "Wind acts on the bare members only"

_FACTORS = st.CombinationFactors()
_RULES, _PICTURE = "Factors", "Picture"


def common_fields(diagram: str) -> tuple[Field, ...]:
    return (
        Field("Anchored", "boolean", False, "Whether pins and rollers can hold it down."),
        Field("Braced", "boolean", False, "Whether chords are held sideways at every joint."),
        *wind_fields("frame"),
        *RULE_FIELDS,
        Field("SwayLimit", "number", 150, "Height over drift allowed.", _RULES, zero="not checked"),
        Field("PermanentFactor", "number", _FACTORS.permanent, "γ_G of EN 1990.", _RULES),
        Field("FavourableFactor", "number", _FACTORS.favourable, "γ_G,inf of EN 1990.", _RULES),
        Field("VariableFactor", "number", _FACTORS.variable, "γ_Q of EN 1990.", _RULES),
        Field("ShearStrain", "boolean", False, "Whether shear deformation is included.", _RULES),
        Field("Case", "text", ENVELOPE, "The envelope, a case or a combination.", _PICTURE),
        Field(
            "Diagram",
            "choice",
            diagram,
            "What is drawn. Line of pressure is the line of thrust.",
            _PICTURE,
            (*DIAGRAMS, NO_DIAGRAM),
        ),
    )


def common_options(given: Any) -> dict[str, Any]:
    """The keywords of `st.Frame` that `common_fields` set."""
    factors = (given.PermanentFactor, given.FavourableFactor, given.VariableFactor)
    return {
        "wind": wind_of(given),
        "rules": rules_of(given),
        "sway_limit": given.SwayLimit or None,
        "factors": st.CombinationFactors(*factors),
        "shear_strain": given.ShearStrain,
        "anchored": given.Anchored,
        "braced": given.Braced,
    }


class FrameAnalysis(MemberAnalysis):
    properties_of = MappingProxyType(
        {
            **MemberAnalysis.properties_of,
            "cases": "Load",
            "cases.OwnWeight": "OwnWeight",
            "exempt_struts": "",
            "nodes": "Sources",
        }
    )
    _last: tuple[bytes, FrameResult] | None = None

    def checked(self, build: Callable[..., st.Frame], *inputs: Any, **options: Any) -> FrameResult:
        """The check of `build(*inputs, **options)`. Changing the picture repeats no solve."""
        key = hashlib.sha256(pickle.dumps((inputs, options))).digest()
        if self._last is None or self._last[0] != key:
            self._last = None
            self._last = key, asking_for_braces(check_frame(build(*inputs, **options)))
        return self._last[1]

    def earned_frame(
        self, obj: Any, usual: FrameResult, doubts: Variables, lacking: Sequence[str] = ()
    ) -> FrameResult:
        """With what every frame may assume besides: its wind, and the rules of its members."""
        frame, catalogue = usual.frame, usual.frame.structure.catalogue
        if not is_mechanism(usual):
            rules = rule_doubts(obj, usual.members, catalogue.sections, catalogue.materials)
            doubts = doubts | rules | wind_doubts(obj) | stand_in_doubts(usual)
        is_bare = frame.wind is not None and not frame.wind.clad_width
        untold = all(origins.is_assumed(obj, name) for name in ("CladWidth", "ForceCoefficient"))
        wind = [left_out("CladWidth", CLADDING)] * (is_bare and untold) + height_left_out(obj)
        check, untold_loads = at_the_ends(usual, check_frame), [*wind, *anchorage(usual)]
        result = self.judged(obj, usual, frame, check, doubts, untold_loads, lacking)
        return naming_unused(obj, result, unused_wind(self.fields, self.values(obj)))


def is_mechanism(result: FrameResult) -> bool:
    """Whatever its sections, and however great its loads."""
    return result.fallen is not None and result.solution.one_way is None


def short_headline(result: FrameResult) -> str:
    """A real building can lack so much that the whole list would cover the view."""
    if result.provisional != "unchecked" or len(result.headline) < 200 or len(result.missing) < 2:
        return result.headline
    return f"UNCHECKED: {result.missing[0]}; and {len(result.missing) - 1} more, under Results"


def pictured(result: FrameResult, given: Any, lines: ArrayLike = True) -> st.Drawing:
    """A case that is gone gives way to the envelope, which the caption then names.

    `lines` marks the members that are drawn as bare lines, and so get a section symbol.
    """
    view = given.Case if given.Case in result.views else ENVELOPE
    drawing = result.drawing(view, () if given.Diagram == NO_DIAGRAM else (given.Diagram,))
    if result.frame.wind is not None and not result.frame.wind.clad_width:
        drawing = replace(drawing, caption=(*drawing.caption, _BARE))
    drawing = naming_materials(drawing, result.frame.structure.catalogue.materials)
    return drawing.adding(section_symbols(result, lines))
