"""The girder on z = 0 with its loads and an influence line above, and its envelopes below.

Moment is drawn on the side that it stretches, and deflection as it happens.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from statique.core.arrays import Floats
from statique.core.drawing import Areas, Drawing, Item, Label, Lines, Markers, arrows
from statique.core.roles import VERDICT_ROLES, Role
from statique.core.units import Measure, Quantity
from statique.girders.analysis.foci import foci
from statique.girders.analysis.loaded import LoadedGirder
from statique.girders.analysis.response import Effect
from statique.girders.envelopes.envelope import Envelope, Stations
from statique.girders.envelopes.placement import Placement

MEASURES: dict[Effect, Measure] = {
    "moment": "moment",
    "shear": "force",
    "reaction": "force",
    "deflection": "small length",
}

_BANDS = {"moment": (-1.2, 1.6), "shear": (-3.2, 1.3), "deflection": (-4.9, 0.7)}  # top, height
_MOST_LABELS = 30  # of one kind; the largest are kept
_VERDICT_LEGENDS = {
    "pass": "Passes",
    "fail": "Fails",
    "unchecked": "Not checked",
    "doubtful": "Would fail, on assumed values",
}


@dataclass(frozen=True)
class _Band:
    """A strip of the picture in which values are drawn about a baseline."""

    layer: str
    baseline: float
    scale: float

    @classmethod
    def fitting(cls, layer: str, values: Floats, top: float, height: float, up: int) -> _Band:
        highest, lowest = (up * values).max(initial=0.0), (up * values).min(initial=0.0)
        scale = height / (highest - lowest) if highest > lowest else 0.0
        return cls(layer, top - scale * highest, up * scale)

    def points(self, x: Floats, values: Floats) -> Floats:
        return np.c_[x, self.baseline + self.scale * values]

    def filled(self, x: Floats, values: Floats, role: Role, legend: str) -> Areas:
        """The lobes of one sign, each closed on the baseline where it crosses."""
        values = np.where(np.abs(values) > 1e-9 * np.abs(values).max(), values, 0.0)
        x, values = np.r_[x[0], x, x[-1]], np.r_[0.0, values, 0.0]
        inside = values > 0 if role == "positive" else values < 0
        changes = np.flatnonzero(np.diff(inside))
        share = values[changes] / (values[changes] - values[changes + 1])
        crossings = x[changes] + share * (x[changes + 1] - x[changes])
        lobes = [
            self.points(np.r_[start, x[i + 1 : j + 1], end], np.r_[0, values[i + 1 : j + 1], 0])
            for (i, j), (start, end) in zip(
                changes.reshape(-1, 2), crossings.reshape(-1, 2), strict=True
            )
        ]
        return Areas.of(role, lobes, self.layer, legend)

    def axis(self, length: float, title: str) -> Iterator[Item]:
        ends = self.points(np.array([0.0, length]), np.zeros(2))
        yield Lines.of("outline", [ends], self.layer)
        yield Label("note", ends[:1], self.layer, text=title, side="left", priority=2)


class Judged(NamedTuple):
    """What the picture shows. `roles` and `utilisations` have one entry a stretch."""

    girder: LoadedGirder
    envelope: Envelope
    deflections: Floats | None
    stretches: Floats
    roles: NDArray[Any]
    utilisations: Floats | None
    lifting: dict[int, Role]  # by support


def drawing(result: Judged, placement: Placement | None, factored: bool) -> Drawing:
    girder = result.girder
    envelope = result.envelope
    unit = min(0.1 * girder.length, 0.6 * float(girder.spans.max()))
    items = [*_girder(result), *_supports(result, unit), *_reactions(result, envelope, unit)]
    limits: dict[Effect, Floats] = {
        "moment": np.array([envelope.moment_max, envelope.moment_min]),
        "shear": np.array([envelope.shear_max, envelope.shear_min]),
    }
    if result.deflections is not None:
        limits["deflection"] = result.deflections
    for effect in limits:
        top, height = _BANDS[effect]
        up = 1 if effect == "shear" else -1
        band = _Band.fitting(effect.capitalize(), limits[effect], top * unit, height * unit, up)
        items += _envelope(girder, band, effect, envelope.x, limits[effect])
        if effect == "moment":
            items += _foci(girder, band)
        if placement is not None and effect != "deflection":
            items.append(_coincident(placement, band, effect, envelope.stations))
    items += _fixed_loads(girder, unit) if placement is None else _placed(placement, unit)
    kind = "Design values" if factored else "Characteristic values"
    caption = (kind,) if placement is None else ((kind, *_placement_words(placement)),)
    return Drawing(tuple(items), caption, ("Deflection",))


def _on_axis(x: Floats, z: float = 0.0) -> Floats:
    return np.stack([x, np.full(np.shape(x), z)], axis=-1)


def _girder(result: Judged) -> Iterator[Item]:
    verdicts = result.roles
    changes = np.r_[0, np.flatnonzero(verdicts[1:] != verdicts[:-1]) + 1, len(verdicts)]
    runs = _on_axis(result.stretches[np.c_[changes[:-1], changes[1:]]])
    for role in VERDICT_ROLES:
        yield Lines.of(
            role, runs[verdicts[changes[:-1]] == role], "", _VERDICT_LEGENDS.get(role, "")
        )
    yield Markers("hinge", _on_axis(result.girder.hinges), legend="Hinge", symbol="ring")
    if result.utilisations is not None and not np.isnan(result.utilisations).all():
        worst = int(np.nanargmax(result.utilisations))
        text = ("utilisation ", Quantity(float(result.utilisations[worst])))
        place = _on_axis(result.stretches[worst : worst + 2].mean(keepdims=True))
        yield Label("note", place, "Utilisation", text=text, priority=3)


def _supports(result: Judged, unit: float) -> Iterator[Item]:
    girder, size = result.girder, 0.2 * unit
    vertical, rotational = girder.beam.springs.T
    places = _on_axis(girder.positions)[:, None]
    lifts = np.zeros(len(places), dtype=bool)
    lifts[list(result.lifting)] = True
    wedge = size * np.array([(0, 0), (-0.6, -1), (0.6, -1)])
    block = size * np.array([(-0.15, 0.8), (-0.15, -0.8), (0.15, -0.8), (0.15, 0.8)])
    coil = size * np.array([(0, 0), (0.4, -0.2), (-0.4, -0.45), (0.4, -0.7), (-0.5, -1), (0.5, -1)])
    yield Areas.of("support", places[np.isinf(vertical) & ~lifts] + wedge)
    yield Areas.of("support", places[rotational > 0] + block)
    yield Lines.of("support", places[np.isfinite(vertical) & (vertical > 0)] + coil)
    for role in dict.fromkeys(result.lifting.values()):
        own, sure = (
            places[[i for i, each in result.lifting.items() if each == role]],
            role == "fail",
        )
        yield Areas.of(role, own + wedge, legend="Support lifts" if sure else "Support would lift")
        for place in own[:_MOST_LABELS]:
            yield Label(
                role, place, text="LIFTS" if sure else "WOULD LIFT", side="above", priority=4
            )


def _reactions(result: Judged, envelope: Envelope, unit: float) -> Iterator[Item]:
    held = np.flatnonzero(result.girder.beam.springs[:, 0] > 0)
    x, greatest = result.girder.positions[held], envelope.reaction_max[held]
    tails, heads = _on_axis(x, -0.55 * unit), _on_axis(x, -0.22 * unit)
    yield arrows("reaction", tails, heads, "Reactions", "Reaction, min to max")
    for i in np.argsort(-greatest)[:_MOST_LABELS]:
        least = envelope.reaction_min[held[i]]
        least = least if abs(least) > 1e-9 * abs(greatest[i]) else 0.0
        text = (Quantity(least, "force"), " to ", Quantity(greatest[i], "force"))
        rank = 2 if i == greatest.argmax() else 1.5
        yield Label("reaction", tails[i], "Reactions", text=text, side="below", priority=rank)


def _envelope(
    girder: LoadedGirder, band: _Band, effect: Effect, x: Floats, limits: Floats
) -> Iterator[Item]:
    legends = {"moment": ("Sagging, or positive shear", "Hogging, or negative shear")}
    roles: tuple[Role, Role] = ("positive", "negative")
    largest = np.abs(limits).max()
    for values, role, sign, legend in zip(
        limits, roles, (1, -1), legends.get(effect, ("", "")), strict=True
    ):
        yield band.filled(x, values, role, legend) if largest else Areas.of(role, [])
        yield Lines.of(role, [band.points(x, values)], band.layer)
        for index in _peaks(girder, x, sign * values, largest):
            yield Label(
                role,
                band.points(x[[index]], values[[index]]),
                band.layer,
                text=Quantity(float(values[index]), MEASURES[effect]),
                side="above" if sign * band.scale > 0 else "below",
                priority=1 + sign * values[index] / (sign * values).max(),
            )
    yield from band.axis(girder.length, band.layer)


def _peaks(girder: LoadedGirder, x: Floats, sizes: Floats, largest: float) -> list[int]:
    """The highest points, each at least half of the shortest span from a higher one."""
    padded = np.r_[-math.inf, sizes, -math.inf]
    local = np.flatnonzero((sizes >= padded[:-2]) & (sizes >= padded[2:]) & (sizes > largest / 50))
    kept: list[int] = []
    for index in local[np.argsort(-sizes[local], kind="stable")][: 20 * _MOST_LABELS].tolist():
        if np.abs(x[kept] - x[index]).min(initial=math.inf) > girder.spans.min() / 2:
            kept.append(index)
    return kept[:_MOST_LABELS]


def _foci(girder: LoadedGirder, band: _Band) -> Iterator[Item]:
    x = foci(girder.beam).ravel()
    x = x[~np.isnan(x)]
    x = x[~girder.beam.grid.at_support(x)]
    yield Markers("limit", _on_axis(x, band.baseline), "Foci", "Focus", symbol="diamond")


def _coincident(placement: Placement, band: _Band, effect: Effect, stations: Stations) -> Lines:
    axles = np.repeat(placement.axles[:, 0], 2)
    stations, _ = stations.joined(Stations(axles, np.arange(len(axles)) % 2 == 0))
    values = placement.diagram(effect, stations.x, stations.left)
    legend = "Under the loads shown" * (effect == "moment")
    return Lines.of("thrust", [band.points(stations.x, values)], band.layer, legend)


def _strips(parts: Floats, low: float, high: Floats | float) -> Floats:
    """Quadrilaterals over (start, end) parts; `high` may differ at their two ends."""
    corners = _on_axis(parts[:, [0, 1, 1, 0]], low)
    corners[:, [3, 2], 1] = high
    return corners


def _force_arrows(forces: Floats, unit: float, legend: str) -> Iterator[Item]:
    """Rows of (x, force), downward if positive. Neighbours share one label."""
    if not len(forces) or not forces[:, 1].any():
        return
    x, force = forces[forces[:, 0].argsort()].T
    near = _on_axis(x, 0.03 * unit)
    far = near + np.c_[0 * x, unit * (0.25 + 0.4 * np.abs(force) / np.abs(force).max())]
    down = (force > 0)[:, None]
    yield arrows("load", np.where(down, far, near), np.where(down, near, far), "Loads", legend)
    for group in np.split(np.arange(len(x)), np.flatnonzero(np.diff(x) > unit) + 1)[:_MOST_LABELS]:
        text = (f"{len(group)} loads, " * (len(group) > 1), Quantity(force[group].sum(), "force"))
        yield Label("load", far[group[0]], "Loads", text=text, side="left", priority=0.5)


def _fixed_loads(girder: LoadedGirder, unit: float) -> Iterator[Item]:
    spread = np.array([(q.start, q.end, q.intensity, q.end_intensity) for q in girder.loads])
    spread = spread.reshape(-1, 4)
    spread = spread[spread[:, 2:].any(axis=1)]
    if len(spread):
        heights = unit * (0.04 + 0.3 * np.abs(spread[:, 2:]) / np.abs(spread[:, 2:]).max())
        yield Areas.of("load", _strips(spread[:, :2], 0.04 * unit, heights), "Loads", "Fixed load")
    points = np.array([(load.start, load.force) for load in girder.loads if load.force])
    yield from _force_arrows(points, unit, "")


def _placed(placement: Placement, unit: float) -> Iterator[Item]:
    line, layer = placement.line, "Influence line"
    x, ordinates = line.points().T
    band = _Band.fitting(layer, ordinates, 2.1 * unit, unit, 1)
    roles: tuple[Role, Role] = ("positive", "negative")
    if ordinates.any():
        yield from (band.filled(x, ordinates, role, "") for role in roles)
    yield Lines.of("outline", [band.points(x, ordinates)], layer)
    yield from band.axis(line.girder.length, layer)
    axles = placement.axles[:, 0]
    yield Markers("load", band.points(axles, line.at(axles)), layer)
    bottom = np.subtract(*_BANDS["shear" if line.effect == "shear" else "moment"])
    cut = np.array([(line.x, 2.15 * unit), (line.x, bottom * unit)])
    yield Lines.of("guide", [cut], layer)
    value = Quantity(placement.value, MEASURES[line.effect])
    beside = cut[:1] + np.array([0.3, -0.15]) * unit
    yield Label("note", beside, layer, text=(f"{line.effect} ", value), side="right", priority=5)
    for parts, low in ((placement.live_parts, 0.04), (placement.lane_parts, 0.17)):
        strips = _strips(parts, low * unit, (low + 0.11) * unit)
        yield Areas.of("load", strips, "Loads", "Parts to load")
    yield from _force_arrows(placement.axles, unit, placement.train.name if placement.train else "")


def _placement_words(placement: Placement) -> tuple[str | Quantity, ...]:
    moment, shear = Quantity(placement.moment, "moment"), Quantity(placement.shear, "force")
    return "; at ", Quantity(placement.line.x, "length"), ", M = ", moment, " with V = ", shear
