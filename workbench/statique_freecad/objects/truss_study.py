"""What the studies of a Truss share: each reads its model, and is drawn under it."""

from typing import Any, ClassVar, cast

import FreeCAD
import numpy as np

import statique as st
from statique.core.result import Study
from statique.frames.results.result import FrameResult
from statique_freecad.objects.analysis import Analysis, Solution
from statique_freecad.objects.creation import create, undo_step
from statique_freecad.objects.fields import Field
from statique_freecad.objects.freshness import is_analysis
from statique_freecad.objects.truss import add_truss
from statique_freecad.objects.unused import Unused, naming_unused
from statique_freecad.quantities import METRE
from statique_freecad.resources import tr

DROP = Field("Drop", "length", 0, "How far under the truss it is drawn.")


class TrussStudy(Analysis):
    """A study checks nothing, so its `title` stands where a verdict would."""

    result_type = Study
    title: ClassVar[str]

    def study(self, frame: st.Frame, given: Any) -> tuple[st.Result, st.Drawing]:
        raise NotImplementedError

    def unused(self, result: Any, given: Any) -> Unused:
        return {}

    def suggest(self, obj: Any) -> dict[str, Any]:
        """Clear of the truss, and of the studies that it has already."""
        nodes = truss_of(obj)[0].nodes
        others = (each for each in obj.Sources[0].InList if each != obj and is_analysis(each))
        lowest = max(
            (each.Drop.Value / METRE for each in others if hasattr(each, "Drop")), default=0
        )
        return {"Drop": lowest + np.ptp(nodes[:, 2]) + 0.35 * np.ptp(nodes, axis=0).max()}

    def solve(self, obj: Any) -> Solution:
        given, (frame, placement) = self.values(obj), truss_of(obj)
        result, drawing = self.study(frame, given)
        result = naming_unused(obj, result, self.unused(result, given))
        drop = FreeCAD.Placement(FreeCAD.Vector(0, 0, -given.Drop * METRE), FreeCAD.Rotation())
        headline = tr("a study, not a check")
        return Solution(result, placement.multiply(drop), drawing, None, self.title, headline)


def truss_of(obj: Any) -> tuple[st.Frame, Any]:
    """The model that a study reads, and its placement."""
    source = obj.Sources[0]
    solution = source.Proxy.solution(source) if is_analysis(source) else None
    if len(obj.Sources) > 1 or solution is None or not isinstance(solution.result, FrameResult):
        raise st.InputError(tr("its source is not one Truss. Select a Truss, or its sketch."))
    return cast(st.Frame, solution.result.frame), solution.placement


def add_study(proxy: TrussStudy, source: Any, properties: dict[str, Any]) -> Any:
    """A sketch stands for its Truss, which is made if it has none."""
    sources = list(source) if isinstance(source, list | tuple) else [source]
    if not sources or not all(
        hasattr(each, "TypeId") and not is_analysis(each) for each in sources
    ):
        return create(proxy, sources, properties)
    trusses = [
        each for each in sources[0].InList if is_analysis(each) and each.Proxy.kind == "Truss"
    ]
    with undo_step(sources[0].Document, proxy.title):
        return create(proxy, trusses[0] if trusses else add_truss(sources), properties)
