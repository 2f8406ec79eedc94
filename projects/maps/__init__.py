"""The map on a page: its frame, the outlines behind it, and its picture for a browser without scripts."""
