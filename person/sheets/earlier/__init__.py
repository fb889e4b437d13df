"""Reads a list of persons as release 0.1.0 did. Never improve it; see `base.tables.earlier`."""
