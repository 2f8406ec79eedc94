from django.urls import include, path

from projects.retracement import alignments, field_checks, inverse, note, stationing

urlpatterns = [
    path("projects/from-note/", note.from_note, name="from-note"),
    path(
        "projects/<int:project_id>/",
        include(
            [
                path("alignments/", alignments.alignments, name="alignments"),
                path("alignments/new/", alignments.type_alignment, name="new-alignment"),
                path("alignments/import/", alignments.import_alignments, name="import-alignments"),
                path("alignments/<int:alignment_id>/", alignments.type_alignment, name="alignment"),
                path("station-and-offset/", stationing.stationing, name="along-alignment"),
                path("inverse/", inverse.inverse, name="inverse"),
                path("field-checks/", field_checks.field_checks, name="field-checks"),
            ]
        ),
    ),
]
