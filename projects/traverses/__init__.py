"""A project's traverses, and their least-squares network."""
