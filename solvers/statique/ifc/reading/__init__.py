"""From a file and its settings to elements, materials and geometry, in SI."""
