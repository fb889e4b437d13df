"""The recipe for the shipped model: `make model`. It alone needs the `training` extra."""
