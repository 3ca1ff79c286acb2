"""Answers to an IFC check's questions, kept in its fields, and the record of those accepted."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from statique.core.errors import InputError
from statique.core.notes import Note
from statique.core.units import Quantity
from statique.ifc.reading.settings import Settings, with_entries
from statique.ifc.results.asks import Ask, Blank, entries_of
from statique_freecad.objects import origins
from statique_freecad.objects.ifc_settings import SETTINGS_FIELDS, fields_of, settings_of

ACCEPTED = "AcceptedAnswers"


def answered(obj: Any, answers: Iterable[tuple[Blank, Any]]) -> dict[str, Any]:
    """The new value of each field that the answers change, in SI."""
    before = settings_of(obj.Proxy.values(obj))
    old, new = fields_of(before), fields_of(with_entries(before, entries_of(answers)))
    changed = {name: value for name, value in new.items() if value != old[name]}
    # MoreSettings is written without what the fields can hold, so they must all hold it.
    names = new if "MoreSettings" in changed else changed
    fields = (each for each in SETTINGS_FIELDS if each.name in names)
    return {each.name: new[each.name] for each in fields if not each.holds(obj, new[each.name])}


def accept_usual(obj: Any, asks: Sequence[Ask]) -> None:
    """Gives each proposed value, and records that nobody typed it."""
    changes = answered(obj, (pair for ask in asks for pair in ask.proposed.items()))
    for each in (each for each in SETTINGS_FIELDS if each.name in changes):
        each.write(obj, changes[each.name])
        origins.mark(obj, each.name, "given")
    records = [_record(ask, blank) for ask in asks for blank in ask.proposed]
    setattr(obj, ACCEPTED, list(dict.fromkeys((*getattr(obj, ACCEPTED), *records))))


def forget(obj: Any, blank: Blank) -> None:
    """What the user then types is theirs, even if it is the same."""
    paths = json.loads(json.dumps(blank.paths))
    kept = [text for text in getattr(obj, ACCEPTED) if _read(text).get("paths") != paths]
    if kept != getattr(obj, ACCEPTED):
        setattr(obj, ACCEPTED, kept)


def _record(ask: Ask, blank: Blank) -> str:
    shown = blank.shown(blank.usual)
    name = ask.what[:1].upper() + ask.what[1:] + f", {blank.label.lower()}" * bool(blank.label)
    words = {"measure": blank.measure} if isinstance(shown, Quantity) else {"shown": shown}
    value = list(blank.listed) or blank.usual
    return json.dumps({"name": name, "paths": blank.paths, "value": value, **words})


def _read(text: str) -> Mapping[str, Any]:
    with suppress(ValueError):
        if isinstance(record := json.loads(text), dict):
            return record
    return {}


def accepted(obj: Any, settings: Settings) -> Iterator[Note]:
    """Those of the accepted values that the settings still hold."""
    for record in map(_read, getattr(obj, ACCEPTED)):
        with suppress(InputError, LookupError, TypeError):  # a record that was edited by hand
            value = record["value"]
            again = with_entries(settings, ((tuple(path), value) for path in record["paths"]))
            if again.to_toml() == settings.to_toml():
                shown = record.get("shown") or Quantity(value, record["measure"])
                yield Note("other", (f"{record['name']}: ", shown))
