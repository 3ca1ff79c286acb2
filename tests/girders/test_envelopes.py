"""Envelopes of random girders against brute force on an independent solver."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.ndimage import maximum_filter1d

import statique as st
from statique.girders.envelopes.closed_form import is_plain
from support.girders import Mesh, random_girder
from support.reference import case, compare

EFFECTS = ("moment", "shear", "deflection", "reaction")
STEP = 0.01

TRAINS = {
    "rigid": st.Train([60, 140, 100], [0, 2.5, 3.7], lane=5),
    "no relief": st.Train([60, 140, 100], [0, 4.5, 8.7], relieving=False),
    "clearance": st.Train([100, 120], [0, 1.6], lane=40, clearance=0.8, relieving=False),
    "clearance with relief": st.Train([100, 120], [0, 3.6], lane=20, clearance=0.5),
    "stretch": st.Train([30, 140, 100], [0, 1.5, 3.7], stretch=(2, 6)),
    "stretch with no relief": st.Train([90, 140], [0, 2.5], stretch=(1, 9), relieving=False),
    "endless stretch": st.Train([70, 140, 100], [0, 2.5, 3.7], stretch=(1, np.inf)),
}


def brute_lines(girder):
    """Ordinates half a step off every node, so that no load stands on a jump."""
    mesh = Mesh(girder)
    return mesh.x[:-1], mesh.unit_loads(np.arange(STEP / 2, girder.length, STEP))


def limits(envelope, effect):
    return np.array([getattr(envelope, f"{effect}_max"), getattr(envelope, f"{effect}_min")])


def stepped(lines, train):
    """The greatest effect, with the axles tried every centimetre in both directions."""
    adverse = lines.clip(0)
    best, margin = np.zeros(len(lines)), 2000
    for way in (1, -1):
        ordinates, harm = (
            np.pad(each[:, ::way], ((0, 0), (margin, margin)))
            for each in (lines if train.relieving else adverse, adverse)
        )
        each = [
            load * np.roll(ordinates, -round(offset / STEP), axis=1)
            for load, offset in zip(train.loads, train.offsets, strict=True)
        ]
        effect = sum(each)
        if train.stretch:
            axle, extra = train.stretch
            size = round(min(extra, 200) / STEP) + 1
            rear = maximum_filter1d(sum(each[axle:]), size, mode="constant", origin=-(size // 2))
            effect = sum(each[:axle]) + rear
        if train.clearance is not None:
            area = STEP * (np.cumsum(harm, axis=1) - harm / 2)
            ahead = np.arange(area.shape[1]) + round((train.length + train.clearance) / STEP)
            behind = np.arange(area.shape[1]) - round(train.clearance / STEP)
            gap = area.take(ahead, axis=1, mode="clip") - area.take(behind, axis=1, mode="clip")
            effect = effect - train.lane * gap
        best = np.maximum(best, effect.max(axis=1))
    return best + train.lane * STEP * adverse.sum(axis=1)


def assert_matches_stepping(ours, line, train, live=0.0):
    """Stepping never finds more, and misses at most what the steepest slope gains in a step."""
    brute = np.array(
        [stepped(s * line, train) + live * STEP * (s * line).clip(0).sum(1) for s in (1, -1)]
    )
    excess = ours * [[1], [-1]] - brute
    steepest = np.sort(np.abs(np.diff(line)))[:, -2]  # the greatest may be the jump at the section
    missed = train.loads.sum() * steepest + train.lane * STEP * np.abs(line).max(axis=1)
    assert excess.min() > -2e-5 * brute.max()
    assert (excess <= missed + 2e-5 * brute.max()).all()


@pytest.mark.parametrize("seed", range(40))
def test_dead_and_live_load_match_brute_force(seed):
    girder = random_girder(seed, dead=2.0, live=3.0)
    x, lines = brute_lines(girder)
    envelope = girder.envelope(x, side="right")
    for effect in EFFECTS:
        line = STEP * lines[effect]
        expected = 2 * line.sum(1) + 3 * np.array([line.clip(0).sum(1), line.clip(None, 0).sum(1)])
        assert limits(envelope, effect) == pytest.approx(
            expected, abs=2e-5 * np.abs(expected).max()
        )


@pytest.mark.parametrize("seed", range(10))
def test_whole_spans_match_brute_force(seed):
    girder = random_girder(seed, live=1.0, live_on="whole spans")
    x, lines = brute_lines(girder)
    envelope = girder.envelope(x, side="right")
    for effect in EFFECTS:
        first = np.round(girder.positions[:-1] / STEP).astype(int)
        spans = STEP * np.add.reduceat(lines[effect], first, axis=1)
        expected = np.array([spans.clip(0).sum(1), spans.clip(None, 0).sum(1)])
        assert limits(envelope, effect) == pytest.approx(
            expected, abs=2e-5 * np.abs(expected).max()
        )


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("name", TRAINS)
def test_a_train_is_never_beaten_by_stepping_and_barely_beats_it(name, seed):
    train = TRAINS[name]
    girder = random_girder(100 + seed + 10 * list(TRAINS).index(name), train=train)
    x, lines = brute_lines(girder)
    envelope = girder.envelope(x[1::3], side="right")
    for effect in EFFECTS:
        line = lines[effect] if effect == "reaction" else lines[effect][1::3]
        assert_matches_stepping(limits(envelope, effect), line, train)


@pytest.mark.parametrize("name", TRAINS)
def test_the_worst_placement_gives_the_envelope_when_solved(name):
    loads = [st.GirderLoad.point(1.3, 50), st.GirderLoad.spread(0.5, 2.9, 4, 9, variable=True)]
    for seed in range(4):
        girder = random_girder(seed, dead=2, live=3, train=TRAINS[name], loads=loads)
        x = 0.37 * girder.length + 0.123
        envelope = girder.envelope([x], factored=True)
        for effect in EFFECTS:
            place, index = (girder.positions[1], 1) if effect == "reaction" else (x, 0)
            line, expected = girder.influence_line(place, effect), limits(envelope, effect)
            for extreme, value in zip(("max", "min"), expected[:, index], strict=True):
                worst = line.worst(extreme, factored=True)
                close = pytest.approx(value, abs=1e-6 * np.abs(expected).max())
                assert worst.value == close
                assert worst.diagram(effect, place)[index] == close


@cache
def long_girder(support):
    spans = np.random.default_rng(5).integers(2, 5, 64).astype(float)
    girder = st.Girder(spans, 1e9, live=3, supports=support)
    mesh, chosen = Mesh(girder), np.array([1, 77, 100, 101, 170])
    places = np.array_split(np.arange(STEP / 2, girder.length, STEP), 60)
    return girder, mesh.x[chosen], np.hstack([mesh.unit_loads(p)["moment"][chosen] for p in places])


@pytest.mark.parametrize("support", ["pinned", st.GirderSupport(3e7)])
@pytest.mark.parametrize("name", TRAINS)
def test_a_long_girder_loses_nothing_by_being_solved_in_blocks(name, support):
    girder, x, line = long_girder(support)
    envelope = replace(girder, train=TRAINS[name]).envelope(x)
    assert_matches_stepping(limits(envelope, "moment"), line, TRAINS[name], live=3)


@pytest.mark.parametrize("seed", range(30))
def test_the_closed_form_of_plain_girders_agrees_with_influence_lines(seed):
    rng = np.random.default_rng(seed)
    count = rng.choice([1, 2, 3, 5, 40])
    ends = rng.choice(["pinned", "clamped"], 2).tolist()
    supports = [ends[0], *["pinned"] * (count - 1), ends[1]]
    plain = st.Girder(*10 ** rng.uniform(0, 2, (2, count)), 2.0, 3.0, supports=supports)
    general = replace(plain, loads=[st.GirderLoad.point(0, 0)])
    assert is_plain(plain)
    assert not is_plain(general)
    ours, theirs = (girder.envelope(divisions=30, factored=True) for girder in (plain, general))
    for effect in ("moment", "shear", "reaction"):
        expected = limits(theirs, effect)
        assert limits(ours, effect) == pytest.approx(expected, abs=1e-10 * np.abs(expected).max())


@pytest.mark.parametrize("train", [None, st.Train([0], [0])], ids=["closed form", "lines"])
def test_distant_spans_count_to_round_off(train):
    """Far from the ends of equal spans, the limits have closed forms (Bresse 1865, art. 50)."""
    envelope = st.Girder([1.0] * 120, 1.0, live=1, train=train).envelope([60, 60.5])
    assert envelope.moment_min[0] == pytest.approx(-(1 + np.sqrt(3)) / 24, rel=1e-11)
    assert envelope.moment_max[1] == pytest.approx(1 / 12, rel=1e-11)


@pytest.mark.parametrize("seed", range(8))
def test_mirroring_and_rescaling_change_nothing(seed):
    girder = random_girder(seed, dead=2, live=3, train=TRAINS["stretch"])
    x, k = np.linspace(0, girder.length, 23), 1000.0
    train = st.Train(k * girder.train.loads, k * girder.train.offsets, stretch=(2, 6 * k))
    other = replace(
        girder,
        spans=k * girder.spans[::-1],
        stiffness=girder.stiffness[::-1] * k**3,
        hinges=k * (girder.length - girder.hinges),
        supports=[
            replace(s, rotational_stiffness=s.rotational_stiffness * k**2)
            for s in girder.supports[::-1]
        ],
        train=train,
    )
    ours, theirs = girder.envelope(x), other.envelope(k * (girder.length - x))
    for effect, mirrored in (
        ("moment", limits(theirs, "moment") / k**2),
        ("shear", -limits(theirs, "shear")[::-1] / k),
        ("reaction", limits(theirs, "reaction")[:, ::-1] / k),
        ("deflection", limits(theirs, "deflection") / k),
    ):
        assert limits(ours, effect) == pytest.approx(mirrored, abs=1e-8 * np.abs(mirrored).max())


def test_both_sides_of_a_support_are_covered():
    girder = st.Girder([10, 10], 1.0, dead=8)
    both, left = girder.envelope([10]), girder.envelope([10], side="left")
    assert (both.shear_max[0], both.shear_min[0]) == pytest.approx((50, -50))
    assert (left.shear_max[0], left.shear_min[0]) == pytest.approx((-50, -50))


def test_axles_on_the_tip_and_the_section_both_count():
    girder = st.Girder(
        [1.2, 8], 1.0, train=st.Train([1, 1], [0, 1.2]), supports=["free", *2 * ["pinned"]]
    )
    assert girder.envelope([0, 1.2]).shear_min == pytest.approx([-1, -2])


def test_the_shear_that_goes_with_the_greatest_moment():
    worst = st.Girder([10], 1.0, train=st.Train([100], [0])).influence_line(4).worst()
    assert (worst.position, worst.moment, worst.shear) == pytest.approx((4, 240, 60))


def test_the_parts_to_load_split_a_span_outside_its_focus():
    """On two equal spans the line of M at ξ changes sign at q = √(5 - 4/ξ)."""
    line = st.Girder([1, 1], 1.0, live=1).influence_line(0.9)
    root = np.sqrt(5 - 4 / 0.9)
    assert line.parts("max") == pytest.approx(np.array([[root, 1]]))
    assert line.parts("min") == pytest.approx(np.array([[0, root], [1, 2]]))
    assert line.parts("min", whole_spans=True) == pytest.approx(np.array([[0, 2]]))


def test_levys_convoy():
    convoy = case("trusses", "truss-convoy")
    given = convoy["inputs"]
    offsets = np.cumsum([0, *given["axle_spacings"]])
    train = st.Train(given["axle_loads"], offsets, reversible=False)
    girder = st.Girder([given["span"]], 1.0, given["dead_load_per_m"], train=train)
    compare(convoy, "M_max", girder.envelope(given["sections"]).moment_max, rel=1e-6)
    for vertex, axle in zip(convoy["expected"]["polygon_vertices_x"], range(3), strict=True):
        for x, governing in ((vertex - 1e-3, axle), (vertex + 1e-3, axle + 1)):
            position = girder.influence_line(x).worst().position
            assert position + offsets[governing] == pytest.approx(x, abs=1e-6)


def test_hl93_against_the_fhwa_example():
    """Moments in kip·ft at the tenth points of two spans of 90 ft, printed to a whole number.

    At 0.9 L the print places the lane load more coarsely, so sagging is compared up to 0.8 L.
    """
    source = {
        "id": "fhwa-design-example-2a",
        "source": "FHWA Steel Bridge Design Handbook, Design Example 2A (2015), Table 6",
    }
    common = {"lane": 0.64, "relieving": False}
    axles = 1.33 * np.array([8, 32, 32])
    tandem = st.Train([1.33 * 25] * 2, [0, 4], **common)
    truck = st.Train(axles, [0, 14, 28], stretch=(2, 16), alternatives=(tandem,), **common)
    pair = st.Train(
        np.tile(axles, 2), [0, 14, 28, 78, 92, 106], stretch=(3, np.inf), over_piers=True, **common
    )
    stiffness = st.StiffnessProfile([63, 63, 117, 117], [48806, 50027, 50027, 48806])
    x = 9.0 * np.arange(1, 11)
    one = st.Girder([90, 90], stiffness, train=truck).envelope(x)
    two = st.Girder([90, 90], stiffness, train=pair.scaled(0.9)).envelope(x)
    sagging = [846, 1434, 1779, 1932, 1894, 1691, 1304, 770]
    hogging = [-112, -225, -337, -449, -562, -674, -786, -899, -1102, -1450]
    compare(source, "sagging", one.moment_max[:8], sagging, rel=5e-3)
    compare(source, "hogging", one.moment_min, hogging, rel=5e-3)
    compare(source, "two trucks", two.moment_min[8:], [-1250, -2020], rel=5e-3)
    assert not two.moment_max.any()
    assert not two.moment_min[:7].any()
