"""NCDOT's localized coordinates."""
