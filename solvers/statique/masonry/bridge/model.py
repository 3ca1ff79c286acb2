"""A masonry arch bridge: rings, piers, abutments and fill in one programme (Lévy 1888, §560-561).

Blocks are rigid and joints carry no tension. Each span leaves three unknowns, and a pier carries
what its two spans put on it, so the thrusts balance by themselves. Units are SI and forces are on
the whole `width`. Everything lies in one plane, with x along the bridge and z up. Spans and
supports are indexed from 0 in arguments and named from 1 in text; joints count from 0 at a span's
left springing. Eccentricity is positive towards the extrados, and in a pier towards +x.
"""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from statique.core import earning, validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.progress import Progress, silent
from statique.core.usual_values import THICKNESS
from statique.loads.traffic import Train
from statique.masonry.bridge import inputs, layout, walls
from statique.masonry.bridge.assembly import Assembly, assemble
from statique.masonry.bridge.factors import BridgeFactors
from statique.masonry.bridge.layout import Guesses
from statique.masonry.bridge.pier import Pier
from statique.masonry.bridge.rating import MOST_POSITIONS, BridgeCollapse, Rater
from statique.masonry.bridge.result import BridgeResult, check_bridge, judge_bridge
from statique.masonry.bridge.support import Support
from statique.masonry.fill import Fill
from statique.masonry.material import Masonry
from statique.masonry.ring import Ring
from statique.masonry.vault import Vault, VaultLoad
from statique.masonry.vault.sizing import guess_note
from statique.masonry.wall import Wall


@dataclass(frozen=True, eq=False)
class Bridge:
    """`rings` from left to right, on one more `supports`: each a `Pier`, or None where rigid.

    Either end may be a `Wall`, which is placed with the front edge of its top at the springing.

    fill             up to a level road, `fill.depth` over the highest crown, or else up to the
    road             profile of points (x, z), which is level beyond its ends
    surfacing        the depth of the road's top layer, within that cover
    backing          height of solid haunches over the springings: one, or one a support
    train            the traffic, which crosses both ways
    contact_length   of an axle on the road
    effective_width  the part of the width that carries the traffic, or else a
    loaded_width     across the traffic, which widens through the least cover; each
                     number of LM1's lanes within it is tried on its own strip
    loads            further permanent loads, such as parapets, at the bridge's own x
    ties             design strength in N of a tie between the springings: one, or one a span
    mortar_loss      depth lost at the intrados: one for all, or {(span, joint): depth}
    spread           how far the springings have moved apart: one, or one a span
    zone             the share of each joint open to the thrust of the permanent loads
    positions        how many places of the train to try; by default 40 a span, and 10 at least
    """

    rings: Sequence[Ring]
    supports: Sequence[Pier | Wall | None] | None = None
    _: KW_ONLY
    masonry: Masonry = field(default_factory=Masonry)
    fill: Fill | None = None
    road: Any = None
    surfacing: float = 0.0
    surfacing_unit_weight: float = 23e3
    backing: float | Sequence[float] = 0.0
    width: float = 4.0
    train: Train | None = None
    contact_length: float = 0.25
    effective_width: float | None = None
    loaded_width: float | None = None
    loads: Sequence[VaultLoad] = ()
    ties: float | Sequence[float] | None = None
    mortar_loss: float | Mapping[tuple[int, int], float] = 0.0
    spread: float | Sequence[float] = 0.0
    zone: float = 1.0
    factors: BridgeFactors = field(default_factory=BridgeFactors)
    positions: int | None = None
    _is_vault: bool = field(default=False, repr=False)
    _guesses: Guesses | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        validate.store(self, rings=inputs.rings(self.rings))
        validate.instance("Bridge", "masonry", self.masonry, Masonry)
        validate.positive("Bridge", "the masonry's unit_weight", self.masonry.unit_weight)
        validate.instance("Bridge", "factors", self.factors, BridgeFactors)
        for name, kind in (("fill", Fill), ("train", Train)):
            if (value := getattr(self, name)) is not None:
                validate.instance("Bridge", name, value, kind)
        for name in ("surfacing", "surfacing_unit_weight", "contact_length"):
            validate.non_negative("Bridge", name, getattr(self, name))
        width = validate.positive("Bridge", "width", self.width)
        if self.effective_width is not None:
            validate.between("Bridge", "effective_width", self.effective_width, 0.01 * width, width)
        if self.loaded_width is not None:
            validate.positive("Bridge", "loaded_width", self.loaded_width)
        validate.between("Bridge", "zone", self.zone, 0.01, 1)
        if self.positions is not None:
            count = validate.count("Bridge", "positions", self.positions, 2, MOST_POSITIONS)
            validate.store(self, positions=count)
        spans = len(self.rings)
        validate.store(
            self,
            supports=inputs.supports(self.supports, spans),
            road=inputs.road(self.road),
            loads=inputs.loads(self.loads, self.rings),
            backing=inputs.each("backing", self.backing, spans + 1, "support"),
            ties=inputs.each("ties", 0.0 if self.ties is None else self.ties, spans, "span"),
            spread=inputs.each("spread", self.spread, spans, "span"),
        )
        inputs.refuse_low_road(self)
        # Whatever else can be wrong with the geometry shows when it is cut up.
        _ = self.piers, self.lost_mortar

    @classmethod
    def circular(
        cls,
        spans: float | Sequence[float],
        rise: float | Sequence[float],
        thickness: float | Sequence[float] | None = None,
        voussoirs: int = 40,
        *,
        pier_height: float = 0.0,
        pier_thickness: float | None = None,
        abutment_height: float = 0.0,
        abutment_thickness: float | None = None,
        foundation: Any = None,
        **fields: Any,
    ) -> "Bridge":
        """Circular arches, by the clear span and rise of the intrados, springing from (0, 0).

        Piers and abutments are rectangular, and rigid where their height is zero. Thicknesses
        that are not given follow the classical rules, and the verdict is then provisional.
        """
        lay_out = partial(
            layout.circular,
            spans,
            rise,
            voussoirs,
            (pier_height, abutment_height),
            foundation,
            thickness,
            thickness=None,
            pier_thickness=pier_thickness,
            abutment_thickness=abutment_thickness,
        )
        laid = lay_out()
        guesses = Guesses(laid.guesses, laid.notes, lay_out)
        return cls(laid.rings, laid.supports, _guesses=guesses, **fields)

    @classmethod
    def under(
        cls, vault: Vault, left: Pier | Wall | None, right: Pier | Wall | None, **fields: Any
    ) -> "Bridge":
        """A vault on its walls or abutments: its own loads and zone, unfactored; no traffic."""
        validate.instance("Bridge", "vault", vault, Vault)
        if vault.acceleration or vault.wind is not None:
            raise InputError(
                "Bridge: the vault has wind or an acceleration. Check those on the vault alone."
            )
        given: dict[str, Any] = {
            "masonry": vault.masonry,
            "fill": vault.fill,
            "width": vault.width,
            "zone": vault.zone,
            "loads": [replace(load, x=load.x + vault.ring.mid_span) for load in vault.loads],
            "factors": BridgeFactors(permanent=1.0, traffic=1.0),
        }
        if vault._guessed_ring is not None:
            guess = vault.ring.thickness
            given["_guesses"] = Guesses({"thickness": THICKNESS.at(guess)}, (guess_note(guess),))
        return cls([vault.blocks], [left, right], _is_vault=True, **(given | fields))

    @cached_property
    def piers(self) -> tuple[Support | None, ...]:
        """Each support as it is cut for the analysis."""
        return inputs.cut_supports(self)

    @cached_property
    def lost_mortar(self) -> tuple[Floats, ...]:
        return inputs.mortar_loss(self.mortar_loss, self.rings)

    @cached_property
    def road_profile(self) -> Floats | None:
        """None where there is neither a road nor fill."""
        if self.road is not None or self.fill is None:
            return self.road
        return np.array([[0.0, max(self.fill.level(ring) for ring in self.rings)]])

    @cached_property
    def backing_levels(self) -> Floats:
        ends = np.array([ring.intrados[[0, -1], 1] for ring in self.rings])
        springings = np.minimum(np.r_[ends[:, 0], np.inf], np.r_[np.inf, ends[:, 1]])
        return np.where(np.asarray(self.backing) > 0, springings + self.backing, -np.inf)

    @cached_property
    def carrying_width(self) -> float:
        """The effective width in use."""
        if self.effective_width is not None or self.loaded_width is None:
            return self.effective_width or self.width
        return self._widened(self.loaded_width)

    def _widened(self, loaded: float) -> float:
        widening = self.fill.widening * inputs.least_cover(self)[0] if self.fill else 0.0
        return min(self.width, loaded + max(widening, 0.0))

    @cached_property
    def assembly(self) -> Assembly:
        return assemble(self)

    def check(self, progress: Progress = silent) -> BridgeResult:
        """Does it stand under self-weight, and how many times the traffic does it carry?"""
        result, guesses = check_bridge(self, progress), self._guesses
        if guesses is None:
            return result
        result, lay_out = result.noting(*guesses.notes), guesses.lay_out
        if lay_out is None:
            return earning.guessed(result, guesses.assumed)

        def resized(sizes: Mapping[str, Any]) -> BridgeResult:
            laid = lay_out(**sizes)
            return judge_bridge(replace(self, rings=laid.rings, supports=laid.supports))

        return earning.earned(result, guesses.assumed, resized)

    def collapse(self, x: float, length: float | None = None) -> BridgeCollapse | None:
        """The mechanism under one axle at `x`, with no partial factors: its `factor` is in N.

        None where the bridge falls under self-weight.
        """
        plain = replace(
            self,
            factors=BridgeFactors.none(),
            contact_length=self.contact_length if length is None else length,
        )
        axle = Train(np.ones(1), np.zeros(1), name="One axle")
        place, found = validate.finite("Bridge", "x", x), []
        for _, bridge in walls.situations(plain):
            if (rater := Rater.of(bridge.assembly)) is None:
                return None
            found.append(rater.describe(rater.trial(axle, place)))
        return min(found, key=lambda collapse: collapse.factor)

    def collapse_load(self, x: float, length: float | None = None) -> float:
        """The greatest load of one axle at `x`, in N, with no partial factors."""
        found = self.collapse(x, length)
        return 0.0 if found is None else found.factor
