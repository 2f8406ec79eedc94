"""Traverses and least-squares networks. Meters and radians; a point is northing + i·easting."""
