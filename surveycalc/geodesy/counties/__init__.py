"""The counties of the United States: their zones, heights and outlines. docs/checks.md gives the sources."""
