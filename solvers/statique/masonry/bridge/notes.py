"""The words of a bridge's result: its data, what it assumes, leaves out, lacks and warns of."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from statique.core.notes import Note
from statique.core.result import Facts
from statique.core.units import Phrase, Quantity
from statique.masonry import slender
from statique.masonry.bridge import inputs as given
from statique.masonry.bridge import walls
from statique.masonry.bridge.assembly import Assembly
from statique.masonry.bridge.permanent import Permanent, stands
from statique.masonry.bridge.rating import BridgeCollapse
from statique.masonry.bridge.struts import tied_spans
from statique.masonry.joints import zone_name
from statique.masonry.wall import Wall

if TYPE_CHECKING:
    from statique.masonry.bridge.model import Bridge


def _and(names: Iterable[str]) -> str:
    *first, last = names
    return f"{', '.join(first)} and {last}" if first else last


def _length(value: Any) -> Quantity:
    return Quantity(float(value), "length")


def moving_parts(assembly: Assembly, collapse: BridgeCollapse) -> str:
    parts = [assembly.part_of(joint) for joint in sorted((*collapse.hinges, *collapse.slips))]
    names = dict.fromkeys(p.name_of(0) if p.kind == "ground" else p.name for p in parts)
    return _and(names) if names else "whole bridge"


def mechanism(assembly: Assembly, collapse: BridgeCollapse) -> str:
    if collapse.joints is None:
        return "none: the load goes straight to the supports"
    counts = ((len(collapse.hinges), "hinge"), (len(collapse.slips), "sliding joint"))
    kinds = [f"{count} {word}{'s' * (count > 1)}" for count, word in counts if count]
    return f"{_and(kinds or ['crushing'])} in {moving_parts(assembly, collapse)}"


def fate(assembly: Assembly, permanent: Permanent) -> str:
    """Under the permanent loads. Every hinge of a fall is equally to blame, so all are named."""
    if permanent.stands:
        return "it stands"
    if permanent.states is None or (offset := permanent.states.offset).max() <= 1:
        return "it fails"
    hinges = np.flatnonzero(offset >= 0.999 * offset.max())
    return f"it falls, hinging in {_and(dict.fromkeys(assembly.part_of(j).name for j in hinges))}"


def inputs(bridge: Bridge) -> Facts:
    facts: list[tuple[str, Phrase]] = []
    for index, ring in enumerate(bridge.rings):
        words = [
            _length(ring.span),
            ", rise ",
            _length(ring.rise),
            ", ring ",
            _length(ring.thickness),
        ]
        words.append(f", {ring.voussoirs} voussoirs")
        extras = (
            (", mortar loss up to ", Quantity(bridge.lost_mortar[index].max(), "small length")),
            (", spread ", Quantity(np.asarray(bridge.spread)[index], "small length")),
            (", tie ", Quantity(np.asarray(bridge.ties)[index], "force")),
        )
        words += [word for extra in extras if extra[1].value for word in extra]
        facts.append((f"Span {index + 1}", tuple(words)))  # type: ignore[arg-type]
    for index in range(len(bridge.piers)):
        facts += _support(bridge, index)
    facts += [("Width", _length(bridge.width)), *bridge.masonry.inputs()]
    if bridge.fill is not None:
        facts += [("Least cover", _length(given.least_cover(bridge)[0])), *bridge.fill.inputs()[1:]]
    if bridge.surfacing:
        weight = Quantity(bridge.surfacing_unit_weight, "unit weight")
        facts.append(("Surfacing", (_length(bridge.surfacing), " at ", weight)))
    for number, load in enumerate(bridge.loads, 1):
        where = " over ", _length(load.length), " at x = ", _length(load.x)
        facts.append((f"Permanent load {number}", (Quantity(load.force, "force"), *where)))
    if bridge.train is not None:
        facts += [*bridge.train.facts(), ("Effective width", _length(bridge.carrying_width))]
    return (*facts, ("Zone for the permanent loads", zone_name(bridge.zone)))


def _support(bridge: Bridge, index: int) -> Facts:
    name, pier = given.support_name(index, len(bridge.rings)), bridge.piers[index]
    name = name.removeprefix("the ").capitalize()
    backing = np.asarray(bridge.backing)[index]
    backed = (", backing ", _length(backing)) if backing else ()
    if pier is None:
        return ((name, ("rigid", *backed)),)
    sizes = _length(np.ptp(pier.levels)), " high, base ", _length(pier.beds.depth[-1])
    masonry = pier.pier.masonry or bridge.masonry
    own = [] if masonry == bridge.masonry else list(masonry.inputs())
    own += pier.pier.foundation.inputs() if pier.pier.foundation else ()
    more = ((f"{name}: {what.lower()}", value) for what, value in own)
    return ((name, (*sizes, ", width ", _length(np.min(pier.beds.width)), *backed)), *more)


def assumptions(bridge: Bridge) -> tuple[str, ...]:
    factors, train, found = bridge.factors, bridge.train, []
    found.append("Rigid blocks; joints carry no tension and have no cohesion (the safe theorem).")
    found.append(
        f"Partial factors: {factors.favourable:g} or {factors.permanent:g} on all permanent loads "
        f"together, {factors.strength:g} on strength, {factors.friction:g} on friction, "
        f"{factors.passive:g} on passive pressure."
    )
    found += bridge.fill.assumptions() if bridge.fill else ["No fill: loads stand on the masonry."]
    if train is not None:
        found += train.assumptions
        found.append(
            f"The traffic is factored by {factors.traffic or train.factor:g} and carried by a "
            f"width of {bridge.carrying_width:.3g} m. Each axle bears on "
            f"{bridge.contact_length:g} m."
        )
    assembly = bridge.assembly
    for index, pier in assembly.supports():
        pressed = assembly.earth[assembly.top(index) : assembly.top(index + 1), 0].any()
        if index in (0, len(bridge.rings)) and pier.pier._wall is None:
            earth = "Rankine's active pressure" if pressed else "No earth pressure"
            found.append(f"{earth} acts behind {pier.name}.")
        if pier.pier._wall is None and (ground := pier.pier.foundation) and not ground.on_structure:
            factor = max(factors.sliding, factors.friction)
            found.append(f"The friction under {pier.name} is divided by {factor:g}.")
        if (wall := pier.pier._wall) is not None:
            found.append(
                f"The wall at {pier.name} keeps its factor of {wall.sliding:.3g} against sliding "
                f"on the ground and, at rest, its {zone_name(wall.zone)} from one thickness below "
                "its top."
            )
            if bridge.fill is not None:
                found.append(f"The fill runs on over the top of {pier.name}, and weighs on it.")
    if any(bridge.piers):
        found.append("Each skewback is one block, on the level bed at its springing.")
    if np.any(bridge.backing):
        found.append("The backing is as heavy and as strong as the masonry, and pushes level.")
    return tuple(found)


def situations(bridge: Bridge, count: int, shown: str) -> tuple[str, ...]:
    found = [
        f"The walls are tried in {count} situations, with and without their water, surcharge and "
        f"imposed load. The worst is shown ({shown or 'all loads'})."
    ]
    if bridge.factors.permanent > 1:
        found.append(f"A wall's surcharge and imposed load are factored by {walls.PASSING_FACTOR}.")
    for index, support in enumerate(bridge.supports or ()):
        if isinstance(support, Wall) and walls.approach_fill(bridge, index):
            name = given.support_name(index, len(bridge.rings))
            found.append(f"The fill up to the road is a surcharge on the soil behind {name}.")
    return tuple(found)


def not_checked(bridge: Bridge) -> tuple[str, ...]:
    count, found = len(bridge.rings), []
    rigid = [given.support_name(i, count) for i, pier in enumerate(bridge.piers) if pier is None]
    if rigid:
        found.append(f"What is taken as rigid: {_and(rigid)}.")
    grounds = {pier.name: pier.pier.foundation for pier in bridge.piers if pier}
    if bare := [name for name, ground in grounds.items() if not ground or ground.on_structure]:
        found.append(f"What lies under {_and(bare)}: it is taken as unyielding.")
    found += [
        "Forces across the width: spandrel walls, skew, wind, and separation of the rings.",
        "Deformation: settlement, scour, and buckling of a slender pier or a very flat ring.",
    ]
    if bridge.train is not None:
        found.append("Braking, fatigue, and the push of a vehicle on the back of an abutment.")
    return (*found, *bridge.masonry.not_checked())


def missing(bridge: Bridge) -> Iterator[Note]:
    rated = bridge.train is not None
    if not rated and not bridge._is_vault:
        yield Note("load", "no traffic is given", key="train")
    masonries = (part.masonry for part in bridge.assembly.parts if part.kind != "ground")
    if rated and any(masonry.strength is None for masonry in masonries):
        cause = "the strength of the masonry is not given"
        yield Note("material", cause, key="strength")
    for pier in filter(None, bridge.piers):
        ground, wall = pier.pier.foundation, pier.pier._wall
        if wall is not None and wall.left_out:
            yield Note("load", f"the {_and(wall.left_out)} of the wall at {pier.name} is left out")
        if pier.slenderness > slender.MOST_SLENDER:
            cause = f"{pier.name} is so slender that it needs a second-order analysis"
            yield Note("stability", cause)
        if ground is None and wall is not None:
            yield _of_the_ground(f"the ground under {pier.name} is not given", "foundation")
        if ground is None or ground.on_structure:
            continue
        if ground.allowable_pressure is None and (rated or ground.friction_angle is None):
            cause = f"no allowable pressure is given under {pier.name}"
            yield _of_the_ground(cause, "foundation.allowable_pressure")
        if ground.base_friction is None:
            yield _of_the_ground(f"no friction is given under {pier.name}", "foundation.friction")


def _of_the_ground(cause: str, key: str) -> Note:
    return Note("ground", cause, key=key)


def warnings(bridge: Bridge, permanent: Permanent, worst: BridgeCollapse | None) -> tuple[str, ...]:
    found, assembly = [], bridge.assembly
    if not permanent.stands and assembly.still < len(assembly.upper) and stands(assembly, True):
        found.append(
            "It could lean on the fill's passive pressure, but that needs movement and is not "
            "counted at rest. If the haunches have solid backing, give it."
        )
    if worst is not None and worst.slips:
        found.append(f"Sliding governs, at {assembly.name_of(worst.slips[0])}.")
    for span, tie in enumerate(np.asarray(bridge.ties)):
        if tie and span not in tied_spans(assembly):
            cause = f"The tie of span {span + 1} is not used: both its supports are rigid."
            found.append(Note("other", cause, key="ties"))
    return tuple(found)
