"""The same structure, drawn another way or sent through another command, gets one verdict."""

from dataclasses import replace
from random import Random

import pytest

from properties.generators import drawings, drawn_members

# isort: split
import statique as st
import statique_freecad as sf
from properties.generators import masonry
from properties.generators.family import at_the_limit, each_seed, seeds

FACETS = 0.03  # what straight lines in place of a curve may change


def either_side(family, seed, **fixed):
    """Clear of the limit by more than facets can move it."""
    small, large = at_the_limit(family, seed, **fixed)
    return small.resized(1 - FACETS), large.resized(1 + FACETS)


@each_seed((*drawings.MASONRY, *drawn_members.MEMBERS))
def test_every_way_of_drawing_gets_the_solver_s_verdict(doc, family, seed):
    for sample in either_side(family.family, seed, **family.fixed):
        expected = sample.result
        for way, add in family.ways.items():
            found = sf.result(add(doc, sample.values, **family.typed(sample.values)))
            said = f"as {way}: {found.headline}\n{sample}\n{expected.headline}"
            assert found.verdict == expected.verdict, said
            if found.verdict == "pass":
                assert found.utilisation == pytest.approx(expected.utilisation, rel=FACETS), said


@each_seed([masonry.VAULT])
def test_a_vault_on_rigid_supports_is_the_same_as_a_bridge(family, seed):
    for sample in either_side(family, seed):
        still = sample.changed(shake=0)
        bridge = st.Bridge.under(still.model, None, None).check()
        assert bridge.verdict == still.result.verdict, f"{still}\n{bridge.headline}"


@pytest.mark.parametrize("seed", seeds(2))
def test_an_abutment_slides_alike_as_a_pier_and_as_a_wall(seed):
    rng = Random(seed)
    span, thickness, height = rng.uniform(4, 8), rng.uniform(2.5, 3.5), rng.uniform(1, 2)
    vault = st.Vault.circular(span, span / 4, span / 14, 12, masonry=st.Masonry(22e3, 5e6, 0.8))
    vault = replace(vault, zone=1)
    # Little more than the weight of the wall and of half the ring holds the least thrust.
    weight = 22e3 * thickness * height + vault.weights.force.sum() / 2
    needed = 1.5 * vault.thrust_range()[0] / weight
    for share, verdict in ((0.85, "fail"), (1.15, "pass")):
        ground = st.Foundation(900e3, friction=share * needed)
        wall = st.Wall.rectangular(height, thickness, vault.masonry, foundation=ground, zone=1)
        piers = (
            st.Pier.rectangular(
                way * (span + thickness) / 2, 0, thickness, height, foundation=ground
            )
            for way in (-1, 1)
        )
        found = [st.Bridge.under(vault, *ends).check().verdict for ends in ((wall, wall), piers)]
        assert found == [verdict, verdict], (span, thickness, height, share)
