"""A model beside its source: local defects are seen, and other ways of drawing it are not."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from statique.core.comparison import Mismatch, creases
from statique.core.solids import Carved, Solid

TOLERANCE = 0.002


def box(x0, x1, z0, z1, width=0.1):
    return Solid.prism(np.array([(x0, z0), (x1, z0), (x1, z1), (x0, z1)]), width)


def anywhere(seed):
    matrix = np.eye(4)
    if seed:
        matrix[:3, :3] = Rotation.random(random_state=seed).as_matrix()
        matrix[:3, 3] = np.random.default_rng(seed).uniform(-500, 500, 3)
    return matrix


@pytest.mark.parametrize("seed", range(12))
def test_a_small_notch_in_a_long_beam_is_found_where_it_is(seed):
    random, at = np.random.default_rng(seed), anywhere(seed)
    x, size = random.uniform(0.1, 5.8), random.uniform(0.01, 0.05)
    notch = [(x, 0), (x, size), (x + size, size), (x + size, 0)]
    source = Solid.prism(np.array([(0, 0), *notch, (6, 0), (6, 0.3), (0, 0.3)]), 0.1)
    found = Mismatch(box(0, 6, 0, 0.3).placed(at), source.placed(at), TOLERANCE)
    local = (found.lacking - at[:3, 3]) @ at[:3, :3]
    assert len(local) > 0
    assert (np.abs(local[:, ::2] - (x + size / 2, size / 2)) <= size / 2 + 1e-9).all()
    assert (len(found.left_out), len(found.notes("Joist"))) == (0, 1)


@pytest.mark.parametrize("seed", range(6))
def test_plates_that_touch_or_overlap_are_one_body(seed):
    at = anywhere(seed)
    source = Solid.joined([box(0, 6, 0, 0.1), box(0, 3.2, 0.1, 0.3), box(2.8, 6, 0.1, 0.3)])
    found = Mismatch(box(0, 6, 0, 0.3).placed(at), source.placed(at), TOLERANCE)
    assert (len(found.lacking), len(found.left_out), found.notes()) == (0, 0, ())


def test_facets_within_the_tolerance_are_forgiven():
    """On 48 sides a radius of 1 m loses 1 - cos(π/48) = 2.1 mm."""
    shaft = np.array([(0.7, 0), (1, 0), (1, 20), (0.7, 20)])
    model, source = Solid.revolved(shaft, 256), Solid.revolved(shaft, 48)
    assert model.volume == pytest.approx(np.pi * 0.51 * 20, rel=1e-3)
    assert len(Mismatch(model, source, 0.005).lacking) == 0
    assert len(Mismatch(model, source, 0.001).lacking) > 0


def test_a_model_in_the_air_and_an_opening_both_lack():
    wall = box(0, 5, 0, 3, 0.2)
    assert len(Mismatch(box(7, 8, 0, 3), wall, TOLERANCE).lacking) > 0
    pierced = Carved(wall.vertices, wall.faces, box(2, 2.05, 1, 1.05, 0.21))
    lacking = Mismatch(wall, pierced, TOLERANCE).lacking
    assert len(lacking) > 0
    assert np.abs(lacking[:, ::2] - (2.025, 1.025)).max() <= 0.025


def test_a_corbel_is_left_out_and_not_lacking():
    source = Solid.joined([box(0, 0.3, 0, 3), box(0.3, 0.4, 2, 2.1)])
    found = Mismatch(box(0, 0.3, 0, 3), source, TOLERANCE)
    assert (len(found.lacking), found.left_out[:, 0].min() >= 0.3) == (0, True)


def test_a_box_shows_its_twelve_edges():
    assert creases(box(0, 1, 0, 2)).shape == (12, 2, 3)
