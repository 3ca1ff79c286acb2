"""The girder's panel: pick a section, drive the vehicle across, and ask the design aids."""

from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from PySide import QtGui

from statique import StatiqueError
from statique.core.units import Phrase, Quantity, spell
from statique.girders.envelopes.placement import Placement
from statique.girders.picture import MEASURES
from statique_freecad import preferences
from statique_freecad.objects.fields import Field
from statique_freecad.objects.girder import worst_placement
from statique_freecad.objects.member_fields import OTHER
from statique_freecad.objects.traffic_fields import traffic_applies
from statique_freecad.panels import editors
from statique_freecad.panels.analysis import AnalysisPanel
from statique_freecad.panels.girder_aids import AidsPage
from statique_freecad.quantities import METRE
from statique_freecad.resources import tr


class Panel(AnalysisPanel):
    _placement: Placement | None = None

    def __init__(self, obj: Any) -> None:
        self.aids = AidsPage(self.result)
        super().__init__(obj)
        self.tabs.addTab(self.aids, tr("Design"))
        self.editors["Section"].setPlaceholderText("IPE400, rectangle 200x600")

    def controls(self) -> Any:
        widget = QtGui.QWidget()
        layout = QtGui.QFormLayout(widget)
        self.section = editors.slider("SectionSlider", self._move_section)
        self.section.sliderReleased.connect(
            lambda: self._move_section(self.section.value() / self.section.maximum())
        )
        self.vehicle = editors.slider("VehicleSlider", self._drive)
        self.readout = editors.plain_label()
        self.section.setToolTip(tr("Or click on the girder."))
        self.vehicle.setToolTip(tr("Drives the vehicle away from its worst position."))
        layout.addRow(tr("Position"), self.section)
        layout.addRow(tr("Vehicle"), self.vehicle)
        layout.addRow(self.readout)
        return widget

    def applies(self, field: Field) -> bool:
        if field.name in ("ElasticModulus", "UnitWeight", "Strength"):
            return bool(self.obj.Material == OTHER or field.read(self.obj))
        if field.name == "LateralLength":
            return not self.obj.Restrained
        if field.name in ("InfluenceAt", "Extreme"):
            return bool(self.obj.InfluenceLine != "None")
        if field.name == "TrafficFactor":
            return bool(self.obj.Traffic != "None")
        return traffic_applies(self.obj, field)

    def show(self) -> None:
        super().show()
        FreeCADGui.Selection.addObserver(self)

    def closed(self) -> None:
        FreeCADGui.Selection.removeObserver(self)

    def addSelection(self, document: str, name: str, element: str, point: Any) -> None:
        """A click on the girder picks that section. One in the tree reports no point."""
        result = self.result()
        if result is None or document != self.document.Name or not any(point):
            return
        placement = self.obj.Proxy.solution(self.obj).placement
        x, y, z = placement.inverse().multVec(FreeCAD.Vector(*point)) / METRE
        length = result.girder.length
        if -0.02 < x / length < 1.02 and np.hypot(y, z) < 0.1 * length:
            self._pick(min(max(round(x, 2), 0.0), length))

    def refreshed(self) -> None:
        result, self._placement = self.result(), None
        self.aids.clear()
        self.section.setEnabled(result is not None)
        self.vehicle.setEnabled(result is not None and result.girder.train is not None)
        self.readout.setText(tr("Click on the girder to see an influence line."))
        if result is not None:
            given = self.obj.Proxy.values(self.obj)
            self._follow(worst_placement(result.girder, given, given.InfluenceAt))

    def _follow(self, placement: Placement | None) -> None:
        """Puts the sliders where the section and the vehicle stand."""
        self._placement = placement
        if placement is None:
            return
        length = placement.line.girder.length
        _put(self.section, placement.line.x / length)
        if placement.train is not None and np.isfinite(placement.position):
            train = placement.train.length
            _put(self.vehicle, (placement.position + train) / (length + train))
        self._read_out(placement, tr("Worst"))

    def _read_out(self, placement: Placement, which: str) -> None:
        line = placement.line
        value = Quantity(placement.value, MEASURES[line.effect])
        text: Phrase = (
            f"{which}: {tr(line.effect.capitalize()).lower()} ",
            value,
            tr(" at "),
            Quantity(line.x, "length"),
        )
        self.readout.setText(spell(text, preferences.units()))

    def _pick(self, x: float) -> None:
        self.set("InfluenceAt", x)
        if self.obj.InfluenceLine == "None":
            self.set("InfluenceLine", "Moment")

    def _move_section(self, share: float) -> None:
        """While the slider is held, the girder is only redrawn and not checked again."""
        if (result := self.result()) is None:
            return
        x = share * result.girder.length
        if not self.section.isSliderDown() or self._placement is None:
            self._pick(x)
            return
        try:
            self._follow(worst_placement(result.girder, self.obj.Proxy.values(self.obj), x))
        except StatiqueError as error:
            self.readout.setText(str(error))
            return
        self.obj.ViewObject.Proxy.preview(result.drawing(self._placement))

    def _drive(self, share: float) -> None:
        if self._placement is None and (result := self.result()) is not None:
            self._pick(result.worst("moment", "max").line.x)
            _put(self.vehicle, share)
        result, worst = self.result(), self._placement
        if result is None or worst is None or worst.train is None:
            return
        moved = worst.moved(
            share * (result.girder.length + worst.train.length) - worst.train.length
        )
        self.obj.ViewObject.Proxy.preview(result.drawing(moved))
        self._read_out(moved, tr("With the vehicle here"))


def _put(slider: Any, share: float) -> None:
    if not slider.isSliderDown():
        slider.blockSignals(True)
        slider.setValue(round(share * slider.maximum()))
        slider.blockSignals(False)
