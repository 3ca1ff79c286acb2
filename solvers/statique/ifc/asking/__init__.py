"""The settings that would settle a model: questions, usual answers, and a file to fill in."""
