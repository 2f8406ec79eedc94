"""Ground distances and ECEF coordinates, with their working."""
