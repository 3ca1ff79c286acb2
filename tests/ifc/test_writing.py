"""The copy with results: valid, coloured, and readable again."""

from collections import Counter

import ifcopenshell.geom
import ifcopenshell.validate
import pytest
from ifcopenshell.util.element import get_pset

import statique as st
from statique.core.roles import STYLES
from statique.ifc.reading.opening import open_ifc
from statique.ifc.results.colours import band_of
from support.ifc_files import loaded_beam


def errors(file):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log)
    return Counter(
        (s["instance"].id() if s.get("instance") else 0, s.get("attribute")) for s in log.statements
    )


@pytest.mark.parametrize(
    "name",
    [
        "bsi_portal_frame_ifc4_bom",
        "ifctruss_three_bar_with_results",
        "etabs_fixed_beam_mm",
        "axisvm_slab_on_columns_ifc2x3",
        "revit2019_columns_feet",
        "bsi_beams_cardinal_points",
    ],
)
def test_the_copy_adds_no_error_even_when_written_twice(shared, name, tmp_path):
    source, first, second = (
        shared / "ifc" / f"{name}.ifc",
        tmp_path / "1.ifc",
        tmp_path / "2.IFCZIP",
    )
    result = st.check_ifc(source)
    st.write_ifc(result, source, first)
    st.write_ifc(st.check_ifc(first), first, second)
    copies = [open_ifc(path).file for path in (first, second)]
    for copy in copies:
        assert not errors(copy) - errors(open_ifc(source).file)
        for element in result.elements:
            written = get_pset(copy.by_guid(element.global_id), "Statique_Result")
            assert (written["Verdict"], written["Reason"]) == (element.verdict, element.reason)
    for ifc_class in ("IfcPropertySet", "IfcStructuralReaction", "IfcStyledItem"):
        assert len(copies[0].by_type(ifc_class)) == len(copies[1].by_type(ifc_class))


def test_results_are_stored_in_the_files_own_units_and_directions(tmp_path):
    builder = loaded_beam(millimetres=True, kilonewtons=True, placement=((1, 2, 3), (0, 1, 1)))
    before = builder.file.to_string()
    st.write_ifc(st.check_ifc(builder.file), builder.file, tmp_path / "copy.ifc")
    assert builder.file.to_string() == before
    copy = open_ifc(tmp_path / "copy.ifc").file
    group = copy.by_type("IfcStructuralAnalysisModel")[0].HasResults[0]
    assert group.ResultForLoadGroup.Name == "Live"
    loads = [reaction.AppliedLoad for reaction in group.IsGroupedBy[0].RelatedObjects]
    forces = [tuple(load)[1:4] for load in loads if load.is_a("IfcStructuralLoadSingleForce")]
    assert forces == [pytest.approx((0, 0, 30), abs=1e-9)] * 2
    again = st.check_ifc(tmp_path / "copy.ifc").comparisons
    assert {c.quantity for c in again} >= {"reaction forces", "member end forces"}
    assert max(c.difference for c in again) < 1e-6


def test_elements_that_share_a_shape_get_their_own_colours(shared, tmp_path):
    source = shared / "ifc" / "revit2024_steel_building_m.ifc"
    settings = st.IfcSettings(
        line_load="15 kN/m",
        supports="fixed",
        joints="rigid",
        supported=["IfcColumn"],
        kinds={"IfcSlab": "skip"},
    )
    result = st.check_ifc(source, settings)
    st.write_ifc(result, source, tmp_path / "copy.ifc")
    copy = open_ifc(tmp_path / "copy.ifc").file
    assert len({band_of(element) for element in result.elements}) > 1
    for element in result.elements:
        shape = ifcopenshell.geom.create_shape(
            ifcopenshell.geom.settings(), copy.by_guid(element.global_id)
        )
        (colour,) = (material.diffuse for material in shape.geometry.materials)
        assert (colour.r(), colour.g(), colour.b()) == pytest.approx(
            STYLES[band_of(element)].colour
        )


def test_the_input_is_never_overwritten(tmp_path):
    source = loaded_beam().save(tmp_path / "beam.ifc")
    (tmp_path / "link.ifc").symlink_to(source)
    with pytest.raises(st.InputError, match="would overwrite"):
        st.write_ifc(st.check_ifc(source), source, tmp_path / "link.ifc")
