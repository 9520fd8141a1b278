from django.urls import path
from drf_spectacular.views import SpectacularJSONAPIView
from rest_framework.routers import SimpleRouter

from planner.api import views

app_name = "api"
router = SimpleRouter()
router.register("projects", views.ProjectViewSet, "project")
router.register("runs", views.RunViewSet, "run")
urlpatterns = [*router.urls, path("schema/", SpectacularJSONAPIView.as_view(), name="schema")]
