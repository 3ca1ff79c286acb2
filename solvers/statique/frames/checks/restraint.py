"""Which members can hold others: none that ends in the air, and no link that leads nowhere."""

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.frames.inputs.axis import dot, norm
from statique.frames.inputs.structure import Structure, sum_by
from statique.frames.linalg.blocks import Blocks
from statique.frames.linalg.cholesky import Cholesky

_ALONG = np.cos(np.radians(5))
_SHIFT = 1e-9
_PROBES = 16
_LEAST_SHARE = 1e-3  # of a free movement: a row of 1,000 linked beams has this much each


def propped(structure: Structure) -> Bools:
    """The nodes whose support holds some member across its length, or against twist.

    One that only stops a member from sliding along itself, or stands for symmetry, does not.
    """
    ground, node = structure.ground, structure.ends.ravel()
    support = np.full(len(structure.nodes), -1)
    support[ground.nodes] = np.arange(len(ground.nodes))
    ends = np.flatnonzero(support[node] >= 0)
    own, along = support[node[ends]], structure.axis.end_axes[:, :, 0].reshape(-1, 3)[ends]
    cosines, held = np.abs(dot(ground.axes[own], along[:, None])), ground.stiffness[own] > 0
    holds = (held[:, :3] & (cosines < _ALONG)) | (held[:, 3:] & (cosines > _ALONG))
    return np.isin(np.arange(len(support)), node[ends[holds.any(axis=1)]])


def branches(structure: Structure, supported: Bools) -> tuple[Bools, Floats]:
    """The members that only free ends lie beyond, found by pruning from those ends.

    Gives the end (m, 2) by which each of them hangs, and the longest way out from each node.
    """
    ends, count = structure.ends, len(structure.nodes)
    roots, beyond = np.zeros(ends.shape, dtype=bool), np.zeros(count)
    degree = structure.degree.copy()
    # The sum of the members that are left at a node names the last of them.
    left = np.bincount(ends.ravel(), np.repeat(np.arange(len(ends)), 2), count).astype(int)
    tips = np.flatnonzero((degree == 1) & ~supported)
    while len(tips):
        member, degree[tips] = left[tips], 0
        side = (ends[member, 0] == tips).astype(int)
        roots[member, side], inner = True, ends[member, side]
        np.subtract.at(degree, inner, 1)
        np.subtract.at(left, inner, member)
        np.maximum.at(beyond, inner, beyond[tips] + structure.axis.length[member])
        tips = np.unique(inner[(degree[inner] == 1) & ~supported[inner]])
    return roots, beyond


def triangulated(structure: Structure, firm: Bools, nodes: Ints, directions: Floats) -> Bools:
    """Whether axial forces alone tie each of `nodes` to the `firm` ones, in its direction."""
    ends, count = structure.ends, len(structure.nodes)
    along = structure.nodes[ends[:, 1]] - structure.nodes[ends[:, 0]]
    along /= np.maximum(norm(along), 1e-300)[:, None]
    link = along[:, :, None] * along[:, None]
    own = sum_by(ends.ravel(), np.repeat(link, 2, axis=0), count) + _SHIFT * np.eye(3)
    free = np.repeat(~firm[:, None], 3, axis=1)
    factor = Cholesky(Blocks(own, -link, ends), free, structure.nodes)
    # Only the part of a random load that strains nothing comes through the shift whole.
    moved = _SHIFT * factor.solve(np.random.default_rng(0).standard_normal((count, 3, _PROBES)))
    return np.mean(np.einsum("kip,ki->kp", moved[nodes], directions) ** 2, axis=1) < _LEAST_SHARE
