"""The serviceability combinations that a file's own combinations imply, and leave out."""

import math
from collections.abc import Mapping, Sequence

from statique.frames import Combination, CombinationFactors, LoadCase


def in_service(own: Sequence[Combination], cases: Mapping[str, LoadCase]) -> list[Combination]:
    """The ultimate ones unfactored, unless a characteristic one has their main loads in full."""
    given = [c.factors for c in own if c.limit_state == "characteristic"]
    found: dict[frozenset[tuple[str, float]], Combination] = {}
    for each in (c for c in own if c.limit_state == "ultimate"):
        factors = _unfactored(each.factors, cases)
        main = {name: factor for name, factor in factors.items() if abs(factor) == 1}
        if not any(all(g.get(name, 0) / f >= 1 for name, f in main.items()) for g in given):
            service = Combination(f"SLS: {each.name}", factors, "characteristic")
            found[frozenset(factors.items())] = service
    return list(found.values())


def _unfactored(factors: Mapping[str, float], cases: Mapping[str, LoadCase]) -> dict[str, float]:
    """The leading variable case counts in full, and the others keep their share of it."""
    leading = max((abs(f) for name, f in factors.items() if cases[name].is_variable), default=1)
    return {
        name: round(f / leading, 12) if cases[name].is_variable else math.copysign(1, f)
        for name, f in factors.items()
        if f
    }


def lasting(own: Sequence[Combination], cases: Mapping[str, LoadCase]) -> list[Combination]:
    """What timber creeps under: of each characteristic combination, ψ2 of its variable cases.

    One may offset another, so they act all together, each alone, and not at all.
    """
    psi = CombinationFactors().psi
    found: dict[frozenset[tuple[str, float]], dict[str, float]] = {}
    for each in (c for c in own if c.limit_state == "characteristic"):
        permanent = {name: f for name, f in each.factors.items() if not cases[name].is_variable}
        variable = {
            name: math.copysign(share, f)
            for name, f in each.factors.items()
            if f and cases[name].is_variable and (share := psi[cases[name].kind][2])
        }
        for acting in (variable, *({name: f} for name, f in variable.items()), {}):
            if factors := permanent | acting:
                found[frozenset(factors.items())] = factors
    return [
        Combination(f"SLS quasi-permanent ({number})", factors, "quasi-permanent")
        for number, factors in enumerate(found.values(), 1)
    ]
