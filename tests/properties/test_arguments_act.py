"""No argument of a solver's model is dead, and a wall names those that it has no use for."""

from dataclasses import replace

import pytest

import statique as st
from properties.generators import arguments
from properties.generators.edits import fingerprint
from statique.core.notes import Note

# The samples have no hollow section, prestress, strut and so on for these to act on.
_OF_MEMBERS = {"factors.favourable", "rules.cold_formed"}
NOTHING_TO_ACT_ON = {
    "Girder": _OF_MEMBERS,
    "Frame": _OF_MEMBERS
    | {f"factors.{name}" for name in ("prestress", "psi", "stabilising", "destabilising")}
    | {
        "rules.load_height",
        "rules.crack_factor",
        "exempt_struts",
        "anchored",
        "braced",
        "node_names",
    },
    "Shell": {"factors.favourable", "factors.accompanying"},
}


def found_by(build):
    """What was found, without the lists that merely repeat an input."""
    try:
        result = (model := build()).check()
    except st.InputError:
        return "refused"
    # A vault's fill resists only as it collapses.
    more = model.collapse_load(-1) if isinstance(model, st.Vault) else None
    return fingerprint([result.checks, result.missing, more]), [
        Note.of(each).key for each in result.warnings
    ]


@pytest.mark.parametrize("kind", arguments.MODELS)
def test_every_argument_changes_a_check_or_is_refused(kind):
    acts = {}
    for model in arguments.MODELS[kind]():
        before = found_by(lambda model=model: model)
        assert before != "refused"
        for name, edit in arguments.edits(model):
            if not acts.get(name):
                found = found_by(edit) if edit else before
                acts[name] = found != before or name in found[1]
    # A part that one model lacks is looked into in another.
    parts = {name.partition(".")[0] for name in acts if "." in name}
    idle = {name for name, does in acts.items() if not does} - parts
    assert idle <= NOTHING_TO_ACT_ON.get(kind, set())


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("moment_capacity", 50e3),
        ("shear_capacity", 50e3),
        ("earth_pressure", "at rest"),
        ("top_eccentricity", 0.1),
        ("effective_height", 3),
        ("foundation.cohesion", 5e3),
        ("foundation.depth", 1),
    ],
)
def test_a_wall_names_an_argument_that_it_has_no_use_for(key, value):
    ground = st.Foundation(400e3, friction=0.8)
    dam = st.Wall(arguments.SECTION, arguments.STONE, water_level=3, foundation=ground)
    part, _, name = key.rpartition(".")
    changed = {part: replace(ground, **{name: value})} if part else {name: value}
    assert dam.check().warnings == ()
    assert [note.key for note in replace(dam, **changed).check().warnings] == [key]
