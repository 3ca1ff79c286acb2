"""The nearest of many segments at every place across the wind: the kernel of shadowing.

Segments lie on numbered scan lines. Their ends cut each line into strips, over which a binary
tree is laid. A segment joins the few nodes that cover it, and passes down the tree only while it
is ahead of the node's leader somewhere, so the work is n log n however many layers overlap.
"""

from typing import NamedTuple

import numpy as np

from statique.core.arrays import Floats, Ints

_BITS = 38  # places are whole numbers, so that neighbours meet exactly
_TIE = 1e-10
_MOST_CROSSINGS = 40  # rounds of splitting within one strip


class SegmentParts(NamedTuple):
    """Parts of segments, each from `start` to `end` as fractions of its `segment`."""

    segment: Ints
    start: Floats
    end: Floats

    def per_segment(self, count: int) -> tuple[Floats, Floats]:
        """The fraction of each segment that is covered, and where that part is centred."""
        length = self.end - self.start
        covered = np.bincount(self.segment, length, count).astype(float)
        moment = np.bincount(self.segment, length * (self.start + self.end) / 2, count)
        return covered, np.divide(moment, covered, out=np.full(count, 0.5), where=covered > 0)


class _Depths(NamedTuple):
    origin: Floats
    first: Floats
    slope: Floats

    def at(self, segment: Ints, place: Floats) -> Floats:
        return self.first[segment] + self.slope[segment] * (place - self.origin[segment])


def nearest(line: Ints, across: Floats, depth: Floats) -> SegmentParts:
    """The parts of segments that nothing hides.

    `across` (n, 2) places their ends from 0 to 1, the lesser first. `depth` (n, 2) is the
    distance of those ends downwind, on the same scale.
    """
    ends = np.rint(across * 2.0**_BITS).astype(np.int64)
    keys, strips = np.unique((line[:, None] << (_BITS + 1)) + ends, return_inverse=True)
    strips = strips.reshape(-1, 2)
    cuts = (keys & ((1 << (_BITS + 1)) - 1)).astype(float)
    width = np.maximum(ends[:, 1] - ends[:, 0], 1)
    depths = _Depths(ends[:, 0].astype(float), depth[:, 0], (depth[:, 1] - depth[:, 0]) / width)

    node: Ints = np.empty(0, dtype=np.int64)
    segment = node
    for level, (joining_node, joining) in reversed(list(enumerate(_covering_nodes(strips)))):
        node = np.concatenate([2 * node, 2 * node + 1, joining_node])
        segment = np.concatenate([segment, segment, joining])
        keep, _ = _contenders(node, segment, cuts[node << level], cuts[(node + 1) << level], depths)
        node, segment = node[keep], segment[keep]
    segment, low, high = _uncrossed(node, segment, cuts[node], cuts[node + 1], depths)
    origin, size = depths.origin[segment], width[segment]
    return SegmentParts(segment, (low - origin) / size, (high - origin) / size)


def _covering_nodes(strips: Ints) -> list[tuple[Ints, Ints]]:
    """For each level from the leaves up, the nodes that segments join, and those segments."""
    low, high, segment = strips[:, 0], strips[:, 1], np.arange(len(strips))
    levels = []
    while (left := low < high).any():
        low, high, segment = low[left], high[left], segment[left]
        first, last = (low & 1) == 1, (high & 1) == 1
        levels.append((np.r_[low[first], high[last] - 1], np.r_[segment[first], segment[last]]))
        low, high = (low + 1) >> 1, high >> 1
    return levels


def _contenders(
    node: Ints, segment: Ints, low: Floats, high: Floats, depths: _Depths
) -> tuple[Ints, Floats]:
    """The entries that lead their node or are ahead of its leader at an end.

    Also, for each entry, the fraction of the node at which it crosses the leader, or NaN.
    """
    near, far = depths.at(segment, low), depths.at(segment, high)
    middle = near + far
    least = np.full(node.max(initial=0) + 1, np.inf)
    np.minimum.at(least, node, middle)
    leading = np.flatnonzero(middle == least[node])
    leaders = np.empty(len(least), dtype=np.int64)
    leaders[node[leading]] = leading
    leader = leaders[node]
    near, far = near - near[leader], far - far[leader]
    crosses = np.minimum(near, far) < -_TIE
    keep = np.flatnonzero(crosses | (leader == np.arange(len(node))))
    near, far = near[keep], far[keep]
    return keep, np.divide(near, near - far, out=np.full(len(keep), np.nan), where=crosses[keep])


def _uncrossed(
    node: Ints, segment: Ints, low: Floats, high: Floats, depths: _Depths
) -> tuple[Ints, Floats, Floats]:
    """Splits strips where segments cross, until each part has one owner."""
    found = []
    for attempt in range(_MOST_CROSSINGS + 1):
        alone = np.bincount(node)[node] == 1
        found.append((segment[alone], low[alone], high[alone]))
        if alone.all():
            break
        node = np.unique(node[~alone], return_inverse=True)[1]
        segment, low, high = segment[~alone], low[~alone], high[~alone]
        keep, crossing = _contenders(node, segment, low, high, depths)
        crosses = ~np.isnan(crossing)
        if attempt == _MOST_CROSSINGS - 1:
            keep, crossing, crosses = keep[~crosses], crossing[~crosses], crosses[~crosses]
        fraction = np.full(node.max() + 1, 0.5)
        node, segment, low, high = node[keep], segment[keep], low[keep], high[keep]
        fraction[node[crosses]] = crossing[crosses]
        cut = low + (high - low) * fraction[node]
        node, segment = np.r_[2 * node, 2 * node + 1], np.r_[segment, segment]
        low, high = np.r_[low, cut], np.r_[cut, high]
    segment, low, high = (np.concatenate(column) for column in zip(*found, strict=True))
    return segment, low, high


def seen_along(segments: Floats, direction: Floats) -> SegmentParts:
    """The parts of plane segments (n, 2, 2) that a stream in that direction reaches."""
    along = direction / np.hypot(*direction)
    local = (segments - segments[0, 0]) / np.ptp(segments.reshape(-1, 2), axis=0).sum()
    across, depth = local @ np.array([-along[1], along[0]]), local @ along
    backwards = across[:, 0] > across[:, 1]
    across[backwards], depth[backwards] = across[backwards, ::-1], depth[backwards, ::-1]
    segment, start, end = nearest(np.zeros(len(local), np.int64), across - across.min(), depth)
    turned = backwards[segment]
    return SegmentParts(segment, np.where(turned, 1 - end, start), np.where(turned, 1 - start, end))
