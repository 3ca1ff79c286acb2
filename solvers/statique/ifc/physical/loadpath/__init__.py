"""Loads taken down from element to element."""
