from django.urls import path

from planner.views.operations import coordinating, planning

urlpatterns = [
    path("operations/", planning.index, name="operations"),
    path("operations/new/", planning.new, name="new-operation"),
    path("operations/import/", planning.upload, name="import-operation"),
    path("operations/example/", planning.example, name="example-operation"),
    path("operations/<int:pk>/", planning.page, name="operation"),
    path("operations/<int:pk>/results/", planning.results, name="operation-results"),
    path("operations/<int:pk>/export.json", planning.export, name="operation-export"),
    path("runs/<int:pk>/card/", planning.card, name="card"),
    path("operations/<int:pk>/board/", coordinating.page, name="operation-board"),
    path("operations/<int:pk>/board/act/", coordinating.act, name="operation-act"),
    path("operations/<int:pk>/log.csv", coordinating.log, name="operation-log"),
    path("desks/<int:pk>/revoke/", coordinating.revoke, name="desk-revoke"),
    path("door/<slug:token>/", coordinating.door, name="door"),
]
