"""Checks a member where cutouts weaken it.

The forces are those of the whole section. The net section is checked elastically, and a timber
notch for splitting (EN 1995-1-1, 6.5.2). Where these rules are only on the safe side, an overload
is a gap and no failure. The stiffness that is lost must be covered by what the member has to spare.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.core.checks import ROUND_OFF
from statique.core.notes import Note
from statique.core.sections.net import NetSection, net_section
from statique.resistance import steel, stresses, timber
from statique.resistance.cutouts import Cutout, Stretch, stretches_of
from statique.resistance.families import Assessment
from statique.resistance.loaded import Gap, Loaded, Ratio, Terms, Y, Z
from statique.resistance.members import Members
from statique.resistance.outcomes import Outcome

MODES = ("section", "deflection", "flexural", "lateral")

_SAMPLES = np.linspace(1e-6, 1 - 1e-6, 9)
_BOW = 1 / 200  # of the buckling length
_LIGHT = 0.2  # of the strength: too little for a detail that has no rule to matter
_SMALL_HOLE = 0.05  # m, in timber
_NOTCH_FACTOR = {"timber": 5.0, "glulam": 6.5}  # (6.63)
_REMEDY = "make it smaller, or check it separately"
_UNSURE = Note("rule", "a cutout is overloaded by a rule that errs on the safe side", "", _REMEDY)
_RIGID = Note("joint", "a cut end cannot carry its moment", "", "hinge it, if it is pinned")
_SOFTER = Note("section", "too little is to spare for the stiffness lost at cutouts", "", _REMEDY)
_ASSUMED = "At a cutout, the forces of the whole section are checked on what is left of it."


@dataclass(frozen=True, eq=False)
class Weakened:
    """Member number `index` of `members`, over a `length` along which the cutouts are measured."""

    members: Members
    index: int
    length: float
    cutouts: Sequence[Cutout]

    @cached_property
    def stretches(self) -> list[Stretch]:
        return stretches_of(self.members.sections[self.index], self.cutouts)

    @property
    def places(self) -> Floats:
        """(1 + stretches, n): where forces are wanted, along the member and then each stretch."""
        ends = np.array([(0, self.length), *((each.start, each.end) for each in self.stretches)])
        return ends[:, :1] + np.diff(ends) * _SAMPLES

    def assess(
        self, forces: Floats, names: Sequence[str], durations: Ints, owners: Ints | None = None
    ) -> Assessment:
        """`forces` are (combinations, *places, 6). `owners` take each stretch's findings."""
        found = Assessment(assumptions=[_ASSUMED])
        for number, stretch in enumerate(self.stretches, start=1):
            owner = np.array([self.index if owners is None else owners[number - 1]])
            loaded = self._loaded(forces[:, number], self.places[number], durations)
            cut = _Cut(loaded, stretch, self.length)
            is_rigid = cut.carries_moment(forces[:, 0])
            for finding, sure in cut.findings():
                if isinstance(finding, Gap):
                    found.gaps += [(finding.note, owner)] * bool(np.any(finding.where))
                    continue
                at = loaded.stations if owners is None else np.nan
                outcome = Outcome.of(finding, owner, names, at)
                used = outcome.utilisations.max(initial=0.0)
                if used > 1 + ROUND_OFF and (is_rigid or used <= sure or cut.is_enclosed):
                    found.gaps.append((_RIGID if is_rigid else _UNSURE, owner))
                elif used:
                    found.outcomes.append(outcome)
        if self._has_narrow_post():
            close = Note("rule", "the material between close openings is not checked", "", _REMEDY)
            found.gaps.append((close, np.array([self.index]) if owners is None else owners))
        return found

    def _loaded(self, forces: Floats, places: Floats, durations: Ints) -> Loaded:
        members, i = self.members, self.index
        lengths = np.r_[self.length, members.buckling_lengths[i], members.lateral_lengths[i]]
        return Loaded(
            members.sections[i],
            members.materials[i],
            members.rules,
            np.moveaxis(forces, -1, 0)[:, :, None],
            (places / self.length)[None, None],
            lengths[:, None, None],
            durations.reshape(-1, 1, 1),
            False,
        )

    def _has_narrow_post(self) -> bool:
        for axis in Y, Z:
            holes = [(s, s.net.profiles[axis].opening) for s in self.stretches]
            for (one, size), (other, next_size) in pairwise(each for each in holes if each[1]):
                if 0 < other.start - one.end < min(size, next_size):
                    return True
        return False

    def softening(self, forces: Floats) -> Floats:
        """The share by which the lost stiffness may raise a utilisation, for each of `MODES`.

        Each is the strain energy that the cutouts add, over that of the member.
        """
        members, section = self.members, self.members.sections[self.index]
        whole = net_section(section, ())
        energy = (forces[..., [0, 4, 5]] ** 2).max(axis=2) / _stiffnesses(whole)
        bending, flexural, lateral = np.zeros(len(forces)), 0.0, 0.0
        for number, stretch in enumerate(self.stretches, start=1):
            share = (stretch.end - stretch.start) / self.length
            softer = _stiffnesses(whole) / _stiffnesses(stretch.net) - 1
            # A cantilever under even load has a fifth of the energy of its peak moment all along.
            bending += share * energy[:, number] @ (softer * (1, 5, 5))
            bows = _bow(members.buckling_lengths[self.index], stretch, self.length)
            flexural += 2 * share * float((softer[1:] * bows**2).max())
            # An open section loses its warping stiffness with a flange.
            lateral += share * (softer[2] if section.shape in stresses.SOLID else 2 * softer.max())
        redistributed = float((bending / np.maximum(energy.max(axis=1).sum(axis=1), 1e-30)).max())
        lateral *= members.lateral_lengths[self.index] > 0
        return redistributed + np.array([0, 0, flexural, max(flexural, lateral)])


def too_soft(outcomes: Iterable[Outcome], softening: Floats) -> tuple[Note, Ints]:
    """The members that `softening` (members, MODES) would overload."""
    over = (
        o.members[o.utilisations * (1 + softening[o.members, MODES.index(o.mode)]) > 1 + ROUND_OFF]
        for o in (each.only(each.utilisations <= 1 + ROUND_OFF) for each in outcomes)
    )
    return _SOFTER, np.unique(np.concatenate([np.zeros(0, int), *over]))


def _stiffnesses(net: NetSection) -> Floats:
    return np.r_[net.area, net.inertias]


def _bow(buckling_lengths: Floats, stretch: Stretch, length: float) -> Floats:
    """About y and z, the buckled shape's height there. It is known only between pinned ends."""
    pinned = math.sin(math.pi * min(max(length / 2, stretch.start), stretch.end) / length)
    return np.where(np.abs(buckling_lengths / length - 1) < 0.01, pinned, buckling_lengths > 0)


@dataclass(frozen=True, eq=False)
class _Cut:
    """The rules on one stretch. Each comes with the utilisation above which it surely fails."""

    loaded: Loaded
    stretch: Stretch
    length: float

    @property
    def is_enclosed(self) -> bool:
        return any(each.enclosing for each in self.stretch.cutouts)

    @property
    def span(self) -> float:
        return self.stretch.extent[1] - self.stretch.extent[0]

    @property
    def ends(self) -> list[int]:
        """Those of the member that it reaches: 0 and -1."""
        first, last = self.stretch.extent
        return [0] * bool(first < 1e-4) + [-1] * bool(last > self.length - 1e-4)

    def carries_moment(self, along: Floats) -> bool:
        """Whether it lies at an end that the model joins rigidly, which it may well not be."""
        moments = np.abs(along[:, self.ends, 4:]).max(initial=0.0)
        return bool(moments > 0.1 * self.loaded.moments.max() and self.loaded.bends(moments))

    def findings(self) -> Iterator[tuple[Ratio | Gap, float]]:
        material = self.loaded.material
        if material.family == "steel" and material.strength:
            yield from self._steel(material.strength / (material.partial_factor or 1.0))
        elif material.family in _NOTCH_FACTOR and timber.has_strengths(material):
            yield from self._timber()
        else:
            yield Gap("rule", f"no rule covers a cutout in {material.label}"), math.inf

    def _stresses(self, moments: Floats | None = None) -> tuple[Floats, Floats]:
        """At every corner: from the axial force at the centroid, and from all that bends."""
        loaded, net = self.loaded, self.stretch.net
        acting = loaded.forces[[0, 4, 5]]
        direct = acting[0] / net.area
        bent = np.abs(np.tensordot(acting, net.stresses, (0, 0)) - direct[..., None]).max(axis=-1)
        for axis, profile in enumerate(net.profiles):
            bent += loaded.shears[axis] * profile.under_shear(self.span)[1]
            bent += 0 if moments is None else moments[Z - axis] / profile.modulus
        return direct, bent

    def _bowed(self) -> Floats:
        """The moments that a strut's bow, and its growth under load, add."""
        loaded, net, material = self.loaded, self.stretch.net, self.loaded.material
        lengths, thrust = loaded.buckling_lengths.ravel(), np.maximum(-loaded.axial, 0)
        modulus = material.buckling_modulus or material.elastic_modulus
        added = []
        for axis, bow in enumerate(_bow(lengths, self.stretch, self.length)):
            critical = thrust * lengths[axis] ** 2 / (np.pi**2 * modulus * loaded.inertias[axis])
            growth = 1 / np.maximum(1 - critical, 1e-3)
            first = loaded.moments[axis] + thrust * abs(net.profiles[Z - axis].centroid)
            added.append(bow * (first * (growth - 1) + growth * thrust * _BOW * lengths[axis]))
        return np.array(added)

    def _shear(self) -> Floats:
        profiles = self.stretch.net.profiles
        return np.hypot(*(self.loaded.shears[a] * profiles[a].under_shear(0)[0] for a in (Y, Z)))

    def _twist(self) -> Floats:
        lost = self.loaded.section.area / self.stretch.net.area
        return stresses.torsion_stress(self.loaded) * lost**2

    def _ratio(
        self, name: str, rule: str, formula: str, demand: Floats, capacity: Floats | float
    ) -> Ratio:
        net = self.stretch.net
        terms: Terms = {
            "A_net": (net.area, "section area"),
            "W_net": (net.profiles[Z].modulus, "section modulus"),
        }
        demand = demand * self.loaded.acts(demand * net.area)
        return Ratio(f"{name} at a cutout", rule, formula, demand, capacity, "stress", terms)

    def _common_gaps(self, bowed: Floats, shear_strength: Floats | float) -> Iterator[Gap]:
        strut = (bowed > 1) & self.loaded.acts(-self.loaded.axial)
        yield Gap("rule", "a strut may buckle at a cutout", strut, _REMEDY)
        if self.loaded.section.shape not in stresses.SOLID:
            twisted = self._twist() > 0.05 * shear_strength
            yield Gap("rule", "torsion at a cutout is not checked", twisted, _REMEDY)

    def _steel(self, nominal: float) -> Iterator[tuple[Ratio | Gap, float]]:
        loaded, net, section = self.loaded, self.stretch.net, self.loaded.section
        strength = nominal * steel.thickness_factor(section) / loaded.rules.gamma_m0
        # Above S355, 0.9·f_u/γ_M2 of 6.2.3 is less than f_y: 0.84 of it in S460.
        ductile = 0.84 if nominal > 360e6 else 1.0
        is_open = any(len(profile.parts) > 1 for profile in net.profiles)
        plastic = max(profile.plastic_modulus / profile.modulus for profile in net.profiles)
        direct, bent = self._stresses()
        stress, shear, limit = np.abs(direct) + bent, self._shear(), strength / 3**0.5
        shear = shear + self._twist() * (section.shape in stresses.SOLID)
        rule = "EN 1993-1-1, 6.2.1 (elastic)"
        reserve = plastic * (1.5 if is_open or loaded.acts(np.abs(loaded.axial)).any() else 1.0)
        formula = "σ_Ed on the net section ≤ f_y / γ_M0"
        yield self._ratio("Stress", rule, formula, stress, ductile * strength), reserve / ductile
        yield self._ratio("Shear", rule, "V_Ed·S / (I·t) ≤ f_y / (√3·γ_M0)", shear, limit), 1.5
        together = (shear > limit / 2) & (np.hypot(stress / strength, shear / limit) > 1)
        busy = np.maximum(stress / strength, shear / limit) > _LIGHT
        gaps = (
            Gap("rule", "shear and bending together may overload a cutout", together, _REMEDY),
            Gap("rule", "a plate may buckle at a large cutout", busy & self._is_large(), _REMEDY),
            *self._common_gaps(
                (np.abs(direct) + self._stresses(self._bowed())[1]) / strength, limit
            ),
        )
        yield from ((gap, math.inf) for gap in gaps)

    def _is_large(self) -> bool:
        """Whether it leaves a free edge too long, or too little beside it, for a thin wall."""
        section, strength = self.loaded.section, self.loaded.material.strength or 0.0
        if section.shape in stresses.SOLID:
            return False
        wall = section.web or section.area / (2 * (section.width + section.depth))
        whole = net_section(section, ())
        for axis, net in enumerate(self.stretch.net.profiles):
            size = float(np.ptp(whole.profiles[axis].reach()))
            lost = size - sum(float(np.ptp(part.levels)) for part in net.parts)
            stocky = min(59 * (235e6 / strength) ** 0.5 * wall / size, 1.0)
            is_long = self.span > max(section.width, section.depth) * stocky**3 + 1e-4
            if lost > 1e-4 and (is_long or (axis == Z and lost > size / 2 + 1e-4)):
                return True
        return False

    def _timber(self) -> Iterator[tuple[Ratio | Gap, float]]:
        loaded, material = self.loaded, self.loaded.material
        share = timber.design_share(loaded)
        bending, pulled, pushed, sheared = (
            share * (strength or 0.0)
            for strength in (
                material.strength,
                material.tensile_strength,
                material.compressive_strength,
                material.shear_strength,
            )
        )

        def used(direct: Floats, bent: Floats) -> Floats:
            return np.asarray(np.maximum(direct / pulled, -direct / pushed) + bent / bending)

        stress = used(*self._stresses()) * bending
        formula = "σ_m,d + σ_0,d·f_m,d / f_0,d ≤ f_m,d, on the net section"
        # 6.2.4 squares a compression, and 6.1.6 eases bending about both axes.
        is_plain = not (loaded.compression.any() or loaded.peak_moments.min(axis=0).any())
        rule = "EN 1995-1-1, 5.2 and 6.2"
        yield self._ratio("Stress", rule, formula, stress, bending), 1.0 if is_plain else 1.4
        shear = self._shear() / loaded.rules.crack_factor + self._twist()
        formula = "τ_d / k_cr ≤ f_v,d, on the net section"
        yield self._ratio("Shear", "EN 1995-1-1, 6.1.7", formula, shear, sheared), 1.0
        whole = net_section(loaded.section, ())
        for axis in Y, Z:
            yield from self._splitting(axis, sheared)
            size = float(np.ptp(whole.profiles[axis].reach()))
            if self.stretch.net.profiles[axis].opening > min(size / 4, _SMALL_HOLE) + 1e-4:
                across = loaded.acts(loaded.shears[axis]) | loaded.bends(loaded.moments[Z - axis])
                busy = across & (np.maximum(stress / bending, shear / sheared) > _LIGHT)
                yield Gap("rule", "splitting at a large hole is not checked", busy, _REMEDY), 1.0
        gaps = self._common_gaps(used(*self._stresses(self._bowed())), sheared)
        yield from ((gap, math.inf) for gap in gaps)

    def _splitting(self, axis: int, strength: Floats) -> Iterator[tuple[Ratio, float]]:
        """(6.60) and (6.62), for a square notch on the stretched side.

        The clause is for a notch at a support, whose x is M / V. Elsewhere that ratio stands in.
        """
        loaded, net = self.loaded, self.stretch.net
        full = net_section(loaded.section, ()).profiles[axis].reach(0.5)
        left = net.profiles[axis].reach(0.5)
        cut = (left - full) * (1, -1) > 1e-4
        moment = loaded.forces[4 + Z - axis]
        opening = np.maximum(moment * cut[0], -moment * cut[1]).max(axis=-1, keepdims=True)
        if not loaded.bends(opening).any():
            return
        depth, alpha = float(np.ptp(full)), float(np.ptp(left) / np.ptp(full))
        force = np.maximum(loaded.shears[axis].max(axis=-1, keepdims=True), 1e-6)
        arm = np.maximum(opening / force, self.span * (len(self.ends) == 1))
        root = (alpha * (1 - alpha)) ** 0.5 + 0.8 * arm / depth * (1 / alpha - alpha**2) ** 0.5
        k_v = np.minimum(_NOTCH_FACTOR[loaded.material.family] / ((1e3 * depth) ** 0.5 * root), 1)
        shear = loaded.bends(opening) * 1.5 * force / (loaded.rules.crack_factor * net.area)
        ratio = Ratio(
            "Splitting at a notch",
            "EN 1995-1-1, 6.5.2",
            "1.5·V_d / (k_cr·b·h_ef) ≤ k_v·f_v,d",
            shear,
            k_v * strength,
            "stress",
            {
                "V_d": (force, "force"),
                "α": (alpha, "number"),
                "x": (arm, "small length"),
                "k_v": (k_v, "number"),
            },
        )
        yield ratio, 1.0 if self.ends and not cut.all() else math.inf
