"""Drives FreeCAD's real GUI from inside it, as a user would."""

import json
import os
import subprocess
import textwrap
import time
from pathlib import Path

import FreeCADGui
import numpy as np
from PySide import QtCore, QtGui

from statique.core.roles import STYLES
from statique_freecad.panels.analysis import AnalysisPanel


def settle(seconds=0.0):
    """Lets timers fire and the view redraw."""
    end = time.monotonic() + seconds
    for _ in range(3):
        FreeCADGui.updateGui()
    while time.monotonic() < end:
        FreeCADGui.updateGui()
        time.sleep(0.01)


def select(*objects):
    """Each is an object, or (object, "Edge1")."""
    FreeCADGui.Selection.clearSelection()
    for each in objects:
        FreeCADGui.Selection.addSelection(*(each if isinstance(each, tuple) else (each,)))


def click(name):
    """Presses the toolbar button of a command, or its entry in a menu."""
    window, wanted = FreeCADGui.getMainWindow(), f"Statique_{name}"
    (action, *_) = FreeCADGui.Command.get(wanted).getAction()
    deadline = time.monotonic() + 5
    while not action.isEnabled() and time.monotonic() < deadline:
        settle(0.05)
    assert action.isEnabled(), f"{wanted} is greyed out"
    button = window.findChild(QtGui.QToolBar, "Statique").widgetForAction(action)
    button.click() if button else action.trigger()
    settle()


def panel():
    assert AnalysisPanel.current is not None, f"no panel is open: {messages()}"
    return AnalysisPanel.current


def accept():
    """Clicks Accept in the open panel, where it asks for anything."""
    settle()
    if (button := panel().questions.accept_button).isVisible():
        button.click()
        settle()


def type_in(name, text, editors=None):
    """Types into a field of the open panel and presses Enter."""
    editor = (editors or panel().editors)[name]
    editor.selectAll()
    editor.insert(text)
    enter = QtGui.QKeyEvent(QtCore.QEvent.KeyPress, QtCore.Qt.Key_Return, QtCore.Qt.NoModifier)
    QtGui.QApplication.sendEvent(editor, enter)
    settle()


def drag(name, share):
    slider = panel().form.findChild(QtGui.QSlider, name)
    slider.setValue(round(share * slider.maximum()))
    settle()


def press(name):
    """Presses "Ok" or "Cancel" of the open task."""
    settle()
    boxes = FreeCADGui.getMainWindow().findChildren(QtGui.QDialogButtonBox)
    buttons = (box.button(getattr(QtGui.QDialogButtonBox, name)) for box in boxes)
    [button for button in buttons if button is not None and button.isVisible()][-1].click()
    settle()


def messages():
    """Closes the messages that Statique has put up, and returns their texts."""
    boxes = FreeCADGui.getMainWindow().findChildren(QtGui.QMessageBox, "StatiqueMessage")
    texts = [box.text() for box in boxes if box.isVisible()]
    for box in boxes:
        box.close()
    return texts


def picture(obj):
    """What an object has on screen."""
    settle()
    return obj.ViewObject.Proxy.picture


def pixels(tmp_path):
    """The 3D view as rendered, (height, width, 3) from 0 to 1."""
    settle()
    path = str(tmp_path / "view.png")
    FreeCADGui.ActiveDocument.ActiveView.saveImage(path, 1000, 700, "Current")
    image = QtGui.QImage(path).convertToFormat(QtGui.QImage.Format_RGB888)
    return np.frombuffer(bytes(image.constBits()), np.uint8).reshape(700, 1000, 3) / 255


def painted(image, role):
    """How many pixels of `pixels()` have a role's colour."""
    return int((np.abs(image - STYLES[role].colour).max(axis=2) < 0.02).sum())


def screenshot(name, window=None):
    """Saves the whole window as NAME.png, where STATIQUE_SCREENSHOTS names a folder."""
    if folder := os.environ.get("STATIQUE_SCREENSHOTS"):
        settle(0.5)
        window = window or FreeCADGui.getMainWindow()
        shot = QtGui.QApplication.primaryScreen().grabWindow(window.winId())
        assert shot.save(str(Path(folder) / f"{name}.png"))


def in_fresh_freecad(code, tmp_path, **environment):
    """Runs code in another FreeCAD with its GUI, and returns what it leaves in `answer`."""
    script, answer = tmp_path / "fresh.py", tmp_path / "answer.json"
    script.write_text(
        "import json, os, traceback\nimport FreeCAD, FreeCADGui\nfrom PySide import QtCore\n"
        "def run():\n    try:\n"
        + textwrap.indent(textwrap.dedent(code), " " * 8)
        + "\n    except BaseException:\n        answer = {'error': traceback.format_exc()}\n"
        f"    with open({str(answer)!r}, 'w') as file:\n        json.dump(answer, file)\n"
        "    os._exit(0)\nQtCore.QTimer.singleShot(0, run)\n"
    )
    answer.unlink(missing_ok=True)
    done = subprocess.run(
        ["freecad", str(script)],
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
        timeout=300,
    )
    found = json.loads(answer.read_text())
    assert "error" not in found, found["error"]
    return found, done.stdout + done.stderr
