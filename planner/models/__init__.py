from planner.models.access import ApiToken, Invitation
from planner.models.panel import Decision, Estimate, Expert, Panel, Question, Round, Weighting
from planner.models.portfolio import Portfolio
from planner.models.project import Project
from planner.models.run import Run

__all__ = [
    "ApiToken",
    "Decision",
    "Estimate",
    "Expert",
    "Invitation",
    "Panel",
    "Portfolio",
    "Project",
    "Question",
    "Round",
    "Run",
    "Weighting",
]
