"""The publications' worked examples, as projects."""
