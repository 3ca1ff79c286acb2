"""How the nodes' movements deform the members, and which movements deform nothing.

Mechanisms are the null space of the compatibility matrix (Pellegrino and Calladine, 1986). It
holds geometry alone, so that no contrast of stiffness can hide one or feign one.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, sparse

from statique.core.arrays import Bools, Floats
from statique.frames.analysis.elements import Elements
from statique.frames.analysis.plane import freedoms
from statique.frames.inputs.axis import shifted
from statique.frames.inputs.structure import Structure, sum_by
from statique.frames.linalg.blocks import Blocks
from statique.frames.linalg.cholesky import Cholesky

NO_STRAIN = 1e-7
"""A movement that deforms the members by less than this share of itself is a mechanism."""

_SHIFT = 1e-12
_MOST_AT_ONCE = 128


@dataclass(frozen=True, eq=False)
class Looseness:
    """What the geometry leaves free. Holding the `pins` (n, d) would stop all of it.

    A spin turns straight members about their own axes and moves nothing. `modes` (n, d, k) are the
    first of the mechanisms and then spins. `softest` is the least deformation for unit movement.
    """

    pins: Bools
    modes: Floats
    mechanisms: int = 0
    spins: int = 0
    softest: float = np.inf


class Kinematics:
    """Each node has d freedoms, along its support's axes if it has one."""

    def __init__(self, structure: Structure, elements: Elements, normal: Floats | None) -> None:
        self.structure, self.elements = structure, elements
        ground, count = structure.ground, len(structure.nodes)
        common = freedoms(np.eye(3)[None], normal)
        self.basis = np.repeat(common, count, axis=0)  # (n, d, 6)
        self.basis[ground.nodes] = freedoms(ground.axes, normal)
        size = self.basis.shape[1]
        support = np.zeros((count, size))
        nearest = np.abs(self.basis[ground.nodes] @ freedoms(ground.axes, None).swapaxes(1, 2))
        support[ground.nodes] = np.take_along_axis(ground.stiffness, nearest.argmax(axis=2), axis=1)
        self.held = np.isinf(support)
        self.springs = np.where(self.held, 0, support)
        self.units = np.where(elements.turning, structure.usual_length, 1.0)
        self.blocks = np.concatenate([self._end_blocks(side, common[0]) for side in (0, 1)], axis=2)
        self.matrix = self.spread(self.blocks)

    def _end_blocks(self, side: int, common: Floats) -> Floats:
        """(m, d, d): the half of each member's B that belongs to one of its nodes."""
        structure, elements = self.structure, self.elements
        wrenches, nodes = elements.basis if side else elements.lever, structure.ends[:, side]
        if structure.offsets.any():
            wrenches = shifted(wrenches, structure.offsets[:, side, None])
        sign, size = 1 if side else -1, len(common)
        blocks = (wrenches.reshape(-1, 6) @ (sign * common.T)).reshape(-1, size, size)
        own = np.flatnonzero(np.isin(nodes, structure.ground.nodes))
        blocks[own] = sign * wrenches[own] @ self.basis[nodes[own]].swapaxes(1, 2)
        return blocks

    def spread(self, blocks: Floats) -> sparse.csr_matrix:
        """Rows (m, k, 2d) on the members' own nodes, as a sparse matrix on all the freedoms."""
        count, height, width = blocks.shape
        size = width // 2
        ends = self.structure.ends.astype(np.int32)
        unknowns = (ends[:, :, None] * size + np.arange(size, dtype=np.int32)).reshape(count, width)
        indices = np.repeat(unknowns, height, axis=0).ravel()
        starts = np.arange(0, blocks.size + 1, width, dtype=np.int32)
        return sparse.csr_matrix(
            (blocks.ravel(), indices, starts), shape=(count * height, self.held.size)
        )

    def assemble(self, left: Floats, right: Floats, diagonal: Floats) -> Blocks:
        """The sum of leftᵀ right over the members, plus a diagonal (n, d)."""
        size, ends = self.held.shape[1], self.structure.ends
        rows = np.ascontiguousarray(left.swapaxes(1, 2)).reshape(-1, 2, size, size)
        columns = right.reshape(-1, size, 2, size).swapaxes(1, 2)
        own = sum_by(ends.ravel(), (rows @ columns).reshape(-1, size, size), len(diagonal))
        own[:, range(size), range(size)] += diagonal
        return Blocks(own, rows[:, 0] @ columns[:, 1], ends)

    @cached_property
    def supported(self) -> Bools:
        return self.held | (self.springs > 0)

    @cached_property
    def _plain(self) -> Floats:
        """B with no dimension: rotations count times a length, and releases are taken out."""
        elements = self.elements
        scales = np.maximum(elements.scales(), self.units)
        scales[elements.released] = elements.scales(elements.released)
        plain = self.blocks * scales[:, :, None] / np.tile(self.units, 2)
        plain[elements.released] = elements.passing @ plain[elements.released]
        return plain

    @cached_property
    def _gram(self) -> Blocks:
        return self.assemble(self._plain, self._plain, np.full(self.held.shape, _SHIFT))

    @cached_property
    def idle(self) -> Bools:
        """(n, d): rotations of nodes that no member follows, as at the joints of a truss."""
        idle, turning = np.zeros(self.held.shape, dtype=bool), self.elements.turning
        if not len(self.elements.released):
            return idle
        left = ~self.supported[:, turning]
        block = self._gram.own[:, turning][:, :, turning] * (left[:, :, None] & left[:, None])
        every = np.arange(len(block))
        for _ in range(left.shape[1]):  # a pivoted Cholesky factor of each node's block
            best = np.argmax(np.einsum("nii->ni", block), axis=1)
            column, pivot = block[every, best], block[every, best, best]
            firm = pivot > 100 * _SHIFT
            left[every[firm], best[firm]] = False
            block[firm] -= column[firm, :, None] * column[firm, None] / pivot[firm, None, None]
        idle[:, turning] = left
        return idle

    @property
    def plainly_stable(self) -> bool:
        """Nothing is released, and every part has a node that is supported in every way."""
        part_of = self.structure.part_of
        anchored = np.unique(part_of[self.supported.all(axis=1)])
        return not len(self.elements.released) and len(anchored) == part_of.max() + 1

    def search(self) -> Looseness:
        """Finds the mechanisms, a batch at a time, by inverse iteration."""
        pins = np.zeros(self.held.shape, dtype=bool)
        modes, mechanisms, spins = np.zeros((*pins.shape, 0)), 0, 0
        while True:
            found, softest = self._null_space(~(self.supported | self.idle | pins))
            if count := found.shape[1]:
                _, moving, turn = linalg.svd(
                    np.vstack([found[self._visible.ravel()], np.zeros((count, count))]),
                    full_matrices=False,
                )
                real = int((moving > 1e-5).sum())
                mechanisms, spins = mechanisms + real, spins + count - real
                pins.flat[linalg.qr(found.T, mode="r", pivoting=True)[1][:count]] = True
                if not modes.size:
                    modes = (found @ turn.T).reshape(*pins.shape, -1) / self.units[:, None]
            if count < _MOST_AT_ONCE:
                return Looseness(pins, modes, mechanisms, spins, softest)

    @cached_property
    def _visible(self) -> Bools:
        """The freedoms that move material: translations, and turns of a curve or an offset."""
        structure = self.structure
        visible = np.tile(~self.elements.turning, (len(structure.nodes), 1))
        visible[structure.ends[structure.axis.curved | structure.offsets.any(axis=(1, 2))]] = True
        return visible

    def _null_space(self, free: Bools) -> tuple[Floats, float]:
        """Orthonormal columns, and the least singular value beyond them."""
        unknowns = int(free.sum())
        if not unknowns:
            return np.zeros((free.size, 0)), np.inf
        factor, matrix = Cholesky(self._gram, free, self.structure.nodes), self.spread(self._plain)
        random, width, kept = np.random.default_rng(0), 8, free.ravel()
        while True:
            width = min(width, unknowns)
            trial = random.standard_normal((free.size, width))
            for _ in range(3):
                trial = factor.solve(trial.reshape(*free.shape, width)).reshape(-1, width)
                trial[kept] = linalg.qr(trial[kept], mode="economic")[0]
            strains = np.vstack([matrix @ trial, np.zeros((width, width))])
            _, values, turn = linalg.svd(strains, full_matrices=False)
            null = values < NO_STRAIN
            if not null.all() or width in (unknowns, _MOST_AT_ONCE):
                return trial @ turn[null].T, float(values[~null].min(initial=np.inf))
            width *= 4

    def driven(self, loads: Floats) -> Floats:
        """The movement (n, d) of the mechanisms under nodal loads that they cannot carry."""
        factor = Cholesky(self._gram, ~self.supported, self.structure.nodes)
        moved = (loads / self.units)[..., None]
        for _ in range(3):
            moved = factor.solve(moved) * _SHIFT
        return moved[..., 0] / self.units

    def in_space(self, values: Floats) -> Floats:
        """Values (n, d) along the freedoms as global ones, (n, 6)."""
        return np.einsum("nd,ndi->ni", values, self.basis)
