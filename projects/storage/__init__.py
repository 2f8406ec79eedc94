"""Keeping the office's records: the database, backups, and projects as files."""
