"""Inverse and area."""
