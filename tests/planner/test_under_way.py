import pytest
from django.urls import reverse

from optimizer.portfolio.candidates import as_candidate
from planner.models import Project, Run
from planner.services import reports
from tests.plans import MONDAY, link, placed, plan, solved, task


def optimise(client, project, **fields):
    return client.post(reverse("optimise", args=[project.pk]), {"seconds": 1, **fields})


@pytest.mark.parametrize(("is_adopted", "first_day"), [(True, 4), (False, 1)])
def test_a_plan_works_around_other_adopted_plans(signed_in, store, project, is_adopted, first_day):
    staff = [{"id": "1", "name": "ANN"}]
    other = store(plan(task("x", 4, uses={"1": 1}), resources=staff, start="2027-02-26", name="Porch"))
    Project.objects.filter(pk=other.pk).update(adoption={"run": 1, "number": 1, "before": {}} if is_adopted else None)
    optimise(signed_in, project, other_plans="on")
    snapshot = Run.objects.get().plan
    result = solved(snapshot)
    assert min(row.start_date for row in result.activities).day == first_day
    reasons = [row["why"] for row in reports.report_on_run(snapshot, result, is_final=True).charts["gantt"]["rows"]]
    assert any("booked on “Porch”" in reason for reason in reasons) is is_adopted

    optimise(signed_in, project)
    assert not Run.objects.latest("pk").plan.resources[0].booked


def test_a_stale_page_does_not_undo_a_colleagues_goal(signed_in, project):
    seen = signed_in.get(reverse("optimise", args=[project.pk])).context["goal"]["seen"].value()
    optimise(signed_in, project, seen=seen, stability="1")
    stale = optimise(signed_in, project, seen=seen, stability="0")
    assert (stale.status_code, Project.objects.get().plan.goal.stability) == (400, 1)
    optimise(signed_in, project, seen=stale.context["goal"]["seen"].value(), stability="0")
    assert Project.objects.get().plan.goal.stability == 0


def test_32_hours_at_4_a_day_with_20_done_have_no_slip():
    baseline = {"start": MONDAY, "finish": "2027-03-10"}
    work = task("a", 8, uses={"Ann": 0.5}, actual_start=MONDAY, days_left=3, baseline=baseline)
    problem = plan(work, resources={"Ann": 1}, start=MONDAY, status_date="2027-03-08")
    after = reports.report_on_run(problem, solved(problem)).after
    assert (after.finish, after.slip) == ("Wed 10 Mar 2027", 0)


def test_elapsed_time_changes_neither_what_a_count_of_days_means_nor_how_days_are_counted():
    tasks = task("a", 5), task("b", 1, link("a", lag=2) | {"calendar": "elapsed"}), task("c", 1, not_before=7)
    problem = plan(*tasks, start=MONDAY)
    result = solved(problem)
    assert (placed(result)["c"].start_date.day, result.length) == (10, 8)
    assert reports.report_on_run(problem, result).after.days == 8


def test_a_portfolio_takes_only_the_work_that_is_left():
    tasks = (
        task("a", 3, cost=9, actual_start=0, actual_finish=3),
        task("b", 4, "a", actual_start=3),
        task("c", 7, "b", calendar="elapsed"),
    )
    left = as_candidate(plan(*tasks, start=MONDAY, status_date=5)).activities
    assert [(each.modes[0].duration, each.modes[0].cost) for each in left] == [(0, 0), (2, 0), (5, 0)]
