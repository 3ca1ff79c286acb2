"""The Bridge object: a masonry arch bridge on a sketch, on solids or on a few numbers."""

from dataclasses import replace
from functools import partial
from types import MappingProxyType
from typing import Any

import numpy as np

import statique as st
from statique.core import validate
from statique.core.assumed import Assumed
from statique.core.checks import verdict_of
from statique.core.doubts import left_out
from statique.core.errors import InputError
from statique.core.notes import Note
from statique.core.usual_values import SUPPORTS
from statique.masonry.bridge import layout
from statique.masonry.bridge.elevation import Elevation
from statique.masonry.bridge.lanes import LANE
from statique.masonry.bridge.picture import factor_text
from statique.masonry.bridge.result import judge_bridge
from statique_freecad.objects import origins
from statique_freecad.objects.analysis import Solution
from statique_freecad.objects.bridge_assumed import WIDTH, assumed_of_bridge
from statique_freecad.objects.bridge_fields import BRIDGE_FIELDS
from statique_freecad.objects.bridge_supports import (
    buttresses_of,
    ends_of,
    kind_of,
    loose_ends,
    sort_walls,
    supports_of,
    walls_of,
)
from statique_freecad.objects.bridge_unused import LOADS, unused_of_bridge, unused_on_a_vault
from statique_freecad.objects.creation import create
from statique_freecad.objects.masonry_base import MasonryAnalysis
from statique_freecad.objects.masonry_fields import masonry_of, zone_of
from statique_freecad.objects.reading import Part, Reading
from statique_freecad.objects.traffic_fields import train_of
from statique_freecad.objects.unused import naming_unused, unused_if
from statique_freecad.progress import progress_bar
from statique_freecad.quantities import in_si
from statique_freecad.readers import compared
from statique_freecad.readers.bridge import read_bridge
from statique_freecad.readers.plane import Plane
from statique_freecad.resources import tr

_TRAFFIC = "LM1"
_UNDRAWN_PIER = Note("support", "a pier is not drawn", remedy="draw its outline", key="Sources")
_RIGID_PIERS = left_out(
    "RigidPiers",
    replace(SUPPORTS.called("piers that are not drawn"), usual=True, choices={True: "rigid"}),
)
_QUICK = 500  # voussoirs, times the arrangements of the train


class Bridge(MasonryAnalysis):
    kind = "Bridge"
    fields = BRIDGE_FIELDS
    needs_source = False
    properties_of = MappingProxyType(
        {
            "train": "Traffic",
            "foundation.allowable_pressure": "AllowablePressure",
            "foundation.friction": "BaseFriction",
            "factors.friction": "FrictionFactor",
        }
    )

    elevation: Elevation | None = None
    """What the sources were last read as."""

    def suggest(self, obj: Any) -> dict[str, Any]:
        ends = {f"{side}End": "Wall" for side in ("Left", "Right") if getattr(obj, f"{side}Wall")}
        if vault_of(obj):
            return ends
        traffic = {"Traffic": _TRAFFIC} if obj.Traffic == "None" else {}
        return ends | traffic | {"Layout": "Source" if obj.Sources else "Sizes"}

    def read(self, obj: Any) -> dict[str, Any]:
        if vault_of(obj):
            return {}
        has_axles = obj.Axles or obj.LaneLoad.Value
        return super().read(obj) | ({"Traffic": "Axles"} if has_axles else {})

    def following(self, obj: Any, changed: str) -> dict[str, Any]:
        # Several lanes on the width of one would fail a sound bridge.
        if changed not in ("Traffic", "CarriagewayWidth"):
            return {}
        carriageway = in_si(obj.CarriagewayWidth, "length") if obj.Traffic == _TRAFFIC else LANE
        return {"LoadedWidth": max(carriageway, LANE)}

    def starting_values(self, obj: Any) -> list[dict[str, Any]]:
        return [*super().starting_values(obj), {"Traffic": _TRAFFIC}]

    def reading(self, obj: Any) -> Reading[st.Bridge]:
        given, self.elevation = self.values(obj), None
        vault = vault_of(obj)
        return _on_walls(vault, given) if vault else self._on_its_own(obj, given)

    def solve(self, obj: Any) -> Solution:
        read = self.reading(obj)
        bridge = read.model({})
        trains = bridge.train.arrangements(1.6, 10.0) if bridge.train else ()
        self.quick = sum(ring.voussoirs for ring in bridge.rings) * len(trains) <= _QUICK  # type: ignore[misc]
        with progress_bar(tr("Rating the bridge")) as progress:
            check = partial(st.Bridge.check, progress=progress)
            result = self.checked_reading(
                obj, read, check, partial(judge_bridge, progress=progress)
            )
        result = naming_unused(obj, result, read.unused, LOADS if vault_of(obj) else ())
        return compared.drawn(Solution(result, read.placement, badge=_badge(result)), read.compared)

    def _on_its_own(self, obj: Any, given: Any) -> Reading[st.Bridge]:
        if given.Layout == "Sizes":
            plane, drawn = Plane(np.zeros(3), *np.eye(3)[[0, 2]]), None
        elif not obj.Sources:
            raise InputError(tr("its source is gone. Undo the deletion, or set Sources again."))
        else:
            plane, drawn = read_bridge(obj.Sources)
        self.elevation, walls = drawn, walls_of(given)
        buttresses = buttresses_of(given, plane)

        def build(values: Any) -> st.Bridge:
            rings, elevation, _ = _geometry(values, drawn)
            return _model(
                values, rings, supports_of(values, elevation, buttresses, walls), elevation
            )

        rings, elevation, guesses = _geometry(given, drawn)
        assumed, notes = assumed_of_bridge(obj, given, elevation, guesses, rings), elevation.notes
        if not given.Width and not elevation.width:
            notes += (f"No width is given, so the barrel is {WIDTH:g} m wide.",)
        missing = (*elevation.missing, *elevation.in_the_air(), *loose_ends(given, elevation))
        unused = unused_of_bridge(given, elevation)
        asked = []
        if drawn is not None and None in drawn.supports[1:-1]:
            missing += () if given.RigidPiers else (_UNDRAWN_PIER,)
            asked = [_RIGID_PIERS] if origins.is_assumed(obj, "RigidPiers") else []
        else:
            unused |= unused_if(True, "no pier is left undrawn", "RigidPiers")
        read = Reading(given, assumed, build, plane.placement, notes, missing, unused, asked)
        return replace(read, compared=elevation.compared).with_parts(walls)


def vault_of(obj: Any) -> Any:
    """The Vault check that is the only source, if there is one."""
    vaults = [source for source in obj.Sources if kind_of(source) == "Vault"]
    if vaults and len(obj.Sources) > 1:
        raise InputError(tr("a Vault cannot be one of several sources. Select its sketch instead."))
    return vaults[0] if vaults else None


def _on_walls(vault: Any, given: Any) -> Reading[st.Bridge]:
    """The vault brings its own masonry, fill and loads."""
    ring, walls = Part.of(vault, is_tied=bool(given.TieCapacity)), walls_of(given)
    missing: tuple[str, ...] = ()
    if given.Traffic != "None":
        remedy = "select its sketch to rate it"
        missing = (Note("load", "traffic on a Vault is left out", remedy=remedy, key="Traffic"),)

    def build(values: Any) -> st.Bridge:
        left, right = ends_of(values, (None, None), walls)
        model = ring.model(values)
        return st.Bridge.under(model, left, right, **_repairs_and_defects(values, [model.blocks]))

    note = f'The ring, its masonry and its loads are those of "{vault.Label}".'
    read = Reading(given, {}, build, ring.reading.placement, (note,), missing, unused_on_a_vault())
    return read.with_parts([ring, *walls])


def _badge(result: st.BridgeResult) -> str:
    """The adequacy factor, where that is what the verdict rests on."""
    factor = result.adequacy_factor
    if (
        result.verdict == "unchecked"
        or factor is None
        or verdict_of(result.checks[0].utilisation) != result.verdict
    ):
        return ""
    return f"{result.verdict.upper()} λ = {factor_text(factor)}"


def _numbered(name: str, rows: Any, usual: Any, first: int, count: int) -> list[Any]:
    """One value for each span or support: the `usual` one, unless a row gives its own."""
    values = [usual] * count
    for number, value in rows:
        values[
            validate.count("Bridge", f"a number in {name}", number, first, first + count - 1)
            - first
        ] = value
    return values


def _thicknesses(given: Any, spans: int) -> list[float | None]:
    return _numbered("Thicknesses", given.Thicknesses, given.Thickness or None, 1, spans)


def _geometry(
    given: Any, drawn: Elevation | None
) -> tuple[list[st.Ring], Elevation, dict[str, Assumed]]:
    """The rings, the rest of the elevation, and the sizes that had to be guessed."""
    if drawn is not None:
        thicknesses = _thicknesses(given, len(drawn.spans))
        rings, notes = drawn.rings(thicknesses, given.Voussoirs)
        bare = zip(rings, drawn.spans, thicknesses, strict=True)
        guessed = [ring.thickness for ring, span, t in bare if span.extrados is None and not t]
        guesses = {"thickness": layout.guessed_rings(guessed)} if guessed else {}
        return rings, replace(drawn, notes=(*drawn.notes, *notes)), guesses
    if not given.Spans:
        raise InputError(tr("it has no spans. Enter each one's span and rise in Spans."))
    spans, rises = zip(*given.Spans, strict=True)
    laid = layout.circular(
        spans,
        rises,
        given.Voussoirs,
        (given.PierHeight, given.AbutmentHeight),
        None,
        _thicknesses(given, len(spans)),
        None,
        given.PierThickness or None,
        given.AbutmentThickness or None,
    )
    return laid.rings, Elevation((), tuple(laid.supports), notes=laid.notes), laid.guesses


def _mortar_loss(given: Any, rings: list[st.Ring]) -> dict[tuple[int, int], float]:
    lost = {
        (span, j): given.MortarLoss for span, r in enumerate(rings) for j in range(r.voussoirs + 1)
    }
    for number, joint, depth in given.MortarLosses:
        span = validate.count("Bridge", "a span in MortarLosses", number, 1, len(rings)) - 1
        last = rings[span].voussoirs
        lost[span, validate.count("Bridge", "a joint in MortarLosses", joint, 0, last)] = depth
    return lost


def _repairs_and_defects(given: Any, rings: list[st.Ring]) -> dict[str, Any]:
    return {
        "ties": given.TieCapacity,
        "mortar_loss": _mortar_loss(given, rings),
        "spread": _numbered("SupportSpread", given.SupportSpread, 0.0, 1, len(rings)),
    }


def _model(given: Any, rings: list[st.Ring], supports: list[Any], read: Elevation) -> st.Bridge:
    count, angle = len(rings), given.FillFrictionAngle or None
    width = given.Width or read.width or WIDTH
    return st.Bridge(
        rings,
        supports,
        masonry=masonry_of(given),
        fill=st.Fill(
            given.FillDepth, given.FillUnitWeight, angle, given.SpreadAngle, given.PassiveShare
        ),
        road=read.road,
        surfacing=given.Surfacing,
        surfacing_unit_weight=given.SurfacingUnitWeight,
        backing=_numbered("Backings", given.Backings, given.Backing, 0, count + 1),
        width=width,
        # A short length errs on the safe side, as it raises the dynamic factor.
        train=train_of(given, safe_length=min(ring.span for ring in rings) / 2),
        contact_length=given.ContactLength,
        effective_width=given.EffectiveWidth or (None if given.LoadedWidth else width),
        loaded_width=given.LoadedWidth or None,
        loads=[st.VaultLoad.distributed(*row) for row in given.DistributedLoads],
        **_repairs_and_defects(given, rings),
        zone=zone_of(given),
        factors=st.BridgeFactors(
            given.FavourableFactor,
            given.PermanentFactor,
            given.TrafficFactor or None,
            given.StrengthFactor,
            given.FrictionFactor,
            given.PassiveFactor,
            given.SlidingFactor,
        ),
        positions=given.Positions or None,
    )


def add_bridge(source: Any = None, **properties: Any) -> Any:
    """Rates an elevation, solids or IFC elements; with no source, the `Spans` that are given.

    Wall checks given with it become its abutments, and a Vault check stands on them as it is.
    """
    sources = [
        each
        for each in (source if isinstance(source, list | tuple) else [source])
        if each is not None
    ]
    walls = [each for each in sources if kind_of(each) == "Wall"]
    document = walls[0].Document if walls else None
    sources = [each for each in sources if each not in walls]
    return create(Bridge(), sources, sort_walls(walls, sources) | properties, document)
