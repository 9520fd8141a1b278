from django.urls import path, re_path

from planner.views import runs
from planner.views.exchange import exporting, importing

urlpatterns = [
    path("projects/import/", importing.upload, name="import"),
    re_path(r"^projects/(?P<pk>[0-9]+)/export\.(?P<file_type>json|csv)$", exporting.export, name="export"),
    re_path(r"^runs/(?P<pk>[0-9]+)/export\.(?P<file_type>json|csv|xlsx|result)$", runs.export, name="run-export"),
]
