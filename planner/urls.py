from django.contrib.auth.views import LogoutView
from django.urls import include, path, re_path

from planner.views import accounts, editor, projects, results, runs, site

urlpatterns = [
    path("", projects.index, name="projects"),
    path("projects/new/", projects.new, name="new-project"),
    path("projects/import/", projects.upload, name="import"),
    path("projects/example/", projects.example, name="example"),
    path("projects/<int:pk>/", editor.page, name="plan"),
    path("projects/<int:pk>/sheet/", editor.save, name="sheet"),
    path("projects/<int:pk>/delete/", projects.delete, name="delete-project"),
    re_path(r"^projects/(?P<pk>[0-9]+)/export\.(?P<file_type>json|csv)$", projects.export, name="export"),
    path("projects/<int:pk>/optimise/", runs.optimise, name="optimise"),
    path("projects/<int:pk>/results/", runs.index, name="results"),
    path("projects/<int:pk>/undo-adoption/", results.undo_adoption, name="undo-adoption"),
    path("runs/<int:pk>/adopt/", results.adopt, name="run-adopt"),
    path("runs/<int:pk>/pin/", results.pin, name="run-pin"),
    path("runs/<int:pk>/compare/", results.compare, name="run-compare"),
    path("runs/<int:pk>/relief/", results.relief, name="run-relief"),
    path("runs/<int:pk>/", runs.page, name="run"),
    path("runs/<int:pk>/live/", runs.live, name="run-live"),
    path("runs/<int:pk>/stop/", runs.stop, name="run-stop"),
    re_path(r"^runs/(?P<pk>[0-9]+)/export\.(?P<file_type>json|csv|result)$", runs.export, name="run-export"),
    path("", include("planner.views.panels.urls")),
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("join/<slug:secret>/", accounts.join, name="join"),
    path("account/", accounts.page, name="account"),
    path("account/password/", accounts.password, name="password"),
    path("account/tokens/", accounts.new_token, name="new-token"),
    path("account/tokens/<int:pk>/revoke/", accounts.revoke_token, name="revoke-token"),
    path("account/invitations/", accounts.invite, name="invite"),
    path("healthz", site.health, name="health"),
    path("api/", site.api_docs, name="api-docs"),
    path("api/v1/", include("planner.api.urls")),
]
