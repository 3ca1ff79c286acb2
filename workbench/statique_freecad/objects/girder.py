"""The Girder object: a continuous beam on lines or beams in a row."""

import pickle
from collections.abc import Iterator
from dataclasses import replace
from types import MappingProxyType
from typing import Any

import numpy as np

import statique as st
from statique.core import validate
from statique.core.arrays import Floats
from statique.core.notes import Note
from statique.girders.check import check_girder
from statique.girders.envelopes.placement import Placement
from statique.girders.inputs import SUPPORTS
from statique.girders.result import GirderResult
from statique_freecad.objects import girder_doubts, origins
from statique_freecad.objects.analysis import Solution
from statique_freecad.objects.creation import create
from statique_freecad.objects.girder_fields import GIRDER_FIELDS
from statique_freecad.objects.member_doubts import MemberAnalysis
from statique_freecad.objects.member_fields import (
    AUTOMATIC,
    material_of,
    naming_materials,
    no_preferred_material,
    rules_of,
    shows_steel,
    stand_in,
)
from statique_freecad.objects.traffic_fields import suggest_traffic, traffic_applies, train_of
from statique_freecad.objects.unused import Unused, naming_unused, unused_if
from statique_freecad.readers import compared
from statique_freecad.readers.bars import OwnMaterial
from statique_freecad.readers.girder_line import GirderLine, read_girder_line
from statique_freecad.readers.profiles import section_named
from statique_freecad.resources import tr

_TRIAL_LOAD = 10e3
_LOAD_FIELDS = ("Dead", "Live", "PointLoads", "VariablePointLoads", "DistributedLoads", "Axles")
_NEAR_A_SUPPORT = 2e-3  # of the length


_UNFAVOURABLE = "Axles", "LaneLoad", "LateralLength"  # no pass while one is typed and not used


class Girder(MemberAnalysis):
    kind = "Girder"
    properties_of = MappingProxyType({**MemberAnalysis.properties_of, "sections": "Section"})
    fields = GIRDER_FIELDS

    _last: tuple[bytes, GirderResult] | None = None

    def suggest(self, obj: Any) -> dict[str, Any]:
        """Bare lines get a trial load, to have diagrams."""
        given = self.values(obj)
        if any(read_girder_line(obj.Sources).sections):
            return suggest_traffic(obj) | no_preferred_material()
        if _is_loaded(given) or given.Section:
            return suggest_traffic(obj)
        return {"Dead": _TRIAL_LOAD, "Live": _TRIAL_LOAD}

    def starting_values(self, obj: Any) -> list[dict[str, Any]]:
        return [*super().starting_values(obj), {"Dead": _TRIAL_LOAD, "Live": _TRIAL_LOAD}]

    def solve(self, obj: Any) -> Solution:
        given, drawn = self.values(obj), read_girder_line(obj.Sources)
        line = _made_of(_with_supports(drawn, [x for (x,) in given.MoreSupports]), given)
        notes = list(line.notes)
        if len(line.positions) > 2 and given.Continuous and not given.Hinges:
            notes.append("The girder is continuous over every inner support.")
        if given.Traffic != "None" and origins.is_assumed(obj, "TrafficShare"):
            notes.append("The girder carries all of the traffic, until TrafficShare is given.")
        usual = self._checked(_model(line, given))
        doubts = girder_doubts.doubts(obj, given, drawn, line, usual)
        unloaded = girder_doubts.loads_left_out(obj, given)
        result = self.judged(obj, usual, usual.girder, check_girder, doubts, unloaded, line.missing)
        result = naming_unused(obj, result.noting(*notes), _unused(given), _UNFAVOURABLE)
        placement = worst_placement(result.girder, given, given.InfluenceAt)
        meanings = {"Material": girder_doubts.materials_taken(drawn, line)}
        drawing = result.drawing(placement, given.Factored)
        drawing = naming_materials(drawing, result.girder.materials or ())
        solution = Solution(result, line.plane.placement, drawing, meanings=meanings)
        return compared.drawn(solution, line.mismatches)

    def _checked(self, girder: st.Girder) -> GirderResult:
        """Picking another section repeats no check."""
        key = pickle.dumps(girder)
        if self._last is None or self._last[0] != key:
            self._last = key, check_girder(girder)
        return self._last[1]


def _unused(given: Any) -> Unused:
    of_other_traffic = (each.name for each in GIRDER_FIELDS if not traffic_applies(given, each))
    no_line = given.InfluenceLine == "None"
    return (
        dict.fromkeys(of_other_traffic, f"the traffic is {given.Traffic}")
        | unused_if(given.Traffic == "None", "there is no traffic", "TrafficFactor")
        | unused_if(no_line, "no influence line is shown", "InfluenceAt", "Extreme")
        | unused_if(given.Restrained, "it is restrained all along", "LateralLength")
        | unused_if(given.StiffnessProfile, "the stiffness profile is given", "Stiffness")
    )


def worst_placement(girder: st.Girder, given: Any, x: float) -> Placement | None:
    """For the influence line that the object shows, at the nearest section to x that has one."""
    if given.InfluenceLine == "None":
        return None
    effect, x = given.InfluenceLine.lower(), min(max(x, 0.0), girder.length)
    held = girder.positions[[support.stiffness > 0 for support in girder.supports]]
    support = float(held[np.abs(held - x).argmin()])
    snaps = effect == "reaction" or abs(x - support) < _NEAR_A_SUPPORT * girder.length
    line = girder.influence_line(
        support if snaps else x, effect, "left" if x < support else "right"
    )
    factored = given.Factored and effect != "deflection"
    greatest, least = line.worst("max", factored), line.worst("min", factored)
    if given.Extreme == "Larger":
        return max(greatest, least, key=lambda placement: abs(placement.value))
    return greatest if given.Extreme == "Greatest" else least


def _with_supports(line: GirderLine, more: list[float]) -> GirderLine:
    length = line.positions[-1]
    for x in more:
        validate.between("Girder", "a position in MoreSupports", x, 0, length * (1 + 1e-6))
    added = [x for x in more if np.abs(line.positions - x).min() > 1e-6 * length]
    positions = np.union1d(line.positions, added)
    drawn = np.searchsorted(line.positions, positions[:-1], side="right") - 1
    return replace(
        line,
        positions=positions,
        sections=tuple(line.sections[span] for span in drawn),
        materials=tuple(line.materials[span] for span in drawn),
    )


def _made_of(line: GirderLine, given: Any) -> GirderLine:
    """What the properties say overrules the source."""
    count, names = len(line.sections), [name for name in given.Section.split(";") if name.strip()]
    if len(names) not in (0, 1, count):
        raise st.InputError(
            tr("it has {} spans and {} sections. Give one, or one a span.").format(
                count, len(names)
            )
        )
    if names:
        line = replace(line, sections=tuple(map(section_named, names)) * (count // len(names)))
    if not all(line.sections):
        return line
    pairs = zip(line.sections, line.materials, strict=True)
    materials = tuple(_material(section, own, given) for section, own in pairs)
    return replace(
        line,
        materials=materials,
        notes=(*line.notes, *(note for own in materials for note in own.notes)),
    )


def _material(section: st.Section | None, own: OwnMaterial, given: Any) -> OwnMaterial:
    """`missing` marks a stand-in, and `notes` then names it."""
    if given.Material != AUTOMATIC:
        return OwnMaterial(material_of(given, st.Material.named("steel")))
    if own.material is not None and not own.missing:
        return own._replace(material=material_of(given, own.material))
    material = material_of(
        given, own.material or stand_in(None if shows_steel(section) else section)
    )
    note = f"{material.label} stands in for the material."
    return OwnMaterial(material, (*own.notes, note), (Note("material", note),))


def _by_support(name: str, rows: list[tuple[float, float]], count: int) -> dict[int, float]:
    if len(dict(rows)) < len(rows):
        raise st.InputError(tr("{} names a support twice. Give each one row.").format(name))
    return {
        validate.count("Girder", f"a support in {name}", number, 0, count - 1): value
        for number, value in rows
    }


def _supports(given: Any, count: int) -> list[st.GirderSupport]:
    kinds = [given.LeftEnd.lower(), *["pinned"] * (count - 2), given.RightEnd.lower()]
    found = [replace(SUPPORTS[kind], anchored=given.Anchored) for kind in kinds]
    for index, spring in _by_support("Springs", given.Springs, count).items():
        found[index] = replace(found[index], stiffness=spring)
    for index, spring in _by_support("RotationalSprings", given.RotationalSprings, count).items():
        found[index] = replace(found[index], rotational_stiffness=spring)
    return found


def _gradient(line: GirderLine, difference: float) -> Floats | float:
    if difference and not all(line.sections):
        raise st.InputError(tr("a temperature difference needs a depth. Give a Section."))
    return difference and difference / np.array([each.depth for each in line.sections if each])


def _is_loaded(given: Any) -> bool:
    return given.Traffic != "None" or any(getattr(given, name) for name in _LOAD_FIELDS)


def _added_weights(line: GirderLine, given: Any) -> Iterator[st.GirderLoad]:
    """End plates, stiffeners and the like. Alone, they would pass for the load that it carries."""
    for x, volume in line.lumps if _is_loaded(given) else ():
        if material := line.materials[np.searchsorted(line.positions[1:-1], x)].material:
            yield st.GirderLoad.point(x, volume * material.unit_weight)


def _model(line: GirderLine, given: Any) -> st.Girder:
    spans, supports = np.diff(line.positions), _supports(given, len(line.positions))
    held = line.positions[[support.stiffness > 0 for support in supports]]
    settled = _by_support("Settlement", given.Settlement, len(supports))
    materials = [own.material for own in line.materials]
    is_made = all(line.sections) and all(materials)
    stiffness = given.Stiffness or None
    if given.StiffnessProfile:
        x, values = np.array(given.StiffnessProfile).T
        stiffness = st.StiffnessProfile(x, values)
    return st.Girder(
        spans,
        stiffness,
        given.Dead,
        given.Live,
        train_of(given, safe_length=float(spans.min())),
        live_on=given.LiveOn.lower(),
        live_kind=given.LiveKind.lower(),
        supports=supports,
        hinges=[*(x for (x,) in given.Hinges), *(() if given.Continuous else held[1:-1])],
        loads=[
            *(st.GirderLoad.point(x, force) for x, force in given.PointLoads),
            *(
                st.GirderLoad.point(x, force, variable=True)
                for x, force in given.VariablePointLoads
            ),
            *(st.GirderLoad.spread(*row) for row in given.DistributedLoads),
            *_added_weights(line, given),
        ],
        settlement=[settled.get(index, 0.0) for index in range(len(supports))],
        temperature_gradient=_gradient(line, given.TemperatureDifference),
        sections=line.sections if is_made else None,
        materials=materials if is_made else None,
        lateral_lengths=0.0 if given.Restrained else given.LateralLength or None,
        factors=st.GirderFactors(
            given.PermanentFactor,
            given.FavourableFactor,
            given.VariableFactor,
            given.TrafficFactor or None,
            given.DestabilisingFactor,
            given.StabilisingFactor,
        ),
        rules=rules_of(given),
        cutouts=line.cutouts if is_made else (),
    )


def add_girder(source: Any, **properties: Any) -> Any:
    """Checks lines in a row, whose vertices are the supports, or Arch, BIM or IFC beams."""
    return create(Girder(), source, properties)
