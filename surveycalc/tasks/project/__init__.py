"""A project's whole computation."""
