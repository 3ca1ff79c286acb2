"""Every family of generated structures. A new one needs only to be listed in its module."""

from properties.generators import buildings, masonry, members, shells

FAMILIES = {
    family.name: family
    for module in (masonry, members, shells, buildings)
    for family in module.FAMILIES
}
