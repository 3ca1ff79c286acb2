"""Labels, symbols and the legend card, painted by Qt into images that keep their size on screen.

Text is painted as plain text on a light plate, so it reads on any background.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import numpy as np
from PySide import QtCore, QtGui

from statique.core.drawing import Areas, ColourMap, Item, Markers
from statique.core.roles import DIVERGING, STYLES, VERDICT_ROLES, Colour, Role
from statique.core.units import Quantity, spell
from statique_freecad import preferences
from statique_freecad.objects.stored_drawing import Picture

_INK = (0.1, 0.1, 0.1)
_PAPER = (1.0, 1.0, 1.0)
_CARD_WIDTH = 430
_MARKS = {"pass": "✔ ", "caution": "▲ ", "fail": "✖ ", "unchecked": "? ", "doubtful": "? "}
_WRAP = int(QtCore.Qt.TextWordWrap)


def qcolour(colour: Colour, opacity: float = 1.0) -> Any:
    return QtGui.QColor.fromRgbF(*colour, opacity)


def marked(role: Role, text: str) -> str:
    """A verdict behind its sign, so that colour is not the only signal."""
    return _MARKS.get(role, "") + text


def pen(role: Role) -> Any:
    style = STYLES[role]
    dash = QtCore.Qt.DashLine if style.dashed else QtCore.Qt.SolidLine
    return QtGui.QPen(qcolour(preferences.colour(role)), style.width, dash)


def _font(bold: bool = False) -> Any:
    font = QtGui.QFont(QtGui.QApplication.font())
    font.setPixelSize(14 if bold else 13)
    font.setBold(bold)
    return font


def _extent(text: str, bold: bool = False, width: int = 10_000) -> tuple[int, int]:
    box = QtGui.QFontMetrics(_font(bold)).boundingRect(0, 0, width, 10_000, _WRAP, text)
    return min(box.width(), width), box.height()


def _blank(width: int, height: int) -> Any:
    ratio = QtGui.QApplication.instance().devicePixelRatio()
    image = QtGui.QImage(round(width * ratio), round(height * ratio), QtGui.QImage.Format_RGBA8888)
    image.setDevicePixelRatio(ratio)
    image.fill(QtCore.Qt.transparent)
    return image


@contextmanager
def _painter(image: Any) -> Iterator[Any]:
    painter = QtGui.QPainter(image)
    painter.setRenderHint(QtGui.QPainter.Antialiasing)
    try:
        yield painter
    finally:
        painter.end()


def _plate(painter: Any, box: Any, fill: Any, edge: Any) -> None:
    painter.setPen(QtGui.QPen(edge, 1))
    painter.setBrush(fill)
    painter.drawRoundedRect(QtCore.QRectF(box).adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)


def _write(painter: Any, box: Any, text: str, align: Any, bold: bool = False) -> None:
    painter.setPen(qcolour(_INK))
    painter.setFont(_font(bold))
    painter.drawText(box, int(align) | _WRAP, text)


def tint(role: Role) -> Any:
    """A role's colour, light enough to write on."""
    red, green, blue = (0.35 + 0.65 * part for part in preferences.colour(role))
    return qcolour((red, green, blue))


def label(text: str, role: Role, bold: bool = False) -> Any:
    width, height = _extent(text, bold, _CARD_WIDTH)
    box = QtCore.QRect(0, 0, width + 10, height + 4)
    image = _blank(box.width(), box.height())
    with _painter(image) as painter:
        fill = tint(role) if role in VERDICT_ROLES else qcolour(_PAPER, 0.9)
        _plate(painter, box, fill, qcolour(preferences.colour(role)))
        _write(painter, box, text, QtCore.Qt.AlignCenter, bold)
    return image


@lru_cache(maxsize=64)
def symbol(shape: str, colour: Colour) -> Any:
    image = _blank(16, 16)
    corners = {
        "diamond": ((8, 1), (15, 8), (8, 15), (1, 8)),
        "triangle": ((8, 1), (15, 14), (1, 14)),
    }
    with _painter(image) as painter:
        painter.setPen(QtGui.QPen(qcolour(_PAPER), 1))
        painter.setBrush(qcolour(colour))
        if shape in corners:
            painter.drawPolygon(QtGui.QPolygonF([QtCore.QPointF(*at) for at in corners[shape]]))
        elif shape == "dot":
            painter.drawEllipse(4, 4, 8, 8)
        elif shape == "ring":
            painter.setPen(QtGui.QPen(qcolour(colour), 2.2))
            painter.setBrush(qcolour(_PAPER))
            painter.drawEllipse(3, 3, 10, 10)
        else:
            for stroke in (QtGui.QPen(qcolour(_PAPER), 4.5), QtGui.QPen(qcolour(colour), 2.5)):
                painter.setPen(stroke)
                painter.drawLine(3, 3, 13, 13)
                painter.drawLine(3, 13, 13, 3)
    return image


def _legend_text(item: Item) -> str:
    if not isinstance(item, ColourMap):
        return item.legend
    peak = float(np.abs(np.nan_to_num(item.values)).max())
    ends = (Quantity(-peak, item.measure), " to ", Quantity(peak, item.measure))
    return spell((f"{item.legend}: ", *ends), preferences.units())


def _swatch(painter: Any, item: Item, x: int, y: int) -> None:
    colour = preferences.colour(item.role)
    if isinstance(item, Markers):
        painter.drawImage(x + 4, y - 8, symbol(item.symbol, colour))
    elif isinstance(item, Areas | ColourMap):
        fill = qcolour(colour, STYLES[item.role].opacity)
        if isinstance(item, ColourMap):
            fill = QtGui.QLinearGradient(x, 0, x + 24, 0)
            for stop, each in zip((0, 0.5, 1), DIVERGING, strict=True):
                fill.setColorAt(stop, qcolour(each))
        _plate(painter, QtCore.QRect(x, y - 6, 24, 12), QtGui.QBrush(fill), qcolour(_INK))
    else:
        painter.setPen(pen(item.role))
        painter.drawLine(x + 2, y, x + 22, y)


def card(name: str, picture: Picture, shown: Sequence[Item]) -> Any:
    """The headline, the caption and the legend."""
    headline = marked(picture.role, f"{name}: {picture.headline}")
    caption = [spell(line, preferences.units()) for line in picture.drawing.caption]
    legend = {_legend_text(item): item for item in reversed(shown) if item.legend}
    rows: list[tuple[str, Item | None]] = [(text, None) for text in caption]
    rows += reversed(legend.items())
    indents = [8 if item is None else 40 for _, item in rows]
    sizes = [
        _extent(text, width=_CARD_WIDTH - x) for (text, _), x in zip(rows, indents, strict=True)
    ]
    head_width, head_height = _extent(headline, True, _CARD_WIDTH - 8)
    width = 10 + max([head_width + 8, *(w + x for (w, _), x in zip(sizes, indents, strict=True))])
    top = head_height + 10
    height = top + sum(h + 2 for _, h in sizes) + (8 if rows else 0)
    image = _blank(width, height)
    with _painter(image) as painter:
        left = QtCore.Qt.AlignLeft
        _plate(painter, QtCore.QRect(0, 0, width, height), qcolour(_PAPER, 0.92), qcolour(_INK))
        _plate(painter, QtCore.QRect(0, 0, width, top), tint(picture.role), qcolour(_INK))
        _write(painter, QtCore.QRect(8, 5, width - 14, head_height), headline, left, True)
        y = top + 4
        for (text, item), x, (_, tall) in zip(rows, indents, sizes, strict=True):
            _write(painter, QtCore.QRect(x, y, width - x - 6, tall), text, left)
            if item is not None:
                _swatch(painter, item, 8, y + 8)
            y += tall + 2
    return image
