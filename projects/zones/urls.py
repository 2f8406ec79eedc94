from django.urls import path

from projects.zones import views

urlpatterns = [
    path("", views.zones, name="zones"),
    path("zone/", views.zone, name="zone"),
    path("check/", views.check, name="zone-check"),
    path("office/<int:zone_id>/retire/", views.retire, name="retire-zone"),
]
