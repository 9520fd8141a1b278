from planner.models.access import ApiToken, Invitation
from planner.models.project import Project
from planner.models.run import Run

__all__ = ["ApiToken", "Invitation", "Project", "Run"]
