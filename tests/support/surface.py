"""Everything that a program can rely on, as lines of text."""

import dataclasses
import inspect
import re
import sys
import typing
from functools import cached_property
from pathlib import Path

import statique as st
import statique_freecad as sf
from statique import cli
from statique.frames.analysis.loaded import LoadedFrame
from statique.girders.analysis.loaded import LoadedGirder
from statique.ifc.reading import settings
from statique_freecad.commands.menus import all_commands
from statique_freecad.examples import all_examples
from statique_freecad.objects.catalogue import proxy_classes
from statique_freecad.objects.form import RECIPES
from statique_freecad.objects.truss_form import TRUSS_FORM

ROOT = Path(__file__).resolve().parents[2]


def surface(document):
    """`document` is an empty one, in which each kind of object is given its properties."""
    calls = (f"sf.{name}{signature(getattr(sf, name))}" for name in sf.__all__)
    commands = (f"command Statique_{each.name}" for each in all_commands())
    examples = (f"example {each.name}" for each in all_examples())
    parts = (_solvers(), calls, _objects(document), commands, examples, _shell())
    return sorted({line for part in parts for line in part})


def signature(function):
    """Names, and the defaults that are plain values."""
    words, starred = [], False
    for each in inspect.signature(function).parameters.values():
        if each.name == "self" or each.name.startswith("_"):
            continue
        if each.kind == each.KEYWORD_ONLY and not starred:
            words.append("*")
        starred = each.kind in (each.KEYWORD_ONLY, each.VAR_POSITIONAL)
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        words.append(stars + each.name + _default(each.default))
    return f"({', '.join(words)})"


def _default(value):
    if value is inspect.Parameter.empty:
        return ""
    if isinstance(value, float):
        return f"={value:.6g}"
    return f"={value!r}" if value is None or isinstance(value, int | str) else "=…"


def _solvers():
    exported = {name: getattr(st, name) for name in st.__all__}
    waiting = []
    for name, value in exported.items():
        if inspect.ismodule(value):
            inner = {f"{name}.{each}": getattr(value, each) for each in value.__all__}
        else:
            inner = {name: value}
        for path, each in inner.items():
            yield f"st.{path}{signature(each) if _is_called(each) else ''}"
            waiting += [each] if inspect.isclass(each) else _returned(each)
    documented, seen = _words_of_the_manual(), set()
    while waiting:
        if (kind := waiting.pop()) in seen:
            continue
        seen.add(kind)
        names = [name for name, each in exported.items() if each is kind]
        if kind in (LoadedFrame, LoadedGirder):  # at run time, a Frame or a Girder
            continue
        owner = f"st.{names[0]}" if names else f"returned {kind.__name__}"
        for name, member in _members(kind):
            if names or name in documented:
                yield f"{owner}.{name}{signature(member) if inspect.isroutine(member) else ''}"
            if name in documented:
                waiting += _returned(member) or _ours(_hints(kind).get(name))


def _is_called(value):
    """Results and errors are made by Statique alone."""
    if inspect.isclass(value):
        return not issubclass(value, st.Result | Exception)
    return callable(value)


def _members(kind):
    fields = (
        [each.name for each in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    )
    builtins = [base for base in kind.__mro__ if not base.__module__.startswith("statique")]
    for name in {*dir(kind), *fields}:
        member = getattr(kind, name, None)
        if name.startswith("_") or any(name in vars(base) for base in builtins):
            continue
        common = hasattr(st.Result, name) and kind is not st.Result and issubclass(kind, st.Result)
        if common and not (
            inspect.isroutine(member) and signature(member) != signature(getattr(st.Result, name))
        ):
            continue
        if isinstance(member, cached_property):
            member = property(member.func)
        yield name, None if name in fields else member


def _returned(member):
    function = member.fget if isinstance(member, property) else member
    return _ours(_hints(function).get("return")) if inspect.isroutine(function) else []


def _hints(owner):
    """Names imported for the type checker alone are looked up among the exported ones."""
    names = vars(st) | vars(sys.modules[owner.__module__])
    try:
        return typing.get_type_hints(owner, localns=names)
    except NameError:
        return {}


def _ours(hint):
    if inspect.isclass(hint) and hint.__module__.startswith("statique."):
        return [hint]
    return [kind for each in typing.get_args(hint) for kind in _ours(each)]


def _words_of_the_manual():
    pages = (page for page in (ROOT / "docs").glob("*.md") if page.stem != "validation")
    text = "\n".join(page.read_text(encoding="utf-8") for page in pages)
    code = re.findall(r"```.*?```|`[^`]+`", text, re.DOTALL)
    return set(re.findall(r"\w+", " ".join(code)))


def _objects(document):
    for kind in proxy_classes():
        obj = document.addObject("Part::FeaturePython", "Probe")
        given = set(obj.PropertiesList)
        kind().install(obj)
        path = f"{kind.__module__.rpartition('.')[2]}.{kind.__name__}"
        yield f"object {path}"
        for name in set(obj.PropertiesList) - given:
            held = obj.getTypeIdOfProperty(name).removeprefix("App::Property")
            yield f"object {path}.{name}: {held}"
        yield from _choices(f"object {path}", kind.fields)
    for recipe in (*RECIPES, TRUSS_FORM):
        yield from (f"form {recipe.name}.{each.name}" for each in recipe.fields)
        yield from _choices(f"form {recipe.name}", recipe.fields)


def _choices(owner, fields):
    for each in fields:
        if each.options:
            yield f"{owner}.{each.name} is ({', '.join(each.options)})"


def _shell():
    (commands,) = cli._parser()._subparsers._group_actions
    for name, parser in commands.choices.items():
        yield from (f"statique {name} {flag}" for flag in parser._option_string_actions)
    tables = {
        "": settings.Settings,
        "soil.": settings.SoilSettings,
        "materials.*.": settings.MaterialSettings,
    }
    for prefix, kind in tables.items():
        yield from (f"setting {prefix}{each.name}" for each in dataclasses.fields(kind))
    for given in (ROOT / "examples" / "yard.toml", None):  # only the second has questions
        yield from _keys("json ", st.check_ifc(ROOT / "examples" / "yard.ifc", given).as_dict())


def _keys(prefix, value):
    if isinstance(value, list):
        yield from (line for each in value for line in _keys(prefix, each))
    elif isinstance(value, dict):
        for key, each in value.items():
            yield prefix + key
            yield from _keys(f"{prefix}{key}.", each)
