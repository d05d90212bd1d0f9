"""Measures how often symcheck is wrong, on generated claims whose truth is known without it."""
