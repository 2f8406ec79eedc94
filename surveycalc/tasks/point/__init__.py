"""The point calculator: one position, in every zone that serves it."""
