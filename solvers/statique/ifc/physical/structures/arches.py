"""Masonry arches, whole or in halves, alone or in a row on piers."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from statique.core.arrays import Floats
from statique.core.checks import Check
from statique.core.drawing import Areas, Drawing, Label, Lines, arrows
from statique.core.errors import InputError
from statique.core.result import Result
from statique.ifc.physical.geometry.outlines import ArchOutline, whole_arch
from statique.ifc.physical.loadpath.takedown import Loads, Takedown
from statique.ifc.physical.structures.friction import friction_doubts
from statique.ifc.physical.structures.walls import masonry_doubts, masonry_note, masonry_of
from statique.ifc.physical.topology.contacts import Block, resting
from statique.ifc.physical.topology.notes import LOAD_KEYS
from statique.ifc.physical.topology.parts import Part
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt, steadying
from statique.ifc.reading.findings import Element, Findings, Structure, global_id
from statique.masonry.ring import Ring
from statique.masonry.vault import Vault, VaultLoad

VOUSSOIRS = 24

ARCH_NOTE = "What lies on an arch presses straight down, evenly across its width."

_STRIPS = 24


@dataclass(frozen=True, eq=False)
class Arch:
    """One or two parts, and their outline."""

    parts: tuple[Part, ...]
    outline: ArchOutline

    @property
    def name(self) -> str:
        return self.parts[0].name + "".join(f" and #{p.entity.id()}" for p in self.parts[1:])

    @property
    def ring(self) -> Ring:
        return Ring.between(self.outline.intrados, self.outline.extrados, VOUSSOIRS)

    def abutments(self, blocks: Sequence[Block]) -> list[Block | None]:
        """What its left and right ends bear on."""
        others = [b for b in blocks if b.part not in self.parts and b.part.kind != "fill"]
        ends = resting(others, np.array([self._beyond(0), self._beyond(-1)]), np.full(2, -1))
        return [others[index] if index >= 0 else None for index in ends]

    def _beyond(self, end: int) -> Floats:
        """A point in the world just outside the middle of an end face."""
        inner, outer = self.outline.intrados[end], self.outline.extrados[end]
        (x, z), way = outer - inner, 1 if end else -1
        return self.outline.world(
            (inner + outer) / 2 + 0.03 * way * np.array([z, -x]) / np.hypot(x, z)
        )


def arches_of(parts: Sequence[Part]) -> list[Arch]:
    """Halves whose crowns meet are paired; any other stays alone."""
    waiting = [Arch((part,), part.arch) for part in parts if part.arch is not None]
    found = []
    while waiting:
        arch = waiting.pop(0)
        for other in waiting if arch.outline.open_end is not None else ():
            if (whole := whole_arch(arch.outline, other.outline)) is not None:
                waiting.remove(other)
                arch = Arch(arch.parts + other.parts, whole)
                break
        found.append(arch)
    return found


def strip_loads(
    outline: ArchOutline, loads: Loads, origin: float
) -> list[tuple[float, float, Floats]]:
    """Vertical loads as (x from `origin`, length, values), in strips over the extrados."""
    left, right = outline.extrados[:, 0].min(), outline.extrados[:, 0].max()
    width = (right - left) / _STRIPS
    x = outline.flat(loads.points)[:, 0].clip(left, right)
    strip = ((x - left) / width).astype(int).clip(max=_STRIPS - 1)
    values = loads.gathered(strip, _STRIPS)
    return [
        (left + (i + 0.5) * width - origin, width * (1 - 1e-9), v)
        for i, v in enumerate(values)
        if v.any()
    ]


def relief(parts: Sequence[Part], takedown: Takedown) -> Iterator[Doubt]:
    """A ring that fails on its own may stand by what the model leaves out."""
    rings = [part for part in parts if part.kind == "arch"]
    if any(sender.kind == "wall" for ring in rings for sender in takedown.carries.get(ring, ())):
        yield causes.WALLED_IN()
    if any(part.substance.family == "concrete" for part in parts):
        yield causes.REINFORCED()


@dataclass(frozen=True, eq=False, kw_only=True)
class HalfArchResult(Result):
    """Half an arch that leans on nothing. `crown` is the end where it stops."""

    outline: ArchOutline
    crown: int

    def drawing(self) -> Drawing:
        outline = self.outline
        head = (outline.intrados[self.crown] + outline.extrados[self.crown]) / 2
        tail = head + np.array([1 if self.crown else -1, 0]) * 0.3 * np.ptp(outline.points[:, 0])
        return Drawing(
            (
                Areas.of("body", [outline.points]),
                Lines.of("fail", [np.vstack([outline.points, outline.points[:1]])]),
                arrows("fail", [tail], [head], legend="The thrust that nothing gives"),
                Label("fail", tail, text="no abutment", priority=1),
            )
        )


class ArchCheck:
    """One arch, with the blocks that its two ends bear on."""

    def __init__(self, arch: Arch, takedown: Takedown) -> None:
        self.arch, self.takedown, self.settings = arch, takedown, takedown.model.settings
        self.parts = arch.parts
        self.thrust_doubt = causes.THRUST(arch.name)
        own = [block for block in takedown.blocks if block.part in arch.parts]
        self.loads = Loads.joined([loads for block in own for loads in takedown.received[block]])
        self.abutments = arch.abutments(takedown.blocks)
        self.supported = any(takedown.model.is_supported(part.entity) for part in arch.parts)

    @property
    def is_loose_half(self) -> bool:
        end = self.arch.outline.open_end
        return end is not None and self.abutments[end] is None and not self.supported

    def doubt_abutments(self) -> None:
        """The takedown is vertical, so what stands under an arch is never told of its thrust."""
        for block in filter(None, self.abutments):
            block.part.doubt(self.thrust_doubt)

    def doubts(self, checked: Collection[Part] = ()) -> Iterator[Doubt]:
        """`checked` are the piers that are checked together with it."""
        for part in self.parts:
            yield from part.doubts if self.is_loose_half else steadying(part.doubts)
            yield from masonry_doubts(part)
        yield from () if self.settings.bare_arches else self._unloaded()
        name, target = self.arch.name, global_id(self.parts[0].entity)
        for block in () if self.supported else self.abutments:
            if block is None:
                yield causes.NO_ABUTMENT(name, target=target)
            elif block.part.kind != "footing" and block.part not in checked:
                yield causes.UNCHECKED_ABUTMENT(block.part.name, name, target=target)

    def _unloaded(self) -> Iterator[Doubt]:
        """Fill that is not modelled would load the ring, but it would also steady it."""
        carries, parts = self.takedown.carries, self.parts
        bare = not self.is_loose_half and all(s in parts for p in parts for s in carries.get(p, ()))
        asked = any(doubt.key in LOAD_KEYS for part in parts for doubt in part.doubts)
        if self.settings.imposed == 0:
            yield from [causes.BARE_ARCH().having("better")] * bare
        elif bare:
            yield causes.BARE_ARCH()
        elif not (asked or self.loads.values[:, 1:].any()):
            yield causes.NO_DECK()

    def vaults(self) -> dict[str, Vault]:
        """Under the whole imposed load and, where there is one, under each half of it."""
        ring, masonry = self.arch.ring, masonry_of(self.parts[0], self.settings)
        strips = strip_loads(self.arch.outline, self.loads, ring.mid_span)
        patterns = {
            "the whole span": (1, 1),
            "the left half": (1, 0),
            "the right half": (0, 1),
            "no part": (0, 0),
        }
        found = {}
        for name, sides in list(patterns.items())[: 4 if self.loads.values[:, 1:].any() else 1]:
            loads = [
                VaultLoad(x, v[0] + sides[int(x > 0)] * v[1:].sum(), length)
                for x, length, v in strips
            ]
            found[name] = Vault(ring, masonry=masonry, loads=loads, width=self.arch.outline.width)
        return found

    def findings(self) -> Findings:
        result = self._half() if self.is_loose_half else self._whole()
        name, parts = self.arch.name, self.arch.parts
        doubts = (
            *self.doubts(),
            *relief(parts, self.takedown),
            *friction_doubts(result, self.settings),
        )
        elements = [
            Element.from_result(part.entity, "arch", result, name, doubts) for part in parts
        ]
        return Findings(
            (Structure(name, result, self.arch.outline.placement),), elements=tuple(elements)
        )

    def _whole(self) -> Result:
        results = {name: vault.check() for name, vault in self.vaults().items()}
        worst = max(results, key=lambda name: results[name].utilisation)
        notes = [masonry_note(self.settings), ARCH_NOTE]
        if len(results) > 1:
            notes.append(f"{self.arch.name} is worst with the imposed load on {worst}.")
        return results[worst].noting(*notes)

    def _half(self) -> Result:
        """The thrust that it lacks is the least of the arch that its mirror image completes."""
        outline = self.arch.outline
        crown = outline.open_end
        assert crown is not None
        way, axis = (1 if crown else -1), outline.intrados[crown, 0]
        faces = (face[::way] for face in (outline.intrados, outline.extrados))
        inner, outer = (np.vstack([f, (f[-2::-1] - (2 * axis, 0)) * (-1, 1)])[::way] for f in faces)
        try:
            masonry = replace(
                masonry_of(self.parts[0], self.settings), strength=None, friction=None
            )
            strips = strip_loads(outline, self.loads, axis)
            loads = [
                VaultLoad(side * x, v[0], length) for x, length, v in strips for side in (1, -1)
            ]
            ring = Ring.between(inner, outer, VOUSSOIRS)
            thrusts = Vault(ring, masonry=masonry, loads=loads, width=outline.width).thrust_range(
                1.0
            )
        except InputError:
            thrusts = None
        check = Check(
            "Half an arch, with nothing to take its thrust",
            thrusts[0] if thrusts else math.inf,
            0.0,
            "at the crown",
            "Equilibrium: the least thrust of the whole arch, against no abutment",
            "force",
        )
        return HalfArchResult(checks=(check,), outline=outline, crown=crown)
