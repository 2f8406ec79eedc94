from django.urls import path

from projects.distortion import views

urlpatterns = [
    path("projects/<int:project_id>/distortion/", views.distortion, name="distortion"),
    path("projects/<int:project_id>/distortion/systems/", views.systems, name="distortion-systems"),
    path("grids/terrain/<int:terrain_id>/remove/", views.remove_terrain, name="remove-terrain"),
]
