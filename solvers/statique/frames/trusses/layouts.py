"""The classic truss girders, in (x, z), with the deck on z = 0 from x = 0 to the span."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats, Ints
from statique.core.errors import InputError
from statique.frames.inputs.loads import NodeLoad
from statique.frames.model import Frame
from statique.frames.trusses.volumes import (
    KINDS,
    MOST_PANELS,
    TrussComparison,
    VolumeLaw,
    volume_law,
)

Pairs = list[tuple[int, int]]


@dataclass(frozen=True, eq=False)
class TrussLayout:
    """A statically determinate girder of equal `panels`, pinned at node 0 and on a roller.

    "Warren"   triangles over the deck; each `apex` is that share of its panel from the outer end
    "Pratt"    posts, inclined end posts, and diagonals that fall towards mid-span
    "Howe"     the same, with diagonals that rise towards mid-span
    "Fink"     posts under the deck, each tied to the ends of the part that it halves
    "Bollman"  posts under the deck, each tied to both ends; `hung` puts the loads on their feet
    """

    kind: str
    span: float
    depth: float
    panels: int
    _: KW_ONLY
    apex: float = 0.5
    hung: bool = False

    def __post_init__(self) -> None:
        validate.choice("Truss", "kind", self.kind, KINDS)
        panels = validate.count("Truss", "panels", self.panels, 2, MOST_PANELS)
        validate.store(
            self,
            span=validate.positive("Truss", "span", self.span),
            depth=validate.positive("Truss", "depth", self.depth),
            panels=panels,
            apex=validate.between("Truss", "apex", self.apex, 0, 0.95),
        )
        if self.kind == "Fink" and panels & (panels - 1):
            raise InputError(
                f"Truss: a Fink girder halves its span again and again, so {panels} panels do not "
                f"fit. Give {2 ** (panels.bit_length() - 1)} or {2 ** panels.bit_length()}."
            )
        if self.hung and not self._is_underslung:
            raise InputError(f"Truss: a {self.kind} girder has no posts below. Leave out hung.")

    @property
    def _is_underslung(self) -> bool:
        return self.kind in ("Fink", "Bollman")

    @cached_property
    def nodes(self) -> Floats:
        """Those of the deck from left to right, then the others."""
        deck = np.arange(self.panels + 1.0)
        others = deck[1:-1]
        if self.kind == "Warren":
            outward = np.sign(deck[:-1] + 0.5 - self.panels / 2)
            others = deck[:-1] + 0.5 + outward * (0.5 - self.apex)
        height = -self.depth if self._is_underslung else self.depth
        x = np.r_[deck, others] * self.span / self.panels
        return np.c_[x, np.r_[0 * deck, np.full(len(others), height)]]

    @cached_property
    def bars(self) -> Ints:
        count = self.panels
        top = [] if self._is_underslung else list(pairwise(range(count + 1, len(self.nodes))))
        return np.array([*pairwise(range(count + 1)), *top, *self._web()])

    def _web(self) -> Pairs:
        count = self.panels
        if self.kind == "Warren":
            return [(i + end, count + 1 + i) for i in range(count) for end in (0, 1)]
        posts = [(i, count + i) for i in range(1, count)]
        if self.kind == "Bollman":
            return [*posts, *((foot, end) for _, foot in posts for end in (0, count))]
        if self.kind == "Fink":
            return [*posts, *((foot, i + way * (i & -i)) for i, foot in posts for way in (-1, 1))]
        rising = [(2 * i < count) == (self.kind == "Howe") for i in range(count)]
        diagonals = [
            (i, count + i + 1) if rising[i] else (i + 1, count + i) for i in range(1, count - 1)
        ]
        return [*posts, (0, count + 1), *diagonals, (count, 2 * count - 1)]

    @property
    def loaded_nodes(self) -> Ints:
        return np.arange(1, self.panels) + self.hung * self.panels

    @cached_property
    def volume_law(self) -> VolumeLaw:
        """Its volume at any depth."""
        unit = self.nodes / [self.span, self.depth]
        return volume_law(unit, self.bars, self.panels, self.loaded_nodes)

    def frame(self, sections: Any, materials: Any, load: float = 0.0, **more: Any) -> Frame:
        """As a truss to solve or check; `load` is a downward force on each loaded node."""
        if validate.finite("Truss", "load", load):
            deck = [NodeLoad(self.loaded_nodes, force=(0, 0, -load))]
            more["cases"] = {"dead": deck, **more.get("cases", {})}
        supports = {0: "pinned", self.panels: "roller"}
        return Frame.truss(self.nodes, self.bars, sections, materials, supports, **more)


def compare_trusses(
    span: float, panels: int, dead: float, rolling: float = 0.0, strength: float = 100e6
) -> TrussComparison:
    """Every kind that can have these panels, under a whole `dead` load and one `rolling` load."""
    panels = validate.count("Truss", "panels", panels, 2, MOST_PANELS)
    kinds = (kind for kind in KINDS if kind != "Fink" or not panels & (panels - 1))
    laws = {kind: TrussLayout(kind, span, span, panels).volume_law for kind in kinds}
    return TrussComparison(
        laws, span, dead, rolling, validate.positive("Truss", "strength", strength)
    )
