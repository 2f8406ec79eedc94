from django.urls import path

from projects.tools import compare, convert, grids

urlpatterns = [
    path("convert/", convert.convert_points, name="convert"),
    path("projects/<int:project_id>/convert/", convert.convert_points, name="project-convert"),
    path("compare/", compare.compare, name="compare"),
    path("grids/", grids.grids, name="grids"),
]
