"""`solve` passes each answer through the verifier, so any answer here is also a feasible one."""

from collections import Counter
from itertools import permutations, product
from unittest.mock import patch

from hypothesis import assume, given, reject

from optimizer import InfeasibleError
from optimizer.scheduling.holding import with_dates_held
from optimizer.scheduling.loads import loads_of
from optimizer.scheduling.network import Network
from optimizer.scheduling.schedule import Schedule
from optimizer.scheduling.search.packing import Packing
from tests.plans import solved
from tests.strategies import plain_plans, plans


def solved_or_rejected(problem, evaluations=400):
    try:
        return solved(problem, evaluations)
    except InfeasibleError:
        reject()


def shortest_by_trying_everything(problem):
    def makespan(order, modes):
        finishes, used = {}, Counter()
        for task in order:
            if any(link.id not in finishes for link in task.after):
                return float("inf")
            mode, start = modes[int(task.id)], max((finishes[link.id] for link in task.after), default=0)
            while any(
                used[each.id, day] + mode.uses[each.id] > each.capacity
                for each in problem.resources
                for day in range(start, start + mode.duration)
            ):
                start += 1
            finishes[task.id] = start + mode.duration
            used.update({(id, day): use for id, use in mode.uses.items() for day in range(start, finishes[task.id])})
        return max(finishes.values())

    choices = product(permutations(problem.activities), product(*(task.modes for task in problem.activities)))
    return min(makespan(*choice) for choice in choices)


@given(plain_plans(most_tasks=5))
def test_small_plans_are_solved_to_optimality(problem):
    assert solved(problem).makespan == shortest_by_trying_everything(problem)


@given(plain_plans(most_tasks=25))
def test_the_fast_path_and_the_general_one_agree(problem):
    fast = solved(problem, 300)
    with patch.object(Packing, "_fits_lanes", return_value=False):
        assert solved(problem, 300).activities == fast.activities


@given(plans)
def test_no_levelled_resource_is_overloaded(problem):
    result = solved_or_rejected(problem)
    loads = loads_of(Schedule.from_result(Network(problem), result))
    assert not any(load.overspent or (load.resource.level and load.overloads) for load in loads)
    assert result.lower_bound <= result.makespan


@given(plans)
def test_a_feasible_plan_never_gets_worse(problem):
    network = Network(problem)
    own = Schedule.as_it_stands(network)
    assume(not any(load.overloads or load.overspent for load in loads_of(own)) and not own.missed_deadlines)
    result = solved(problem, 1)
    assert result.makespan <= network.clock.days(own.makespan)
    assert not result.missed_deadlines


@given(plans)
def test_a_plan_with_its_dates_held_stands_as_the_result_does(problem):
    result = solved_or_rejected(problem)
    held = Schedule.as_it_stands(Network(with_dates_held(problem, result)))
    assert held.spans == Schedule.from_result(Network(problem), result).spans
