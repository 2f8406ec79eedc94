from django.urls import path

from projects.review import views

urlpatterns = [
    path("queue/", views.queue, name="queue"),
    path("projects/<int:project_id>/review/", views.review, name="review"),
    path("projects/<int:project_id>/revisions/<int:number>/", views.revision, name="revision"),
]
