"""What each part of a drawing means, and how every renderer shows it.

Hues are from Okabe and Ito's palette for colour-blind readers. Colour is never the only signal:
lines differ in width and dash, and verdicts are also written out.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from statique.core.arrays import Floats

Role = Literal[
    "pass",
    "caution",  # fails its rule yet stands: a cracked joint
    "fail",
    "unchecked",
    "doubtful",  # would fail on assumed values
    "outline",  # the structure's own edges
    "body",  # material that carries no verdict
    "guide",  # middle third, kern, axes, construction lines
    "thrust",  # line of thrust or pressure
    "limit",  # bounding or comparison line
    "hinge",
    "support",
    "load",
    "reaction",
    "positive",  # diagram: sagging, tension, pressure
    "negative",  # diagram: hogging, compression, suction
    "displaced",  # deflected shape or mechanism
    "soil",
    "water",
    "note",
]

Colour = tuple[float, float, float]


@dataclass(frozen=True)
class Style:
    colour: Colour
    width: float = 1.5  # of lines, in pixels
    dashed: bool = False
    opacity: float = 1.0  # of areas


def _rgb(code: int) -> Colour:
    return (code >> 16) / 255, (code >> 8 & 255) / 255, (code & 255) / 255


STYLES: dict[Role, Style] = {
    "pass": Style(_rgb(0x3DB896), 5),
    "caution": Style(_rgb(0xF0C842), 5),
    "fail": Style(_rgb(0xD55E00), 7),
    "unchecked": Style(_rgb(0xA0A0A0), 4),
    "doubtful": Style(_rgb(0x5C6270), 7),
    "outline": Style(_rgb(0x303030), 1.2),
    "body": Style(_rgb(0xD9D4C7), 3),
    "guide": Style(_rgb(0x505050), 1, dashed=True),
    "thrust": Style(_rgb(0x10206B), 3.5),
    "limit": Style(_rgb(0x8E3B86), 1.8, dashed=True),
    "hinge": Style(_rgb(0x101010), 2),
    "support": Style(_rgb(0x404040), 2, opacity=0.6),
    "load": Style(_rgb(0xB8336A), 2, opacity=0.3),
    "reaction": Style(_rgb(0x0072B2), 2.5, opacity=0.3),
    "positive": Style(_rgb(0x0072B2), 2, opacity=0.35),
    "negative": Style(_rgb(0xC77700), 2, opacity=0.35),
    "displaced": Style(_rgb(0x8E3B86), 2, opacity=0.25),
    "soil": Style(_rgb(0xB99A6B), 2, opacity=0.45),
    "water": Style(_rgb(0x56B4E9), 2, opacity=0.45),
    "note": Style(_rgb(0x202020), 1),
}

VERDICT_ROLES: tuple[Role, ...] = ("pass", "caution", "fail", "unchecked", "doubtful")

DIVERGING: tuple[Colour, ...] = (_rgb(0xC77700), _rgb(0xF5F2EA), _rgb(0x0072B2))
"""Colours of a `ColourMap`, from its most negative value through zero to its most positive."""


def diverging_colours(values: Floats) -> Floats:
    """A colour (n, 3) for each value, on a scale that is even about zero. NaN is grey."""
    known = np.isfinite(values)
    shares = np.where(known, values, 0.0) / (np.abs(values[known]).max(initial=0.0) or 1.0)
    colours = np.column_stack(
        [np.interp(shares, (-1, 0, 1), part) for part in np.transpose(DIVERGING)]
    )
    return np.where(known[:, None], colours, STYLES["unchecked"].colour)
