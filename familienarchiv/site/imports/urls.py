from django.urls import path

from familienarchiv.site.imports import downloads, views

urlpatterns = [
    path("import/", views.start, name="import"),
    path("import/vorlagen/<slug:name>.xlsx", downloads.template, name="import_template"),
    path("import/<uuid:run_id>/", views.detail, name="import_run"),
    path("import/<uuid:run_id>/verwerfen/", views.discard, name="import_discard"),
    path("import/<uuid:run_id>/hinweise.xlsx", downloads.warnings, name="import_warnings"),
    path("export/briefe/", downloads.letters, name="export_letters"),
    path("export/stammbaum/", downloads.tree, name="export_gedcom"),
]
