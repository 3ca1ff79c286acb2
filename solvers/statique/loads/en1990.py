"""The recommended factors of EN 1990, Annex A1. Every family takes its defaults from here."""

# Table A1.2(B), expression 6.10: the strength of a structure.
PERMANENT = 1.35
FAVOURABLE = 1.0
VARIABLE = 1.5
PRESTRESS = 1.0

# Table A1.2(A): static equilibrium, where the weight that holds and the weight that lifts differ.
DESTABILISING = 1.1
STABILISING = 0.9

PSI = {
    "imposed": (0.7, 0.5, 0.3),
    "storage": (1.0, 0.9, 0.8),
    "traffic": (0.7, 0.7, 0.6),
    "roof": (0.0, 0.0, 0.0),
    "snow": (0.5, 0.2, 0.0),
    "wind": (0.6, 0.2, 0.0),
    "temperature": (0.6, 0.5, 0.0),
    "variable": (1.0, 1.0, 1.0),
}
"""ψ0, ψ1, ψ2 of Table A1.1: categories A and B, E, F, H, and snow up to 1000 m."""


ANY_CLIMATIC = 0.7
"""One ψ0 for both snow and wind, at any altitude: that of snow above 1000 m, the largest."""
