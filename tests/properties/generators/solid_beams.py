"""Simply supported solid beams with a seeded defect, and what their true shapes can carry.

The calculation uses nothing of Statique. A section is a stack of plates, each (width, low, high)
in millimetres, and the beam is taken slice by slice under a permanent load.
"""

from dataclasses import dataclass

import numpy as np

from support.solid_members import V, box, classed, feature, link, part

# isort: split
import Part

DEFECTS = ("none", "end below", "end above", "below", "above", "saw cut", "slot")
WAYS = ("cut", "fused", "facets", "classed", "nested", "link", "scaled link", "mirrored")

_SLICES = 20_000


@dataclass(frozen=True)
class Beam:
    """`gone` is (start, end, low, high), right through the width."""

    grade: str
    length: float
    plates: tuple
    gone: tuple | None

    @property
    def depth(self):
        return self.plates[-1][2]

    @property
    def left(self):
        """The plates beside what is gone."""
        low, high = self.gone[2:]
        parts = [(w, a, min(b, low)) for w, a, b in self.plates]
        parts += [(w, max(a, high), b) for w, a, b in self.plates]
        return [(w, a, b) for w, a, b in parts if b > a]


def beam(rng, defect):
    depth = float(rng.integers(16, 36) * 10)
    length, width = round(depth * rng.uniform(8, 24)), float(rng.integers(8, 16) * 10)
    grade, plates = "C24", ((width, 0, depth),)
    if rng.random() < 0.4:
        grade, plates = "S355", ((width, 0, 12), (8, 12, depth - 12), (width, depth - 12, depth))
    deep, long = round(depth * rng.uniform(0.1, 0.6)), round(depth * rng.uniform(0.2, 1.2))
    at, end = round(length * rng.uniform(0.1, 0.7)), rng.choice([0, length - long])
    gone = {
        "none": None,
        "end below": (end, end + long, 0, deep),
        "end above": (end, end + long, depth - deep, depth),
        "below": (at, at + long, 0, deep),
        "above": (at, at + long, depth - deep, depth),
        "saw cut": (at, at + 3, depth - deep, depth),
        "slot": (at, at + long, (depth - deep) / 2, (depth + deep) / 2),
    }[defect]
    return Beam(grade, length, plates, gone)


def _properties(plates):
    """Area, inertia, and the elastic and plastic modulus."""
    z = np.concatenate([a + (b - a) * (np.arange(500) + 0.5) / 500 for _, a, b in plates])
    areas = np.concatenate([np.full(500, w * (b - a) / 500) for w, a, b in plates])
    centre, order = np.average(z, weights=areas), np.argsort(z)
    halfway = z[order][np.searchsorted(np.cumsum(areas[order]), areas.sum() / 2)]
    inertia = areas @ (z - centre) ** 2
    fibre = max(abs(level - centre) for _, *levels in plates for level in levels)
    return areas.sum(), inertia, inertia / fibre, areas @ np.abs(z - halfway)


def capacity(beam):
    """The greatest load in N/mm, own weight included, that no rule refuses."""
    length, x = beam.length, beam.length * (np.arange(_SLICES) + 0.5) / _SLICES
    sliced = np.tile(_properties(beam.plates), (_SLICES, 1))
    if beam.gone:
        sliced[(beam.gone[0] < x) & (x < beam.gone[1])] = _properties(beam.left)
    area, inertia, elastic, plastic = sliced.T
    moment, shear = x * (length - x) / 2, np.abs(length / 2 - x)
    bent = np.mean(moment * np.minimum(x, length - x) / 2 / inertia) * length / (length / 250)
    if beam.grade == "S355":
        return 1 / max(bent / 210e3, (1.35 * moment / plastic).max() / 355)
    design = 0.6 / 1.3 / 1.35
    used = [1.8 * bent / 11e3, (moment / elastic).max() / (24 * design)]
    used.append((1.5 * shear / (0.67 * area)).max() / (4 * design))
    if beam.gone and beam.gone[2] == 0 and (beam.gone[0] == 0 or beam.gone[1] == length):
        h, alpha, run = beam.depth, 1 - beam.gone[3] / beam.depth, beam.gone[1] - beam.gone[0]
        root = np.sqrt(alpha * (1 - alpha)) + 0.8 * run / h * np.sqrt(1 / alpha - alpha**2)
        k_v = min(1, 5 / np.sqrt(h) / root)
        used.append(1.5 * length / 2 / (0.67 * area.min()) / (k_v * 4 * design))
    return 1 / max(used)


def own_weight(beam):
    return _properties(beam.plates)[0] * (78.5e-6 if beam.grade == "S355" else 4.2e-6)


def _block(plates, start, end):
    return [box((end - start, w, b - a), (start, -w / 2, a)) for w, a, b in plates if end > start]


def _shape(beam, fused):
    blocks = _block(beam.plates, 0, beam.length)
    if beam.gone and fused:
        start, end = beam.gone[:2]
        blocks = _block(beam.plates, 0, start) + _block(beam.left, start, end)
        blocks += _block(beam.plates, end, beam.length)
    shape = blocks[0].fuse(blocks[1:]) if blocks[1:] else blocks[0]
    if beam.gone and not fused:
        shape = shape.removeSplitter().cut(_block([(1000, *beam.gone[2:])], *beam.gone[:2]))
    return shape


def source(doc, rng, beam, way):
    """Level and upright, anywhere and facing any way."""
    shape = _shape(beam, fused=way == "fused")
    place = tuple(rng.uniform(-5e4, 5e4, 3)), (0, 0, 1), rng.uniform(0, 360)
    if way == "facets":
        faceted = Part.Shape()
        faceted.makeShapeFromMesh(shape.tessellate(1), 1e-4)
        shape = Part.Solid(Part.Shell(faceted.Faces))
    if way == "mirrored":
        shape = shape.mirror(V(), V(1, 2, 0))
    if way == "scaled link":
        shape.scale(0.5)
    made = classed(doc, shape, "Beam") if way == "classed" else feature(doc, shape)
    if "link" not in way:
        part(
            doc, [part(doc, [made], (70, 0, 9), (0, 0, 1), 20) if way == "nested" else made], *place
        )
        return made
    made = link(doc, made, *place)
    made.Scale = 2 if way == "scaled link" else 1
    doc.recompute()
    return made
