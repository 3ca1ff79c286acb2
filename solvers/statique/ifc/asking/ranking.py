"""Which settings are worth asking for, and how many elements hang on each."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from statique.ifc.asking.blanks import ask_for
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.ifc.reading.findings import Element
from statique.ifc.reading.model import Model
from statique.ifc.results.asks import Ask

Blocked = dict[str, dict[str, list[Doubt]]]
"""By setting, then by GlobalId: the doubts of that element which the setting would settle."""

_REACHING_NOTHING = causes.NO_LOADS.text, causes.UNREACHED.text
"""Their answers can allow a pass. A load that could cause a failure has a doubt of its own."""


def blocked(elements: Iterable[Element], answered: Mapping[str, Sequence[Element]]) -> Blocked:
    """`answered` holds each after every round of usual answers, which shows what else it lacks."""
    found: Blocked = {}
    for element in (e for e in elements if e.verdict == "unchecked"):
        for doubt in _worth_asking(element, answered.get(element.global_id, ())):
            found.setdefault(doubt.key, {}).setdefault(element.global_id, []).append(doubt)
    return found


def _worth_asking(element: Element, answered: Sequence[Element]) -> Iterator[Doubt]:
    """Nothing is, where what no setting settles rules out both a pass and a failure."""
    after = answered[-1] if answered else element
    unanswerable = [doubt for doubt in after.caveats if not doubt.key]
    if any(d.key and d.kind in ("material", "weight") and not d.is_ranged for d in after.caveats):
        unanswerable = []  # on a stand-in material the model shows faults that it may not have
    may_pass = not any(doubt.bars_pass for doubt in unanswerable)
    # Help that the model leaves out has its limits: a crushed wall fails all the same.
    may_fail = not any(doubt.effect == "either" for doubt in unanswerable)
    if answered and not (may_pass or may_fail):
        return
    fails = any(each.outcome == "fail" for each in (element, *answered))
    unloaded = any(doubt.key in (causes.IMPOSED, causes.SNOW) for doubt in element.caveats)
    raised = (doubt for each in answered for doubt in each.bars)
    for doubt in (d for d in (*element.caveats, *raised) if d.key):
        if doubt.key == causes.FINISHES and doubt.effect == "range":
            matters = unloaded
        elif doubt.effect in ("better", "range"):
            matters = doubt.effect == "better" and fails and (may_fail or not answered)
        elif doubt.effect == "grade" or doubt.topic in _REACHING_NOTHING:
            matters = may_pass or not answered
        else:
            matters = True
        if matters:
            yield doubt


def ranked(found: Blocked, model: Model) -> list[Ask]:
    """The one on which most elements hang comes first."""
    asks = []
    for key, elements in found.items():
        doubts = {(d, d.target): d for own in elements.values() for d in own}
        count = len(elements)
        decides = f"{count} element{'s' * (count > 1)}"
        ask = ask_for(key, list(doubts.values()), model)
        asks.append(replace(ask, elements=count, decides=decides))
    return sorted(asks, key=lambda ask: (-ask.elements, ask.key.startswith("materials"), ask.key))
