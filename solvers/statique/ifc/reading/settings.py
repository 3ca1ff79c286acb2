"""What an IFC file lacks and the user supplies: loads, soil, supports, materials and kinds."""

import difflib
import json
import os
import re
import tomllib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

from statique.core import validate
from statique.core.errors import InputError
from statique.core.files import replacing
from statique.core.units import Measure
from statique.ifc.reading.quantities import quantity, written
from statique.ifc.reading.text import decode, is_western, read_bytes

MAX_BYTES = 10_000_000

KINDS = (
    "beam", "column", "member", "girder", "wall", "retaining wall", "arch", "pier", "slab", "fill",
    "footing", "skip", "partition",
)  # fmt: skip
SUPPORTS = ("auto", "pinned", "fixed")
JOINTS = ("auto", "rigid", "pinned")
IMPOSED_KINDS = ("imposed", "storage")
CASE_KINDS = ("permanent", *IMPOSED_KINDS, "traffic", "snow", "wind", "variable")
MODELS = ("auto", "analysis", "physical")

# Each table of the file: its keys, and the field that each one fills.
_TABLES = {
    "loads": {
        name: name
        for name in (
            "imposed",
            "snow",
            "finishes",
            "wind",
            "line_load",
            "fill_unit_weight",
            "imposed_kind",
        )
    },
    "supports": {"feet": "supports", "points": "support_points", "elements": "supported"},
    "frame": {
        name: name
        for name in (
            "model",
            "joints",
            "join_tolerance",
            "lateral_restraint",
            "continuous_slabs",
            "line_load_restraint",
            "load_height",
            "service_class",
            "cold_formed",
            "rolled",
        )
    },
    "masonry": {
        name: name for name in ("joint_friction", "base_friction", "bare_arches", "ground_in_front")
    },
}
_OWNER = "Settings"
# No-break spaces come with text pasted from a page, and cannot be seen.
_OUTSIDE_QUOTES = re.compile(r"""("(?:\\.|[^"\\\n])*"|'[^'\n]*')|\xa0""")
_BEFORE_COMMENT = re.compile(r"""(?:"(?:\\.|[^"\\])*"|'[^']*'|[^#])*""")


def _measured(measure: Measure, default: float | None = None) -> Any:
    return field(default=default, metadata={"measure": measure})


def _store_quantities(settings: Any, prefix: str = "") -> None:
    for f in fields(settings):
        value = getattr(settings, f.name)
        if "measure" in f.metadata and not (value is None and f.default is None):
            number = quantity(_OWNER, prefix + f.name, value, f.metadata["measure"])
            validate.store(settings, **{f.name: number})


def _table(where: str, table: Any, keys: Collection[str] | None = None) -> Mapping[str, Any]:
    """A TOML table, all of whose keys are known."""
    if not isinstance(table, Mapping):
        raise InputError(f"{_OWNER}: {where} is {table!r}. Write it as a table, [{where}].")
    for key in table:
        if keys is not None and key not in keys:
            near = difflib.get_close_matches(str(key).lower(), keys, 1)
            home = [name for name, known in _TABLES.items() if key in known]
            fix = f"Did you mean {near[0]!r}?" if near else f"Choose from {', '.join(keys)}."
            fix = f"Put it under [{home[0]}]." if home else fix
            place = f" in [{where}]" if where else ""
            raise InputError(f"{_OWNER}: unknown key {key!r}{place}. {fix}")
    return table


def _built(kind: Any, where: str, value: Any) -> Any:
    if isinstance(value, kind):
        return value
    return kind(**_table(where, value, [f.name for f in fields(kind)]))


def _word(name: str, value: Any, options: tuple[str, ...]) -> str:
    """One of the options, however it is capitalised."""
    plain = value.strip().lower() if isinstance(value, str) else None
    return str(validate.choice(_OWNER, name, plain if plain in options else value, options))


def _listed(name: str, value: Any) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{_OWNER}: {name} is {value!r}. Give a list in square brackets.")
    return list(value)


@dataclass(frozen=True)
class SoilSettings:
    """The soil behind retaining walls. For the ground under walls, `allowable_pressure` will do.

    `height` is that retained; None is up to the top. `towards` points from wall to soil, in plan.
    A `wall_friction` of None is two thirds of the friction angle, as for any wall.
    """

    unit_weight: float = _measured("unit weight")
    friction_angle: float = _measured("angle")
    wall_friction: float | None = _measured("angle")
    slope: float = _measured("angle", 0.0)
    surcharge: float = _measured("pressure", 0.0)
    allowable_pressure: float | None = _measured("pressure")
    height: float | None = _measured("length")
    towards: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        _store_quantities(self, "soil.")
        if list(_changed(self)) == ["allowable_pressure"]:
            return
        for name in ("unit_weight", "friction_angle"):
            if not getattr(self, name):
                raise InputError(f"{_OWNER}: soil.{name} is not given. Give a value above zero.")
        validate.between(_OWNER, "soil.friction_angle", self.friction_angle, 1, 60)
        for name in ("wall_friction", "slope"):
            angle = getattr(self, name) or 0.0
            validate.between(_OWNER, f"soil.{name}", angle, 0, self.friction_angle)
        if self.towards is not None:
            towards = validate.array(_OWNER, "soil.towards", self.towards, (2,))
            if not towards.any():
                raise InputError(f"{_OWNER}: soil.towards has no length. Give x and y, as [0, 1].")
            validate.store(self, towards=tuple(towards.tolist()))


@dataclass(frozen=True)
class MaterialSettings:
    """A material of the file: the grade or family that it is `like`, and values that overrule."""

    like: str = ""
    elastic_modulus: float | None = _measured("stress")
    unit_weight: float | None = _measured("unit weight")
    strength: float | None = _measured("stress")

    def __post_init__(self) -> None:
        validate.instance(_OWNER, "materials: like", self.like, str)
        _store_quantities(self, "materials: ")
        for name in ("elastic_modulus", "unit_weight", "strength"):
            if getattr(self, name) is not None:
                validate.positive(_OWNER, f"materials: {name}", getattr(self, name))


@dataclass(frozen=True)
class Settings:
    """Values are numbers in SI, or text with a unit. None means not given, which is not zero.

    The keys of `materials` are material names. Those of `kinds`, and the entries of `supported`,
    are GlobalIds, element names or IFC classes. Those of `cases` are load cases. Names may hold
    * and ?.
    """

    imposed: float | None = _measured("pressure")
    snow: float | None = _measured("pressure")
    finishes: float | None = _measured("pressure")
    wind: float | None = _measured("pressure")
    line_load: float | None = _measured("line load")
    fill_unit_weight: float | None = _measured("unit weight")
    soil: SoilSettings | None = None
    supports: str = "auto"
    support_points: tuple[tuple[tuple[float, ...], str], ...] = ()
    supported: tuple[str, ...] = ()
    model: str = "auto"
    joints: str = "auto"
    join_tolerance: float | None = _measured("length")
    lateral_restraint: bool | None = None
    materials: Mapping[str, MaterialSettings] = field(default_factory=dict)
    kinds: Mapping[str, str] = field(default_factory=dict)
    continuous_slabs: bool = True
    code_page_guessed: bool = field(default=False, compare=False, repr=False)
    imposed_kind: str | None = None
    line_load_restraint: bool | None = None
    load_height: float | None = _measured("number")
    service_class: int | None = None
    cold_formed: bool | None = None
    rolled: bool | None = None
    joint_friction: float | None = _measured("number")
    base_friction: float | None = _measured("number")
    bare_arches: bool = False
    cases: Mapping[str, str] = field(default_factory=dict)
    ground_in_front: bool | None = None

    def __post_init__(self) -> None:
        _store_quantities(self)
        validate.store(
            self,
            supports=_word("supports.feet", self.supports, SUPPORTS),
            model=_word("model", self.model, MODELS),
            joints=_word("joints", self.joints, JOINTS),
        )
        restraints = "lateral_restraint", "line_load_restraint"
        for name in (*restraints, "cold_formed", "rolled", "ground_in_front"):
            if getattr(self, name) is not None:
                validate.choice(_OWNER, name, getattr(self, name), (True, False))
        for name in ("continuous_slabs", "bare_arches"):
            validate.choice(_OWNER, name, getattr(self, name), (True, False))
        for name, least in (("load_height", 0), ("joint_friction", 0.01), ("base_friction", 0.01)):
            if getattr(self, name) is not None:
                validate.between(_OWNER, name, getattr(self, name), least, 2)
        if self.service_class is not None:
            number = validate.count(_OWNER, "service_class", self.service_class, 1, 3)
            validate.store(self, service_class=number)
        if self.imposed_kind is not None:
            kind = _word("imposed_kind", self.imposed_kind, IMPOSED_KINDS)
            validate.store(self, imposed_kind=kind)
        supported = _listed("supports.elements", self.supported)
        validate.store(
            self,
            soil=None if self.soil is None else _built(SoilSettings, "soil", self.soil),
            support_points=tuple(map(_point, _listed("supports.points", self.support_points))),
            supported=tuple(validate.instance(_OWNER, "an element", e, str) for e in supported),
            materials={
                name: _built(MaterialSettings, f"materials.{name}", _as_table(value))
                for name, value in _table("materials", self.materials).items()
            },
            kinds={
                name: _word(f"the kind of {name!r}", kind, KINDS)
                for name, kind in _table("kinds", self.kinds).items()
            },
            cases={
                name: _word(f"the kind of the load case {name!r}", kind, CASE_KINDS)
                for name, kind in _table("cases", self.cases).items()
            },
        )

    @property
    def has_loads(self) -> bool:
        """Whether the user has said what the structure carries, even if that is nothing."""
        return any(load is not None for load in (self.imposed, self.snow, self.line_load))

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> Self:
        """From a TOML file."""
        data = read_bytes(path, MAX_BYTES)
        text, guessed = decode(data)
        lines = _strays(text, data) if guessed else {}
        for number in (number for number, line in lines.items() if not is_western(line)):
            raise InputError(
                f"{path}: line {number} is neither UTF-8 nor Windows-1252, so its names would be "
                "garbled. Save the file as UTF-8."
            )
        try:
            settings = cls.from_toml(text)
        except InputError as error:
            raise InputError(f"{path}: {str(error).removeprefix(_OWNER + ': ')}") from None
        # Built anew, its small values would have lost their units, and be refused.
        validate.store(settings, code_page_guessed=bool(lines))
        return settings

    @classmethod
    def from_toml(cls, text: str) -> Self:
        try:
            document = tomllib.loads(_OUTSIDE_QUOTES.sub(lambda found: found[1] or " ", text))
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"{_OWNER}: not valid TOML ({error}). Write lines such as "
                'imposed = "2.5 kN/m2", with straight quotation marks.'
            ) from None
        return cls._from_tables(document)

    @classmethod
    def _from_tables(cls, document: Mapping[str, Any], guessed: bool = False) -> Self:
        values = dict(_table("", document, (*_TABLES, "soil", "materials", "kinds", "cases")))
        for name, keys in _TABLES.items():
            table = _table(name, values.pop(name, {}), keys)
            values |= {keys[key]: value for key, value in table.items()}
        if values.get("soil") == {}:
            del values["soil"]
        return cls(**values, code_page_guessed=guessed)

    def to_toml(self) -> str:
        """The text that `from_toml` reads back. Defaults are left out."""
        return "\n".join(
            f"[{name}]\n" + "".join(f"{pair}\n" for pair in _pairs(table))
            for name, table in tables_of(self).items()
            if table
        )

    def write(self, path: str | os.PathLike[str]) -> None:
        with replacing(path) as scratch:
            scratch.write_text(self.to_toml(), encoding="utf-8")


def tables_of(settings: Settings, exact: bool = False) -> dict[str, dict[str, Any]]:
    """Every table of the file, with what is given in it: to twelve figures, or `exact`."""
    own = _changed(settings, exact)
    own["support_points"] = [{"at": at, "kind": kind} for at, kind in settings.support_points]
    tables = {
        name: {key: own[target] for key, target in keys.items() if own.get(target, []) != []}
        for name, keys in _TABLES.items()
    }
    tables["soil"] = _changed(settings.soil, exact) if settings.soil else {}
    tables["materials"] = {
        name: _changed(value, exact) for name, value in settings.materials.items()
    }
    tables["kinds"] = dict(settings.kinds)
    tables["cases"] = dict(settings.cases)
    return tables


Entry = tuple[tuple[str, ...], Any]
"""The path of one value in the file, and that value. A list adds to the one that is there."""


def with_entries(settings: Settings, entries: Iterable[Entry]) -> Settings:
    """The settings with these values too. Those that they have keep every digit."""
    tables = tables_of(settings, exact=True)
    for (*path, last), value in entries:
        table: dict[str, Any] = tables
        for name in path:
            table = table.setdefault(name, {})
        if isinstance(value, list):
            value = list(dict.fromkeys((*table.get(last, ()), *value)))
        table[last] = value
    return Settings._from_tables(tables, settings.code_page_guessed)


def setting_key(*path: str) -> str:
    """As TOML writes it: materials."Brick 1"."""
    return ".".join(p if p.isascii() and p.isidentifier() else toml_value(p) for p in path)


def _strays(text: str, data: bytes) -> dict[int, str]:
    """By number, the lines that are not UTF-8, leaving comments aside."""
    lines = (found[0] for line in text.split("\n") if (found := _BEFORE_COMMENT.match(line)))
    return {
        number: line
        for (number, line), raw in zip(enumerate(lines, 1), data.splitlines(), strict=False)
        if line.encode() not in raw
    }


def _as_table(material: Any) -> Any:
    return {"like": material} if isinstance(material, str) else material


def _point(support: Any) -> tuple[tuple[float, ...], str]:
    if isinstance(support, tuple) and len(support) == 2:
        support = {"at": support[0], "kind": support[1]}
    table = _table("supports.points", support, ("at", "kind"))
    at = _listed("the point of a support", table.get("at"))
    if len(at) != 3:
        raise InputError(f"{_OWNER}: a support is at {at!r}. Give x, y and z.")
    return (
        tuple(quantity(_OWNER, "the point of a support", x, "length", signed=True) for x in at),
        _word("the kind of a support", table.get("kind", "pinned"), SUPPORTS[1:]),
    )


def _changed(settings: Any, exact: bool = False) -> dict[str, Any]:
    found = ((f, getattr(settings, f.name)) for f in fields(settings))
    return {
        f.name: written(value, f.metadata["measure"], exact) if f.metadata else value
        for f, value in found
        if value != f.default
    }


def _pairs(table: Mapping[str, Any]) -> list[str]:
    return [f"{setting_key(key)} = {toml_value(value)}" for key, value in table.items()]


def toml_value(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_pairs(value)) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(toml_value, value)) + "]"
    text = json.dumps(value, ensure_ascii=False)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in text)
