"""Measurements of how often symcheck is wrong, and of how fast it is."""
