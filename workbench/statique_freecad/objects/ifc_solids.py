"""Elements of a file that FreeCAD has not imported, as plain solids for the other commands."""

from typing import Any

from statique.core.materials import Material
from statique.ifc.reading.material_names import read_name
from statique.ifc.reading.materials import Substance
from statique.ifc.reading.meshes import Mesh
from statique.ifc.reading.units import GRAVITY
from statique_freecad.objects.proxy import add_property, keep_out_of_ifc
from statique_freecad.readers import ifc


def add_solid(document: Any, name: str, body: Mesh, substance: Substance) -> Any:
    """It links to a material card, as an Arch object does."""
    solid = document.addObject("Part::Feature", "Element")
    solid.Label, solid.Shape = name, ifc.solid_of(body)
    keep_out_of_ifc(solid)
    if substance.unit_weight:
        add_property(solid, "Link", "Material", "Base", "What the IFC element is made of.")
        solid.Material = _card(document, substance)
    solid.purgeTouched()
    return solid


def _card(document: Any, substance: Substance) -> Any:
    """A strength that is only guessed is left out."""
    density = (substance.unit_weight or 0.0) / substance.core_share / GRAVITY
    values = {"Name": _name(substance), "Density": f"{density:.9g} kg/m^3"}
    if substance.family in ("masonry", "concrete") and substance.strength and not substance.missing:
        values["CompressiveStrength"] = f"{substance.strength / 1e6:.9g} MPa"
    for card in document.findObjects("App::MaterialObject"):
        if card.Material == values:
            return card
    card = document.addObject("App::MaterialObject", "Material")
    card.Label, card.Material = values["Name"], values
    card.purgeTouched()
    return card


def _name(substance: Substance) -> str:
    """Members go by the name alone, and the file or the settings may have overruled its grade."""
    own = substance.material
    if own is not None and not substance.missing:
        for name in Material.names():
            grade = Material.named(name)
            if (grade.family, grade.strength) == (own.family, own.strength) and read_name(
                name
            ).grade:
                return name
    return substance.family or "unknown"
