"""The rings and supports of a bridge that is given by a few numbers."""

from typing import Any

import numpy as np

from statique.core import validate
from statique.masonry.bridge import inputs
from statique.masonry.bridge.pier import Pier
from statique.masonry.ring import Ring
from statique.masonry.vault import Vault
from statique.masonry.vault.sizing import guess_note

Sizes = tuple[float, float | None]
"""The height of a kind of support, and its thickness."""


def circular(
    spans: Any, rise: Any, thickness: Any, voussoirs: int, piers: Sizes, abutments: Sizes
) -> tuple[list[Ring], list[Pier | None], tuple[str, ...]]:
    """The rings, the supports, and the sizes that were guessed."""
    count = validate.count("Bridge", "the number of spans", np.size(spans), 1, inputs.MOST_SPANS)
    given = np.ravel(np.array(thickness, dtype=object)).tolist()
    known = inputs.each("thickness", [1 if t is None else t for t in given], count, "span")
    depths = [None if given[i % len(given)] is None else t for i, t in enumerate(known)]
    sizes = inputs.each("spans", spans, count, "span"), inputs.each("rise", rise, count, "span")
    vaults = [Vault.circular(*one, voussoirs) for one in zip(*sizes, depths, strict=True)]
    guesses = [str(guess_note(v.ring.thickness)) for v in vaults if v._guessed_ring]
    widest = max((vault.ring for vault in vaults), key=lambda ring: ring.span)
    usual = max(widest.span / 6, 2 * max(vault.ring.thickness for vault in vaults))
    if piers[1] is None and count > 1:
        guesses.append(f"Piers {usual:.3g} m thick: a sixth of the span, and at least two rings.")
    if abutments[1] is None and abutments[0]:
        guesses.append(f"Abutments {widest.span / 3:.3g} m thick: a third of the span.")
    gap = _size("pier_thickness", piers[1], usual)
    end = _size("abutment_thickness", abutments[1], widest.span / 3)
    starts = np.r_[0, np.cumsum(np.add(sizes[0], gap))]
    rings = [
        Ring(v.ring.intrados + shift, v.ring.extrados + shift, v.ring.cuts)
        for v, shift in zip(
            vaults, np.c_[starts[:-1] + np.divide(sizes[0], 2), np.zeros(count)], strict=True
        )
    ]
    tall = validate.non_negative("Bridge", "pier_height", piers[0])
    deep = validate.non_negative("Bridge", "abutment_height", abutments[0])
    places = [
        (-end / 2, end, deep),
        *((x - gap / 2, gap, tall) for x in starts[1:-1]),
        (starts[-1] - gap + end / 2, end, deep),
    ]
    supports = [Pier.rectangular(x, 0, wide, high) if high else None for x, wide, high in places]
    return rings, supports, tuple(dict.fromkeys(guesses))


def _size(name: str, given: float | None, usual: float) -> float:
    return usual if given is None else validate.positive("Bridge", name, given)
