"""Recorded notes, alignments, station and offset, inverse and area, and field checks."""
