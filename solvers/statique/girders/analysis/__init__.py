"""The continuous beam under one load: the three-moment kernel and its influence lines."""
