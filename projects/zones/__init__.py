"""Finding zones, their definitions, and the office's own."""
