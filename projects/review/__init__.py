"""Revisions, and their sign-off by a calculator and a checker."""
