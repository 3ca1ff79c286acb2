"""Concrete barrels and domes, as membranes. A thinner shell is lighter, so it keeps its weight."""

from dataclasses import replace

import statique as st
from properties.generators.family import Family, times


def _draw_shell(rng):
    return {
        "barrel": rng.random() < 0.5,
        "span": rng.uniform(10, 30),
        "rise": rng.uniform(0.25, 0.4),
        "thickness": rng.uniform(0.09, 0.14),
        "weight": 25e3,
        "cover": rng.uniform(0, 600),
        "snow": rng.uniform(500, 2000),
        "knockdown": 0.1,
    }


def shell(*, barrel, span, rise, weight, **more):
    arc = st.ribaucour_profile(-1, rise=rise * span, span=span)
    more["material"] = replace(st.Material.named("C30/37"), unit_weight=weight)
    if barrel:
        return st.BarrelShell(profile=arc.points, length=1.2 * span, **more)
    return st.RevolvedShell(meridian=arc.half, **more)


SHELL = Family(
    "shell",
    _draw_shell,
    shell,
    ("reinforcement", 1e3, 1e6),
    {
        "more snow": times(1.3, "snow"),
        "all loads heavier": times(1.1, "weight", "cover", "snow"),
        "less steel": times(0.9, "reinforcement"),
        "a poorer shape": times(0.7, "knockdown"),
        "less concrete of the same weight": lambda p: {
            "thickness": 0.8 * p["thickness"],
            "weight": p["weight"] / 0.8,
        },
    },
    count=4,
)

FAMILIES = (SHELL,)
