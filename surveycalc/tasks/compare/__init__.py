"""Why two lists of coordinates do not match."""
