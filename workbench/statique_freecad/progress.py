"""A progress window with a Cancel button, as a solver's `Progress`.

FreeCAD's own bar will not do: it stays silent inside a recompute, which has a bar already.
"""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import FreeCAD

from statique.core.errors import Cancelled
from statique.core.progress import Progress, silent
from statique_freecad.resources import tr

PATIENCE = 1.0
"""Seconds of work before the window opens."""

_REDRAW = 0.05


@contextmanager
def progress_bar(title: str) -> Iterator[Progress]:
    """Cancel or Escape raises `Cancelled` from the next report."""
    if not FreeCAD.GuiUp:
        yield silent
        return
    window = _Window(title)
    try:
        yield window.report
    finally:
        window.close()


class _Window:
    """Modal, so that nothing can edit the document while its events are served."""

    def __init__(self, title: str) -> None:
        self._title, self._due = title, time.monotonic() + PATIENCE
        self._dialog: Any = None

    def report(self, fraction: float, step: str) -> None:
        from PySide import QtGui

        if time.monotonic() < self._due:
            return
        dialog = self._dialog = self._dialog or self._opened()
        dialog.setLabelText(step[:80])
        dialog.setValue(min(int(100 * fraction), 99))
        QtGui.QApplication.processEvents()
        if dialog.wasCanceled() or not dialog.isVisible():
            raise Cancelled(tr("the check was cancelled. Recompute to run it again."))
        self._due = time.monotonic() + _REDRAW

    def _opened(self) -> Any:
        import FreeCADGui
        from PySide import QtCore, QtGui

        dialog = QtGui.QProgressDialog("", tr("Cancel"), 0, 100, FreeCADGui.getMainWindow())
        dialog.findChild(QtGui.QLabel).setTextFormat(QtCore.Qt.PlainText)
        dialog.setWindowTitle(self._title)
        dialog.setWindowModality(QtCore.Qt.ApplicationModal)
        dialog.setMinimumWidth(420)
        dialog.show()

        class Escape(QtCore.QObject):
            """Comes before the filter of FreeCAD's own bar, which would keep the key."""

            def eventFilter(self, _: Any, event: Any) -> bool:
                pressed = event.type() == QtCore.QEvent.KeyPress
                if pressed and event.key() == QtCore.Qt.Key_Escape:
                    dialog.cancel()
                    return True
                return False

        self._escape = Escape()
        QtGui.QApplication.instance().installEventFilter(self._escape)
        return dialog

    def close(self) -> None:
        self._due = math.inf  # a threshold may be looked for later, with the same callback
        if self._dialog is not None:
            from PySide import QtGui

            QtGui.QApplication.instance().removeEventFilter(self._escape)
            self._dialog.reset()
            self._dialog.hide()
            self._dialog.deleteLater()
