"""A structure shows no more than its elements have earned."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from statique.core.checks import Verdict
from statique.core.questions import Question
from statique.frames import FrameResult
from statique.ifc.reading.doubts import one_of_each
from statique.ifc.reading.findings import Element, Structure


@dataclass(frozen=True, eq=False, kw_only=True)
class QualifiedResult(FrameResult):
    """A frame's result in which each member has the verdict of its element, and why."""

    verdicts: NDArray[Any]
    reasons: NDArray[Any]

    @property
    def member_verdicts(self) -> NDArray[Any]:
        return self.verdicts

    @property
    def member_reasons(self) -> NDArray[Any]:
        return self.reasons


def as_earned(structure: Structure, elements: Sequence[Element]) -> Structure:
    """`elements` are its own, with their final verdicts."""
    open_ = [element for element in elements if element.verdict == "unchecked"]
    if not open_:
        return structure
    result = structure.result
    if isinstance(result, FrameResult):
        result = _qualified(result, structure.owners, {e.global_id: e for e in open_})
    bars = one_of_each(doubt for element in open_ for doubt in element.bars)
    result = result.noting(missing=tuple(bars) or (open_[0].reason,))
    if result.verdict == "fail" and all(element.verdict != "fail" for element in elements):
        result = result.doubting(Question.from_note(bars[0]))
    return replace(structure, result=result)


def _qualified(
    result: FrameResult, owners: Sequence[str], open_: dict[str, Element]
) -> QualifiedResult:
    verdicts, reasons = result.member_verdicts.astype("U9"), result.member_reasons.copy()
    failing = verdicts == "fail"
    withheld: Verdict = "unchecked"
    for index, owner in enumerate(owners):
        if owner in open_:
            verdicts[index], reasons[index] = withheld, open_[owner].worded(2)
        elif not owner:
            verdicts[index] = withheld
    values = {field.name: getattr(result, field.name) for field in fields(result)}
    sure = verdicts == "fail"
    if sure.any() and (failing & ~sure).any() and result.fallen is None:
        worst = int(np.where(sure, result.member_utilisations, 0.0).argmax())
        met = (check for check in result.checks if check.verdict != "fail")
        values["checks"] = (result.member_checks(worst)[0], *met)
    return QualifiedResult(**values, verdicts=verdicts, reasons=reasons)
