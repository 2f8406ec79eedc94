from django.urls import URLPattern, URLResolver, include, path

from projects.register.views import find, loading, mapping, monument, office

_MONUMENT = [
    path("", monument.monument_page, name="monument"),
    path("edit/", monument.edit, name="edit-monument"),
    path("position/", monument.position, name="new-position"),
    path("height/", monument.height, name="new-height"),
    path("azimuth/", monument.azimuth, name="new-azimuth"),
    path("photograph/", monument.new_photograph, name="new-photograph"),
    path("recovery/", monument.recovery, name="new-recovery"),
    path("data-sheet.pdf", monument.data_sheet, name="data-sheet"),
]
_REGISTER: list[URLPattern | URLResolver] = [
    path("", find.register, name="register"),
    path("monuments.csv", find.monuments_csv, name="register-csv"),
    path("map/", mapping.map_page, name="register-map"),
    path("map/marks.json", mapping.marks, name="register-map-marks"),
    path("overdue/", find.overdue, name="register-overdue"),
    path("import/", loading.import_file, name="register-import"),
    path("new/", monument.edit, name="new-monument"),
    path("datums/", office.old_datums, name="register-datums"),
    path("manuals/", office.manuals, name="manuals"),
    path("manuals/<int:manual_id>/", office.manual, name="manual"),
    path("manuals/<int:manual_id>/manual.pdf", office.manual_pdf, name="manual-pdf"),
    path("photographs/<int:photograph_id>.jpg", monument.photograph, name="photograph"),
    path("<int:monument_id>/", include(_MONUMENT)),
]
urlpatterns = [
    path("register/", include(_REGISTER)),
    path("projects/<int:project_id>/control/from-register/", loading.pick, name="pick-control"),
    path("projects/<int:project_id>/control/to-register/", loading.enter, name="enter-control"),
]
