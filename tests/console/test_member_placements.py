"""Members stand where they are shown: through links, in containers, and drawn a hair off."""

import numpy as np
import pytest

from support.solid_members import V, box, classed, feature, link, part, placement

# isort: split
import Part

import statique as st
import statique_freecad as sf
from statique_freecad.readers.links import picked


def body(doc, size):
    made = doc.addObject("PartDesign::Body", "Body")
    block = made.newObject("PartDesign::AdditiveBox", "Block")
    block.Length, block.Width, block.Height = size
    doc.recompute()
    return made


def lines(doc, pairs):
    return feature(doc, Part.Compound([Part.makeLine(V(*a), V(*b)) for a, b in pairs]))


def corners(obj, points):
    numbered = list(enumerate(obj.Shape.Vertexes, 1))
    return [f"Vertex{n}" for p in points for n, v in numbered if v.Point.isEqual(V(*p), 1e-6)]


def feet(frame):
    result = sf.result(frame)
    pressed = result.solution["Own weight"].reactions[:, 2]
    order = [n for n in np.argsort(result.frame.nodes[:, 0]) if pressed[n] > 1]
    return result.frame.nodes[order], pressed[order]


def test_a_linked_body_stands_where_its_link_is(doc):
    post, beam = body(doc, (200, 200, 3000)), feature(doc, box((4200, 200, 300), (0, 0, 3000)))
    places, forces = feet(sf.add_frame([post, link(doc, post, (4000, 0, 0)), beam], Material="C24"))
    assert places[:, 0] == pytest.approx([0.1, 4.1])
    assert forces == pytest.approx([4200 * 0.492 / 2] * 2, rel=0.01)


@pytest.mark.parametrize("add", [sf.add_frame, sf.add_girder])
def test_a_linked_joist_that_lies_flat_is_checked_flat(doc, add):
    flat = link(doc, body(doc, (4000, 50, 200)), (0, 900, 0), (1, 0, 0), 90)
    result = sf.result(add(flat, Material="C24"))
    section = (result.frame if add is sf.add_frame else result.girder).sections[0]
    assert section.inertia_y == pytest.approx(0.2 * 0.05**3 / 12)


@pytest.mark.parametrize("elements", [False, True])
def test_a_link_array_in_a_part_is_followed_when_it_moves(doc, elements):
    row = link(doc, classed(doc, box((200, 200, 3000)), "Column", "C24"), (0, 0, 500))
    row.ElementCount = 3
    for number, each in enumerate(row.ElementList):
        each.Placement = placement((3000 * number, 0, 0))
    part(doc, [row], (0, 7000, 0))
    frame = sf.add_frame(row.ElementList if elements else row, AssumedSupports="Fixed")
    assert {each.name for each in sf.result(frame).frame.materials} == {"C24"}
    assert feet(frame)[0] == pytest.approx(np.array([(x + 0.1, 7.1, 0.5) for x in (0, 3, 6)]))
    row.Placement = placement((0, 0, 900))
    assert feet(frame)[0][:, 2] == pytest.approx([0.9] * 3)


def test_an_element_of_a_scaled_array_is_refused(doc):
    row = link(doc, feature(doc, box((200, 200, 3000))))
    row.ElementCount, row.Scale = 2, 0.5
    doc.recompute()
    with pytest.raises(st.InputError, match="scaled"):
        sf.add_frame(row.ElementList[0])


def linked_portal(doc):
    posts = [classed(doc, box((200, 200, 3000), (x, 0, 0)), "Column", "C24") for x in (0, 4000)]
    beam = classed(doc, box((4200, 200, 300), (0, 0, 3000)), "Beam", "GL24h")
    rail = classed(doc, box((3800, 50, 50), (200, 0, 1000)), "Railing")
    bay = part(doc, [part(doc, posts), beam, rail], (0, 0, 700))
    return link(doc, bay, (10_000, 0, 0), (0, 0, 1), 90), beam


def test_each_member_of_a_linked_part_keeps_its_class_and_material(doc):
    frame = sf.add_frame(linked_portal(doc)[0])
    assert sorted(each.name for each in sf.result(frame).frame.materials) == ["C24", "C24", "GL24h"]
    places = feet(frame)[0]
    assert sorted(map(tuple, places.round(6))) == [(9.9, 0.1, 0), (9.9, 4.1, 0)]


def test_a_click_through_a_link_picks_the_link(doc):
    copy, beam = linked_portal(doc)
    obj, name = picked(outer := part(doc, [copy]), f"{copy.Name}.{beam.Name}.Face6")
    assert obj is copy
    assert tuple(Part.getShape(copy).getElement(name).CenterOfMass) == pytest.approx(
        (9900, 2100, 3300)
    )
    assert picked(outer, "") == (outer, "")


@pytest.mark.parametrize("turn", [0, 30])
@pytest.mark.parametrize("off", [0.01, 2])
def test_a_truss_a_hair_out_of_its_plane_is_plane(doc, off, turn):
    low = [(2000 * i, 0, 0) for i in range(4)]
    top = [(1000, 0, 1500), (3000, off, 1500), (5000, 0, 1500)]
    chords = [(low[i], low[i + 1]) for i in range(3)] + [(top[i], top[i + 1]) for i in range(2)]
    source = lines(doc, chords + [(top[i], low[i + j]) for i in range(3) for j in (0, 1)])
    picks, source.Placement = corners(source, top), placement(angle=turn)
    truss = sf.add_truss(source, Section="tube 60x4", Material="S355", AssumedSupports="Pinned")
    sf.add_load(truss, picks, Force="5 kN", Action="Permanent")
    assert truss.Verdict == "pass"
    assert any("out of the drawing's plane" in each for each in truss.Assumptions)
    tension = sf.result(truss).solution["Permanent"].extremes.greatest[:, 0].max()
    assert tension == pytest.approx((7.5e3 * 3 - 5e3 * 2) / 1.5)


@pytest.mark.parametrize(("gap", "tolerance"), [(1, "0 mm"), (100, "150 mm")])
def test_closing_a_gap_turns_no_post(doc, gap, tolerance):
    plan = [(0, 0), (5000, 0), (5000, 4000), (0, 4000)]
    ring = [(x, y + (-gap if y else gap), 4000) for x, y in plan]
    posts = [((x, y, 0), (x, y, 4000)) for x, y in plan]
    source = lines(doc, [(ring[i - 1], ring[i]) for i in range(4)] + posts)
    frame = sf.add_frame(source, Section="IPE300", Material="S355", JoinTolerance=tolerance)
    sf.add_support(frame, corners(source, [foot for foot, _ in posts]), Kind="Fixed")
    assert np.abs(sf.result(frame).frame.axes[4:, 1, 1]) == pytest.approx([1] * 4, abs=1e-3)


@pytest.mark.parametrize("kink", [False, True])
def test_a_column_a_little_out_of_plumb_keeps_its_section(kink):
    section, steel = st.Section.i(0.15, 0.3, 0.007, 0.011), st.Material.named("S355")
    nodes = [(0, 0, 0), (0, 0 if kink else 2.5e-4, 2), (0, 5e-4, 4)]
    pushed = {"W": [st.NodeLoad(2, (0, 1e3, 0))]}
    frame = st.Frame(nodes, [(0, 1), (1, 2)], section, steel, {0: "fixed"}, pushed)
    weak = 1e3 * 4**3 / (3 * steel.elastic_modulus * section.inertia_z)
    assert frame.solve()["W"].displacements[2, 1] == pytest.approx(weak, rel=1e-4)
