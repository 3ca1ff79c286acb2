"""Vaults, bridges, walls, dams, towers and domes.

Weight can steady masonry, so "more load" is a load that may be absent and is tried both on and
off, or else all loads together. Less section keeps the weight, where that matters.
"""

import statique as st
from properties.generators.family import Family, times, to

WEAKER = {"weaker masonry": times(0.8, "strength"), "smoother joints": times(0.85, "friction")}
SHAKEN = {"more earthquake": lambda p: {"shake": p["shake"] + 0.02}}
ON_A_PLINTH = {
    "a low plinth": to(plinth=(0.3, 0.15)),
    "a tall, stout plinth": to(plinth=(3.5, 1.0)),
}


def _stone(rng, weakest=1e6):
    return {
        "weight": rng.uniform(17e3, 26e3),
        "strength": weakest * min(8, 14e6 / weakest) ** rng.random(),
        "friction": rng.uniform(0.5, 0.8),
    }


def _sometimes(rng, low, high, share=0.5):
    return rng.uniform(low, high) * (rng.random() < share)


def _on_plinth(outline, plinth, both_sides=True):
    """`outline` starts with its two lowest corners; `plinth` is a height and a projection."""
    if not plinth:
        return outline
    (left, _), (right, _), (height, ledge) = *outline[:2], plinth
    left, right = (left - ledge if both_sides else 0), right + ledge
    return [(left, 0), (left, -height), (right, -height), (right, 0), *outline[1:], outline[0]]


# ---- Vaults

_RISES = {"circular": (0.12, 0.35), "parabolic": (0.15, 0.5), "pointed": (0.55, 0.7)}


def _draw_vault(rng):
    shape = rng.choice(["circular", *_RISES])
    return _stone(rng) | {
        "shape": shape,
        "span": rng.uniform(2, 15),
        "rise": rng.uniform(*_RISES[shape]),
        "cover": _sometimes(rng, 0.02, 0.08),
        "load": rng.uniform(200, 900),
        "place": rng.uniform(-0.35, 0.35),
        "shake": _sometimes(rng, 0.02, 0.1, 0.3),
        "zone": rng.choice([1 / 3, 1 / 2, 1]) if shape != "pointed" else 1,
        "voussoirs": rng.choice([8, 16, 24]),
        "reference": "centre line",
    }


def vault(
    *, shape, span, rise, depth, cover, load, place, shake, weight, strength, friction, **more
):
    return getattr(st.Vault, shape)(
        span,
        rise * span,
        depth * span,
        masonry=st.Masonry(weight, strength, friction),
        fill=st.Fill(cover * span, 0.8 * weight) if cover else None,
        loads=[st.VaultLoad(place * span, load * span**2, 0.1 * span)],
        acceleration=shake,
        **more,
    )


def _thinner_ring(p):
    """Fill would take the place of what is lost, and change the load."""
    return {} if p["cover"] else {"depth": 0.9 * p["depth"], "weight": p["weight"] / 0.9}


VAULT = Family(
    "vault",
    _draw_vault,
    vault,
    ("depth", 0.008, 0.2),
    WEAKER
    | SHAKEN
    | {
        "all loads heavier": times(1.2, "weight", "load"),
        "a narrower zone": times(0.9, "zone"),
        "a thinner ring of the same weight": _thinner_ring,
    },
    count=4,
    harmless={"each voussoir split": times(2, "voussoirs")},
)


# ---- Bridges


def _draw_bridge(rng):
    return _stone(rng, 3e6) | {
        "spans": rng.choice([1, 1, 2]),
        "span": rng.uniform(5, 12),
        "rise": rng.uniform(0.18, 0.3),
        "cover": rng.uniform(0.3, 0.9),
        "lanes": rng.choice([0, 1, 1]),
        "verge": _sometimes(rng, 0.3, 2),
        "share": rng.uniform(0.5, 1),
        "passive": 1 / 3,
        "lost": 0.0,
        "tie": _sometimes(rng, 2e5, 1e6),
        "ground": rng.uniform(1.2e6, 3e6),
    }


def bridge(*, spans, span, rise, depth, cover, lanes, verge, share, passive, lost, **p):
    """With no `lanes`, one axle crosses."""
    carriageway = 3 * max(lanes, 1) + verge
    train = st.traffic("LM1", width=carriageway) if lanes else st.traffic("LM2")
    return st.Bridge.circular(
        [span] * spans,
        rise * span,
        depth * span,
        12,
        pier_height=0.3 * span,
        pier_thickness=0.25 * span,
        foundation=st.Foundation(p["ground"], friction=0.6),
        masonry=st.Masonry(p["weight"], p["strength"], p["friction"]),
        fill=st.Fill(cover, 19e3, 35, passive_share=passive),
        width=12,
        train=train.scaled(share),
        loaded_width=carriageway,
        ties=p["tie"] * (spans > 1),
        mortar_loss=lost * depth * span,
        positions=2,
    )


BRIDGE = Family(
    "bridge",
    _draw_bridge,
    bridge,
    ("depth", 0.025, 0.13),
    WEAKER
    | {
        "heavier traffic": times(1.1, "share"),
        "another lane": lambda p: {"lanes": p["lanes"] + bool(p["lanes"])},
        "lost mortar": to(lost=0.05),
        "looser fill": times(0.5, "passive"),
        "weaker ground and no tie": lambda p: {"ground": p["ground"] / 2, "tie": 0},
    },
    count=2,
)


# ---- Walls

_LEDGE = 0.02  # the depth of a toe, as a share of the height


def _draw_retaining_wall(rng):
    return _stone(rng, 0.5e6) | {
        "height": rng.uniform(1.5, 7),
        "crest": rng.uniform(0.4, 1),
        "angle": rng.uniform(26, 38),
        "surcharge": _sometimes(rng, 3e3, 15e3),
        "water": _sometimes(rng, 0.1, 0.4, 0.25),
        "shake": _sometimes(rng, 0.03, 0.1, 0.25),
        "ground": rng.choice([None, rng.uniform(200e3, 600e3)]),
        "ground_angle": rng.uniform(33, 40),
        "grip": rng.uniform(0.5, 0.7),
        "buried": rng.uniform(0.6, 1.5),
        "passive": rng.random() < 0.3,
        "layer": rng.choice([None, None, rng.uniform(28, 34)]),
        "layer_depth": rng.uniform(0.3, 3),
        "factors": rng.choice(["global", "global", "EN 1997 DA1", "EN 1997 DA2", "EN 1997 DA3"]),
        "zone": rng.choice([1 / 3, 1 / 3, 1 / 2]),
        "plinth": None,
        "toe": rng.choice([0, _LEDGE]),
    }


def retaining_outline(height, base, crest):
    width = base * height
    return [(0, 0), (width, 0), (width, height), ((1 - crest) * width, height)]


def retaining_wall(*, height, base, crest, angle, surcharge, water, layer, plinth, toe, **p):
    outline = retaining_outline(height, base, crest)
    if toe:
        ledge = _LEDGE * height
        outline = [
            (-toe * height, 0),
            *outline[1:],
            (_LEDGE * outline[-1][0], ledge),
            (-toe * height, ledge),
        ]
    return st.Wall(
        _on_plinth(outline, plinth and (plinth[0], 0.0)),
        st.Masonry(p["weight"], p["strength"], p["friction"]),
        st.Soil(19e3, angle),
        layers=[(-p["layer_depth"], st.Soil(19e3, layer))] if layer else (),
        surcharges=[st.Surcharge.uniform(surcharge)] if surcharge else (),
        water_level=water * height or None,
        acceleration=p["shake"],
        foundation=st.Foundation(
            p["ground"],
            None if p["ground"] else p["ground_angle"],
            friction=p["grip"],
            depth=p["buried"],
            passive=p["passive"] and not p["ground"],
        ),
        reinforced=False,
        factors=p["factors"],
        zone=p["zone"],
    )


RETAINING_WALL = Family(
    "retaining wall",
    _draw_retaining_wall,
    retaining_wall,
    ("base", 0.2, 1.2),
    WEAKER
    | SHAKEN
    | {
        "more surcharge": lambda p: {"surcharge": p["surcharge"] + 3e3},
        "weaker soil behind": times(0.93, "angle"),
        "weaker ground": times(0.9, "ground", "ground_angle", "grip"),
        "a weaker layer below": lambda p: {"layer": 0.85 * (p["layer"] or 30)},
        "the ground in front dug away": lambda p: {"passive": False, "buried": p["buried"] / 2},
    },
    count=10,
    harmless={"a footing": to(plinth=(0.5, 0.0)), "a long, thin toe": times(15, "toe")},
)


def _draw_standing_wall(rng):
    propped = rng.random() < 0.6
    return _stone(rng) | {
        "height": rng.uniform(2.4, 5) if propped else rng.uniform(1.2, 4),
        "propped": propped,
        "top": rng.uniform(20e3, 200e3) if propped else _sometimes(rng, 5e3, 150e3),
        "imposed": _sometimes(rng, 5e3, 60e3) * propped,
        "off_centre": _sometimes(rng, 0.0, 0.02),
        "side": rng.uniform(200, 900),
        "shake": _sometimes(rng, 0.01, 0.04, 0.2),
        "zone": rng.choice([1 / 3, 2 / 3, 1]),
        "plinth": None,
    }


def standing_wall(*, height, thickness, plinth, **p):
    return st.Wall(
        _on_plinth([(0, 0), (thickness, 0), (thickness, height), (0, height)], plinth),
        st.Masonry(p["weight"], p["strength"], p["friction"]),
        propped=p["propped"],
        top_load=p["top"],
        top_imposed=p["imposed"],
        top_eccentricity=p["off_centre"],
        side_pressure=p["side"],
        acceleration=p["shake"],
        foundation=st.Foundation(on_structure=True),
        reinforced=False,
        zone=p["zone"],
    )


def _bows_both_ways(p):
    """A side load can then ease its buckling by a per cent or two; see test_open_faults.py."""
    return p["propped"] and p["off_centre"]


STANDING_WALL = Family(
    "standing wall",
    _draw_standing_wall,
    standing_wall,
    ("thickness", 0.07, 1.2),
    WEAKER
    | {
        "more imposed load": lambda p: {"imposed": p["imposed"] + 10e3},
        "more wind": lambda p: {} if _bows_both_ways(p) else {"side": 1.2 * p["side"]},
        "more earthquake": lambda p: {} if _bows_both_ways(p) else {"shake": p["shake"] + 0.02},
        "its prop taken away": to(propped=False),
        "a thinner wall": times(0.93, "thickness"),
    },
    count=12,
    harmless=ON_A_PLINTH,
)


def _draw_dam(rng):
    return _stone(rng, 2e6) | {
        "weight": rng.uniform(22e3, 25e3),
        "friction": rng.uniform(0.7, 1.0),
        "height": rng.uniform(8, 50),
        "crest": rng.uniform(0.08, 0.2),
        "water": rng.uniform(0.8, 0.95),
        "shake": _sometimes(rng, 0.03, 0.08, 0.3),
        "uplift": rng.choice(["linear", "cracked"]),
        "heel_rule": rng.random() < 0.5,
        "grip": rng.uniform(0.9, 1.3),
    }


def dam(*, height, base, crest, water, shake, weight, strength, friction, grip, **more):
    return st.Wall(
        retaining_outline(height, base, crest / base),
        st.Masonry(weight, strength, friction),
        water_level=water * height,
        acceleration=shake,
        foundation=st.Foundation(4e6, friction=grip),
        zone=2 / 3,
        **more,
    )


DAM = Family(
    "dam",
    _draw_dam,
    dam,
    ("base", 0.35, 1.3),
    WEAKER
    | SHAKEN
    | {
        "higher water": times(1.04, "water"),
        "water in its cracks": to(uplift="cracked"),
        "smoother rock": times(0.9, "grip"),
    },
    count=6,
)


# ---- Vaults on their supports


def _draw_supported_vault(rng):
    return _stone(rng) | {
        "span": rng.uniform(3, 9),
        "rise": rng.uniform(0.2, 0.4),
        "height": rng.uniform(2, 6),
        "as_wall": rng.random() < 0.5,
        "tie": _sometimes(rng, 2e3, 8e3, 0.3),
        "ground": rng.uniform(250e3, 900e3),
        "grip": rng.uniform(0.45, 0.7),
        "lost": 0.0,
        "toe": _LEDGE,
    }


def supported_vault(*, span, rise, height, thickness, as_wall, tie, lost, toe, **p):
    """Each support has a toe on its far side, where the thrust bears."""
    stone = st.Masonry(p["weight"], p["strength"], p["friction"])
    ring = st.Vault.circular(span, rise * span, span / 14, 12, masonry=stone, zone=1)
    back, far, ledge = thickness * span, thickness * span + toe * height, (_LEDGE - 1) * height
    section = [(0, -height), (far, -height), (far, ledge), (back, ledge), (back, 0), (0, 0)]
    given = {"foundation": st.Foundation(p["ground"], friction=p["grip"])}
    ends = [st.Wall(section, stone, zone=1, reinforced=False, **given)] * 2
    if not as_wall:
        outlines = ([(way * (span / 2 + x), z) for x, z in section] for way in (-1, 1))
        ends = [st.Pier(outline, retains=False, **given) for outline in outlines]
    return st.Bridge.under(ring, *ends, ties=tie, mortar_loss=lost * span)


SUPPORTED_VAULT = Family(
    "supported vault",
    _draw_supported_vault,
    supported_vault,
    ("thickness", 0.09, 0.6),
    WEAKER
    | {
        "weaker ground": times(0.85, "ground", "grip"),
        "its tie taken away": to(tie=0.0),
        "lost mortar": to(lost=0.005),
    },
    count=2,
    harmless={"a long, thin toe": times(15, "toe")},
)


# ---- Towers


def _draw_tower(rng):
    return _stone(rng) | {
        "height": rng.uniform(5, 40),
        "taper": rng.choice([1, rng.uniform(0.6, 1)]),
        "bore": _sometimes(rng, 0.4, 0.75, 0.7),
        "sides": rng.choice([None, None, 4, 8]),
        "top": _sometimes(rng, 1e3, 8e3),
        "wind": rng.uniform(300, 1200),
        "shake": _sometimes(rng, 0.01, 0.05, 0.3),
        "cracking": rng.random() < 0.5,
        "plinth": None,
    }


def tower_outline(height, radius, taper, bore):
    foot, head = radius * height, radius * height * taper
    return [(bore * foot, 0), (foot, 0), (head, height), (bore * head, height)]


def tower(
    *, height, radius, taper, bore, top, wind, shake, weight, strength, friction, plinth, **more
):
    return st.Tower(
        _on_plinth(tower_outline(height, radius, taper, bore), plinth, both_sides=False),
        st.Masonry(weight, strength, friction),
        top_load=top * height**2,
        wind=st.Wind(pressure=wind, force_coefficient=1.1, structural_factor=1),
        acceleration=shake,
        **more,
    )


TOWER = Family(
    "tower",
    _draw_tower,
    tower,
    ("radius", 0.02, 0.25),
    WEAKER
    | SHAKEN
    | {
        "more wind": times(1.15, "wind"),
        "all loads heavier": times(1.2, "weight", "top", "wind"),
        "no cracks allowed": to(cracking=False),
    },
    count=12,
    harmless=ON_A_PLINTH,
)


# ---- Domes


def _draw_dome(rng):
    return _stone(rng) | {
        "radius": rng.uniform(3, 15),
        "angle": rng.uniform(68, 90),
        "lantern": _sometimes(rng, 20, 150),
        "snow": _sometimes(rng, 500, 2000, 0.3),
        "tie": rng.choice([None, rng.uniform(800, 2000)]),
        "zone": rng.choice([1 / 3, 1 / 2, 1]),
        "courses": rng.choice([9, 12, 14, 16]),
    }


def dome(*, radius, angle, depth, lantern, snow, tie, weight, strength, friction, **more):
    return st.Dome.spherical(
        radius,
        depth * radius,
        angle,
        masonry=st.Masonry(weight, strength, friction),
        oculus=0.15 * radius * bool(lantern),
        lantern=lantern * radius**3,
        plan_load=snow,
        tie_capacity=tie and tie * radius**3,
        **more,
    )


DOME = Family(
    "dome",
    _draw_dome,
    dome,
    ("depth", 0.006, 0.2),
    WEAKER
    | {
        "more snow": lambda p: {"snow": p["snow"] + 1e3},
        "a weaker tie": lambda p: {"tie": (p["tie"] or 1000) / 2},
        "a narrower zone": times(0.9, "zone"),
    },
    count=2,
    # The hoop stress is that of one state among many, which is not chosen for its utilisation.
    graded=False,
)

FAMILIES = VAULT, BRIDGE, SUPPORTED_VAULT, RETAINING_WALL, STANDING_WALL, DAM, TOWER, DOME
