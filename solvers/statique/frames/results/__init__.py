"""What a checked frame shows: its result, tables and pictures."""
