"""What a frame is made of and loaded with, validated."""
