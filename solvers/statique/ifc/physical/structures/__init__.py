"""Elements gathered into the solvers' own models, and checked."""
