"""For each setting that a doubt names: what to ask, and which values to propose."""

from collections.abc import Iterator, Sequence
from math import isclose
from typing import Any

from statique.core import usual_values as usual
from statique.core.assumed import Assumed
from statique.core.materials import Material
from statique.core.units import pieces
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.ifc.reading.material_names import read_name
from statique.ifc.reading.materials import Substance
from statique.ifc.reading.model import Model
from statique.ifc.reading.names import literal, matching_name
from statique.ifc.reading.settings import CASE_KINDS, Entry, tables_of
from statique.ifc.results.asks import Ask, Blank, in_words

PLAIN = {
    causes.IMPOSED: usual.IFC_IMPOSED,
    causes.SNOW: usual.IFC_SNOW,
    causes.FINISHES: usual.IFC_FINISHES,
    causes.LINE_LOAD: usual.IFC_LINE_LOAD,
    causes.WIND: usual.IFC_WIND,
    causes.BASES: usual.IFC_BASES,
    causes.JOINTS: usual.IFC_JOINTS,
    causes.RESTRAINT: usual.IFC_RESTRAINT,
    causes.GROUND: usual.GROUND_PRESSURE,
    causes.IMPOSED_KIND: usual.IFC_IMPOSED_KIND,
    causes.LINE_RESTRAINT: usual.IFC_LINE_RESTRAINT,
    causes.LOAD_HEIGHT: usual.LOAD_HEIGHT,
    causes.SERVICE: usual.SERVICE_CLASS,
    causes.COLD_FORMED: usual.COLD_FORMED,
    causes.ROLLED: usual.IFC_ROLLED,
    causes.JOINT_FRICTION: usual.JOINT_FRICTION,
    causes.BASE_FRICTION: usual.BASE_FRICTION,
}
"""The settings that are one value."""

_STATEMENTS = {
    causes.BARE_ARCHES: (
        "load on the arches that no floor or fill reaches",
        "Arches",
        {True: "carry only what is modelled"},
        "Fill or a deck would load a ring, and steady it. Model them, or say there are none.",
    ),
    causes.CONTINUOUS: (
        "continuity of the slabs",
        "Slabs",
        {False: "are cut over each support"},
        "A slab that runs on loads its inner supports more. If it does, they must be stronger.",
    ),
    causes.FRONT: (
        "permanence of the ground in front of the retaining walls",
        "Ground in front",
        {True: "is never dug away", False: "may be dug away"},
        "It pushes back on a wall, until a trench or scour removes it.",
    ),
}
"""What only the user can vouch for, so that nothing is proposed: what, label, choices and why."""

_LIGHTWEIGHT = 20e3  # N/m³
_DIRECTIONS = {(1, 0): "+x", (-1, 0): "−x", (0, 1): "+y", (0, -1): "−y"}


def ask_for(key: str, doubts: Sequence[Doubt], model: Model) -> Ask:
    """`doubts` are all those that the setting would settle."""
    path, topics = tuple(key.split(".", 1)), {doubt.topic for doubt in doubts}
    targets = [doubt.target for doubt in doubts if doubt.target]
    if key in PLAIN:
        assumed = PLAIN[key]
        if key == causes.LINE_LOAD and causes.BARE_BEAM.text not in topics:
            assumed = assumed.at(0.0)
        if causes.NEEDS_FIXED_BASES.text in topics:
            assumed = assumed.at("fixed")
        return _ask(key, assumed.what, [_blank(assumed, path)], assumed.reason)
    if key == causes.SOIL:
        weight = _blank(usual.SOIL_WEIGHT, (key, "unit_weight"), label="Unit weight")
        angle = _blank(usual.SOIL_FRICTION, (key, "friction_angle"), label="Friction angle")
        return _ask(key, "soil", [weight, angle], "That of drained sand.")
    if key == causes.TOWARDS:
        side = Blank("Side", (path,), choices=_DIRECTIONS)
        return _ask(key, "side of the walls on which the soil lies", [side])
    if key in _STATEMENTS:
        what, label, choices, why = _STATEMENTS[key]
        return _ask(key, what, [Blank(label, (path,), choices=choices)], why)
    if key == causes.CASES:
        kinds = {kind: kind for kind in CASE_KINDS}
        cases = [
            Blank(name, ((key, literal(name)),), usual.CASE_KIND.usual, choices=kinds)
            for name in dict.fromkeys(targets)
        ]
        what = (
            f"kind of the load case {cases[0].label!r}"
            if len(cases) == 1
            else "kinds of the load cases"
        )
        return _ask(key, what, cases, usual.CASE_KIND.reason)
    if key == causes.WALLS:
        paths = ((key, entry) for entry in model.entries_for(targets))
        return _ask(
            key, usual.IFC_WALLS.what, [_blank(usual.IFC_WALLS, *paths)], usual.IFC_WALLS.reason
        )
    if key == causes.SUPPORTED:
        names = tuple(model.entries_for(targets))
        choice = {True: "supported at their free ends"}
        # An arch is solved on abutments, so to accept them changes nothing else.
        proposed = True if topics == {causes.NO_ABUTMENT.text} else None
        blank = Blank("Supports", (path,), proposed, choices=choice, listed=names)
        what = f"supports of {_counted(len(set(targets)))} under which nothing is modelled"
        return _ask(key, what, [blank], usual.SUPPORTS.reason)
    if key in model.asked:
        entry, substance = model.asked[key]
        blanks = _of_material([entry], substance, topics, _hidden(entry, substance, model))
        return _ask(key, f"material {substance.name!r}", list(blanks), _MATERIALS)
    blanks = _of_material(model.entries_for(targets), Substance(""), topics, ())
    what = f"material of {_counted(len(set(targets)))} of the class {path[1]}"
    return _ask(key, what, list(blanks), "The file does not say what they weigh or bear.")


_MATERIALS = "A low common grade, or the values that its name suggests, where it suggests any."


def _counted(count: int) -> str:
    return f"{count} element{'s' * (count != 1)}"


def _blank(assumed: Assumed, *paths: tuple[str, ...], label: str = "") -> Blank:
    return Blank(label, paths, assumed.usual, assumed.measure, assumed.choices or {})


def _ask(key: str, what: str, blanks: Sequence[Blank], why: str = "") -> Ask:
    proposed = {blank: blank.usual for blank in blanks if blank.usual is not None}
    shown = pieces(in_words(proposed, labelled=len(blanks) > 1))
    asks = (f"Give the {what} (usual: ", *shown, ").") if proposed else f"Give the {what}."
    first = next(iter(proposed), blanks[0])
    return Ask(
        key, what, asks, usual=first.usual, measure=first.measure, blanks=tuple(blanks), why=why
    )


def _hidden(entry: str, substance: Substance, model: Model) -> tuple[Entry, ...]:
    given = tables_of(model.settings)["materials"]
    wildcard = None if entry in given else matching_name(substance.name, given)
    values = given.get(wildcard or "", {})
    return tuple((("materials", entry, name), value) for name, value in values.items())


def _of_material(
    entries: Sequence[str], substance: Substance, topics: set[str], kept: tuple[Entry, ...]
) -> Iterator[Blank]:
    """Its grade or family, its weight and its strength, each only where it is wanted."""

    def blank(name: str, label: str, proposed: Any, **more: Any) -> Blank:
        paths = tuple(("materials", entry, name) for entry in entries)
        return Blank(label, paths, proposed, kept=kept, **more)

    family, weight = substance.family, substance.unit_weight
    if substance.material is not None and substance.material.family == "glulam":
        family = "glulam"
    if family == "concrete" and (weight or 0.0) < _LIGHTWEIGHT:
        family = "masonry"  # no grade of the library is as weak as it may be
    own = {doubt.topic for doubt in substance.doubts}
    weighed = weight is not None and causes.USUAL_WEIGHT.text not in own
    bears = bool(topics - {causes.USUAL_WEIGHT.text, causes.UNKNOWN_WEIGHT.text})
    if family is None:
        yield blank("like", "Made of", None, choices=material_choices())
    elif family in usual.IFC_GRADES and bears:
        grade = Material.named(usual.IFC_GRADES[family].usual)
        known = causes.UNKNOWN_STRENGTH.text not in own and causes.USUAL_SHEAR.text not in topics
        if not known:
            yield blank("like", "Grade", grade.name, choices=material_choices(family))
            # A grade brings its self-weight, which must not silently replace another.
            weighed = isclose(weight or 0.0, grade.unit_weight)
        elif substance.material is not None:
            modulus = substance.material.elastic_modulus
            yield blank("elastic_modulus", "Elastic modulus", modulus, measure="stress")
    if not weighed:
        yield blank("unit_weight", "Unit weight", weight, measure="unit weight")
    if (
        family not in usual.IFC_GRADES
        and bears
        and (causes.UNKNOWN_STRENGTH.text in own or not own)
    ):
        strength = usual.IFC_MASONRY_STRENGTH.usual if family == "masonry" else None
        yield blank("strength", "Strength", strength, measure="stress")
    if causes.WILD_MODULUS.text in own or (bears and family == "other"):
        yield blank("elastic_modulus", "Elastic modulus", None, measure="stress")


def material_choices(family: str | None = None) -> dict[str, str]:
    """The grades of one family, or of all. Each names its family, since C30 is a timber."""
    kin = {"timber": ("timber", "glulam"), "glulam": ("timber", "glulam")}.get(family or "")
    choices = {}
    for name in (*Material.names(), "soil", "aluminium"):
        named = read_name(name)
        if named.family and (family is None or named.family in (kin or (family,))):
            choices[name] = name if named.family in name else f"{name} ({named.family})"
    return choices
