"""Makes the map's ground in static/place/ground: `make places`."""
