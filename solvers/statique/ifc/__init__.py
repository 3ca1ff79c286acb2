"""IFC to models, results to IFC. ifcopenshell is imported only when a file is read."""

from statique.ifc.checking import check_ifc
from statique.ifc.reading.settings import Settings as IfcSettings
from statique.ifc.results.result import IfcResult
from statique.ifc.writing import write_ifc

__all__ = ["IfcResult", "IfcSettings", "check_ifc", "write_ifc"]
