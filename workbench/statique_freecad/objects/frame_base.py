"""What drawn frames, trusses and templates share: factors, wind, and the choice of picture."""

import hashlib
import pickle
from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike

import statique as st
from statique.frames import DIAGRAMS
from statique.frames.results.result import ENVELOPE, FrameResult
from statique_freecad.objects.analysis import Analysis
from statique_freecad.objects.fields import Field
from statique_freecad.objects.member_fields import RULE_FIELDS, rules_of
from statique_freecad.objects.section_symbols import section_symbols
from statique_freecad.objects.wind_fields import wind_fields, wind_of

NO_DIAGRAM = "None"

_FACTORS = st.CombinationFactors()
_RULES, _PICTURE = "Factors", "Picture"


def common_fields(diagram: str) -> tuple[Field, ...]:
    return (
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
    }


class FrameAnalysis(Analysis):
    _last: tuple[bytes, FrameResult] | None = None

    def checked(self, build: Callable[..., st.Frame], *inputs: Any, **options: Any) -> FrameResult:
        """The check of `build(*inputs, **options)`. Changing the picture repeats no solve."""
        key = hashlib.sha256(pickle.dumps((inputs, options))).digest()
        if self._last is None or self._last[0] != key:
            self._last = None
            self._last = key, build(*inputs, **options).check()
        return self._last[1]


def short_headline(result: FrameResult) -> str:
    """A real building can lack so much that the whole list would cover the view."""
    if result.verdict != "unchecked" or len(result.headline) < 200 or len(result.missing) < 2:
        return result.headline
    return f"UNCHECKED: {result.missing[0]}; and {len(result.missing) - 1} more, under Results"


def pictured(result: FrameResult, given: Any, lines: ArrayLike = True) -> st.Drawing:
    """A case that is gone gives way to the envelope, which the caption then names.

    `lines` marks the members that are drawn as bare lines, and so get a section symbol.
    """
    view = given.Case if given.Case in result.views else ENVELOPE
    drawing = result.drawing(view, () if given.Diagram == NO_DIAGRAM else (given.Diagram,))
    return drawing.adding(section_symbols(result, lines))
