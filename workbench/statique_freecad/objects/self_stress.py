"""The SelfStress object: the bar forces that a Truss can hold with no load."""

from typing import Any

import statique as st
from statique_freecad.objects.fields import Field
from statique_freecad.objects.truss_study import DROP, TrussStudy, add_study
from statique_freecad.objects.unused import Unused, unused_if
from statique_freecad.resources import tr


class SelfStress(TrussStudy):
    kind = "SelfStress"
    title = tr("Self-stress")
    fields = (Field("Number", "integer", 1, "Of the state that is drawn."), DROP)

    def study(self, frame: st.Frame, given: Any) -> tuple[st.Result, st.Drawing]:
        found = st.self_stress(frame)
        return found, found.drawing(max(min(given.Number, len(found.states)) - 1, 0))

    def unused(self, result: Any, given: Any) -> Unused:
        count = len(result.states)
        return unused_if(not 1 <= given.Number <= count, f"the states number {count}", "Number")


def add_self_stress(source: Any, **properties: Any) -> Any:
    """Draws the self-stress states of a Truss, or of a sketch of one."""
    return add_study(SelfStress(), source, properties)
