from django.urls import include, path

urlpatterns = [
    path("", include("projects.urls")),
    path("", include("projects.accounts.urls")),
    path("", include("projects.review.urls")),
    path("", include("projects.documents.urls")),
    path("", include("projects.tools.urls")),
    path("", include("projects.retracement.urls")),
    path("", include("projects.sharing.urls")),
    path("", include("projects.distortion.urls")),
    path("", include("projects.register.urls")),
    path("", include("projects.api.urls")),
    path("", include("projects.storage.urls")),
    path("zones/", include("projects.zones.urls")),
    path("projects/<int:project_id>/", include("projects.traverses.urls")),
]
handler500 = "projects.storage.outage.server_error"
