"""Converting a file of points, and computing its factors."""
