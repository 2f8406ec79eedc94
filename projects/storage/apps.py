from django.apps import AppConfig
from django.db.models.signals import pre_migrate


class StorageConfig(AppConfig):
    name = "projects.storage"

    def ready(self) -> None:
        from projects.storage.database import copy_before_migrating

        pre_migrate.connect(copy_before_migrating, sender=self)
