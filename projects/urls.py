from django.urls import path

from projects.maps.views import outline_part
from projects.views import control, home, manual, project, search, start

urlpatterns = [
    path("", home.home, name="home"),
    path("healthz", home.health, name="health"),
    path("examples/", home.examples, name="examples"),
    path("search/", search.search, name="search"),
    path("help/", manual.page, name="help"),
    path("help/images/<slug:name>.png", manual.image, name="help-image"),
    path("help/<slug:name>/", manual.page, name="help-page"),
    path("outlines/<slug:part>.json", outline_part, name="map-outlines"),
    path("counties/", start.counties, name="counties"),
    path("projects/new/", start.new_project, name="new-project"),
    path("projects/<int:project_id>/", project.summary, name="project"),
    path("projects/<int:project_id>/factor/", project.factor, name="factor"),
    path("projects/<int:project_id>/note/", project.note, name="note"),
    path("projects/<int:project_id>/settings/", project.settings, name="settings"),
    path("projects/<int:project_id>/archive/", project.archive, name="archive"),
    path("projects/<int:project_id>/log/", project.log, name="log"),
    path("projects/<int:project_id>/control/", control.control, name="control"),
    path("projects/<int:project_id>/control/import/", control.import_control, name="import-control"),
    path("projects/<int:project_id>/control/new/", control.station, name="new-station"),
    path("projects/<int:project_id>/control/<int:station_id>/", control.station, name="station"),
]
