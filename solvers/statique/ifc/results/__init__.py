"""What a checked model shows: a verdict and a colour for each element."""
