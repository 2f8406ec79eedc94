from django.urls import path

from projects.sharing import public, views

urlpatterns = [
    path("identify/", views.identify, name="identify"),
    path("projects/<int:project_id>/revisions/<int:number>/link/", views.link, name="link"),
    path("shared/<slug:token>/", public.page, name="shared"),
    path("shared/<slug:token>/<str:name>", public.file, name="shared-file"),
    path("shared/<slug:token>/superseded/<str:name>", public.superseded, name="shared-superseded"),
]
