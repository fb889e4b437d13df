"""The recipe for the shipped model: `make model`. It needs the `training` extra, the archive itself does not."""
