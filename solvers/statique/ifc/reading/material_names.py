"""What the name of a material says about it, in the languages that exporters write."""

import re
import unicodedata
from dataclasses import dataclass

from statique.core.materials import Material


@dataclass(frozen=True)
class Named:
    """`grade` is from the library. `strength` (Pa) and `unit_weight` (N/m³) may be None."""

    family: str | None = None
    grade: Material | None = None
    strength: float | None = None
    unit_weight: float | None = None


_CONCRETE = (
    r"concrete|beton|hormigon|calcestruzzo|\bcls\b|concreto|betao|zelbet|бетон|混凝土|コンクリ"
)

# Pattern, family, typical weight in kN/m³. The first match wins: Stahlbeton is concrete.
_WORDS: tuple[tuple[str, str, float | None], ...] = (
    (r"insulat|dammung|dammstoff|isola|aisla|\bwool|wolle|polystyr|\b[ex]ps\b", "other", 1),
    (r"\bair\b|\bluft|\blucht|spouw|cavity", "other", 0),
    (r"plaster|gypsum|gips|putz|platre|enduit|yeso|intonaco", "other", 12),
    (r"screed|estrich|\bchape|dekvloer", "other", 22),
    (r"\bglass?\b|\bverre|vidrio|vetro", "other", 25),
    (r"aerated|porenbeton|gasbeton|cellenbeton|cellulaire|ytong|\baac\b", "masonry", 6),
    (r"leichtbeton|light ?weight concrete|lichtbeton|beton leger", "concrete", 12),
    (r"concrete (block|masonry)|\bcmu\b|betonstein|parpaing", "masonry", 14),
    (_CONCRETE, "concrete", None),
    (r"kalksand|kalkzand|calcium silicate|silico|силикат", "masonry", 18),
    (r"brick|ziegel|backstein|klinker|baksteen|brique|ladrillo|matton|tijolo", "masonry", 18),
    (r"lateriz|cegla|cihl|tegel|кирпич|砖", "masonry", 18),
    (r"granit|basalt|marble|marmo|marbre|гранит", "masonry", 26),
    (r"gravel|\bsoil|\bearth|\bsand\b|fill\b(?! \d)|\berde|erdreich|\bkies|schotter", "soil", 19),
    (r"remblai|\bsol\b|\bgrond|\bzand\b|suelo|relleno|terreno|грунт", "soil", 19),
    (r"stone|stein\b|steen\b|pierre|piedra|pietra|pedra|kamien|камень|石", "masonry", 22),
    (r"masonry|mauerwerk|metselwerk|maconnerie|muratura|mamposteria|alvenaria", "masonry", None),
    (r"alumin|алюмин|\balu\b", "aluminium", 27),
    (r"cast iron|gusseisen|gietijzer|\bfonte\b|\bghisa|чугун", "cast iron", None),
    (r"wrought iron|schmiedeeisen|smeedijzer|fer puddle", "wrought iron", None),
    (r"steel|stahl|staal|acier|acero|acciaio|\baco\b", "steel", None),
    (r"\bstal\b|\bocel|\bteras\b|сталь|钢|鋼", "steel", None),
    (r"glulam|brettschicht|\bbsh\b|lamelle|lamellare|gelamineerd|limtra", "glulam", None),
    (r"timber|wood|lumber|holz|hout|\bbois|madera|legno|madeira|drewno|\bkvh\b", "timber", None),
    (r"\b(oak|pine|spruce|fir|eiche|fichte|kiefer|chene|sapin|tra|puu)\b", "timber", None),
    (r"дерев|древес|木", "timber", None),
)  # fmt: skip

_OLD_STEELS = (
    (r"\b(st ?37|fe ?360|q ?235)(?!\d)", "S235"),
    (r"\b(st ?44|fe ?430|43 275)(?!\d)", "S275"),
    (r"\b(st ?52|fe ?510|50 355)(?!\d)", "S355"),
)
# Outside the usual range of their family: hardwoods, stainless steel, weak or light masonry.
_UNUSUAL = (
    r"hardwood|laubholz|feuillu|\b(oak|eiche|chene|eiken|roble|rovere|beech|buche|ash|teak|iroko)\b"
    r"|azobe|chestnut|stainless|\binox|edelstahl|nichtrost|\brvs\b"
    r"|adobe|\bcob\b|rammed|lehm|\bpise\b|rubble|bruchstein|moellon|hollow|hochloch|\bhohl|creu[xs]"
)
_STRESS_UNITS = {"mpa": 1e6, "n/mm2": 1e6, "ksi": 6.894757e6, "psi": 6894.757}


def _words(text: str) -> str:
    """Lower case, with no accents, and with "StructuralTimber" or "wood_generic" as two words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|[_-]", " ", text)
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def read_name(text: str) -> Named:
    """The grade that a text names, or failing that its family."""
    words = _words(text[:500])
    family, weight = next(((f, w) for p, f, w in _WORDS if re.search(p, words)), (None, None))
    old = (Material.named(name) for pattern, name in _OLD_STEELS if re.search(pattern, words))
    grade = Material.find(text[:500]) or next(old, None)
    if family == "other" and (grade or re.search(_CONCRETE, words)):
        return Named()  # "insulated concrete" may weigh as either
    if family in ("cast iron", "wrought iron"):
        grade, family = Material.named(family), "iron"
    if grade is not None and (family is None or _alike(family, grade.family)):
        return Named(grade.family, grade, unit_weight=None if weight is None else weight * 1e3)
    strength = None
    if found := re.search(r"(\d+(?:\.\d+)?) ?(mpa|n/mm2|ksi|psi)\b", words):
        strength = float(found[1]) * _STRESS_UNITS[found[2]]
    elif family in (None, "concrete") and (found := re.search(r"\bc ?(\d\d) ?/ ?\d{2,3}\b", words)):
        family, strength = "concrete", float(found[1]) * 1e6
    elif family in (None, "steel") and (found := re.search(r"\b[sq] ?([1-6]\d[05])(?!\d)", words)):
        family, strength = "steel", float(found[1]) * 1e6
    return Named(family, None, strength, None if weight is None else weight * 1e3)


def is_unusual(text: str) -> bool:
    """Whether a name says that the usual range of its family does not hold for it."""
    return bool(re.search(_UNUSUAL, _words(text[:500])))


def may_be_concrete(text: str) -> bool:
    """C30 is a class of timber, and in much of the world one of concrete; the text says neither."""
    words = _words(text[:500])
    is_worded = any(re.search(pattern, words) for pattern, _, _ in _WORDS)
    return not is_worded and bool(re.search(r"\bc ?[2-5][05]\b", words))


def _alike(one: str, other: str) -> bool:
    return one == other or {one, other} == {"timber", "glulam"}
