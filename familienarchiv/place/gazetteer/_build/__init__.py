"""Makes the gazetteer's file: `make places`."""
