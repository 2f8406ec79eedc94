"""Site calibration, for field software that lacks the project's projection."""
