import csv
import io

import pytest

from optimizer import formats
from tests.plans import MONDAY, link, plan, solved, task


def rows_of(problem, result=None):
    return list(csv.DictReader(io.StringIO(formats.write(problem, ".csv", result).decode("utf-8-sig"), newline="")))


def test_a_row_has_its_outline_links_resources_and_dates():
    tasks = (
        {"id": "g"},
        task("a", 5, parent="g"),
        task("b", [1, 2, 3], link("a", "FS", 2), parent="g", uses={"ann": 0.5}),
    )
    group, _, last = rows_of(plan(*tasks, resources={"ann": 1}, start=MONDAY))
    assert (group["Start"], group["Finish"], group["Duration"]) == (MONDAY, "2027-03-11", "")
    assert list(last.values())[:8] == ["3", "b", "2", "1d/2d/3d", "2027-03-10", "2027-03-11", "2FS+2d", "ann[0.5]"]


def test_a_result_gives_its_dates_and_modes():
    modes = [{"name": "Slow", "duration": 9}, {"name": "Fast", "duration": 2}]
    problem = plan({"id": "a", "modes": modes})
    (row,) = rows_of(problem, solved(problem))
    assert (row["Mode"], row["Duration"], row["Finish"]) == ("Fast", "2", "2")


@pytest.mark.parametrize("name", ["=SUM(A1)", "+1", "-1", "@x", "\t=1", " =1"])
def test_a_name_is_never_a_formula(name):
    assert rows_of(plan(task("a", 1, name=name)))[0]["Name"] == f"'{name}"


def test_a_plan_with_a_loop_is_written_without_dates():
    assert [row["Start"] for row in rows_of(plan(task("a", 1, "b"), task("b", 1, "a")))] == ["", ""]
