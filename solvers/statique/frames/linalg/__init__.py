"""Sparse block matrices: ordering and Cholesky factorisation."""
