from planner.models.access import ApiToken, Invitation
from planner.models.operation import Desk, Entry, Operation
from planner.models.panel import Decision, Estimate, Expert, Panel, Question, Round, Weighting
from planner.models.portfolio import Portfolio
from planner.models.problem import Problem
from planner.models.project import Project
from planner.models.run import Run

__all__ = [
    "ApiToken",
    "Decision",
    "Desk",
    "Entry",
    "Estimate",
    "Expert",
    "Invitation",
    "Operation",
    "Panel",
    "Portfolio",
    "Problem",
    "Project",
    "Question",
    "Round",
    "Run",
    "Weighting",
]
