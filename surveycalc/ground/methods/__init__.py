"""The ways to reach a ground system. `registry` lists them, and `method` says what each declares."""
