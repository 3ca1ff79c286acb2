"""Drawn lines and arcs become nodes and members."""

import numpy as np
import pytest

from statique.frames.drawn.joining import join
from statique.frames.drawn.segments import Segments

NONE = np.empty((0, 3))


def line(start, end):
    start, end = np.insert(np.array([start, end], dtype=float), 1, 0, axis=1)
    return start, (start + end) / 2, end


def arc(radius, first, last):
    turn = np.radians(np.linspace(first, last, 3))
    return radius * np.column_stack([np.cos(turn), 0 * turn, np.sin(turn)])


def joined(*pieces, crossings=False, points=NONE):
    return join(Segments(np.array(pieces)), 0.005, crossings, np.array(points, dtype=float))


def has_node(network, x, z):
    return np.linalg.norm(network.nodes - (x, 0, z), axis=1).min() < 1e-9


def test_an_arc_is_measured_exactly():
    pieces, first = Segments(np.array([arc(2, 10, 130)])), np.array([0])
    assert pieces.lengths == pytest.approx([2 * np.radians(120)])
    assert pieces.at(first, np.array([0.25]))[0] == pytest.approx(arc(2, 40, 40)[0])
    assert pieces.nearest(first, arc(3, 100, 100)[:1]) == pytest.approx([0.75])


def test_a_tee_splits_the_member_and_keeps_it_straight():
    network = joined(line((0, 3), (8, 3)), line((2, 0), (2, 2.997)))
    assert (len(network.nodes), len(network.members)) == (4, 3)
    assert has_node(network, 2, 3)
    assert network.fractions[network.piece == 0] == pytest.approx(np.array([(0, 0.25), (0.25, 1)]))
    assert network.gaps == pytest.approx([0.003])


def test_a_wide_gap_stays_open():
    network = joined(line((0, 3), (8, 3)), line((2, 0), (2, 2.99)))
    assert len(network.members) == 2
    assert network.near_misses.tolist() == [[2, 0, 2.99]]


@pytest.mark.parametrize(("crossings", "members", "left"), [(False, 3, 1), (True, 6, 0)])
def test_crossings_are_a_choice(crossings, members, left):
    star = line((0, 0), (4, 4)), line((0, 4), (4, 0)), line((2, -9), (2, 3))
    network = joined(*star, crossings=crossings)
    assert (len(network.members), len(network.crossings)) == (members, left)
    assert has_node(network, 2, 2) == crossings


def test_lines_join_an_arc_by_tee_and_by_crossing():
    network = joined(arc(5, 0, 180), line((3, 0), (3, 4)), line((-9, 3), (9, 3)), crossings=True)
    assert all(has_node(network, *at) for at in [(3, 4), (4, 3), (-4, 3), (3, 3)])
    assert len(network.members) == 4 + 2 + 4


def test_overlaps_are_dropped_but_a_tie_under_an_arch_is_not():
    network = joined(line((-5, 0), (2, 0)), line((5, 0), (0, 0)), arc(5, 0, 180), arc(5, 180, 0))
    assert (len(network.members), len(network.member)) == (4, 6)
    assert network.fractions[4] == pytest.approx([1, 0.6])


def test_a_given_point_becomes_a_node_only_on_a_member():
    network = joined(line((0, 0), (4, 0)), points=[(1, 0, 0.001), (2, 0, 1)])
    assert len(network.nodes) == 3
    assert has_node(network, 1, 0)


def test_order_direction_and_placement_change_nothing():
    rng = np.random.default_rng(0)
    grid = [line((0, z), (9, z)) for z in range(1, 7)] + [line((x, 0), (x, 6)) for x in range(10)]
    pieces = [np.array(piece)[:: rng.choice([1, -1])] for piece in rng.permutation(grid)]
    turn = np.linalg.qr(rng.normal(size=(3, 3)))[0]
    network = joined(*(np.array(pieces) @ turn + 5000), crossings=True)
    assert (len(network.nodes), len(network.members)) == (70, 9 * 6 + 10 * 6)
    assert not len(network.gaps)
