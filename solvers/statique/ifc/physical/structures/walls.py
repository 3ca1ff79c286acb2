"""Walls, piers and retaining walls as `Wall` models, under the loads that have reached them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np
from scipy.ndimage import uniform_filter1d

from statique.core.arrays import Bools
from statique.core.errors import InputError
from statique.core.loops import area_of
from statique.core.notes import Note
from statique.core.result import Result
from statique.core.solids import Solid, local, unit, upright_plane
from statique.ifc.physical.geometry.outlines import Outline, is_plain, wall_outline
from statique.ifc.physical.loadpath.takedown import Loads, Takedown
from statique.ifc.physical.structures.backfill import backfill, fill_side, front_depth, front_forces
from statique.ifc.physical.structures.exposure import is_exposed
from statique.ifc.physical.structures.friction import friction_doubts, in_joints, under_base
from statique.ifc.physical.structures.stiffening import stiffening
from statique.ifc.physical.topology.contacts import WIDE_GAP, Block
from statique.ifc.physical.topology.kinds import UPRIGHTS, WEIGHT
from statique.ifc.physical.topology.notes import with_unloaded
from statique.ifc.physical.topology.parts import Part
from statique.ifc.physical.topology.routes import Route
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt, steadying
from statique.ifc.reading.findings import Element, Findings, Structure
from statique.ifc.reading.model import Model
from statique.ifc.reading.settings import Settings, SoilSettings
from statique.loads.earth import Soil, Surcharge
from statique.masonry.material import Masonry
from statique.masonry.wall import Foundation, Opening, Wall

SAFETY = 3.5
"""A characteristic strength over the stress allowed under unfactored loads: 2.5 × 1.4."""

_SPREAD = np.tan(np.radians(30))
_LONGEST_GAP, _LONGEST_OVERHANG = 3.0, 1.0  # m of wall with nothing under it
_HELD_ZONE = 2 / 3
_LEVEL = 0.05  # m
_UNLOADED = "load", "top_load"


def masonry_of(part: Part, settings: Settings) -> Masonry:
    """The main layer bears the weight of all."""
    substance = part.substance
    if substance.unit_weight is None:
        raise InputError(part.of_its_material(causes.NO_MATERIAL))
    if substance.family not in ("masonry", "concrete", None):
        raise InputError(f"it is of {substance.family}, and only masonry and concrete are checked")
    strength = substance.strength and substance.strength / SAFETY
    return Masonry(substance.unit_weight / substance.core_share, strength, in_joints(settings))


def masonry_doubts(part: Part) -> list[Doubt]:
    """Of its own material. A weight alone does not make a stud wall masonry."""
    substance = part.substance
    doubts = [d for d in substance.doubts if d.topic != causes.USUAL_MODULUS.text]
    if substance.family is None and substance.strength is None:
        doubts.append(part.of_its_material(causes.UNKNOWN_FAMILY))
    return doubts


def in_settings_terms(result: Result) -> tuple[Result, list[Doubt]]:
    """A solver asks for its own arguments. What the settings give instead is taken from it."""
    kept, doubts = [], []
    for note in map(Note.of, result.missing):
        if note.kind == "ground":
            doubts.append(causes.NO_GROUND())
        elif note.kind != "material" and note.key != "train":  # imposed load stands for traffic
            kept.append(note)
    return replace(result, missing=tuple(kept)), doubts


def masonry_note(settings: Settings) -> str:
    return (
        f"Masonry may be stressed to 1/{SAFETY:g} of its strength under unfactored loads. The "
        f"friction coefficient is {in_joints(settings):g} in its joints, and "
        f"{under_base(settings):g} on the ground."
    )


def section_of(solid: Solid, share: float = 1.0) -> Outline:
    """The cross-section of a wall; of a plain one, the `share` of its thickness that bears."""
    if not is_plain(solid):
        return wall_outline(solid)
    plan, across = solid.plan, solid.plan.placement[:3, 1]
    half = plan.width * share / 2
    points = np.array([(-half, 0), (half, 0), (half, solid.height), (-half, solid.height)])
    return Outline(points, plan.length, upright_plane(plan.placement[:3, 3], across))


@dataclass(frozen=True)
class Elevation:
    """A wall's middle plane. `unsupported` says where too much of it stands on nothing."""

    length: float
    openings: tuple[Opening, ...]
    unsupported: str


def elevation_of(block: Block, stands: Bools | None = None) -> Elevation:
    """Openings are the gaps in the sampled lines, and the air under what stands on nothing."""
    solid = block.part.body
    along, across = local(block.feet, solid.plan.placement)[:, :2].T
    middle = np.flatnonzero(np.abs(across) < np.abs(across).min() + 1e-6)
    places, line = np.unique(np.round(along[middle], 5), return_inverse=True)
    step = np.diff(places).min() if len(places) > 1 else solid.plan.length
    low, high = block.low[middle] - solid.bounds[0, 2], block.high[middle] - solid.bounds[0, 2]
    standing = low < 0.1 if stands is None else stands[middle]
    lowest = np.r_[True, np.diff(line) != 0]
    sills = np.where(lowest, np.where(standing, low, 0.0), np.r_[0.0, high[:-1]])
    gaps = np.flatnonzero(low - sills > 0.3)
    rows = np.column_stack([np.floor(sills[gaps] * 4 + 0.1), np.ceil(low[gaps] * 4 - 0.1)])
    cells = np.round((places[line[gaps]] - places[0]) / step).astype(int)
    order = np.lexsort((cells, *rows.T))
    openings = []
    for _, run in groupby(enumerate(order), lambda e: (*rows[e[1]], cells[e[1]] - e[0])):
        found = [index for _, index in run]
        sill, head = sills[gaps[found]].min(), low[gaps[found]].max()
        openings.append(Opening(cells[found[0]] * step, len(found) * step, sill, head - sill))
    held = places[np.unique(line[standing])] if standing.any() else places[:1]
    gap, overhang = np.diff(held).max(initial=0.0), max(held[0] - places[0], places[-1] - held[-1])
    loose = gap > _LONGEST_GAP or overhang > _LONGEST_OVERHANG
    text = "part of it stands on nothing, and its action as a beam or an arch is not checked"
    return Elevation(float(np.ptp(places) + step), tuple(openings), text * bool(loose))


def _top_loads(block: Block, outline: Outline, loads: Loads, least: bool) -> dict[str, float]:
    """Per metre where they are heaviest or `least`, each spread at 30° down to half the height."""
    if not len(loads.points):
        return {}
    plan, x, z = block.part.body.plan, *outline.points.T
    top = x[z > z.max() - 1e-6]
    window = min(plan.length, max(plan.width, _SPREAD * np.ptp(z)))
    along = local(loads.points, plan.placement)[:, 0]
    cells = int(np.clip(plan.length / 0.1, 4, 2000))
    cell = ((along / plan.length + 0.5) * cells).astype(int).clip(0, cells - 1)
    reach = np.ptp(top) / 3
    lever = (outline.flat(loads.points)[:, 0] - top.mean()).clip(-reach, reach)
    columns = loads.values[:, 0], loads.values[:, 1:].sum(axis=1), loads.values.sum(axis=1) * lever
    width = max(1, round(window / plan.length * cells))
    # Near an end there is less wall to spread into.
    binned = np.array([np.ones(cells), *(np.bincount(cell, c, cells) for c in columns)])
    sums = uniform_filter1d(binned, width, mode="constant")
    spread = sums[1:] / (sums[0] * plan.length / cells)
    permanent, variable, moment = spread[:, (np.argmin if least else np.argmax)(spread[:2].sum(0))]
    permanent, variable = max(permanent, 0.0), max(variable, 0.0)
    lever = moment / (permanent + variable) if permanent + variable > 1e-6 else 0.0
    return {
        "top_load": permanent,
        "top_imposed": variable,
        "top_eccentricity": np.clip(lever, -reach, reach),
    }


def is_on_soil(route: Route | None) -> bool:
    return route is None or bool(((route.outlets.block < 0) & (route.outlets.probe < 0)).any())


def foundation_of(part: Part, model: Model, on_soil: bool) -> Foundation | None:
    """None where it stands on soil that is not given."""
    if not on_soil or model.is_supported(part.entity):
        return Foundation(on_structure=True)
    if (soil := model.settings.soil) is None:
        return None
    return Foundation(soil.allowable_pressure, friction=under_base(model.settings))


def wall_findings(block: Block, takedown: Takedown) -> Findings:
    return _WallCheck(block, takedown).findings()


class _WallCheck:
    """One upright block. `doubts` gathers what its model guesses or leaves out."""

    def __init__(self, block: Block, takedown: Takedown) -> None:
        self.block, self.part, self.takedown = block, block.part, takedown
        self.settings, self.route = takedown.model.settings, takedown.routes[block]
        self.masonry = masonry_of(self.part, self.settings)
        self.doubts: list[Doubt] = []
        self.retains = self.part.kind == "retaining wall"
        self.wind = self.settings.wind
        # The soil of a retaining wall already weighs on its back.
        received = takedown.received[block]
        self.loads = Loads.joined(
            [r for r in received if not (self.retains and r.sender and r.sender.kind == "fill")]
        )
        if not block.straight:
            raise InputError("it is not straight in plan, and only straight walls are checked")

    def findings(self) -> Findings:
        result, outline = self._retaining() if self.retains else self._building()
        senders = self.takedown.carries.get(self.part, ())
        floorless = all(sender.kind in (WEIGHT, "fill") for sender in senders)
        carried = with_unloaded(self.part.doubts, self.settings, floorless)
        carried = carried if self._is_crushed() else steadying(carried)
        if unlike := self._unlikeness(outline):
            self.doubts.append(Doubt.of(unlike, "either"))
        elif self._is_stem(outline):
            self.doubts.append(causes.STEM())
        if self.part.kind == "wall" and not self.part.sort.marked:
            self.doubts.append(self.part.of_its_kind(causes.UNMARKED))
        result, asked = in_settings_terms(result.noting(masonry_note(self.settings)))
        if any(doubt.key in (causes.WIND, causes.SOIL) for doubt in self.doubts):
            # The load that it lacks is being asked for.
            notes = (n for n in map(Note.of, result.missing) if (n.kind, n.key) != _UNLOADED)
            result = replace(result, missing=tuple(notes))
        asked += friction_doubts(result, self.settings)
        doubts = (*self.doubts, *carried, *masonry_doubts(self.part), *asked)
        element = Element.from_result(
            self.part.entity, self.part.kind, result, self.part.name, doubts
        )
        return Findings(
            (Structure(self.part.name, result, outline.placement),), elements=(element,)
        )

    def _is_stem(self, outline: Outline) -> bool:
        """Concrete, and too thin to have been meant to stand by its weight."""
        width, height = np.ptp(outline.points, axis=0)
        return self.part.substance.family == "concrete" and bool(width < height / 4)

    def _is_crushed(self) -> bool:
        """Whether its load is too much even if it were even, central and held all round."""
        plan, strength = self.part.body.plan, self.masonry.strength
        area = plan.length * plan.width * self.part.substance.core_share
        return bool(strength and self.loads.total.sum() > strength * area)

    def _check(self, outline: Outline, least: bool = False, **fields: Any) -> Result:
        """Concrete that fails as plain masonry may be reinforced, which the file does not say."""
        fields |= _top_loads(self.block, outline, self.loads, least)
        wall = Wall(outline.points, self.masonry, side_pressure=self.wind or 0.0, beds=10, **fields)
        result = wall.check()
        if result.provisional == "fail" and self.part.substance.family == "concrete":
            return replace(wall, reinforced=True).check()
        return result

    def _building(self) -> tuple[Result, Outline]:
        solid = self.part.body
        if self.part.substance.core_share < 1 and not is_plain(solid):
            raise InputError("it is built in layers, and its faces are not flat and parallel")
        outline = section_of(solid, self.part.substance.core_share)
        elevation = elevation_of(self.block, None if self.route is None else self.route.stands)
        if elevation.unsupported:
            raise InputError(elevation.unsupported)
        fields: dict[str, Any] = {"length": elevation.length, "openings": elevation.openings}
        fields["foundation"] = foundation_of(self.part, self.takedown.model, is_on_soil(self.route))
        floors = np.array(self.takedown.holds[self.block]) - solid.bounds[0, 2]
        floors = np.unique(floors[floors > 0.5].clip(max=solid.height))
        held: dict[str, Any] = {"propped": True, "zone": _HELD_ZONE}
        notes = []
        if self.wind != 0 and not is_exposed(self.part, self.takedown):
            self.wind = 0.0
            notes.append("No wind acts on a wall that has a covered room on both sides.")
        if len(floors):
            free = max(np.diff(floors, prepend=0.0).max(), 2 * (solid.height - floors[-1]))
            fields |= held | {"effective_height": free}
            notes.append("A floor or beam that rests on a wall holds it sideways.")
            if self.wind and not self._has_cross_wall():
                self.doubts.append(causes.NO_CROSS_WALL())
        elif not self._stands_alone():
            fields |= held
            self.doubts.append(causes.UNHELD())
        if self.wind is None:
            self.doubts.append(causes.NO_WIND())
        if fill_side(outline, self.takedown):
            self.doubts.append(causes.FILL_BEHIND(self.part.name))
        result = self._check(outline, **fields).noting(*notes)
        if result.provisional == "fail" and not self._is_crushed():
            self.doubts += self._relief(outline, fields)
        return result, outline

    def _relief(self, outline: Outline, fields: dict[str, Any]) -> Iterator[Doubt]:
        """Why a wall that fails alone may stand in its building."""
        pierced = bool(fields["openings"])
        yield from stiffening(self.part, self.takedown, pierced or bool(self.wind))
        if self.part.substance.core_share < 1:
            yield causes.LAYERED()
        if pierced and self._check(outline, least=True, **fields).provisional != "fail":
            yield causes.PEAK_LOAD()
        if fields["foundation"] and not fields["foundation"].on_structure:
            footed = fields | {"foundation": Foundation(on_structure=True)}
            if self._check(outline, **footed).provisional != "fail":
                yield causes.NO_FOOTING()

    def _has_cross_wall(self) -> bool:
        """Whether a wall on the same storey runs across this one."""
        across, middle = self.part.body.plan.placement[:3, 1], self.part.bounds[:, 2].mean()
        walls = (block.part for block in self.takedown.blocks if block.part.kind in UPRIGHTS[:2])
        return any(
            abs(wall.body.plan.placement[:3, 0] @ across) > 0.5
            and wall.bounds[0, 2] < middle < wall.bounds[1, 2]
            for wall in walls
        )

    def _stands_alone(self) -> bool:
        """Whether no other wall is close to it, as with a garden wall or a lone pier."""
        low, high = self.part.bounds
        others = (b.part.bounds for b in self.takedown.blocks if b.upright and b is not self.block)
        return not any(
            (o[0] < high + WIDE_GAP).all() and (o[1] > low - WIDE_GAP).all() for o in others
        )

    def _unlikeness(self, outline: Outline) -> str:
        """Why one section on a level base, loaded on its top, may not stand for this wall."""
        solid = self.part.body
        if is_plain(solid):
            return ""
        cut = wall_outline(solid)
        if abs(solid.volume / (area_of(cut.points) * cut.width) - 1) > 0.1:
            return "its section varies along its length, or is not one solid"
        if np.ptp(cut.points[:, 1]) < solid.height - _LEVEL:
            return "its base or its top is not level"
        x, z = outline.points.T
        top, forces = x[z > z.max() - 1e-6], np.abs(self.loads.values.sum(axis=1))
        beyond = np.abs(outline.flat(self.loads.points)[:, 0] - top.mean()) - np.ptp(top) / 2
        if forces @ beyond.clip(min=0) > 0.02 * np.ptp(x) * forces.sum():
            return "load rests on a ledge or a slope of it, and is checked as if on its top"
        return ""

    def _retaining(self) -> tuple[Result, Outline]:
        below = () if self.route is None else np.unique(self.route.outlets.block).tolist()
        under = [self.takedown.blocks[index].part for index in below if index >= 0]
        thin = 3 * max(self.part.body.height, self.part.body.plan.width)
        bases = [p.body for p in under if p.kind == "footing" and p.body.plan.width < thin]
        outline = wall_outline(self.part.body, bases)
        on_soil = is_on_soil(self.route) or bool(bases)
        foundation = foundation_of(self.part, self.takedown.model, on_soil)
        if self.part.substance.core_share < 1:
            raise InputError("it is built in layers, and a retaining wall is checked as one solid")
        if (given := self.settings.soil) is None or not given.friction_angle:
            result = self._check(outline, foundation=foundation, propped=self._is_held())
            self.doubts.append(causes.NO_SOIL())
            fills = (backfill(side, self.takedown) for side in self._soil_sides(outline))
            self.doubts += (doubt for fill in fills if fill for doubt in fill.doubts)
            return result, outline
        fields: dict[str, Any] = {
            "soil": Soil(given.unit_weight, given.friction_angle, given.wall_friction, given.slope),
            "foundation": foundation,
        }
        found = [
            (*self._retained(side, fields | self._behind(side, given)), side)
            for side in self._soil_sides(outline)
        ]
        found.sort(key=lambda each: (each[0].provisional == "fail", each[0].utilisation))
        result, _, side = found[-1]
        if found[0][0].provisional != "fail" and result.provisional == "fail":
            self.doubts.append(causes.OTHER_SIDE())
            result, _, side = found[0]
        if any(propped for _, propped, _ in found):
            self.doubts.append(causes.NEEDS_PROP())
        if result.provisional == "fail":
            self.doubts += stiffening(self.part, self.takedown, spans_sideways=False)
        return result, side

    def _behind(self, outline: Outline, given: SoilSettings) -> dict[str, Any]:
        """The soil's level and surcharge. One that is given stands for the load on the fill."""
        height, surcharge, top = given.height, given.surcharge, outline.points[:, 1].max()
        if fill := backfill(outline, self.takedown):
            height = fill.height if height is None else height
            surcharge = max(surcharge, fill.surcharge)
            self.doubts += (
                d for d in fill.doubts if not (given.surcharge and d.kind == "load" and d.key)
            )
            if given.height is None and height > top + _LEVEL and not given.slope:
                self.doubts.append(causes.FILL_ABOVE())
        fields: dict[str, Any] = {"surcharges": [Surcharge.uniform(surcharge)] if surcharge else ()}
        return fields | ({"ground_level": height} if height is not None and height < top else {})

    def _in_front(self, outline: Outline, fields: dict[str, Any]) -> dict[str, Any]:
        """The forces of the fill that is modelled in front, up to the level of that behind."""
        z = outline.points[:, 1]
        retained = fields.get("ground_level", z.max()) - z.min()
        depth = min(front_depth(outline, self.takedown), retained)
        return {"forces": front_forces(outline, depth, fields["soil"])} if depth > _LEVEL else {}

    def _is_held(self) -> bool:
        return bool(self.takedown.holds[self.block])

    def _retained(self, outline: Outline, fields: dict[str, Any]) -> tuple[Result, bool]:
        """The result, and whether it relies on a floor to prop the wall."""
        stays = self.settings.ground_in_front
        front = {} if stays is False else self._in_front(outline, fields)
        fields = fields | front if stays else fields
        result = self._check(outline, **fields)
        if result.provisional == "fail" and front and not stays:
            helped = self._check(outline, **fields, **front)
            if helped.provisional != "fail" or any(friction_doubts(helped, self.settings)):
                self.doubts.append(causes.GROUND_IN_FRONT())
        if result.provisional == "fail" and self._is_held():
            return self._check(outline, propped=True, **fields), True
        return result, False

    def _soil_sides(self, outline: Outline) -> list[Outline]:
        """The outline with +x towards the soil; both ways round where that is not known."""
        across, origin = outline.placement[:3, 0], outline.placement[:3, 3]
        mirrored = Outline(
            outline.points[::-1] * (-1, 1), outline.width, upright_plane(origin, -across)
        )
        towards = self.settings.soil and self.settings.soil.towards
        lean = (
            unit(np.array([*towards, 0.0])) @ across
            if towards
            else fill_side(outline, self.takedown)
        )
        return [side for side, way in ((outline, 1), (mirrored, -1)) if way * lean > -0.2]
