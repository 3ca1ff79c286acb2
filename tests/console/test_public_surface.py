"""What a release offers stays. With STATIQUE_PIN=1, additions are recorded."""

import os
from pathlib import Path

import pytest

import statique as st
from support.surface import surface

PINNED = Path(__file__).with_name("public_surface.txt")


def parts(line):
    name, _, inside = line.partition("(")
    return name, [word for word in inside.removesuffix(")").split(", ") if word]


def still_offers(new, old):
    """A choice may gain entries. A call may gain optional arguments that displace none."""
    (name, now), (old_name, before) = parts(new), parts(old)
    if name != old_name or not set(before) <= set(now):
        return False
    if name.endswith(" is "):
        return True
    placed = before[: next((i for i, word in enumerate(before) if word[0] == "*"), len(before))]
    added = set(now) - set(before)
    return now[: len(placed)] == placed and all("=" in word or word[0] == "*" for word in added)


@pytest.mark.parametrize(
    ("new", "kept"),
    [
        ("f(a, b=1, c=2, *, d=3, e=4)", True),
        ("f(a, c=2, b=1, *, d=3)", False),
        ("f(a, b=2, *, d=3)", False),
        ("f(a, b=1, *, d=3, e)", False),
        ("f(a, b=1)", False),
    ],
)
def test_what_counts_as_a_break(new, kept):
    assert still_offers(new, "f(a, b=1, *, d=3)") == kept


def test_the_surface_is_as_pinned(doc):
    now, pinned = surface(doc), PINNED.read_text(encoding="utf-8").splitlines()
    changed = set(now) - set(pinned)
    gone = [old for old in set(pinned) - set(now) if not any(still_offers(new, old) for new in now)]
    assert sorted(gone) == []
    if os.environ.get("STATIQUE_PIN"):
        # A call that gained an argument keeps its old line too.
        PINNED.write_text("\n".join(sorted({*now, *pinned})) + "\n", encoding="utf-8")
    else:
        assert sorted(changed) == [], "record these with STATIQUE_PIN=1, or make them private"


def test_no_name_is_exported_twice():
    assert len(st.__all__) == len(set(st.__all__))
