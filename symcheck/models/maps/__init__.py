"""The map as a kind of model."""
