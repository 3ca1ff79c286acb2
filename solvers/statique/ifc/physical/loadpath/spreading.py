"""Hands each doubt down the load path."""

from collections.abc import Iterable, Mapping, Sequence
from graphlib import TopologicalSorter

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from statique.ifc.physical.topology.parts import Part
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt


def spread_doubts(carries: Mapping[Part, Iterable[Part]], frames: Sequence[Sequence[Part]]) -> None:
    """`carries` gives what rests on each part. A frame passes on the doubts of all its members.

    Where load comes round to a part again, all the parts on its way share their doubts.
    """
    node = {part: index for index, frame in enumerate(frames) for part in frame}
    count = len(frames)
    for part in (p for carrier, senders in carries.items() for p in (carrier, *senders)):
        if part not in node:
            node[part], count = count, count + 1
    edges = [(node[c], node[s]) for c, senders in carries.items() for s in senders]
    ends = np.array(edges, dtype=np.int64).reshape(-1, 2).T
    graph = coo_matrix((np.ones(len(edges)), tuple(ends)), shape=(count, count))
    loop = connected_components(graph, connection="strong")[1].tolist()
    parts: dict[int, list[Part]] = {}
    for part, index in node.items():
        parts.setdefault(loop[index], []).append(part)
    above: dict[int, set[int]] = {label: set() for label in parts}
    for carrier, sender in edges:
        above[loop[carrier]] |= {loop[sender]} - {loop[carrier]}
    passed: dict[int, dict[Doubt, None]] = {}
    for label in TopologicalSorter(above).static_order():
        own = parts[label]
        if len({node[part] for part in own}) > 1:
            _doubt_return(own)
        passed[label] = {doubt: None for part in own for doubt in part.doubts}
        for higher in sorted(above[label]):
            passed[label] |= passed[higher]
        for part in own:
            part.shared = passed[label]
            for higher in sorted({loop[node[sender]] for sender in carries.get(part, ())}):
                part.doubts |= passed[higher]


def _doubt_return(parts: Sequence[Part]) -> None:
    """A lintel hands its load back to its wall, which is as it should be."""
    for slab in [part for part in parts if part.kind == "slab"][:1]:
        slab.doubt(causes.RETURNS(slab.name))
