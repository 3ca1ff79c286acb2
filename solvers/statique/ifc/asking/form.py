"""The open questions as a settings file to fill in."""

import os
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from statique.core.errors import InputError
from statique.ifc.reading.quantities import usual_unit, written
from statique.ifc.reading.settings import Settings, setting_key, tables_of, toml_value
from statique.ifc.results.asks import Ask, Blank

_PREFACE = """\
Settings for {}.

Each line that starts with one # answers a question, with a usual value or "?" where there is none.
It does nothing until you remove the #. It then counts as given by you, and verdicts will rest
on it, so check it against the building first. Lines without a # are what you gave already."""


def refuse_existing(path: str | os.PathLike[str]) -> None:
    """An earlier file of questions may hold the user's answers by now."""
    if os.path.lexists(path):
        raise InputError(f"{path}: exists, and questions never overwrite a file. Give a new name.")


def write_form(
    path: str | os.PathLike[str], source: str, settings: Settings, asks: Sequence[Ask]
) -> None:
    text = form(source, settings, asks)
    refuse_existing(path)
    try:
        with open(path, "x", encoding="utf-8", newline="\n") as file:
            file.write(text)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror or error}). Choose another place."
        ) from error


def form(source: str, settings: Settings, asks: Sequence[Ask]) -> str:
    """Read back unedited, it gives `settings` again."""
    given = tables_of(settings)
    lines = [line for text in _PREFACE.split("\n\n") for line in _prose(text.format(source))]
    lines += _prose("There is no open question.") if not asks else ()
    asked = [ask.blanks[0].paths[0][0] for ask in asks]
    for name in dict.fromkeys((*asked, *(name for name in given if given[name]))):
        own = [(n, ask) for n, ask in enumerate(asks, 1) if asked[n - 1] == name]
        table = dict(given[name])
        is_listed = any(blank.listed for _, ask in own for blank in ask.blanks)
        listed = table.pop("elements", ()) if is_listed else ()
        lines += ["", f"[{name}]", *_given(table)]
        for number, ask in own:
            lines += ["", *_prose(f"{number}. {ask.spelled(wait=False)} {ask.why}")]
            kept = dict(ask.blanks[0].kept)
            lines += (f"# {setting_key(*path[1:])} = {toml_value(v)}" for path, v in kept.items())
            for blank in ask.blanks:
                lines += _listing(listed, blank) if blank.listed else _answers(blank, table, kept)
    return "\n".join(lines) + "\n"


def _prose(text: str) -> list[str]:
    """A name from the model must not break out of its comment."""
    plain = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.wrap(plain, 100, initial_indent="## ", subsequent_indent="## ")


def _given(table: dict[str, Any]) -> Iterator[str]:
    """A material is written value by value, so that an answer can add to it."""
    for key, value in table.items():
        if isinstance(value, dict) and value:
            yield from (f"{setting_key(key, name)} = {toml_value(v)}" for name, v in value.items())
        else:
            yield f"{setting_key(key)} = {toml_value(value)}"


def _listing(given: Sequence[str], blank: Blank) -> Iterator[str]:
    yield "elements = ["
    yield from (f"    {toml_value(name)}," for name in given)
    yield from (f"#   {toml_value(name)}," for name in blank.listed)
    yield "]"


def _answers(blank: Blank, table: dict[str, Any], kept: dict[Any, Any]) -> Iterator[str]:
    if blank.measure:
        value = f"? {usual_unit(blank.measure)}"
        value = value if blank.usual is None else written(blank.usual, blank.measure)
    else:
        value = "?" if blank.usual is None else blank.usual
        yield from _prose("One of " + ", ".join(map(toml_value, blank.choices)))
    for path in blank.paths:
        held = table.get(path[1], {})
        if path in kept or (len(path) > 2 and path[2] in held):
            yield from _prose(f"Or change {setting_key(*path[1:])} above.")
        else:
            yield f"# {setting_key(*path[1:])} = {toml_value(value)}"
