"""The combinations that a file's own combinations imply, and leave out."""

import math
from collections.abc import Iterator, Mapping, Sequence

from statique.frames import Combination, CombinationFactors, LoadCase
from statique.ifc.reading.findings import unique_name


def in_service(own: Sequence[Combination], cases: Mapping[str, LoadCase]) -> list[Combination]:
    """The characteristic combinations of the cases that act together in each ultimate one."""
    seen = {frozenset(c.factors.items()) for c in own if c.limit_state == "characteristic"}
    taken = {c.name for c in own}
    found = []
    for each in (c for c in own if c.limit_state == "ultimate"):
        for factors in _unfactored(each.factors, cases):
            if factors and frozenset(factors.items()) not in seen:
                seen.add(frozenset(factors.items()))
                name = unique_name(f"SLS: {each.name}", taken)
                found.append(Combination(name, factors, "characteristic"))
    return found


def _unfactored(
    factors: Mapping[str, float], cases: Mapping[str, LoadCase]
) -> Iterator[dict[str, float]]:
    """Each kind of variable load leads, with the others at ψ0 and without them; then none acts."""
    psi = CombinationFactors().psi
    signs = {name: math.copysign(1, f) for name, f in factors.items() if f}
    permanent = {name: sign for name, sign in signs.items() if not cases[name].is_variable}
    kinds = {name: cases[name].kind for name in signs if name not in permanent}
    for leading in dict.fromkeys(kinds.values()):
        alone = permanent | {name: signs[name] for name, kind in kinds.items() if kind == leading}
        yield {
            name: signs[name] * psi[kind][0] for name, kind in kinds.items() if psi[kind][0]
        } | alone
        yield alone
    yield permanent


def permanent_alone(own: Sequence[Combination], cases: Mapping[str, LoadCase]) -> list[Combination]:
    """Variable loads come and go, and timber is weakest under those that stay."""
    ultimate = [c for c in own if c.limit_state == "ultimate"]
    seen = {frozenset(c.factors.items()) for c in ultimate}
    found = []
    for each in ultimate:
        factors = {name: f for name, f in each.factors.items() if not cases[name].is_variable}
        if factors and frozenset(factors.items()) not in seen:
            seen.add(frozenset(factors.items()))
            found.append(Combination(f"{each.name}, permanent loads alone", factors, "ultimate"))
    return found


def lasting(own: Sequence[Combination], cases: Mapping[str, LoadCase]) -> list[Combination]:
    """What timber creeps under: of each characteristic combination, ψ2 of its variable cases.

    One may offset another, so they act all together, each alone, and not at all.
    """
    psi = CombinationFactors().psi
    found: dict[frozenset[tuple[str, float]], dict[str, float]] = {}
    for each in (c for c in own if c.limit_state == "characteristic"):
        if "quasi" in each.name.casefold():
            found[frozenset(each.factors.items())] = dict(each.factors)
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
