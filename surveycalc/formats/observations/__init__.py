"""Field notes and files of observations."""
