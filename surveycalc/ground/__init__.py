"""A project's ground system: the model, the methods that reach it, and its checks."""
