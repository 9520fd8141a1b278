"""A project's routes for files."""

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from planner.api import serializers
from planner.api.problems import ProblemViewSet
from planner.services import downloads, importing


class ProjectFiles(ProblemViewSet):
    @extend_schema(request=serializers.UploadSerializer, responses={201: serializers.ProjectSerializer})
    def create(self, request: Request) -> Response:
        """Imports a plan."""
        return self.created(importing.create_from_file(owner=self.user, file=self.uploaded()))

    @extend_schema(parameters=[OpenApiParameter("type", enum=downloads.PLAN_TYPES)], responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        """The plan as a tripod/1 file, or as CSV."""
        return downloads.of_project(self.get_object(), request.query_params.get("type", "json"))
