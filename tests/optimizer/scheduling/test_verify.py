import pytest

from optimizer.scheduling.verify import VerificationError, verify
from tests.plans import link, placed, plan, solved, task

PLAN = plan(
    task("a", 2, uses={"ann": 1}),
    task("b", 2, uses={"ann": 1}, not_before=2),
    task("c", 1, link("a", "FS", 1), deadline=5),
    task("d", 1, uses={"bo": 1}),
    {"id": "e", "modes": [{"duration": 1}, {"duration": 1, "uses": {"cash": 2}}]},
    task("long", 9),
    resources=[{"id": "ann"}, {"id": "bo", "days_off": [3]}, {"id": "cash", "renewable": False}],
)


@pytest.mark.parametrize(
    ("id", "change", "words"),
    [
        ("a", {"start": 0.5, "finish": 2.5}, "off the clock"),
        ("a", {"finish": 1}, "does not finish"),
        ("a", {"mode": 2}, "no mode"),
        ("a", {"id": "b"}, "each listed once"),
        ("b", {"start": 1, "finish": 3}, "before it may"),
        ("c", {"start": 2, "finish": 3}, "breaks its FS link"),
        ("c", {"start": 6, "finish": 7}, "missed deadlines"),
        ("d", {"start": 3, "finish": 5}, "day off"),
        ("e", {"mode": 2}, "overspent"),
        ("long", {"start": 1, "finish": 10}, "makespan"),
    ],
)
def test_each_broken_rule_is_caught(id, change, words):
    result = solved(PLAN)
    rows = placed(result) | {id: placed(result)[id].model_copy(update=change)}
    with pytest.raises(VerificationError, match=words):
        verify(PLAN, result.model_copy(update={"activities": tuple(rows.values())}))


def test_an_overload_is_caught():
    problem = plan(task("a", 2, uses={"ann": 0.6}), task("b", 2, uses={"ann": 0.5}), resources={"ann": 1})
    with pytest.raises(VerificationError, match="ann carries"):
        verify(problem, solved(problem, method="critical-path"))
