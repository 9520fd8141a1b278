"""Lower bounds on the makespan: no feasible schedule is shorter."""

import math
from collections import defaultdict
from operator import itemgetter

from optimizer.scheduling.network import Network, Role
from optimizer.scheduling.work import TOLERANCE, Work


def lower_bound(network: Network, usable: list[list[int]]) -> int:
    works = [[node.modes[mode] for mode in modes] for node, modes in zip(network.nodes, usable, strict=True)]
    heads, finishes = earliest_in_any_mode(network, works)
    return max(*finishes[: len(network.tasks)], _energy_bound(network, works, heads, _tails(network, works)))


def path_bound(network: Network) -> int:
    """The bound that holds even where resources are ignored."""
    return max(earliest_in_any_mode(network, [list(node.modes) for node in network.nodes])[1][: len(network.tasks)])


def earliest_in_any_mode(network: Network, works: list[list[Work]]) -> tuple[list[int], list[int]]:
    """Start and finish may come from different modes: under a link to its finish, longer work starts sooner."""
    starts, finishes = [0] * len(works), [0] * len(works)
    for position in network.order:
        limits = network.nodes[position].limits(starts, finishes, relaxed=True)
        options = [(work.earliest_start(*limits), work) for work in works[position]]
        starts[position] = min(start for start, _ in options)
        finishes[position] = min(work.finish(start) for start, work in options)
    return starts, finishes


def _tails(network: Network, works: list[list[Work]]) -> list[int]:
    """The least time between each node's finish and the end of the project."""
    tails = [0] * len(works)
    for position in reversed(network.order):
        node = network.nodes[position]
        if node.role is Role.FIRST_START:
            continue
        shortest = min(work.steps for work in works[position])
        for edge in node.edges:
            if edge.from_finish and not edge.chosen and not (edge.lag < 0 and edge.pauses.spans):
                rest = edge.lag + tails[position] + (0 if edge.to_finish else shortest)
                tails[edge.source] = max(tails[edge.source], rest)
    return tails


def _energy_bound(network: Network, works: list[list[Work]], heads: list[int], tails: list[int]) -> int:
    """Tasks that start after some moment, or that leave some time after them, need room on each resource."""
    jobs = defaultdict(list)
    for options, head, tail in zip(works, heads, tails, strict=True):
        energies = list(map(_energy, options))
        for position in energies[0]:
            if least := min(energy.get(position, 0) for energy in energies):
                jobs[position].append((head, tail, least))
    bound = 0
    for position, users in jobs.items():
        resource = network.plan.resources[position]
        if not resource.level:
            continue
        capacity = max(level for _, level in network.clock.capacities(resource)) + TOLERANCE
        for head_or_tail in (itemgetter(0), itemgetter(1)):
            total, head, tail = 0.0, network.clock.horizon, network.clock.horizon
            for job in sorted(users, key=head_or_tail, reverse=True):
                head, tail, total = min(head, job[0]), min(tail, job[1]), total + job[2]
                bound = max(bound, head + math.ceil(total / capacity - 1e-9) + tail)
    return bound


def _energy(work: Work) -> dict[int, float]:
    """Amount times steps on each resource, up to the planned finish."""
    energy: dict[int, float] = defaultdict(float)
    for hold in work.holds:
        energy[hold.resource] += hold.amount * max(0, min(hold.end, work.steps) - hold.begin)
    return energy
