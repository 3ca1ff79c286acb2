"""A bridge's geometry as it was read from a drawing or from solids, before it is given loads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import place
from statique.core.notes import Note
from statique.masonry.bridge.inputs import support_name
from statique.masonry.bridge.pier import Pier
from statique.masonry.likeness import Likeness
from statique.masonry.ring import Ring
from statique.masonry.vault.sizing import default_thickness, guess_note


@dataclass(frozen=True, eq=False)
class Span:
    """Both faces run from left to right. `joints` (n, 2, 2) are those that were drawn."""

    intrados: Floats
    extrados: Floats | None = None
    joints: Floats | None = None

    def ring(self, thickness: float | None, voussoirs: int) -> Ring:
        if self.extrados is not None:
            return Ring.between(self.intrados, self.extrados, voussoirs, self.joints)
        return Ring.along(self.intrados, thickness or default_thickness(self.intrados), voussoirs)

    @property
    def crown(self) -> Floats:
        return np.asarray(self.intrados[self.intrados[:, 1].argmax()])


@dataclass(frozen=True, eq=False)
class Elevation:
    """`supports` has one entry more than `spans`, with None where nothing is drawn.

    `missing` is what was seen and left out, and `loose_ends` the half arches beyond the ends.
    """

    spans: tuple[Span, ...]
    supports: tuple[Pier | None, ...]
    road: Floats | None = None
    width: float | None = None
    notes: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    loose_ends: tuple[bool, bool] = (False, False)
    compared: tuple[Likeness, ...] = ()

    def in_the_air(self) -> Iterator[Note]:
        """A pier that is not drawn is taken as rigid, unless the drawing shows it to be absent."""
        ground = min((p.outline[:, 1].min() for p in self.supports if p), default=np.inf)
        for index, (left, right) in enumerate(pairwise(self.spans), 1):
            ends = ((left.intrados, -1), (right.intrados, 0))
            at_a_crown = any(c[:, 1].max() - c[end, 1] < 0.05 * np.ptp(c[:, 1]) for c, end in ends)
            foot = left.intrados[-1]
            is_aloft = foot[1] - ground > 0.1 * np.ptp(left.intrados[:, 1])
            if self.supports[index] is None and (at_a_crown or is_aloft):
                cause = f"{support_name(index, len(self.spans))} at {place(foot)} rests on nothing"
                yield Note("support", cause, remedy="draw it, or join the arches that meet there")

    def rings(
        self, thicknesses: Sequence[float | None], voussoirs: int
    ) -> tuple[list[Ring], list[str]]:
        """The rings, and a note on each thickness that had to be guessed."""
        rings: list[Ring] = []
        notes: list[str] = []
        for number, (span, thickness) in enumerate(zip(self.spans, thicknesses, strict=True), 1):
            try:
                rings.append(span.ring(thickness, voussoirs))
            except InputError as error:
                cause = str(error).removeprefix("Vault: ")
                raise InputError(f"Bridge: in span {number}, {cause}") from None
            if span.extrados is None and not thickness:
                notes.append(guess_note(rings[-1].thickness))
        return rings, list(dict.fromkeys(notes))
