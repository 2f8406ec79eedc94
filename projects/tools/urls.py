from django.urls import path

from projects.tools import calibration, compare, convert, ecef, grids, point

urlpatterns = [
    path("convert/", convert.convert_points, name="convert"),
    path("projects/<int:project_id>/convert/", convert.convert_points, name="project-convert"),
    path("point/", point.point, name="point"),
    path("compare/", compare.compare, name="compare"),
    path("ecef/", ecef.ecef, name="ecef"),
    path("projects/<int:project_id>/calibration/", calibration.calibration, name="calibration"),
    path("grids/", grids.grids, name="grids"),
    path("projects/<int:project_id>/install-geoid/", grids.install_geoid, name="install-geoid"),
]
