"""Short ways to write portfolios."""

from optimizer import Stop
from optimizer.portfolio import Params, Portfolio, solve
from tests.plans import task


def job(id, days, income, crew=1, **fields):
    """A project of one task."""
    return {"id": id, "activities": [task("work", days, uses={"crew": crew}, income=income)], **fields}


def portfolio(*projects, horizon=10, crew=(), **fields):
    resources = [{"id": "crew", "unit_cost": 10} | dict(crew)]
    return Portfolio.from_dict(
        Portfolio.header() | {"horizon": horizon, "resources": resources, "projects": list(projects)} | fields
    )


def chosen(problem, evaluations=20_000, seed=0, **params):
    return solve(problem, Stop(evaluations=evaluations), seed, Params(threads=2, **params))


def ids(result):
    return [project.id for project in result.projects]
