"""Helping must be real: what makes a structure worse never improves its verdict."""

import pytest

from properties.generators import FAMILIES
from properties.generators.family import at_the_limit, each_seed, seeds
from statique.masonry.wall.foundation import GROUND_CHECKS

RANK = {"fail": 0, "unchecked": 1, "pass": 2}
SEARCHED = 2e-3  # a rating is searched over positions, and an optimum over tangents

_OF_THE_BASE = (*GROUND_CHECKS, "Overturning")


def told(name, before, after):
    return f"{name}\n{before}\n  {before.result.headline}\n{after}\n  {after.result.headline}"


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_half_of_each_family_or_more_straddles_its_limit(family):
    pairs = [at_the_limit(family, seed) for seed in seeds(family.count)]
    near = [
        (small.result.verdict, large.result.verdict) == ("fail", "pass")
        and large.result.utilisation > 0.7
        for small, large in pairs
    ]
    found = [(small.result.headline, large.result.headline) for small, large in pairs]
    assert 2 * sum(near) >= len(near), found


@each_seed(FAMILIES.values())
def test_what_is_worse_never_helps(family, seed):
    for sample in at_the_limit(family, seed):
        before = sample.result
        for name, worse in sample.variants(family.worse):
            after = worse.result
            assert RANK[after.verdict] <= RANK[before.verdict], told(name, sample, worse)
            if family.graded and after.verdict == "pass":
                least = before.utilisation * (1 - SEARCHED)
                assert after.utilisation >= least, told(name, sample, worse)


@each_seed(family for family in FAMILIES.values() if family.harmless)
def test_a_plinth_a_footing_or_a_split_cures_nothing_above_or_in_it(family, seed):
    """Well past the limit as well as near it, as a stout plinth may hide much."""
    near = at_the_limit(family, seed)[0]
    for sample in (near.resized(0.97), near.resized(0.7)):
        failed = [check for check in sample.result.checks if check.verdict == "fail"]
        for name, other in sample.variants(family.harmless):
            # A footing that can carry it may well cure the ground, but a thin toe cannot.
            if any(check.name not in _OF_THE_BASE for check in failed) or "thin" in name:
                cured = other.result.verdict == "pass" != sample.result.verdict
                assert not cured, told(name, sample, other)
