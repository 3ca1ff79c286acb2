"""The rings and supports of a bridge that is given by a few numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from statique.core import validate
from statique.core.assumed import Assumed
from statique.core.usual_values import THICKNESS
from statique.masonry.bridge import inputs
from statique.masonry.bridge.pier import Pier
from statique.masonry.ring import Ring
from statique.masonry.vault import Vault
from statique.masonry.vault.sizing import guess_note


@dataclass(frozen=True, eq=False)
class Layout:
    """`guesses` are the sizes that nobody gave, by argument; `notes` give their rules."""

    rings: list[Ring]
    supports: list[Pier | None]
    guesses: dict[str, Assumed]
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Guesses:
    """What a bridge keeps of its layout. `lay_out` takes other sizes for those that are guessed."""

    assumed: dict[str, Assumed]
    notes: tuple[str, ...]
    lay_out: Callable[..., Layout] | None = None


def guessed_rings(guessed: Sequence[float]) -> Assumed:
    """It is one number only where the rings are guessed alike."""
    alike = np.allclose(guessed, guessed[0])
    return THICKNESS.called("thickness of the ring").at(guessed[0] if alike else None)


def circular(
    spans: Any,
    rise: Any,
    voussoirs: int,
    heights: tuple[float, float],
    foundation: Any,
    thicknesses: Any,
    thickness: float | None,
    pier_thickness: float | None,
    abutment_thickness: float | None,
) -> Layout:
    """`heights` are those of the piers and of the abutments. `thickness` is that of each ring
    which has none in `thicknesses`.
    """
    piers, abutments = zip(heights, (pier_thickness, abutment_thickness), strict=True)
    count = validate.count("Bridge", "the number of spans", np.size(spans), 1, inputs.MOST_SPANS)
    given = np.ravel(np.array(thicknesses, dtype=object)).tolist()
    known = inputs.each("thickness", [1 if t is None else t for t in given], count, "span")
    depths = [thickness if given[i % len(given)] is None else t for i, t in enumerate(known)]
    sizes = inputs.each("spans", spans, count, "span"), inputs.each("rise", rise, count, "span")
    vaults = [Vault.circular(*one, voussoirs) for one in zip(*sizes, depths, strict=True)]
    guessed = [vault.ring.thickness for vault in vaults if vault._guessed_ring]
    guesses = {"thickness": guessed_rings(guessed)} if guessed else {}
    notes: list[str] = list(map(guess_note, guessed))
    widest = max((vault.ring for vault in vaults), key=lambda ring: ring.span)
    usual = max(widest.span / 6, 2 * max(vault.ring.thickness for vault in vaults))
    if piers[1] is None and count > 1:
        notes.append(f"Piers {usual:.3g} m thick: a sixth of the span, and at least two rings.")
    if piers[1] is None and count > 1 and piers[0]:
        guesses["pier_thickness"] = THICKNESS.called("thickness of the piers").at(usual)
    if abutments[1] is None and abutments[0]:
        notes.append(f"Abutments {widest.span / 3:.3g} m thick: a third of the span.")
        named = THICKNESS.called("thickness of the abutments")
        guesses["abutment_thickness"] = named.at(widest.span / 3)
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
    supports = [
        Pier.rectangular(x, 0, wide, high, foundation=foundation) if high else None
        for x, wide, high in places
    ]
    return Layout(rings, supports, guesses, tuple(dict.fromkeys(notes)))


def _size(name: str, given: float | None, usual: float) -> float:
    return usual if given is None else validate.positive("Bridge", name, given)
