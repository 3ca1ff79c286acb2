"""However a beam is modelled and placed, its verdict is never better than its true shape's."""

import numpy as np
import pytest

import statique_freecad as sf
from properties.generators import solid_beams
from properties.generators.family import seeds

GIVEN = {"Restrained": True, "ServiceClass": 2}


def verdicts(source, beam, in_frame, shares):
    """Under each share of the load that the true shape can carry."""
    if in_frame:
        check = sf.add_frame(source, Material=beam.grade, AssumedSupports="Pinned", **GIVEN)
        load, name = sf.add_load(check, source, Intensity="1 kN/m", Action="Permanent"), "Intensity"
    else:
        ends = {"LeftEnd": "Pinned", "RightEnd": "Pinned", "Live": "0 kN/m"}
        check = load = sf.add_girder(source, Material=beam.grade, **ends, **GIVEN)
        name = "Dead"
    for share in shares:
        size = share * solid_beams.capacity(beam) - solid_beams.own_weight(beam)
        sf.change(load, **{name: f"{max(size, 1e-3):.6f} kN/m"})
        yield check.Verdict


@pytest.mark.parametrize("seed", seeds(56))
def test_the_verdict_is_that_of_the_true_shape_or_unchecked(doc, seed):
    rng, defects, ways = np.random.default_rng(seed), solid_beams.DEFECTS, solid_beams.WAYS
    beam = solid_beams.beam(rng, defects[seed % len(defects)])
    source = solid_beams.source(doc, rng, beam, ways[seed % len(ways)])
    # A sum of moment and shear, or a chord beside a slot, may govern before the rules above do.
    is_exact = beam.gone is None or (beam.grade == "C24" and len(beam.left) == 1)
    over, under = verdicts(source, beam, rng.random() < 0.5, (1.01, 0.98 if is_exact else 0.2))
    assert over != "pass"
    assert under != "fail"
    if beam.gone is None:
        assert (over, under) == ("fail", "pass")
