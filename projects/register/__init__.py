"""The office's control register."""
