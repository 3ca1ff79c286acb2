"""The supports that are assumed where none is given, in words."""

from typing import Any

import statique as st
from statique.core.notes import Note
from statique.frames.drawn.supports import likely_supports
from statique_freecad.readers.framework import Framework, place_name
from statique_freecad.readers.sources import listed

ASSUMED = "No support is given, so the lowest nodes are held"


def _kind(support: st.Support) -> str:
    return "fixed" if support.ry else "pinned" if support.x else "roller"


def described(framework: Framework, supports: dict[int, st.Support]) -> str:
    """Every one of them, by its kind and its place."""
    said = (
        f"{_kind(support)} at {place_name(framework.nodes[node])}"
        for node, support in supports.items()
    )
    return "; ".join(sorted(said))


def assumed_supports(framework: Framework, kind: str) -> tuple[dict[int, st.Support], Note]:
    """At the lowest nodes and the free bases of solid columns, with a note that says so."""

    def places(nodes: Any) -> str:
        return listed([place_name(point) for point in framework.nodes[nodes]])

    drawn = framework.nodes, framework.members, framework.middles, framework.column_bases
    found = likely_supports(*drawn, kind, framework.tolerance)
    said = [f"{found.kind} at {places(found.bases)}"] if len(found.bases) else []
    said += [f"pinned at {places(part[:1])}, rollers at {places(part[1:])}" for part in found.level]
    return found.supports, Note("support", f"{ASSUMED}: {listed(said)}.")
