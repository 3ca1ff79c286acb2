"""What holds for every kind of check: preferences, groups, pasting, and no green on a doubt."""

import pytest

from support.freecad import FreeCAD

# isort: split
import Part

import statique as st
import statique_freecad as sf
from statique_freecad import preferences
from statique_freecad.objects import defaults, stored_drawing
from statique_freecad.objects.catalogue import proxy_classes
from statique_freecad.sketching import add_arch, upright_sketch
from support.frame_documents import PORTAL, sketch_of

LINES = {
    "Wall": [(0, 0), (2.4, 0), (2, 5), (1, 5), (0, 0)],
    "Tower": [(1, 0), (1.8, 0), (1, 12), (0.7, 12), (1, 0)],
    "Girder": [(0, 0), (6, 0), (12, 0)],
    "Frame": PORTAL,
    "Truss": [(0, 0), (3, 2), (6, 0), (0, 0)],
}
KINDS = (*LINES, "Vault", "Bridge", "Dome", "Shell")


def source_of(doc, kind):
    if kind in LINES:
        return sketch_of(doc, LINES[kind])
    add_arch(sketch := upright_sketch(doc), 10, 2.5)
    return sketch


def add(kind, source, **properties):
    quick = {"Voussoirs": 10, "Positions": 3} if kind == "Bridge" else {}
    return getattr(sf, f"add_{kind.lower()}")(source, **quick, **properties)


def fields_of(kind):
    return next(each.fields for each in proxy_classes() if each.__name__ == kind)


def roles(obj):
    return {item.role for item in stored_drawing.decode(obj.DrawingData).drawing.items}


@pytest.fixture
def prefer():
    yield defaults.set_user_default
    preferences.parameters().Clear()


def another(field):
    if field.kind == "choice":
        return "S355" if field.name == "Material" else field.options[1]
    if field.kind in ("boolean", "integer"):
        return not field.default if field.kind == "boolean" else field.default + 1
    usual = {"stress": 3e8, "unit weight": 2e4, "angle": 10, "pressure": 1e3}
    return field.default * 1.05 or usual.get(field.kind, 1.1)


@pytest.mark.parametrize("kind", KINDS)
def test_every_preference_reaches_a_new_check(doc, prefer, kind):
    wanted = {field: another(field) for field in filter(defaults.is_offered, fields_of(kind))}
    assert wanted
    for field, value in wanted.items():
        prefer(kind, field, value)
    obj = add(kind, source_of(doc, kind))
    assert [field.name for field, value in wanted.items() if not field.holds(obj, value)] == []


@pytest.mark.parametrize("kind", ["Frame", "Girder"])
def test_a_preferred_material_is_not_taken_for_that_of_a_solid(doc, prefer, kind):
    prefer(kind, next(each for each in fields_of(kind) if each.name == "Material"), "S355")
    beam = doc.addObject("Part::Feature", "Beam")
    beam.Shape = Part.makeBox(4000, 100, 200)
    obj = add(kind, beam)
    assert (obj.Material, obj.Verdict) == ("Automatic", "unchecked")


@pytest.mark.parametrize("holder", ["App::DocumentObjectGroup", "App::Part"])
def test_a_check_inside_its_own_source_says_so_and_recovers(doc, holder):
    group = doc.addObject(holder, "Storey")
    group.addObject(sketch_of(doc, PORTAL))
    frame = sf.add_frame(group, Section="IPE400", AssumedSupports="Pinned")
    sf.add_load(frame, "Edge2", Intensity="1 kN/m")
    group.addObject(frame)
    assert (frame.Verdict, roles(frame)) == ("unchecked", set())
    with pytest.raises(st.InputError, match='reads "Storey", which holds or reads it'):
        sf.result(frame)
    group.removeObject(frame)
    assert sf.result(frame).verdict == "pass"


def test_a_check_linked_to_itself_says_so(doc):
    frame = sf.add_frame(sketch_of(doc, PORTAL))
    frame.Outline = frame
    with pytest.raises(st.InputError, match="holds or reads it"):
        sf.result(frame)


def test_a_load_pasted_alone_acts_on_its_frame(doc):
    frame = sf.add_frame(sketch_of(doc, PORTAL))
    doc.copyObject(sf.add_load(frame, "Edge2", Intensity="1 kN/m"))
    assert sf.result(frame).solution["Imposed"].reactions[:, 2].sum() == pytest.approx(16e3)
    whole = doc.copyObject(frame, True)
    assert len(frame.Attachments) == len(whole.Attachments) == 2


@pytest.mark.parametrize("kind", KINDS)
def test_a_check_pasted_into_another_document_stands_alone(doc, kind):
    obj = add(kind, source_of(doc, kind))
    before = obj.Verdict, obj.Reason
    pasted = FreeCAD.newDocument("Other").copyObject(obj, True)
    doc.removeObject("Sketch")
    sf.check_all(pasted.Document)
    assert (pasted.Verdict, pasted.Reason) == before
    sf.check_all(doc)
    assert (obj.Verdict, roles(obj), obj.Shape.isNull()) == ("unchecked", set(), True)


def test_one_member_in_doubt_leaves_no_green(doc):
    frame = sf.add_frame(sketch_of(doc, PORTAL), Section="IPE400", AssumedSupports="Pinned")
    sf.add_load(frame, "Edge2", Intensity="1 kN/m")
    assert "pass" in roles(frame)
    sf.add_section(frame, "Edge2", Section="rectangle 200x400", Material="C30/37")
    girder = add("Girder", source_of(doc, "Girder"), Section="IPE400", Dead="1 kN/m", Live=0)
    assert "pass" in roles(girder)
    sf.change(girder, Section="rectangle 200x400", Material="C30/37")
    for obj in (frame, girder, add("Shell", source_of(doc, "Shell"))):
        assert obj.Verdict == "unchecked"
        assert "pass" not in roles(obj)
