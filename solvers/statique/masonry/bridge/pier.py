"""What an arch stands on: a pier or an abutment, drawn in the plane of the rings."""

from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.masonry.courses import clean_outline
from statique.masonry.material import Masonry
from statique.masonry.wall import Foundation
from statique.masonry.wall.foundation import Stratum


@dataclass(frozen=True, eq=False)
class WallLoads:
    """What a `Wall` brings with it: a wrench per metre on the course above each of its `levels`.

    Its own earth lies beyond x = `crest`. `left_out` names what the bridge cannot take over.
    `zone`, `sliding` and `bearing` are its own demands on its base, which `strata` bear.
    """

    levels: Floats
    wrenches: Floats
    crest: float
    left_out: tuple[str, ...]
    zone: float
    sliding: float
    bearing: float
    strata: tuple[Stratum, ...]


@dataclass(frozen=True, eq=False)
class Pier:
    """A pier or abutment with level beds. Each arch's intrados must end on its `outline`.

    Where the outline stops short of a springing joint, the skewback under that joint is added.

    masonry, width   the bridge's by default
    foundation       None is ground that never yields
    buttress         a second outline against one face, `buttress_width` wide and bonded to it
    retains          whether an abutment has the bridge's fill behind it, down to its base
    """

    outline: Any
    _: KW_ONLY
    masonry: Masonry | None = None
    width: float | None = None
    foundation: Foundation | None = None
    buttress: Any = None
    buttress_width: float | None = None
    retains: bool = True
    _wall: WallLoads | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        validate.store(self, outline=clean_outline("Pier", self.outline))
        for name, kind in (("masonry", Masonry), ("foundation", Foundation)):
            if (value := getattr(self, name)) is not None:
                validate.instance("Pier", name, value, kind)
        for name in ("width", "buttress_width"):
            if (value := getattr(self, name)) is not None:
                validate.positive("Pier", name, value)
        validate.choice("Pier", "retains", self.retains, (True, False))
        if self.buttress is not None:
            validate.store(self, buttress=clean_outline("Pier's buttress", self.buttress))
        elif self.buttress_width is not None:
            raise InputError("Pier: it has a buttress_width but no buttress. Give its outline.")

    @classmethod
    def rectangular(
        cls, x: float, top: float, thickness: float, height: float, **fields: Any
    ) -> "Pier":
        """With the middle of its top at (`x`, `top`)."""
        half = validate.positive("Pier", "thickness", thickness) / 2
        depth = validate.positive("Pier", "height", height)
        middle = validate.finite("Pier", "x", x), validate.finite("Pier", "top", top)
        corners = np.array([(-half, -depth), (half, -depth), (half, 0), (-half, 0)])
        return cls(corners + middle, **fields)
