"""People, their roles, and the office."""
