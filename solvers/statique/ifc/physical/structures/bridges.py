"""Arches on piers as one `Bridge`, so that the piers must take their thrusts.

Loads are unfactored. The whole must stand, also with lighter piers, and each ring must keep the
middle third as a lone arch does. That zone would be no fair test of the bed under a skewback,
where the thrust enters a pier close to its face.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from statique.core.arrays import Floats
from statique.core.checks import Check
from statique.core.errors import InputError
from statique.core.result import Result
from statique.ifc.physical.geometry.outlines import Outline
from statique.ifc.physical.loadpath.takedown import Takedown
from statique.ifc.physical.structures.arches import (
    ARCH_NOTE,
    VOUSSOIRS,
    ArchCheck,
    relief,
    strip_loads,
)
from statique.ifc.physical.structures.friction import friction_doubts
from statique.ifc.physical.structures.viaducts import Viaduct, viaducts_of
from statique.ifc.physical.structures.walls import (
    foundation_of,
    in_settings_terms,
    is_on_soil,
    masonry_doubts,
    masonry_note,
    masonry_of,
)
from statique.ifc.physical.topology.contacts import Block
from statique.ifc.physical.topology.parts import Part
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt, steadying
from statique.ifc.reading.findings import Element, Findings, Structure
from statique.masonry.bridge import Bridge, BridgeFactors, Pier
from statique.masonry.ring import Ring
from statique.masonry.vault import VaultLoad

_WIDEST = 1.5  # times the arches' width, beyond which a pier does not act as one with them
_OVERTURNING = 1.5  # the piers' self-weight is divided by this
_SLENDER = 8  # height over thickness, beyond which buckling counts


def _is_usable(pier: Outline | None, viaduct: Viaduct) -> bool:
    return pier is not None and pier.width < _WIDEST * viaduct.width


class RowCheck:
    """The whole arches of one row, and the piers under them."""

    def __init__(
        self, name: str, viaduct: Viaduct, arches: Sequence[ArchCheck], takedown: Takedown
    ) -> None:
        self.name, self.viaduct, self.arches, self.takedown = name, viaduct, arches, takedown
        self.piers = {
            block: outline
            for block, outline in zip(viaduct.supports, viaduct.piers, strict=True)
            if block and outline and _is_usable(outline, viaduct)
        }
        self.rings = [part for arch in arches for part in arch.parts]
        self.parts = (*self.rings, *(block.part for block in self.piers))
        self.bridge = Bridge(
            [Ring.between(arch.intrados, arch.extrados, VOUSSOIRS) for arch in viaduct.arches],
            [self._pier(b, self.piers[b]) if b in self.piers else None for b in viaduct.supports],
            masonry=masonry_of(self.rings[0], self.takedown.model.settings),
            width=viaduct.width,
            factors=BridgeFactors(permanent=1.0, traffic=1.0),
        )

    def _pier(self, block: Block, outline: Outline) -> Pier:
        on_soil = is_on_soil(self.takedown.routes[block])
        return Pier(
            outline.points,
            masonry=masonry_of(block.part, self.takedown.model.settings),
            width=outline.width,
            foundation=foundation_of(block.part, self.takedown.model, on_soil),
            retains=False,
        )

    def _strips(self) -> Iterator[tuple[float, float, Floats]]:
        """All that arrives on the rings and piers, but for what the rings pass on themselves."""
        for arch, ring in zip(self.arches, self.viaduct.arches, strict=True):
            yield from strip_loads(ring, arch.loads, 0.0)
        ends = self.bridge.rings[0].extrados[:, 0].min(), self.bridge.rings[-1].extrados[:, 0].max()
        for block, outline in self.piers.items():
            for loads in self.takedown.received[block]:
                if loads.sender not in self.rings and (whole := loads.total.sum()) > 0:
                    x = outline.flat(loads.points)[:, 0] @ loads.values.sum(axis=1) / whole
                    yield float(np.clip(x, *ends)), 0.0, loads.total.clip(min=0)

    def bridges(self) -> dict[str, Bridge]:
        """By where the imposed load stands."""
        strips = list(self._strips())
        x = np.array([strip[0] for strip in strips])
        middles = np.array([ring.mid_span for ring in self.bridge.rings])
        span = np.searchsorted([ring.extrados[:, 0].max() for ring in self.bridge.rings[:-1]], x)
        patterns = {"every span": x == x}
        if any(values[1:].any() for *_, values in strips):
            left, odd = x < middles[span], span % 2 == 0
            patterns |= {"no span": x != x, "the left halves": left, "the right halves": ~left}
            patterns |= {"the odd spans": odd, "the even spans": ~odd} if len(middles) > 1 else {}
        found = {}
        for name, loaded in patterns.items():
            loads = [
                VaultLoad(at, values[0] + on * values[1:].sum(), length)
                for (at, length, values), on in zip(strips, loaded, strict=True)
            ]
            found[name] = replace(self.bridge, loads=loads)
        return found

    def _doubts(self) -> Iterator[Doubt]:
        yield from map(Doubt.of, self.viaduct.left_out)
        for arch in self.arches:
            yield from arch.doubts(self.parts)
        if any(
            masonry_of(part, self.takedown.model.settings) != self.bridge.masonry
            for part in self.rings
        ):
            mixed = "its arches are of different materials, and all are checked as the first"
            yield Doubt.of(mixed, "either")
        applied = {arch.thrust_doubt for arch in self.arches}
        for block, outline in self.piers.items():
            part, (thickness, height) = block.part, np.ptp(outline.points, axis=0)
            carried = (doubt for doubt in part.doubts if doubt not in applied)
            yield from steadying(carried)
            yield from masonry_doubts(part)
            if self._pier(block, outline).foundation is None:
                yield causes.NO_GROUND()
            if height > _SLENDER * min(thickness, outline.width):
                yield causes.SLENDER_PIER(part.name)
        yield from relief(self.parts, self.takedown)

    def findings(self) -> Findings:
        bridges = self.bridges()
        results = {name: bridge.check() for name, bridge in bridges.items()}
        worst = max(results, key=lambda name: results[name].utilisation)
        lighter = max((_with_lighter_piers(b).check() for b in bridges.values()), key=_utilisation)
        checks = results[worst].checks + _located(lighter, "with lighter piers")
        notes = [
            masonry_note(self.takedown.model.settings),
            ARCH_NOTE,
            f"Arches on piers must also stand with the piers' weight divided by {_OVERTURNING:g}.",
        ]
        if len(results) > 1:
            notes.append(f"{self.name} is worst with the imposed load on {worst}.")
        row, asked = in_settings_terms(replace(results[worst], checks=checks).noting(*notes))
        doubts = (*self._doubts(), *asked)

        def adding(more: tuple[Check, ...]) -> Result:
            return replace(row, checks=row.checks + more)

        rings = [
            _located(
                max((v.check() for v in arch.vaults().values()), key=_utilisation), f"span {n}"
            )
            for n, arch in enumerate(self.arches, 1)
        ]
        own = {part: ring for a, ring in zip(self.arches, rings, strict=True) for part in a.parts}

        def judged(part: Part) -> Element:
            result = adding(own.get(part, ()))
            sliding = friction_doubts(result, self.takedown.model.settings)
            return Element.from_result(
                part.entity, part.kind, result, self.name, (*doubts, *sliding)
            )

        elements = map(judged, self.parts)
        structure = Structure(self.name, adding(sum(rings, ())), self.viaduct.placement)
        return Findings((structure,), elements=tuple(elements))


def _utilisation(result: Result) -> float:
    return result.utilisation


def _located(result: Result, where: str) -> tuple[Check, ...]:
    """Its governing check, with more words on where it applies."""
    check = result.governing
    return () if check is None else (replace(check, location=f"{check.location}, {where}"),)


def _with_lighter_piers(bridge: Bridge) -> Bridge:
    piers: list[Pier | None] = []
    for pier in bridge.supports or ():
        if isinstance(pier, Pier) and pier.masonry is not None:
            weight = pier.masonry.unit_weight / _OVERTURNING
            piers.append(replace(pier, masonry=replace(pier.masonry, unit_weight=weight)))
        else:
            piers.append(None)
    return replace(bridge, supports=piers)


def arch_checks(arches: Sequence[ArchCheck], takedown: Takedown) -> list[RowCheck | ArchCheck]:
    """Each row on piers, then each arch that is in none or whose piers are not understood."""
    alone = {check.arch: check for check in arches}
    rows: list[RowCheck] = []
    for viaduct in viaducts_of(list(alone), takedown.blocks):
        if any(_is_usable(pier, viaduct) for pier in viaduct.piers):
            with suppress(InputError):
                spans = [alone[arch] for arch in viaduct.spans]
                rows.append(RowCheck(f"Bridge {len(rows) + 1}", viaduct, spans, takedown))
                alone = {arch: check for arch, check in alone.items() if check not in spans}
    return [*rows, *alone.values()]
