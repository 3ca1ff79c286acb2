"""Beams and columns as FreeCAD solids, in millimetres, and the ways of placing them."""

from support.freecad import FreeCAD

# isort: split
import Part

V = FreeCAD.Vector


def box(size, corner=(0, 0, 0)):
    return Part.makeBox(*size, V(*corner))


def i_plates(length=6000, width=150, depth=300, web=7, flange=11):
    return [
        box((length, width, flange)),
        box((length, web, depth - 2 * flange), (0, (width - web) / 2, flange)),
        box((length, width, flange), (0, 0, depth - flange)),
    ]


def i_beam(*sizes):
    first, *others = i_plates(*sizes)
    return first.fuse(others).removeSplitter()


def feature(doc, shape, name="Source"):
    obj = doc.addObject("Part::Feature", name)
    obj.Shape = shape
    doc.recompute()
    return obj


def placement(at=(0, 0, 0), axis=(0, 0, 1), angle=0):
    return FreeCAD.Placement(V(*at), FreeCAD.Rotation(V(*axis), angle))


def link(doc, target, *place):
    made = doc.addObject("App::Link", "Link")
    made.LinkedObject, made.Placement = target, placement(*place)
    doc.recompute()
    return made


def part(doc, contents, *place):
    made = doc.addObject("App::Part", "Part")
    made.addObjects(contents)
    made.Placement = placement(*place)
    doc.recompute()
    return made


def classed(doc, shape, kind, material=None):
    import Arch

    made = Arch.makeStructure(base := feature(doc, shape))
    made.IfcType, base.Visibility = kind, False
    if material:
        made.Material = (doc.getObjectsByLabel(material) or [Arch.makeMaterial(material)])[0]
    doc.recompute()
    return made
