"""Monuments without a database: their values, which value is current, and the geometry of finding them."""
