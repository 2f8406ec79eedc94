from django.urls import path

from projects.traverses import views

urlpatterns = [
    path("traverses/", views.traverses, name="traverses"),
    path("traverses/new/", views.traverse, name="new-traverse"),
    path("traverses/<int:traverse_id>/", views.traverse, name="traverse"),
    path("traverses/<int:traverse_id>/points.csv", views.traverse_points, name="traverse-points"),
    path("network/", views.network, name="network"),
    path("network/points.csv", views.network_points, name="network-points"),
]
