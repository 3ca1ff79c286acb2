"""A verdict is earned over all that is assumed, and a warning is not a verdict."""

from random import Random

from properties.generators import drawings, drawn_members

# isort: split
import statique_freecad as sf
from properties.generators import FAMILIES, masonry, members, shells
from properties.generators.family import at_the_limit, each_seed
from statique.core.notes import Note
from statique_freecad.objects import origins

VERDICT_COLOURS = {"pass", "caution", "fail"}
_ASSUMABLE = (
    *("UnitWeight", "Strength", "Friction", "FillUnitWeight", "FillFrictionAngle"),
    *("FrictionAngle", "AllowablePressure", "BaseFriction"),
)

# A warning on a green result must be one of these, which say nothing against its safety.
HARMLESS = (
    "Sliding limits the range of thrust.",  # parallel joints, where it matters, cannot pass
    "Sliding governs, at ",  # it passes only with a margin on friction
    "Only the lowest edge bears on the ground.",  # which errs on the safe side
    "The anchors must pull",  # which the user said are there
)


def colours(result):
    pictures = (result.drawing(), *(drawing for _, drawing in result.figures()))
    roles = {item.role for drawing in pictures for item in drawing.items if len(item.points)}
    return roles | {series.role for plot in result.plots() for series in plot.series}


def partly_typed(doc, drawn, sample, rng):
    typed = drawn.typed(sample.values)
    left = rng.sample([name for name in _ASSUMABLE if name in typed], 2)
    add = next(iter(drawn.ways.values()))
    return add(doc, sample.values, **{k: v for k, v in typed.items() if k not in left})


def type_in(obj, values):
    fields = {each.name: each for each in obj.Proxy.fields}
    sf.change(obj, **{name: fields[name].as_typed(value) for name, value in values.items()})


@each_seed(drawings.MASONRY)
def test_an_earned_verdict_holds_for_any_values_within_the_ranges(doc, family, seed):
    """From the limit outward on each side, until the assumed values no longer matter."""
    rng, earned = Random(seed), []
    small, large = at_the_limit(family.family, seed, **family.fixed)
    for near, steps in ((small, (0.85, 0.6, 0.35)), (large, (1.15, 1.6, 2.2))):
        for sample in map(near.resized, steps):
            obj = partly_typed(doc, family, sample, rng)
            if (verdict := obj.Verdict) == "unchecked":
                continue
            ranges = {name: each.ends for name, each in obj.Proxy.reading(obj).assumed.items()}
            for _ in range(2):
                values = {
                    name: rng.choice([*ends, rng.uniform(*ends), rng.uniform(*ends)])
                    for name, ends in ranges.items()
                }
                type_in(obj, values)
                assert obj.Verdict == verdict, f"{sample}\nwith {values}: {obj.Reason}"
            earned.append(verdict)
            break
    assert earned, small


def one_of(*values):
    return lambda rng: rng.choice(values)


_STEEL = one_of("S235", "S275", "S355")
_RANGES = {
    "girder": {
        "ServiceClass": one_of(1, 2, 3),
        "Restrained": one_of(False, True),
        "LoadHeight": lambda rng: rng.uniform(0, 0.5),
    },
    "frame": {"Material": _STEEL, "LoadHeight": lambda rng: rng.uniform(0, 0.5)},
    "truss": {"Material": _STEEL, "ColdFormed": one_of(False, True)},
    "shell": {"Continuous": one_of(False, True)},
}


@each_seed(drawn_members.MEMBERS)
def test_an_earned_verdict_of_members_holds_for_any_values_within_the_ranges(doc, family, seed):
    rng, ranges, earned = Random(seed), _RANGES[family.name], []
    add = next(iter(family.ways.values()))
    small, large = at_the_limit(family.family, seed, **family.fixed)
    for near, steps in ((small, (0.9, 0.6, 0.2)), (large, (1.05, 1.4, 4))):
        for sample in map(near.resized, steps):
            typed = {k: v for k, v in family.typed(sample.values).items() if k not in ranges}
            obj = add(doc, sample.values, **typed)
            if (verdict := obj.Verdict) == "unchecked":
                continue
            for _ in range(2):
                sf.change(obj, **(values := {name: draw(rng) for name, draw in ranges.items()}))
                assert obj.Verdict == verdict, f"{sample}\nwith {values}: {obj.Reason}"
            earned.append(verdict)
            break
    assert earned, small


_FORGOTTEN_OF_MEMBERS = {
    "girder": "Live",
    "frame": "Load.Intensity",
    "truss": "Load.Force",
    "shell": "Thickness",
}


@each_seed(drawn_members.MEMBERS)
def test_a_threshold_of_members_typed_in_passes_and_a_little_beyond_does_not(doc, family, seed):
    sample = at_the_limit(family.family, seed, **family.fixed)[1]
    key, typed = _FORGOTTEN_OF_MEMBERS[family.name], family.typed(sample.values)
    if key == "Thickness":  # its weight then never outgrows its bars
        typed |= {key: "0 m", "Reinforcement": "10 MN/m"}
    obj = next(iter(family.ways.values()))(doc, sample.values, **typed)
    part, _, name = key.rpartition(".")
    origins.mark(owner := doc.getObject(part) if part else obj, name, "assumed")
    doc.recompute()
    assert colours(sf.result(obj)).isdisjoint(VERDICT_COLOURS), sample
    limit = {each.key: each for each in sf.result(obj).questions}[key].threshold
    assert limit.alone, sample
    for share, passes in ((1, True), (0.9 if limit.more else 1.1, False)):
        type_in(owner, {name: share * limit.value})
        assert (obj.Verdict == "pass") == passes, f"{sample}\n{share} of {limit}: {obj.Reason}"


# For each family: a value that decides, and what else must be typed for it to be asked.
_FORGOTTEN = {
    "vault": ("Thickness", {}),
    "dome": ("Thickness", {}),
    "bridge": ("Thickness", {"Thickness": "0 m"}),
    "retaining wall": ("AllowablePressure", {"AllowablePressure": "50 kPa"}),
    "tower": ("WindSpeed", {"WindPressure": "0 Pa", "Terrain": "II", "HeightAboveGround": 0}),
}


@each_seed(drawings.MASONRY)
def test_a_threshold_typed_in_passes_and_a_little_less_does_not(doc, family, seed):
    sample = at_the_limit(family.family, seed, **family.fixed)[1]
    (key, typed), add = _FORGOTTEN[family.name], next(iter(family.ways.values()))
    obj = add(doc, sample.values, **family.typed(sample.values))
    sf.change(obj, **typed)
    origins.mark(obj, key, "assumed")
    doc.recompute()
    if obj.Verdict == "pass":  # so low a wall that any ground bears it
        assert key == "AllowablePressure", sample
        return
    assert colours(sf.result(obj)).isdisjoint(VERDICT_COLOURS), sample
    (question,) = sf.result(obj).questions
    limit = question.threshold
    assert (question.key, limit.alone) == (key, True), sample
    for share, passes in ((1, True), (0.9 if limit.more else 1.1, False)):
        type_in(obj, {key: share * limit.value})
        assert (obj.Verdict == "pass") == passes, f"{sample}\n{share} of {limit}: {obj.Reason}"


@each_seed(FAMILIES.values())
def test_an_unchecked_result_shows_no_green_and_no_red(family, seed):
    for sample in at_the_limit(family, seed):
        # Each structure of an IFC model has a verdict of its own.
        own = [each.result for each in getattr(sample.result, "structures", ())]
        for result in own or [sample.result]:
            doubted = result.undermined_by("something is left out")
            assert doubted.verdict == "unchecked"
            assert colours(doubted).isdisjoint(VERDICT_COLOURS), sample


@each_seed((*masonry.FAMILIES, *members.FAMILIES, *shells.FAMILIES))
def test_no_green_result_carries_a_warning_against_its_safety(family, seed):
    sample = at_the_limit(family, seed)[1]
    # One with a key names an input that is not used.
    warnings = [each for each in sample.result.warnings if not Note.of(each).key]
    unsafe = [each for each in warnings if not each.startswith(HARMLESS)]
    assert sample.result.verdict != "pass" or not unsafe, sample
