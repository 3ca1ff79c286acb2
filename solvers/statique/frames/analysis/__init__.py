"""The direct stiffness method: from the inputs to forces, movements and buckling."""
