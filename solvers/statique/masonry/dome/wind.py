"""A dome under wind, as one rigid body: lifting, sliding and overturning."""

import math
from dataclasses import replace

import numpy as np

from statique.core.arrays import Floats
from statique.core.checks import Check
from statique.core.geometry import without_repeats
from statique.loads.wind import Wind, WindLoading
from statique.masonry.dome.lune import Lune
from statique.masonry.worst import worst_check

WIND_CHECKS = ("Overturning under wind", "Sliding under wind")

_ON_WIND, _ON_WEIGHT = 1.5, 0.9
_RULE = "The dome as one body, with 1.5 on the wind and 0.9 on the weight (EN 1990, EQU)"


def wind_checks(
    lune: Lune, wind: Wind, friction: float | None, lantern: tuple[float, float] | None
) -> tuple[list[Check], list[WindLoading]]:
    """At the springing and under any drum and `lantern` (width, height), with the loads."""
    ring, drum = lune.ring, lune.drum_beds
    raised = replace(wind, base_height=wind.base_height + (lune.drum.height if lune.drum else 0))
    loadings = [raised.on_dome(without_repeats(ring.extrados[ring.visible], 1e-9 * ring.span))]
    cases = loadings[0].cases
    drag, lift, moment = np.array([(*case.force[::2], case.moment[1]) for case in cases]).T
    # The load on plan may be snow, so it is not counted on to hold the dome down.
    weights = 2 * math.pi * np.cumsum(replace(lune, plan_load=0.0).loads[:, 0])
    springing = ring.extrados[-1]
    rows: dict[str, tuple[Floats | float, ...]] = {}
    if lantern is not None:
        (width, height), (seat, foot) = lantern, lune.lantern_point
        high = replace(raised, base_height=raised.base_height + max(foot - springing[1], 0.0))
        # A square takes more wind than any other regular plan.
        loadings.append(high.on_tower([foot, foot + height], [width] * 2, "rectangular"))
        side = max(loadings[-1].cases, key=lambda case: case.force[0])
        push, turn = side.force[0], side.moment[1]
        reach = min(seat, width / 2) if seat > 1e-6 * width else width / 2
        rows["foot of the lantern"] = push, 0.0, turn - push * foot, lune.lantern, reach
        sense = np.where(drag < 0, -1.0, 1.0)
        drag, moment = drag + sense * push, moment + sense * turn
    arm = springing[0]
    rows["springing"] = drag, lift, moment - drag * springing[1], weights[lune.courses - 1], arm
    if drum is not None:
        (radius, top), foot = drum.extrados[0], drum.extrados[-1, 1]
        loadings.append(wind.on_tower([foot, top], [2 * radius] * 2))
        side = max(loadings[-1].cases, key=lambda case: case.force[0])
        total = drag + side.force[0]
        turning = moment + side.moment[1] - total * foot
        rows["foot of the drum"] = total, lift, turning, weights[-1], radius
    columns = [np.broadcast_arrays(drag, *row)[1:] for row in rows.values()]
    drag, lift, moment, weight, radius = np.hstack(columns)

    def check(name: str, demand: Floats, capacity: Floats, formula: str) -> Check:
        return worst_check(
            name,
            (_ON_WIND * demand, _ON_WEIGHT * capacity, "moment" if "M" in formula else "force"),
            lambda index: list(rows)[index // len(cases)],
            _RULE,
            formula,
            {
                "D": (drag, "force"),
                "U": (lift, "force"),
                "M": (moment, "moment"),
                "W": (weight, "force"),
                "R": (radius, "length"),
            },
        )

    lifting = np.maximum(lift, 0.0)
    overturning = np.abs(moment) + lifting * radius
    checks = [check(WIND_CHECKS[0], overturning, weight * radius, "1.5·(|M| + U·R) ≤ 0.9·W·R")]
    if friction is not None:
        sliding = np.abs(drag) / friction + lifting
        checks.append(check(WIND_CHECKS[1], sliding, weight, "1.5·(|D|/μ + U) ≤ 0.9·W"))
    return checks, loadings
