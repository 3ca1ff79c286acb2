"""Taking the usual values of a check's open questions as given."""

from collections.abc import Sequence
from typing import Any

from statique.core.errors import InputError
from statique.core.questions import Question
from statique_freecad.objects import freshness, origins
from statique_freecad.objects.analysis import explained, result
from statique_freecad.objects.creation import undo_step
from statique_freecad.objects.fields import Field
from statique_freecad.resources import tr


def asked_field(obj: Any, question: Question) -> tuple[Any, Field] | None:
    """The object and the field that answer a question. "Load.Force" is one of another object."""
    owner_name, _, name = question.key.rpartition(".")
    owner = obj.Document.getObject(owner_name) if owner_name else obj
    fields = getattr(getattr(owner, "Proxy", None), "fields", ())
    return next(((owner, each) for each in fields if each.name == name), None)


def can_accept(obj: Any, question: Question) -> bool:
    if question.usual is None:
        return False
    return hasattr(obj.Proxy, "accept_usual") or asked_field(obj, question) is not None


def _write_usual(obj: Any, questions: Sequence[Question]) -> None:
    meanings = obj.Proxy.solution(obj).meanings
    for question in questions:
        if found := asked_field(obj, question):
            owner, field = found
            field.write(owner, question.usual)
            origins.mark_accepted(owner, field.name, meanings.get(question.key))


def accept(obj: Any, *keys: str) -> None:
    """Takes the usual value of each open question as given, or of those with these keys.

    It is one undo step, and the report lists what was accepted.
    """
    offered = {each.key: each for each in result(obj).questions if can_accept(obj, each)}
    for key in (key for key in keys if key not in offered):
        choice = ", ".join(offered) or tr("none")
        message = tr("{!r} is no open question with a usual value. Those that are: {}.")
        raise explained(InputError(message.format(key, choice)), obj)
    with undo_step(obj.Document, tr("Accept")):
        chosen = [offered[key] for key in keys or offered]
        # A check whose answers are not one field each, as an IFC model's, writes them itself.
        getattr(obj.Proxy, "accept_usual", _write_usual)(obj, chosen)
        freshness.recompute(obj.Document, [obj, *obj.InListRecursive])
