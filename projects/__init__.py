"""The Django apps. This root app holds projects, their stations and the log."""
