"""The solids of the elements, and the axes and outlines recovered from them."""
