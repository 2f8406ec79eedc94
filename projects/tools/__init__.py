"""Pages that compute without changing a project: convert, compare, and the geoid grids."""
