"""Checks of a project against facts from outside it: where its county is, and how high."""
