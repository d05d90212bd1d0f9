"""The equation with delays as a kind of model."""
