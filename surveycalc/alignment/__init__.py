"""Horizontal alignments, and station and offset. A point is northing + i·easting, in the alignment's own unit."""
