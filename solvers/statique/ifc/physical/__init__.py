"""Physical IFC models: from the shapes of the elements to structures that can be checked."""

from statique.ifc.physical.checking import PhysicalCheck
from statique.ifc.physical.selection import arch_of, member_of, viaduct_of, wall_of

__all__ = ["PhysicalCheck", "arch_of", "member_of", "viaduct_of", "wall_of"]
