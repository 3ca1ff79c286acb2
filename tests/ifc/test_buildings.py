"""Eight public buildings: with no settings nothing fails, and what fails with them is earned."""

from dataclasses import replace
from functools import cache

import ifcopenshell.geom
import numpy as np
import pytest

import statique as st
from statique.ifc.asking.form import form
from statique.ifc.reading.opening import open_ifc

BUILDINGS = (
    "tekla_steel_frame_mm.ifc",
    "revit2024_steel_building_m.ifc",
    "archicad20_fzk_house_timber_roof.ifc",
    "revit2023_stone_masonry_block.ifc",
    "buildings/revit2019_concrete_office.ifczip",
    "buildings/revit2015_structure_with_footings.ifczip",
    "buildings/revit2010_flat_slab_office.ifc",
    "buildings/revit2025_concrete_frame_with_bars.ifc",
)


@pytest.mark.parametrize("name", BUILDINGS)
def test_with_no_settings_there_is_no_verdict_and_a_short_list_of_questions(shared, name):
    result = st.check_ifc(shared / "ifc" / name)
    assert {element.verdict for element in result.elements} == {"unchecked"}
    counts = [question.elements for question in result.questions]
    assert counts == sorted(counts, reverse=True)
    assert 0 < len(counts) <= 20
    assert (
        st.IfcSettings.from_toml(form(name, st.IfcSettings(), result.questions)) == st.IfcSettings()
    )


def mesh(product):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, product)
    found = shape.geometry
    return (
        np.reshape(found.verts, (-1, 3)),
        np.reshape(found.edges, (-1, 2)),
        np.reshape(found.faces, (-1, 3)),
    )


class Bar:
    """A member as ifcopenshell meshes it: its middle, direction, length and outline."""

    def __init__(self, product):
        points, edges, _ = mesh(product)
        edges = np.diff(points[edges], axis=1)[:, 0]
        longest = edges[np.linalg.norm(edges, axis=1).argmax()]
        self.along = longest / np.linalg.norm(longest)
        self.side = np.cross((0, 0, 1), self.along) / np.hypot(*self.along[:2])
        axes = np.array([self.along, self.side, np.cross(self.along, self.side)])
        self.length, self.width, self.depth = np.ptp(points @ axes.T, axis=0)
        self.middle = points.mean(axis=0)

    def tributary(self, bars, floors):
        """Half the way to the next one on each side, or else to the edge of the floor."""
        steps = np.array([b.middle - self.middle for b in bars if abs(b.along @ self.along) > 0.97])
        steps = steps[(np.abs(steps[:, 2]) < 0.3) & (np.abs(steps @ self.along) < self.length / 3)]
        over = floors[np.abs(floors[..., 2].min(axis=1) - self.middle[2]) < 0.3, :, :2]
        reach, width = np.arange(0, 1.5, 0.01), 0.0
        for way in (self.side, -self.side):
            corners = over - (self.middle + np.outer(reach, way))[:, None, None, :2]
            ahead = np.roll(corners, 1, axis=2)
            turns = corners[..., 0] * ahead[..., 1] - corners[..., 1] * ahead[..., 0]
            covered = (turns > 0).all(axis=2).any(axis=1)
            edge = reach[covered.argmin()] if len(over) and not covered.all() else 0.0
            aside = steps @ way
            width += min(aside[(aside > 0.05) & (aside < 1.5)], default=edge) / 2
        return width


@pytest.fixture(scope="module")
def failing(shared):
    """A building's result with its own settings, and its failing members among all of them."""

    @cache
    def checked(name, **more):
        path = shared / "ifc" / name
        settings = replace(st.IfcSettings.read(path.with_suffix(".toml")), **more)
        result, file = st.check_ifc(path, settings), open_ifc(path).file
        beams = (e for e in result.elements if e.kind in ("beam", "member", "girder"))
        bars = {e.global_id: Bar(file.by_guid(e.global_id)) for e in beams}
        failed = [(e, bars[e.global_id]) for e in result.elements if e.verdict == "fail"]
        floors = np.vstack(
            [np.empty((0, 3, 3)), *(p[f] for p, _, f in map(mesh, file.by_type("IfcSlab")))]
        )
        return result, failed, lambda bar: bar.tributary(bars.values(), floors)

    return checked


def sag(bar, span, permanent, variable):
    """Of C24 on two supports, over span / 250. The permanent load creeps by 0.6."""
    permanent += 4.2e3 * bar.width * bar.depth * np.hypot(*bar.along[:2])
    stiffness = 11e9 * bar.width * bar.depth**3 / 12
    return 5 * (1.6 * permanent + variable) * span**3 * 250 / (384 * stiffness)


def test_the_rafters_of_the_house_sag_too_far(failing):
    """They span 5.5 m at 30°, under a roof of 0.6 kPa, 1 kPa of finishes and 0.75 of snow."""
    _, failed, tributary = failing(BUILDINGS[2])
    assert len(failed) > 30
    for element, bar in failed:
        cosine, width = np.hypot(*bar.along[:2]), tributary(bar)
        found = sag(bar, 5.5, width * cosine * (600 + 1e3 * cosine), 750 * width * cosine**2)
        assert found > 1
        # Beside a gable, the wall takes some of the roof.
        assert element.utilisation < 1.2 or found == pytest.approx(element.utilisation, rel=0.15)


def test_the_joists_of_the_stone_block_sag_too_far(failing):
    """Under 2 kPa, of which 0.3 creeps, and at least 0.6 kPa of boards and finishes."""
    _, failed, tributary = failing(BUILDINGS[3])
    joists = [bar for _, bar in failed if bar.depth < 0.15]
    assert len(joists) > 100
    for bar in joists:
        assert sag(bar, bar.length - 0.2, 600 * tributary(bar), 1.18 * 2e3 * tributary(bar)) > 1
    # The others are girders under the ends of joists 3.6 m long, on both sides.
    for bar in (bar for _, bar in failed if bar not in joists):
        assert sag(bar, bar.length - 0.4, 600 * 3.6, 1.18 * 2e3 * 3.6) > 1


def test_two_beams_of_the_tekla_frame_stand_if_what_loads_them_holds_them(failing):
    unsaid = failing(BUILDINGS[0])[0]
    assert unsaid.counts == {"fail": 0, "unchecked": 2, "pass": 19}
    assert unsaid.questions[0].key == "frame.line_load_restraint"
    assert failing(BUILDINGS[0], line_load_restraint=True)[0].counts["pass"] == 21


def test_two_beams_of_the_tekla_frame_buckle_sideways(failing):
    """UB 178×102×19 in S275 over 7.2 m, clamped, and loaded on top with 3 kN/m."""
    result, failed, _ = failing(BUILDINGS[0], line_load_restraint=False, load_height=0.5)
    assert result.counts == {"fail": 2, "unchecked": 0, "pass": 19}
    minor, torsion, warping, plastic = 137e-8, 4.41e-8, 0.00987e-6, 171e-6 * 275e6
    euler, height = np.pi**2 * 210e9 * minor / 7.2**2, 1.554 * 0.089  # C1 = 2.578, C2 = 1.554
    critical = (
        2.578 * euler * (np.sqrt(warping / minor + 81e9 * torsion / euler + height**2) - height)
    )
    slenderness = np.sqrt(plastic / critical)
    phi = (1 + 0.21 * (slenderness - 0.2) + slenderness**2) / 2
    resistance = plastic / (phi + np.sqrt(phi**2 - slenderness**2))
    used = (1.35 * 190 + 1.5 * 3e3) * 7.2**2 / 12 / resistance
    for element, bar in failed:
        assert (bar.length, bar.depth) == pytest.approx((7.2, 0.178), rel=0.01)
        assert 1 < used < element.utilisation < 1.2 * used  # the frame adds a thrust
