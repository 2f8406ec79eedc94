from django.urls import path

from projects.documents import views

urlpatterns = [
    path("projects/<int:project_id>/documents/", views.documents, name="documents"),
    path("projects/<int:project_id>/documents/<str:name>", views.document, name="document"),
    path(
        "projects/<int:project_id>/revisions/<int:number>/<str:name>",
        views.document,
        name="revision-document",
    ),
    path(
        "projects/<int:project_id>/revisions/<int:number>/superseded/<str:name>",
        views.superseded,
        name="superseded-document",
    ),
]
