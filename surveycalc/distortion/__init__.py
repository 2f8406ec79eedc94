"""Linear distortion over an area, and the design of a projection that keeps it low."""
