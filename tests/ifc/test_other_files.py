"""Habits of other exporters and offices, with answers worked by hand."""

import csv

import pytest

import statique as st
from support.ifc_files import DEPTH, PINNED, ROLLER, WEIGHT, WIDTH, Builder, loaded_beam
from support.physical import Building, assert_accounted, checked, element

approx = pytest.approx


def test_a_share_of_the_weight_shaken_sideways_is_not_the_own_weight():
    builder = loaded_beam()
    builder.case("Quake", "EARTHQUAKE_E", gravity=(0.1, 0.0, 0.0))
    result = st.check_ifc(builder.file)
    assert result.case("Own weight").total == approx([0, 0, 6 * WEIGHT], abs=1e-3)
    assert result.case("Quake").total == approx([-0.6 * WEIGHT, 0, 0], abs=1e-3)


def test_a_strength_combination_with_no_factor_above_one_is_checked_for_strength():
    builder = Builder()
    dead = builder.case("D", "DEAD_LOAD_G", gravity=(0.0, 0.0, -1.0))
    wind = builder.case("W", "WIND_W")
    builder.line_load(wind, builder.beam(span=1.0), (0, 0, 3e6))
    for name, factors in (("1.2 D + 0.5 W", (1.2, 0.5)), ("0.9 D + W", (0.9, 1.0))):
        combination = builder.load_group(name)
        for case, factor in zip((dead, wind), factors, strict=True):
            builder.group(combination, case, factor=factor)
    result = st.check_ifc(builder.file)
    assert result.verdict == "fail"
    assert result.utilisation >= 0.99 * (3e6 / 8) / (WIDTH * DEPTH**2 / 4 * 355e6)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("混凝土", "gbk"),
        ("梁", "gbk"),
        ("木材", "shift_jis"),
        ("表", "shift_jis"),  # its second byte is a backslash
        ("콘크리트", "cp949"),
        ("Бетон B25", "cp1251"),
        ("Żelbet", "cp1250"),
    ],
)
def test_settings_in_another_code_page_are_refused_but_for_their_comments(name, encoding, tmp_path):
    path = tmp_path / "site.toml"
    path.write_bytes(f'[materials]\r\n"{name}" = "C24"\r\n'.encode(encoding))
    with pytest.raises(st.InputError, match=r"line 2 .* Save the file as UTF-8"):
        st.IfcSettings.read(path)
    path.write_bytes(f'[materials]\n"#1" = "C24"  # {name}\n'.encode(encoding))
    assert list(st.IfcSettings.read(path).materials) == ["#1"]


@pytest.mark.parametrize("name", ["Größe 2", "Fundação", "Pieu Ø600", "Mur à créer", "É – 2 m²"])
def test_western_names_are_read(name, tmp_path):
    (tmp_path / "site.toml").write_bytes(f'[kinds]\n"{name}" = "wall"\n'.encode("cp1252"))
    assert list(st.IfcSettings.read(tmp_path / "site.toml").kinds) == [name]


def test_a_name_that_a_guessed_code_page_may_have_lost_rules_out_a_pass(tmp_path):
    builder = loaded_beam()
    builder.material.Name = "Příčel S355"
    text, path = '[materials]\n"Pří*" = "C24"\n', tmp_path / "site.toml"
    for encoding, verdict in (("utf-8", "fail"), ("cp1250", "unchecked")):
        path.write_bytes(text.encode(encoding))
        result = st.check_ifc(builder.file, path)
        assert result.verdict == verdict
    assert "UTF-8" in result.reason


def test_a_csv_file_holds_every_element_with_its_whole_reason(tmp_path):
    building = Building()
    for y in range(12):
        building.beam(f"B{y}", (0, 2 * y, 3), (4, 2 * y, 3), material="Unobtainium")
        building.add("IfcDoor", f"D{y}", building.cuboid((9, 2 * y, 0), (10, 2 * y + 0.1, 2)))
    result = checked(building)
    st.write_csv(result, tmp_path / "all.csv")
    with open(tmp_path / "all.csv", encoding="utf-8-sig", newline="") as file:
        rows = {(*row[:2], row[-1]) for row in csv.reader(file) if row}
    expected = {(e.name, e.global_id, e.reason) for e in (*result.elements, *result.skipped)}
    assert len(expected) == 24
    assert expected <= rows


def on_two_walls(**beam):
    building = Building()
    for x in (0, 6):
        building.wall(f"W{x}", (x - 0.15, -2, 0), (x + 0.15, 2, 3))
    building.beam("B", (-0.15, 0, 3.15), (6.15, 0, 3.15), **beam)
    return building


def weight_of(result):
    assert_accounted(result)
    return result.case("Own weight").total[2]


@pytest.mark.parametrize("kind", ["IfcCovering", "IfcFurnishingElement", "IfcRailing"])
def test_concrete_weighs_whatever_its_class(kind):
    building = on_two_walls()
    bare = weight_of(checked(building, line_load=1e3))
    building.add(kind, "X", building.cuboid((1, -1, 3.3), (5, 1, 4.3)), "concrete")
    given = {"line_load": 1e3, "materials": {"concrete": {"unit_weight": 25e3}}}
    result = checked(building, **given)
    assert weight_of(result) - bare == approx(8 * 25e3)
    assert element(result, "B").verdict == "fail"
    as_finish = weight_of(checked(building, finishes=1e3, **given))
    assert as_finish - bare == approx(0 if kind == "IfcCovering" else 8 * 25e3, abs=1)


def test_a_tank_needs_its_weight():
    building = on_two_walls()
    bare = weight_of(checked(building, line_load=1e3))
    building.add("IfcTank", "Tank", building.cuboid((2, -1, 3.3), (4, 1, 5.3)), "steel")
    assert "weight of Tank" in element(checked(building, line_load=1e3), "B").reason
    free = {"line_load_restraint": False, "load_height": 0.5, "rolled": False}
    full = checked(building, line_load=1e3, materials={"Tank": {"unit_weight": 10e3}}, **free)
    assert (weight_of(full) - bare, element(full, "B").verdict) == (approx(80e3), "fail")
    assert element(checked(building, line_load=1e3, kinds={"Tank": "skip"}), "B").verdict == "pass"


@pytest.mark.parametrize(
    ("name", "like", "verdict"),
    [
        ("C30", None, "unchecked"),
        ("C 40", None, "unchecked"),
        ("C30", "C30", "pass"),
        ("Timber C30", None, "pass"),
        ("C24", None, "pass"),
    ],
)
def test_a_bare_c30_may_be_concrete(name, like, verdict):
    building = on_two_walls(shape=(0.2, 0.3), material=name)
    result = checked(building, line_load=1e3, materials={name: like} if like else {})
    assert element(result, "B").verdict == verdict


def test_a_frame_does_not_pass_under_a_wind_that_it_is_not_given():
    building = Building()
    for x in (0, 6):
        building.column(f"C{x}", (x, 0, 0), 4.15)
    building.beam("B", (0.1, 0, 4), (5.9, 0, 4))
    given = {"line_load": 1e3, "supports": "fixed", "joints": "rigid"}
    assert checked(building, **given).verdict == "pass"
    result = checked(building, wind=1e3, **given)
    assert (result.counts["pass"], "wind" in result.reason) == (0, True)


def test_a_shared_global_id_hides_no_element_behind_a_pass():
    building = Building()
    building.beam("B", (0, 0, 3), (4, 0, 3))
    slab = building.slab("Slab", (40, 0, 0), (42, 2, 0.2))
    slab.GlobalId = building.file.by_type("IfcBeam")[0].GlobalId
    result = checked(building, line_load=1e3, imposed=0.0, supported=["B"])
    assert result.verdict == "unchecked"
    assert "B and Slab share" in result.warnings[0]


def test_one_action_on_two_members_is_not_lost_unremarked():
    builder = loaded_beam()
    other = builder.member(builder.node((0, 3, 0), PINNED), builder.node((6, 3, 0), ROLLER))
    builder.rooted(
        "IfcRelConnectsStructuralActivity",
        RelatingElement=other,
        RelatedStructuralActivity=builder.file.by_type("IfcStructuralAction")[0],
    )
    result = st.check_ifc(builder.file)
    assert (result.verdict, "several items" in result.reason) == ("unchecked", True)


def test_the_combinations_of_one_frame_are_not_given_as_those_of_the_model():
    building = Building()
    for x in (0, 6):
        building.column(f"C{x}", (x, 0, 0), 4.15)
    building.beam("B", (0.1, 0, 4), (5.9, 0, 4))
    name = "ULS: 1.35 Own weight"
    alone = checked(building, line_load=1e3)
    assert alone.case(name).total[2] == approx(1.35 * weight_of(alone))
    building.wall("W", (0, 9, 0), (5, 9.3, 2))
    result = checked(building, line_load=1e3)
    assert weight_of(result) == approx(weight_of(alone) + 20e3 * 3)
    assert name not in [case["name"] for case in result.as_dict()["cases"]]
    assert result.case(f"{name} (Frame 1 only)").total[2] == approx(1.35 * weight_of(alone))


def test_two_beams_on_one_bearing_give_one_answer_in_either_order():
    def used(way):
        building = Building()
        for x, y in ((0, 0), (5, 0), (0, 4)):
            building.wall(f"W{x}{y}", (x - 0.3, y - 0.3, 0), (x + 0.3, y + 0.3, 3))
        beams = [
            ("A", (-0.1, 0, 3.15), (5, 0, 3.15), (0.2, 0.3)),
            ("B", (0, -0.1, 3.15), (0, 4, 3.15), (0.1, 0.3)),
        ]
        for beam in beams[::way]:
            building.beam(*beam, material="timber")
        result = checked(building, line_load=2e3, joints="rigid")
        return [element(result, name).utilisation for name in "AB"]

    assert used(1) == approx(used(-1), rel=1e-3)
