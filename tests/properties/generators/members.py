"""Girders, frames and trusses.

A permanent load can relieve another span, and a stiffer member draws force to itself. So more load
is variable load or all loads together, and less section is every section scaled alike.
"""

from itertools import pairwise

import statique as st
from properties.generators.family import Family, times, to

_WEAKER = {"S355": "S275", "S275": "S235", "S235": "S235", "C30": "C24", "C24": "C24"}
ANY_MEMBER = {
    "more variable load": times(1.15, "live"),
    "all loads heavier": times(1.1, "live", "dead"),
    "a weaker grade": lambda p: {"grade": _WEAKER[p["grade"]]},
    "less section": times(0.95, "depth"),
}


def section(grade, depth):
    if grade.startswith("C"):
        return st.Section.rectangle(0.35 * depth, depth)
    return st.Section.i(0.5 * depth, depth, 0.025 * depth, 0.04 * depth)


def _draw_girder(rng):
    grade = rng.choice(["S355", "S275", "C30"])
    span, light = rng.uniform(4, 12), 0.25 if grade == "C30" else 1
    return {
        "grade": grade,
        "spans": [span * rng.uniform(0.8, 1) for _ in range(rng.choice([1, 2, 3]))],
        "dead": light * rng.uniform(8e3, 20e3),
        "live": light * rng.uniform(4e3, 15e3),
        "axle": light * rng.choice([0, 20e3]),
        "held": rng.random() < 0.6,
        "split": False,
    }


def girder(*, grade, spans, depth, dead, live, axle, held, split):
    supports = ["anchored"] * (len(spans) + 1)
    if split:
        supports.insert(1, "free")
        spans = [0.4 * spans[0], 0.6 * spans[0], *spans[1:]]
    return st.Girder(
        spans,
        dead=dead,
        live=live,
        train=st.Train([axle, axle], [0, 1.2]) if axle else None,
        sections=section(grade, depth),
        materials=st.Material.named(grade),
        lateral_lengths=0 if held else None,
        supports=supports,
    )


GIRDER = Family(
    "girder",
    _draw_girder,
    girder,
    ("depth", 0.1, 1.2),
    ANY_MEMBER
    | {
        "heavier axles": times(1.3, "axle"),
        "its restraint taken away": to(held=False),
        # Between like spans; beside a very short one, a support can do harm.
        "its inner supports taken away": lambda p: {"spans": [sum(p["spans"])]},
    },
    count=4,
    harmless={"a span split": to(split=True)},
)


def _draw_frame(rng):
    return {
        "grade": rng.choice(["S355", "S275"]),
        "span": rng.uniform(5, 14),
        "height": rng.uniform(3, 5),
        "pitch": rng.choice([0, rng.uniform(0.05, 0.2)]),
        "feet": rng.choice(["pinned", "fixed"]),
        "dead": rng.uniform(4e3, 15e3),
        "live": rng.uniform(3e3, 12e3),
        "wind": rng.uniform(2e3, 12e3),
        "crane": 0.0,
        "held": rng.random() < 0.85,
        "pieces": 1,
    }


def _split(nodes, members, pieces):
    """Each member in equal pieces, which follow one another."""
    nodes, cut = list(nodes), []
    for start, end in members:
        (x0, z0), (x1, z1), first = nodes[start], nodes[end], len(nodes)
        shares = (step / pieces for step in range(1, pieces))
        nodes += [(x0 + share * (x1 - x0), z0 + share * (z1 - z0)) for share in shares]
        cut += pairwise([start, *range(first, len(nodes)), end])
    return nodes, cut


def frame(*, grade, span, height, pitch, feet, depth, dead, live, wind, crane, held, pieces):
    corners = [(0, 0), (0, height), (span / 2, height + pitch * span), (span, height), (span, 0)]
    nodes, members = _split(corners, pairwise(range(5)), pieces)
    roof = list(range(pieces, 3 * pieces))
    cases = {
        "G": st.LoadCase([st.OwnWeight(), st.LineLoad(roof, (0, 0, -dead))], "permanent"),
        "Q": st.LoadCase([st.LineLoad(roof, (0, 0, -live))], "imposed"),
        "W": st.LoadCase([st.NodeLoad(1, (wind, 0, 0))], "wind"),
    }
    if crane:
        cases["H"] = st.LoadCase([st.NodeLoad(3, (-0.1 * crane, 0, -crane))], "imposed")
    return st.Frame(
        nodes,
        members,
        section(grade, depth),
        st.Material.named(grade),
        {0: feet, 4: feet},
        cases,
        details=[st.Bracing(roof, length_z=1.5, lateral_length=1.5)] if held else (),
    )


FRAME = Family(
    "frame",
    _draw_frame,
    frame,
    ("depth", 0.12, 1.0),
    ANY_MEMBER
    | {
        "more wind": times(1.2, "wind"),
        "another variable case": to(crane=20e3),
        "its purlins taken away": to(held=False),
    },
    count=3,
    harmless={"each member split": to(pieces=3)},
)


def _draw_truss(rng):
    return {
        "grade": rng.choice(["S355", "S275"]),
        "panels": rng.choice([3, 4, 6]),
        "panel": rng.uniform(1.5, 3),
        "rise": rng.uniform(0.5, 0.9),
        "dead": rng.uniform(5e3, 25e3),
        "live": rng.uniform(5e3, 25e3),
        "roller": True,
        "lost": None,
    }


def warren(panels, panel, rise):
    """The nodes, with the lower chord's first, and the members."""
    low = [(panel * i, 0) for i in range(panels + 1)]
    high = [(panel * (i + 0.5), rise * panel) for i in range(panels)]
    top = range(panels + 1, 2 * panels + 1)
    web = [(i + side, node) for i, node in enumerate(top) for side in (0, 1)]
    return low + high, [*pairwise(range(panels + 1)), *pairwise(top), *web]


def truss(*, grade, panels, panel, rise, depth, dead, live, roller, lost):
    nodes, members = warren(panels, panel, rise)
    top = range(panels + 1, len(nodes))
    cases = {
        "G": st.LoadCase([st.NodeLoad(node, (0, 0, -dead)) for node in top], "permanent"),
        "Q": st.LoadCase([st.NodeLoad(node, (0, 0, -live)) for node in top], "imposed"),
    }
    return st.Frame.truss(
        nodes,
        [member for index, member in enumerate(members) if index != lost],
        st.Section.tube(depth, depth / 16),
        st.Material.named(grade),
        {0: "pinned"} | ({panels: "roller"} if roller else {}),
        cases,
        exempt_struts=True,
    )


TRUSS = Family(
    "truss",
    _draw_truss,
    truss,
    ("depth", 0.025, 0.25),
    ANY_MEMBER | {"a support taken away": to(roller=False), "a bar taken away": to(lost=1)},
    count=4,
)

FAMILIES = GIRDER, FRAME, TRUSS
