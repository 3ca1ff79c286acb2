"""Checks a `Frame` made from IFC entities, and hands the verdicts back to those entities."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from statique.core.checks import Verdict, format_utilisation
from statique.core.progress import Progress, silent
from statique.frames import Frame, FrameResult
from statique.frames.analysis.solution import FrameSolution
from statique.frames.check import check_frame
from statique.ifc.reading.findings import (
    Case,
    Element,
    Entity,
    Findings,
    Reaction,
    Structure,
    worst,
)


@dataclass(frozen=True, eq=False, kw_only=True)
class QualifiedResult(FrameResult):
    """A frame's result in which some members, by index, have their verdict `withheld`, and why."""

    withheld: Mapping[int, str]

    @cached_property
    def _qualified(self) -> tuple[NDArray[Any], NDArray[Any]]:
        verdicts, reasons = super().member_verdicts.copy(), super().member_reasons.copy()
        verdicts[list(self.withheld)] = "unchecked"
        reasons[list(self.withheld)] = list(self.withheld.values())
        return verdicts, reasons

    @property
    def member_verdicts(self) -> NDArray[Any]:
        return self._qualified[0]

    @property
    def member_reasons(self) -> NDArray[Any]:
        return self._qualified[1]

    @property
    def verdict(self) -> Verdict:
        return "unchecked" if super().verdict == "pass" and self.withheld else super().verdict

    @property
    def reason(self) -> str:
        if super().verdict == "pass" and self.withheld:
            return "; ".join(dict.fromkeys(self.withheld.values()))
        return super().reason


def frame_findings(
    name: str,
    frame: Frame,
    owners: Sequence[tuple[Entity, str] | None],
    *,
    assumptions: Sequence[str] = (),
    missing: Sequence[str] = (),
    lacking: Mapping[int, Sequence[str]] | None = None,
    doubts: Sequence[str] = (),
    mechanism_doubts: Sequence[str] = (),
    node_ids: Sequence[str] = (),
    progress: Progress = silent,
) -> Findings:
    """One `Element` for each entity, with the worst verdict of its members.

    owners            for each member, its entity and that entity's kind; None for a mere link
    missing           rules out a pass for the whole frame
    lacking           by step id: rules out a pass for that entity alone
    doubts            why the frame is not the real structure, so that a failure proves nothing
    mechanism_doubts  more of those, which count only if a load drives a mechanism
    node_ids          the GlobalId of each node, if known
    """
    plain = check_frame(frame, progress)
    doubts = (*doubts, *mechanism_doubts) if plain.fallen is not None else tuple(doubts)
    plain = plain.noting(*assumptions, missing=(*doubts, *missing))
    keys = [owner[0].id() if owner else 0 for owner in owners]
    result = _qualified(plain, [(lacking or {}).get(key, ()) for key in keys], doubts)
    pieces: dict[int, list[Element]] = defaultdict(list)
    verdicts, used = result.member_verdicts.tolist(), result.member_utilisations.tolist()
    for index, (owner, reason) in enumerate(zip(owners, result.member_reasons, strict=True)):
        if owner is not None:
            pieces[keys[index]].append(
                Element.of(*owner, verdicts[index], used[index], reason, name)
            )
    structure = Structure(name, result, cases=_cases(result.solution, node_ids))
    return Findings(structures=(structure,), elements=tuple(map(worst, pieces.values())))


def withhold(
    found: Findings, again: Findings, condition: str, owners: Sequence[str] = ()
) -> Findings:
    """Takes back each pass that does not hold `again`, as checked under the `condition`.

    For a frame, `owners` holds the GlobalId of each of its first members.
    """
    lost = {e.global_id: e for e in again.elements if e.verdict != "pass"}
    reasons = {
        e.global_id: f"{_outcome(lost[e.global_id])} if {condition}"
        for e in found.elements
        if e.verdict == "pass" and e.global_id in lost
    }
    if not reasons:
        return found
    elements = (
        replace(e, verdict="unchecked", reason=reasons[e.global_id])
        if e.global_id in reasons
        else e
        for e in found.elements
    )
    members = {index: reasons[key] for index, key in enumerate(owners) if key in reasons}
    structures = (
        replace(s, result=_also_withheld(s.result, members))
        if isinstance(s.result, FrameResult)
        else s
        for s in found.structures
    )
    return replace(found, elements=tuple(elements), structures=tuple(structures))


def _outcome(element: Element) -> str:
    if element.verdict != "fail":
        return f"it cannot pass ({element.reason.split('; ')[0]})"
    return f"it fails ({element.reason}: {format_utilisation(element.utilisation)})"


def _also_withheld(result: FrameResult, members: Mapping[int, str]) -> FrameResult:
    values = {field.name: getattr(result, field.name) for field in fields(result)}
    return QualifiedResult(**values | {"withheld": {**members, **values.get("withheld", {})}})


def _qualified(
    result: FrameResult, lacking: Sequence[Sequence[str]], doubts: Sequence[str]
) -> FrameResult:
    withheld = {}
    for index, verdict in enumerate(result.member_verdicts.tolist()):
        if verdict == "pass" and lacking[index]:
            withheld[index] = "; ".join(lacking[index])
        elif doubts:
            used = format_utilisation(result.member_utilisations[index])
            own = result.member_reasons[index]
            alone = f"; the frame alone fails ({own}: {used})" if verdict == "fail" else ""
            withheld[index] = "; ".join(doubts) + alone
    if not withheld:
        return result
    values = {field.name: getattr(result, field.name) for field in fields(result)}
    if doubts:
        values |= {"checks": tuple(c for c in result.checks if c.verdict != "fail"), "fallen": None}
    return QualifiedResult(**values, withheld=withheld)


def _cases(solution: FrameSolution, node_ids: Sequence[str]) -> tuple[Case, ...]:
    """The load cases, then the combinations. One that drives a mechanism has no reactions."""
    nodes, held = solution.frame.nodes, sorted(solution.frame.supports)
    cases = []
    for name in (*solution, *(combination.name for combination in solution.combinations)):
        found = solution[name].reactions[held]
        reactions = (
            Reaction(nodes[node], six[:3], six[3:], node_ids[node] if node_ids else "")
            for node, six in zip(held, found, strict=True)
        )
        cases.append(Case(name, tuple(reactions) if np.isfinite(found).all() else ()))
    return tuple(cases)
