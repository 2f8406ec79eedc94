"""Traverses and least-squares networks. Metres and radians; a point is northing + i·easting."""
