"""What each element is, what it touches, and what it rests on."""
