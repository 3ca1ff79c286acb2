"""What a member can carry."""

from statique.core.materials import Material
from statique.core.sections import Section
from statique.resistance.cutouts import Cutout
from statique.resistance.rules import DesignRules

__all__ = ["Cutout", "DesignRules", "Material", "Section"]
