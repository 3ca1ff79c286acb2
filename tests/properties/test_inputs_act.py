"""Changing any accepted input changes the model, is refused, or is named in the result."""

from contextlib import contextmanager
from dataclasses import replace

import pytest

from properties.generators import modes

# isort: split
import statique as st
import statique_freecad as sf
from properties.generators.edits import fingerprint, other_values
from properties.generators.family import seeds
from statique.core.notes import Note
from statique_freecad.objects import origins, wind_fields
from statique_freecad.objects.catalogue import proxy_classes


@contextmanager
def holding(obj, values):
    """Typed values, which are taken back afterwards."""
    before, told = {field: field.read(obj) for field in values}, dict(obj.Origins)
    for field, value in values.items():
        field.write(obj, value)
        origins.mark(obj, field.name, "given")
    yield
    for field, value in before.items():
        field.write(obj, value)
    obj.Origins = told


def named(result):
    return {Note.of(entry).key for entry in (*result.warnings, *result.missing)}


def outcome(read, obj):
    try:
        return read(obj)
    except st.InputError:
        return "refused"


def model_of(obj):
    return fingerprint(obj.Proxy.reading(obj).model({}))


def idle_fields(obj, owner, read, fields):
    """Those for which no other value changes what is `read`, each with such a value."""
    before, idle = read(obj), {}
    for field in fields:
        values = other_values(field, field.read(owner))
        for value in values:
            with holding(owner, {field: value}):
                if outcome(read, obj) != before:
                    break
        else:
            # A default is no request, so it need not be named.
            if asked := [value for value in values if value != field.default]:
                idle[field] = asked[0]
    return idle


@pytest.mark.parametrize("mode", modes.MASONRY)
def test_every_field_of_a_masonry_object_acts_or_is_named(doc, mode):
    obj = modes.MASONRY[mode](doc)
    idle = idle_fields(obj, obj, model_of, obj.Proxy.fields)
    # One check names nearly all. Those that wake one another are then tried alone.
    unused = obj.Proxy.reading(obj).unused
    with holding(obj, {field: value for field, value in idle.items() if field.name in unused}):
        together = outcome(lambda obj: named(obj.Proxy.solve(obj).result), obj)
    ignored = []
    for field in (field for field in idle if field.name not in together):
        with holding(obj, {field: idle[field]}):
            ignored += [field.name] * (field.name not in named(obj.Proxy.solve(obj).result))
    assert ignored == []


def all_that_is_shown(obj):
    solution = obj.Proxy.solve(obj)
    found = replace(solution.result, assumptions=())
    return fingerprint([found, solution.drawing, repr(solution.placement)])


# These are read, but the sample has no crossing, gap, hollow section and so on for them to act on.
_NOTHING_TO_ACT_ON = {
    *("JoinCrossings", "JoinTolerance", "AssumedSupports", "Down", "Restrained", "Enclosed"),
    *("ColdFormed", "LoadHeight", "GammaM0", "GammaM1", "SwayLimit", "FavourableFactor"),
    *("Anchored", "Braced"),
}
_RARE = list(modes.RARE)


_RARE_MODES = [_RARE[i] for i in seeds(1) if i < len(_RARE)]


@pytest.mark.parametrize("mode", [*modes.OTHERS, *_RARE_MODES])
def test_every_field_of_another_object_acts_or_is_named(doc, mode):
    """A warning is a part of what is shown. The wind's fields are tried on the Wind object."""
    made = (modes.OTHERS | modes.RARE)[mode](doc)
    obj, owner = made if isinstance(made, tuple) else (made, made)
    fields = [f for f in owner.Proxy.fields if f.group != wind_fields.GROUP or mode == "Wind"]
    idle = idle_fields(obj, owner, all_that_is_shown, fields)
    assert {field.name for field in idle} <= _NOTHING_TO_ACT_ON


def test_a_frame_names_a_terrain_that_has_no_wind(doc):
    sf.change(frame := modes.OTHERS["Frame"](doc), Terrain="0")
    assert "Terrain" in named(sf.result(frame))


def test_every_kind_of_object_has_a_mode():
    tried = " ".join((*modes.MASONRY, *modes.OTHERS, *modes.RARE)).lower().replace("-", " ")
    spelled = {each.__name__: each.__name__.lower() for each in proxy_classes()}
    words = tried.replace(" ", "")
    assert [name for name, word in spelled.items() if word not in words] == []
