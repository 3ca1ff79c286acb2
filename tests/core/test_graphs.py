"""Components, ranges and pair keys, against plain Python."""

import numpy as np

from statique.core import graphs


def test_components_match_a_flood_fill():
    pairs = np.random.default_rng(1).integers(0, 60, (45, 2))
    groups = [{index} for index in range(60)]
    for one, other in pairs.tolist():
        joined = groups[one] | groups[other]
        for index in joined:
            groups[index] = joined
    label = graphs.components(60, pairs)
    assert [set(np.flatnonzero(label == each).tolist()) for each in label] == groups
    assert graphs.components(3, np.zeros((0, 2), dtype=int)).tolist() == [0, 1, 2]


def test_ranges_are_laid_end_to_end():
    run, values = graphs.ranges(np.array([5, 9, 2]), np.array([2, 0, 3]))
    assert (run.tolist(), values.tolist()) == ([0, 0, 2, 2, 2], [5, 6, 2, 3, 4])


def test_keys_of_32_bit_indices_do_not_overflow():
    one, other = np.array([[99_999, 70_000, 99_999], [3, 80_000, 3]], dtype=np.int32)
    assert graphs.edge_keys(one, other, 100_000).tolist() == [399_999, 7_000_080_000, 399_999]
    first, second = graphs.distinct_pairs(one, other, 100_000)
    assert (first.tolist(), second.tolist()) == ([70_000, 99_999], [80_000, 3])
