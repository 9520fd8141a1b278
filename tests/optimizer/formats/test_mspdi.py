from datetime import date

import pytest

from optimizer import InputError, formats
from tests.mspdi_files import calendar, days, office_fit_out, project, task
from tests.plans import placed, solved


def read(*tasks, **fields):
    imported = formats.read(project(*tasks, **fields), "plan.xml")
    return imported.plan, " ".join(imported.notes)


def test_the_report_counts_what_was_read():
    imported = formats.read(office_fit_out(rooms=2))
    assert imported.summary == "Read 8 tasks in 2 groups, 8 links and 3 resources from MS Project XML."


def test_the_outline_comes_from_order_and_levels():
    plan, _ = read(task(5), task(3, OutlineLevel=2), task(9, IsNull=1), task(4, OutlineLevel=4), task(7))
    assert [(each.id, each.parent) for each in plan.activities] == [("5", None), ("3", "5"), ("4", "3"), ("7", None)]


@pytest.mark.parametrize(
    ("fields", "kind", "lag"),
    [
        ({}, "FS", 0),
        ({"Type": 0, "LinkLag": 4800}, "FF", 1),
        ({"Type": 2, "LinkLag": -2400}, "SF", -0.5),
        ({"Type": 3, "LinkLag": -50, "LagFormat": 19}, "SS", -2),
        ({"LinkLag": 7 * 14400, "LagFormat": 8}, "FS", 5),
    ],
)
def test_links_and_lags(fields, kind, lag):
    (link,) = read(task(1, 32), task(2, 8, {"PredecessorUID": 1} | fields))[0].activities[1].after
    assert (link.type, link.lag) == (kind, lag)


@pytest.mark.parametrize(
    ("kind", "moment", "not_before", "deadline"),
    [
        (4, "2027-03-06T08:00:00", date(2027, 3, 8), None),
        (4, "2027-03-02T13:00:00", 1.5, None),
        (2, "2027-03-03T08:00:00", date(2027, 3, 3), date(2027, 3, 4)),
        (3, "2027-03-05T17:00:00", date(2027, 3, 4), date(2027, 3, 5)),
        (5, "2027-03-05T08:00:00", None, date(2027, 3, 8)),
        (6, "2027-03-08T17:00:00", date(2027, 3, 5), None),
        (7, "2027-03-08T08:00:00", None, date(2027, 3, 5)),
        (7, "1970-01-01T00:00:00", None, None),
    ],
)
def test_constraints(kind, moment, not_before, deadline):
    (activity,) = read(task(1, 16, ConstraintType=kind, ConstraintDate=moment))[0].activities
    assert (activity.not_before, activity.deadline) == (not_before, deadline)


def test_a_day_is_as_long_as_the_calendar_says():
    shifts = {"WorkingTime": {"FromTime": "14:00:00", "ToTime": "00:00:00"}}
    plan, _ = read(task(1, 60), calendars=[calendar(working=range(2, 8), shifts=shifts)], MinutesPerDay=480)
    assert placed(solved(plan))["1"].finish_date == date(2027, 3, 6)


def test_short_tasks_are_not_rounded_up():
    plan, _ = read(task(1, Duration="PT0H20M0S"), task(2, 0, 1, Duration="PT7H40M0S"))
    assert solved(plan).makespan == 1


@pytest.mark.parametrize(
    ("exception", "holidays"),
    [
        (days("2027-03-04", "2027-03-08", Type=1), ["2027-03-04", "2027-03-05", "2027-03-08"]),
        (days("2027-02-27", "2027-03-10", Type=7, Period=3), ["2027-03-02", "2027-03-05", "2027-03-08"]),
        (days("2027-03-01", "2027-03-31", Type=6, Period=2, DaysOfWeek=32), ["2027-03-05", "2027-03-19"]),
        (days("2027-03-01", "2027-04-30", Type=4, MonthDay=31), ["2027-03-31", "2027-04-30"]),
        (days("2027-03-01", "2027-04-30", Type=5, MonthItem=4, MonthPosition=4), ["2027-03-29", "2027-04-26"]),
        (days("2020-01-01", "2028-12-31", Type=2, Month=6, MonthDay=14), ["2027-07-14", "2028-07-14"]),
        (
            days("2027-01-01", "2028-12-31", Type=3, Month=10, MonthItem=7, MonthPosition=3),
            ["2027-11-25", "2028-11-23"],
        ),
    ],
)
def test_recurring_holidays(exception, holidays):
    assert read(calendars=[calendar([exception])])[0].to_dict()["calendar"]["holidays"] == holidays


def test_holidays_are_inherited_and_come_in_the_old_form_too():
    calendars = [calendar(old_style=[days("2027-03-02", DayType=0)]), {"UID": 2, "BaseCalendarUID": 1}]
    assert read(calendars=calendars, CalendarUID=2)[0].calendar.holidays == (date(2027, 3, 2),)


def test_a_resource_has_its_days_off_and_its_periods():
    own = {"UID": 2, "BaseCalendarUID": 1, "Exceptions": {"Exception": days("2027-03-05", "2027-03-08")}}
    period = {"AvailableFrom": "2027-03-03T00:00:00", "AvailableTo": "2049-12-31T23:59:00", "AvailableUnits": 2}
    resource = {"UID": 1, "CalendarUID": 2, "AvailabilityPeriods": {"AvailabilityPeriod": period}}
    (read_back,) = read(task(1), resources=[resource], calendars=[calendar(), own])[0].to_dict()["resources"]
    assert read_back == {
        "id": "1",
        "capacity": 0,
        "changes": [{"from": "2027-03-03", "capacity": 2}],
        "days_off": ["2027-03-05", "2027-03-08"],
    }


def test_capacity_is_raised_to_what_one_task_is_assigned():
    resources = [{"UID": 1, "Name": "Crew", "MaxUnits": "0.5" + "0" * 60}]
    plan, notes = read(task(1), task(2), resources=resources, assignments=[(1, 1, 3), (2, 1, 2), (2, -65535, 1)])
    assert plan.resources[0].capacity == 3
    assert "“Crew” from 0.5 to 3" in notes


@pytest.mark.parametrize(
    ("tasks", "fields", "words"),
    [
        ([task(1, Active=0)], {}, "Inactive tasks were left out: “Task 1”"),
        ([task(1, 8, 44)], {}, "not in the plan were left out, into: “Task 1”"),
        ([task(1, Summary=1)], {}, "with nothing in them"),
        ([task(1, PercentComplete=40)], {}, "Progress is not read"),
        ([task(1, ConstraintType=1)], {}, "as late as possible"),
        ([task(1, Start="2027-03-09T08:00:00")], {}, "another time than the file says: “Task 1”"),
        ([task(1, 8, 2), task(2, 8, 1)], {}, "form a loop"),
        ([task(1)], {"calendars": []}, "no usable project calendar"),
        (
            [task(1)],
            {"resources": [{"UID": 1, "Name": "Sand", "Type": 0}], "assignments": [(1, 1, 9)]},
            "left out: “Sand”",
        ),
        (
            [task(1), task(2, OutlineLevel=2)],
            {"resources": [{"UID": 1}], "assignments": [(1, 1, 1)]},
            "on summary tasks",
        ),
    ],
)
def test_what_is_not_used_is_said(tasks, fields, words):
    assert words in read(*tasks, **fields)[1]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (project(task(1, Duration="two days")), "Task 2 “Task 1”: Duration is “two days”"),
        (project(task(1, Start="soon")), "Start is “soon”, which is not a date"),
        (project(task(1), task(1)), "an earlier task has too"),
        (project(task(1))[:-300], r"Line \d+, column \d+: the XML is damaged"),
        (b'<?xml version="1.0"?><!DOCTYPE Project [<!ENTITY a "b">]><Project>&a;</Project>', "DOCTYPE"),
        (b'<?xml version="1.0"?><project/>', "not from MS Project"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faults_name_the_place_and_the_cause(content, words):
    with pytest.raises(InputError, match=words):
        formats.read(content, "plan.xml")
