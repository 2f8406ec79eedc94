from django.urls import path

from projects.storage import views

urlpatterns = [
    path("projects/import/", views.import_file, name="import-project"),
    path("projects/<int:project_id>/export/", views.export, name="export-project"),
]
