"""The formats that are only written."""
