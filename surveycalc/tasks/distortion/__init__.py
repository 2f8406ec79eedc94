"""Distortion over a project's area, and the choice of a system."""
