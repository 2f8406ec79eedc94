"""A least-squares network on control."""
