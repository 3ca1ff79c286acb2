"""Hands the outcomes of a `Frame` made from IFC entities back to those entities."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from statique.core.checks import format_utilisation
from statique.frames import FrameResult
from statique.frames.analysis.solution import FrameSolution
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.ifc.reading.findings import (
    Case,
    Element,
    Entity,
    Findings,
    Reaction,
    Structure,
    global_id,
    worst,
)


def frame_findings(
    name: str,
    result: FrameResult,
    owners: Sequence[tuple[Entity, str] | None],
    doubts_of: Callable[[Entity], Iterable[Doubt]],
    node_ids: Sequence[str] = (),
    in_file: Collection[str] = (),
) -> Findings:
    """One `Element` for each entity, with the worst outcome of its members.

    owners    for each member, its entity and that entity's kind; None for a mere link
    node_ids  the GlobalId of each node, if known
    in_file   the names of the combinations that the file holds
    """
    pieces: dict[int, list[Element]] = defaultdict(list)
    outcomes, used = result.member_verdicts.tolist(), result.member_utilisations.tolist()
    for index, (owner, finding) in enumerate(zip(owners, result.member_reasons, strict=True)):
        if owner is None:
            continue
        lacking: Sequence[str] = ()
        if outcomes[index] == "unchecked":
            lacking, finding = (result.members is None and result.missing) or (finding,), ""
        piece = Element.of(*owner, outcomes[index], used[index], finding, name)
        pieces[owner[0].id()].append(piece.doubting(*map(Doubt.of, lacking)))
    entities = {owner[0].id(): owner[0] for owner in owners if owner}
    elements = (_led_by(doubts_of(entities[key]), worst(own)) for key, own in pieces.items())
    ids = tuple(global_id(owner[0]) if owner else "" for owner in owners)
    structure = Structure(
        name, result, cases=_cases(result.solution, node_ids, in_file), owners=ids
    )
    return Findings(structures=(structure,), elements=tuple(elements))


def _led_by(doubts: Iterable[Doubt], element: Element) -> Element:
    return replace(element, caveats=()).doubting(*doubts, *element.caveats)


def withhold(found: Findings, again: Findings, condition: str, key: str) -> Findings:
    """Takes back each pass that does not hold `again`, as checked under the `condition`.

    `key` is the setting that can rule the condition out, if one can.
    """
    lost = {e.global_id: e for e in again.elements if e.provisional != "pass"}

    def held_back(element: Element) -> Element:
        if element.provisional != "pass" or (other := lost.get(element.global_id)) is None:
            return element
        outcome = f"it cannot pass ({other.worded(1)})"
        if other.outcome == "fail":
            outcome = f"it fails ({other.finding}: {format_utilisation(other.utilisation)})"
        return element.doubting(causes.UNFAVOURABLE(outcome, condition, key=key))

    return replace(found, elements=tuple(map(held_back, found.elements)))


def agreed(found: Findings, again: Findings) -> Findings:
    """Takes back each verdict that differs `again`, with other values in the same ranges."""
    verdicts = {element.global_id: element.verdict for element in again.elements}
    elements = (
        e
        if verdicts.get(e.global_id) == e.verdict
        else e.doubting(*(doubt.deciding() for doubt in e.caveats if doubt.is_ranged))
        for e in found.elements
    )
    return replace(found, elements=tuple(elements))


def has_pass(found: Findings) -> bool:
    return any(element.provisional == "pass" for element in found.elements)


def _cases(
    solution: FrameSolution, node_ids: Sequence[str], in_file: Collection[str]
) -> tuple[Case, ...]:
    """The load cases, then the combinations. One that drives a mechanism has no reactions."""
    nodes, held = solution.frame.nodes, sorted(solution.frame.supports)
    cases, own = [], set(solution)
    for name in (*solution, *(combination.name for combination in solution.combinations)):
        found = solution[name].reactions[held]
        reactions = (
            Reaction(nodes[node], six[:3], six[3:], node_ids[node] if node_ids else "")
            for node, six in zip(held, found, strict=True)
        )
        generated = name not in own and name not in in_file
        cases.append(Case(name, tuple(reactions) if np.isfinite(found).all() else (), generated))
    return tuple(cases)
