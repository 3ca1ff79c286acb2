"""The friction of masonry's joints and of its base, and whether their ranges decide a verdict."""

from collections.abc import Iterator

from statique.core.result import Result
from statique.core.usual_values import BASE_FRICTION, JOINT_FRICTION
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.ifc.reading.settings import Settings
from statique.masonry.material import FRICTION_CHECKS
from statique.masonry.wall.foundation import SLIDING

_AT_ITS_LIMIT = 0.999  # an arch's line of thrust may be held there, and fail another check


def in_joints(settings: Settings) -> float:
    return float(settings.joint_friction or JOINT_FRICTION.usual)


def under_base(settings: Settings) -> float:
    return float(settings.base_friction or BASE_FRICTION.usual)


def friction_doubts(result: Result, settings: Settings) -> Iterator[Doubt]:
    """Sliding is inversely proportional to the friction, so its ends need no further check."""
    ranges = (
        (settings.joint_friction, JOINT_FRICTION, FRICTION_CHECKS, causes.USUAL_JOINT_FRICTION),
        (settings.base_friction, BASE_FRICTION, (SLIDING,), causes.USUAL_BASE_FRICTION),
    )
    failed = [check for check in result.checks if check.verdict == "fail"]
    sure, found, held = {check.name for check in failed}, [], False
    for given, assumed, names, cause in ranges:
        used = max((c.utilisation for c in result.checks if c.name in names), default=0.0)
        if given is not None or assumed.ends is None:
            continue
        most, least = (used * assumed.usual / end for end in assumed.ends)
        if least <= 1 < most and (not failed or used >= _AT_ITS_LIMIT):
            found.append(cause().deciding())
            sure -= set(names)
            held |= _AT_ITS_LIMIT <= used <= 1 / _AT_ITS_LIMIT
    yield from found if held or not sure else ()
