"""The bridge's panel: a slider that drives the vehicle across."""

from typing import Any

import numpy as np
from PySide import QtGui

from statique.core.errors import StatiqueError
from statique.core.units import Phrase, Quantity, spell
from statique.masonry.bridge.picture import factor_text
from statique_freecad import preferences
from statique_freecad.objects.bridge import vault_of
from statique_freecad.objects.bridge_fields import SIZES, TRAFFIC
from statique_freecad.objects.bridge_unused import unused_on_a_vault
from statique_freecad.objects.fields import Field
from statique_freecad.objects.traffic_fields import traffic_applies
from statique_freecad.panels import editors
from statique_freecad.panels.analysis import AnalysisPanel
from statique_freecad.resources import tr

# Each of these fields matters only where the other one is set.
_NEEDS = {
    "SpreadAngle": "FillFrictionAngle",
    "PassiveShare": "FillFrictionAngle",
    "PassiveFactor": "FillFrictionAngle",
    "SurfacingUnitWeight": "Surfacing",
    "ButtressWidth": "Buttresses",
    "BaseFriction": "AllowablePressure",
    "AbutmentThickness": "AbutmentHeight",
}


class Panel(AnalysisPanel):
    def controls(self) -> Any:
        widget = QtGui.QWidget()
        layout = QtGui.QFormLayout(widget)
        self.vehicle = editors.slider("VehicleSlider", self._drive)
        self.vehicle.setToolTip(tr("Shows the collapse with the vehicle anywhere."))
        self.readout, self.worst = editors.plain_label(), QtGui.QPushButton(tr("Worst"))
        self.worst.setToolTip(tr("Puts the vehicle back in its worst position."))
        self.worst.clicked.connect(lambda: self.refreshed())
        row = QtGui.QHBoxLayout()
        row.addWidget(self.vehicle)
        row.addWidget(self.worst)
        layout.addRow(tr("Vehicle"), row)
        layout.addRow(self.readout)
        return widget

    def applies(self, field: Field) -> bool:
        obj, name = self.obj, field.name
        if name in ("LeftWall", "RightWall"):
            return bool(getattr(obj, name) or getattr(obj, name.replace("Wall", "End")) == "Wall")
        if vault_of(obj):
            return name not in unused_on_a_vault()
        if name in _NEEDS and not getattr(obj.Proxy.values(obj), _NEEDS[name]):
            return False
        if field.group == SIZES:
            return bool(obj.Layout == "Sizes")
        if field.group == TRAFFIC and name != "Traffic":
            return bool(obj.Traffic != "None" and traffic_applies(obj, field))
        if name == "Layout":
            return bool(obj.Sources or obj.Layout == "Source")
        read = obj.Proxy.elevation
        if name in ("Thickness", "Thicknesses"):
            return read is None or any(span.extrados is None for span in read.spans)
        if name == "RigidPiers":
            return read is not None and None in read.supports[1:-1]
        return name != "FillDepth" or read is None or read.road is None

    def refreshed(self) -> None:
        result = self.result()
        rated = result is not None and result.worst is not None
        self.vehicle.setEnabled(rated)
        self.worst.setEnabled(rated)
        self.obj.ViewObject.Proxy.preview(None)
        self.readout.setText("")
        if rated:
            share = np.interp(result.worst.position, result.curve[[0, -1], 0], (0, 1))
            self.vehicle.blockSignals(True)
            self.vehicle.setValue(round(share * self.vehicle.maximum()))
            self.vehicle.blockSignals(False)
            self._read_out(tr("Worst"), result.worst)

    def _read_out(self, which: str, collapse: Any) -> None:
        factor = tr("adequacy factor {} at x = ").format(factor_text(collapse.factor))
        text: Phrase = (f"{which}: {factor}", Quantity(collapse.position, "length"))
        self.readout.setText(spell(text, preferences.units()))

    def _drive(self, share: float) -> None:
        result = self.result()
        if result is None or result.curve is None:
            return
        try:
            collapse = result.at(float(np.interp(share, (0, 1), result.curve[[0, -1], 0])))
        except StatiqueError as error:
            self.readout.setText(str(error))
            return
        self.obj.ViewObject.Proxy.preview(result.drawing(collapse))
        self._read_out(tr("Here"), collapse)
