"""Design checks of the members, on the forces of the analysis."""
