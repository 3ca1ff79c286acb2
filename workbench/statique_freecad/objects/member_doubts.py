"""What frames, trusses and girders assume of their members, and how their verdict is earned."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from types import MappingProxyType, SimpleNamespace
from typing import Any

import numpy as np

import statique as st
from statique.core import usual_values
from statique.core.arrays import Bools
from statique.core.assumed import Assumed
from statique.core.doubts import Variable, Variables, assumed_of, probing, setting
from statique.core.ends import Probe
from statique.core.questions import Question
from statique.resistance.loaded import BUCKLING
from statique.resistance.outcomes import MemberChecks, overloaded
from statique_freecad.objects import origins
from statique_freecad.objects.analysis import Analysis
from statique_freecad.objects.member_fields import AUTOMATIC, material_of

RESTRAINED = "Restrained"
_BEST = "best"
_LATERAL = "Lateral-torsional buckling"


class MemberAnalysis(Analysis):
    """A check whose result has `members`. Changing only its picture repeats no trial."""

    properties_of = MappingProxyType(
        {"materials.strength": "Strength", "materials.unit_weight": "UnitWeight"}
    )
    _judged: tuple[Any, Any, Any] | None = None

    def judged(
        self,
        obj: Any,
        usual: Any,
        model: Any,
        check: Callable[[Any], st.Result],
        doubts: Variables,
        left_out: Sequence[Question] = (),
        lacking: Sequence[str] = (),
    ) -> Any:
        """`usual` is `check(model)`. What is `lacking` may help or harm; `left_out` only harms."""
        doubts = doubts | preferred_values(obj)
        named = [
            (key, each.what, each.usual, each.ends) for key, each in assumed_of(doubts).items()
        ]
        state = named, [each.key for each in left_out], tuple(lacking)
        if self._judged is None or self._judged[0] is not usual or self._judged[1] != state:

            def completed(result: st.Result) -> st.Result:
                return result.doubting(*left_out).undermined_by(*lacking)

            probe = probing(model, doubts, lambda varied: completed(check(varied)))
            result = self.earned(
                obj, assumed_of(doubts), lambda _: usual, lambda values: probe(vars(values))
            )
            self._judged = usual, state, completed(_briefly(_without_idle(result, doubts, probe)))
        return self._judged[2]


def _without_idle(result: Any, doubts: Variables, probe: Probe) -> Any:
    """Where only restraint can cure lateral buckling, nothing else is asked about it."""
    if result.verdict != "unchecked" or RESTRAINED not in (each.key for each in result.doubts):
        return result
    lateral = set(overloaded(result.members, True, "lateral"))
    ranged = {key: each.ends[1] for key, each in assumed_of(doubts).items() if each.ends}
    del ranged[RESTRAINED]
    idle = [
        each for each in result.doubts if each.key in ranged and lateral >= (each.checks or {""})
    ]
    if not idle or probe(ranged).provisional != "fail":
        return result
    return replace(result, doubts=tuple(each for each in result.doubts if each not in idle))


def _briefly(result: Any) -> Any:
    """Lateral-torsional buckling enters three rules, which a question need not list."""
    lateral = set(overloaded(result.members, True, "lateral"))
    doubts = tuple(
        replace(each, decides="buckling") if len(lateral) > 1 and each.checks == lateral else each
        for each in result.doubts
    )
    return replace(result, doubts=doubts) if doubts else result


def unless_given(obj: Any, doubts: Variables) -> Variables:
    """Each is by the name of a field."""
    return {name: each for name, each in doubts.items() if origins.is_assumed(obj, name)}


def guess(assumed: Assumed, usual: Any) -> Variable:
    """One that no threshold settles."""
    return Variable(replace(assumed, usual=usual, more_helps=None))


def preferred_values(obj: Any) -> Variables:
    """What the user's defaults put in place of a material's own values."""
    found = {}
    for each in obj.Proxy.fields:
        if each.name in ("ElasticModulus", "UnitWeight", "Strength") and (value := each.read(obj)):
            assumed = usual_values.MATERIAL.called(each.label.lower(), each.measure)
            found[each.name] = guess(assumed, value)
    return unless_given(obj, found)


def material_meaning(members: Iterable[tuple[st.Material, st.Section, bool]]) -> str:
    """Each grade, with the sections that it was taken for though they do not show its family."""
    words = {
        material.label if shown else f"{material.label} for {section.label}"
        for material, section, shown in set(members)
    }
    return "; ".join(sorted(words))


def rule_doubts(
    obj: Any, checks: MemberChecks | None, sections: Sequence[Any], materials: Sequence[Any]
) -> Variables:
    """One that already stands at its unfavourable end matters only to a member that fails."""
    families = {material.family for material in materials}
    doubts = {}
    if families & {"timber", "glulam"}:
        own = usual_values.SERVICE_CLASS.at(obj.ServiceClass)
        doubts["ServiceClass"] = setting(own, "rules", "service_class")
    hollow = "steel" in families and any(each.shape in ("box", "tube") for each in sections)
    unrestrained = checks is not None and any(each.name == _LATERAL for each in checks.checks)
    for name, rule, assumed, applies, modes in (
        ("LoadHeight", "load_height", usual_values.LOAD_HEIGHT, unrestrained, BUCKLING[1:]),
        ("ColdFormed", "cold_formed", usual_values.COLD_FORMED, hollow, BUCKLING),
    ):
        own, failing = assumed.at(getattr(obj, name)), overloaded(checks, True, *modes)
        if applies and own.ends and own.usual != own.ends[0]:
            doubts[name] = setting(own, "rules", rule)
        elif applies and failing:
            doubts[name] = setting(own.bearing_on(*failing), "rules", rule)
    return unless_given(obj, doubts)


def material_doubts(
    obj: Any,
    materials: Sequence[st.Material],
    untold: Bools,
    family_shown: Bools,
    failing: Callable[..., tuple[str, ...]],
    meaning: str,
) -> Variables:
    """A grade has a range, from the stand-in upwards. A family that nothing shows is a guess.

    The arrays have one entry for each of `materials`. `failing(*modes)` names the rules that the
    `untold` members fail.
    """
    if not untold.any() or origins.is_accepted_as(obj, "Material", meaning):
        return {}
    stand_ins = list(dict.fromkeys(materials[index] for index in np.flatnonzero(untold)))
    words = ", ".join(dict.fromkeys(each.label for each in stand_ins))
    # Accepting writes the usual value, which must leave every member as it is.
    alike = len({each.name for each in materials}) == 1 and words in st.Material.names()
    usual = words if alike else obj.Material
    grades = [usual_values.GRADES.get(each.family) for each in stand_ins]
    preferred = obj.Material != AUTOMATIC and origins.is_open(obj, "Material", meaning)
    if preferred or None in grades or not family_shown[untold].all():
        return {"Material": guess(replace(usual_values.MATERIAL, choices={usual: words}), usual)}
    is_steel = all(each.family == "steel" for each in stand_ins)  # all as stiff as one another
    bears_on = failing("section", *BUCKLING) if is_steel else failing()
    if is_steel and not bears_on:
        return {}
    assumed = usual_values.GRADES[stand_ins[0].family]
    if usual != assumed.usual:
        grades_at_best = list(dict.fromkeys(map(_best_grade, stand_ins)))
        best = grades_at_best[0] if len(grades_at_best) == 1 else _BEST
        choices = {usual: words, best: " and ".join(grades_at_best)}
        assumed = replace(
            assumed.called("grades"), usual=usual, ends=(usual, best), choices=choices
        )

    given = obj.Proxy.values(obj)

    def vary(model: Any, grade: str) -> list[Any]:
        new = {each: _regraded(each, grade, given) for each in stand_ins}
        changed = [
            new[each] if is_open else each for each, is_open in zip(materials, untold, strict=True)
        ]
        return [replace(model, materials=changed)]

    # A better grade is also stiffer, and so draws more force from a settlement or a neighbour.
    assumed = assumed.bearing_on(*bears_on) if bears_on else replace(assumed, either_way=True)
    return {"Material": Variable(assumed, vary)}


def of_steel(materials: Sequence[st.Material]) -> Bools:
    """A strength settles the grade of steel alone, whose grades are all as stiff."""
    return np.array([each.family == "steel" for each in materials])


def _best_grade(material: st.Material) -> str:
    return str([*(usual_values.GRADES[material.family].choices or ())][-1])


def _regraded(material: st.Material, grade: str, given: Any) -> st.Material:
    """It keeps what overrules its grade, as it would if that grade were typed."""
    named = st.Material.named(_best_grade(material) if grade == _BEST else grade)
    if material.name in st.Material.names():
        return named
    plain = st.Material.named(usual_values.GRADES[material.family].usual)

    def overruled(own: float | None, usual: float | None, typed: float) -> float:
        return own if own and (own != usual or own == typed) else 0.0

    kept = SimpleNamespace(
        Material=AUTOMATIC,
        UnitWeight=material.unit_weight,
        ElasticModulus=overruled(
            material.elastic_modulus, plain.elastic_modulus, given.ElasticModulus
        ),
        Strength=overruled(material.strength, plain.strength, given.Strength),
    )
    return material_of(kept, named)
