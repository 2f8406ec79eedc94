"""What servers on one PostgreSQL database must share. With SQLite these are files in the data folder."""

from django.db import models


class SecretKey(models.Model):
    key = models.TextField()

    def __str__(self) -> str:
        return "The secret key"


class Grid(models.Model):
    name = models.CharField(max_length=200, unique=True)
    sha256 = models.CharField(max_length=64)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name
