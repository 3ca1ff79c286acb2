"""What a frame's solids have besides their sections: cutouts, and added parts that weigh."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

import statique as st
from statique.resistance.cutouts import between
from statique_freecad.readers.framework import Framework


def reductions(framework: Framework) -> Iterator[st.Reduced]:
    """A cutout at the end of a solid runs on to the node, where the model lengthens the solid."""
    solids = framework.sources.solids
    if not any(each.cutouts for each in solids.values()):
        return
    ends = framework.nodes[framework.members] + framework.arms
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    rows = zip(framework.source.tolist(), framework.stations.tolist(), strict=True)
    for member, (source, (start, end)) in enumerate(rows):
        if source not in solids or not (solid := solids[source]).cutouts:
            continue
        run_on = (
            replace(
                each,
                start=min(start, 0) if each.start < 1e-4 else each.start,
                end=max(end, each.end) if each.end > solid.member.length - 1e-4 else each.end,
            )
            for each in solid.cutouts
        )
        scale = float(lengths[member]) / (end - start)  # the shortest arms are dropped
        own = between(run_on, start, end)
        if own:
            scaled = [replace(each, start=each.start * scale, end=each.end * scale) for each in own]
            yield st.Reduced(member, scaled)


def added_weights(framework: Framework, materials: list[st.Material]) -> Iterator[st.PointLoad]:
    """End plates, stiffeners and the like, each on the nearest part of its member."""
    stations = framework.stations
    for source, solid in framework.sources.solids.items():
        if not solid.lumps or not len(members := np.flatnonzero(framework.source == source)):
            continue
        for station, volume in solid.lumps:
            nearest = np.clip(station, *np.sort(stations[members]).T)
            row = int(np.abs(nearest - station).argmin())
            member, (start, end) = int(members[row]), stations[members[row]]
            weight = volume * materials[member].unit_weight
            yield st.PointLoad(member, (0, 0, -weight), at=(nearest[row] - start) / (end - start))
