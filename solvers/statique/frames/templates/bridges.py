"""Girders and arches. Loads are N/m of plan; the live load covers either half, or the whole."""

from typing import Any

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats, Ints
from statique.core.materials import Material
from statique.core.sections import Section
from statique.frames.inputs.combinations import LoadCase
from statique.frames.inputs.details import Bracing, Parabola, Tie
from statique.frames.inputs.loads import LineLoad
from statique.frames.model import Frame
from statique.frames.templates.parts import Parts, chain, down, non_negative, permanent, positive


def _deck_cases(deck: Ints, dead: float, live: float) -> dict[str, LoadCase]:
    half = len(deck) // 2
    stretches = {"whole span": deck, "left half": deck[:half], "right half": deck[half:]}
    moving = {
        f"Live, {n}": LoadCase([down(m, live)], "traffic", "live") for n, m in stretches.items()
    }
    return {"Permanent": permanent(down(deck, dead)), **moving}


def _braced_at_joints(members: Ints, points: Floats) -> list[Bracing]:
    """A top chord through `points`, which wind bracing or U-frames hold at each of them."""
    lengths = np.hypot(*np.diff(points, axis=0).T)
    return [Bracing(m, length_z=length) for m, length in zip(members, lengths, strict=True)]


def vierendeel(
    span: float = 18.0,
    height: float = 2.4,
    panels: int = 6,
    dead: float = 10e3,
    live: float = 8e3,
    rise: float = 0.0,
    chord: Section | None = None,
    post: Section | None = None,
    material: Material | None = None,
    **options: Any,
) -> Frame:
    """A girder without diagonals, loaded on its bottom chord; `rise` arches the top one."""
    owner = "Vierendeel girder"
    panels = validate.count(owner, "panels", panels, 2, 500)
    positive(owner, span=span, height=height)
    non_negative(owner, dead=dead, live=live, rise=rise)
    at, grid = np.linspace(0, 1, panels + 1), np.arange(2 * panels + 2).reshape(2, -1)
    chord = chord or Section.box(0.2, 0.3, 0.01)
    parts = Parts(
        bottom_chord=(chain(grid[0]), chord),
        top_chord=(chain(grid[1]), chord),
        post=(grid.T, post or chord),
    )
    nodes = np.c_[np.tile(span * at, 2), np.r_[0 * at, height + 4 * rise * at * (1 - at)]]
    return parts.frame(
        nodes,
        material or Material.named("S355"),
        {0: "pinned", panels: "roller"},
        _deck_cases(parts["bottom_chord"], dead, live),
        _braced_at_joints(parts["top_chord"], nodes[grid[1]]),
        options,
    )


def bowstring(
    span: float = 32.0,
    rise: float = 6.0,
    panels: int = 8,
    dead: float = 20e3,
    live: float = 12e3,
    arch: Section | None = None,
    deck: Section | None = None,
    hanger: Section | None = None,
    material: Material | None = None,
    **options: Any,
) -> Frame:
    """A parabolic arch, straight between its hangers, tied by the deck that hangs from it."""
    owner = "Bowstring"
    panels = validate.count(owner, "panels", panels, 2, 500)
    positive(owner, span=span, rise=rise)
    non_negative(owner, dead=dead, live=live)
    at, inner = np.linspace(0, 1, panels + 1), np.arange(1, panels)
    parts = Parts(
        deck=(chain(np.arange(panels + 1)), deck or Section.box(0.25, 0.5, 0.0125)),
        arch=(chain(np.r_[0, panels + inner, panels]), arch or Section.box(0.3, 0.3, 0.0125)),
        hanger=(np.c_[inner, panels + inner], hanger or Section.round(0.04)),
    )
    curve = np.c_[span * at, 4 * rise * at * (1 - at)]
    return parts.frame(
        np.vstack([np.c_[span * at, 0 * at], curve[inner]]),
        material or Material.named("S355"),
        {0: "pinned", panels: "roller"},
        _deck_cases(parts["deck"], dead, live),
        [Tie(parts["hanger"]), *_braced_at_joints(parts["arch"], curve)],
        options,
    )


def arches_on_piers(
    spans: int = 3,
    span: float = 24.0,
    rise: float = 5.0,
    height: float = 10.0,
    dead: float = 60e3,
    live: float = 20e3,
    arch: Section | None = None,
    pier: Section | None = None,
    material: Material | None = None,
    **options: Any,
) -> Frame:
    """Parabolic arches between fixed abutments, on flexible piers of the given `height`.

    The live load covers any one span or half-span, alternate spans, or all.
    """
    owner = "Arches on piers"
    spans = validate.count(owner, "spans", spans, 1, 30)
    positive(owner, span=span, rise=rise, height=height)
    non_negative(owner, dead=dead, live=live)
    heads, inner = np.arange(spans + 1), np.arange(1, spans)
    parts = Parts(
        arch=(chain(heads), arch or Section.rectangle(1.0, 0.7)),
        pier=(np.c_[spans + inner, inner], pier or Section.rectangle(1.0, 1.4)),
    )
    arches, stretches = (
        parts["arch"],
        {"": (0, 1), ", left half": (0, 0.5), ", right half": (0.5, 1)},
    )
    loads = {
        f"span {k + 1}{name}": LineLoad(k, (0, 0, -live), None, *stretch, "projected")
        for k in arches
        for name, stretch in stretches.items()
    }
    many = {"all spans": arches, "odd spans": arches[::2], "even spans": arches[1::2]}
    loads |= {name: down(picked, live) for name, picked in many.items() if len(picked) > 1}
    moving = {f"Live, {name}": LoadCase([load], "traffic", "live") for name, load in loads.items()}
    return parts.frame(
        np.vstack([np.c_[heads * span, 0 * heads + height], np.c_[inner * span, 0 * inner]]),
        material or Material.named("C30/37"),
        dict.fromkeys([0, spans, *(spans + inner)], "fixed"),
        {"Permanent": permanent(down(arches, dead)), **moving},
        [Parabola(arches, rise)],
        options,
    )
