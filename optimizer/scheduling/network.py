"""A plan as a graph of nodes and edges, in steps of the clock.

Tasks come first, in the file's order. A group becomes up to three nodes of no length, each only if a link or a
deadline needs it, so that schedulers see nothing but tasks.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from graphlib import CycleError, TopologicalSorter
from itertools import groupby
from typing import NamedTuple

from optimizer.errors import Fault, InputError
from optimizer.scheduling.clock import Clock
from optimizer.scheduling.plan import Activity, Link, Plan
from optimizer.scheduling.work import NO_WORK, Work, WorkBuilder

MOST_OF_A_LOOP_SHOWN = 20


class Role(Enum):
    TASK = auto()
    GATE = auto()
    """Holds back every task in its group."""
    FIRST_START = auto()
    """Stands at the earliest of its edges, where every other node stands at the latest."""
    LAST_FINISH = auto()


class Edge(NamedTuple):
    source: int
    from_finish: bool
    to_finish: bool
    lag: int = 0
    chosen: bool = False
    """One way among several to satisfy a link into a group's finish. Bounds must not count on it."""


@dataclass
class Node:
    activity: Activity
    role: Role
    modes: tuple[Work, ...] = (NO_WORK,)
    release: int = 0
    deadline: int | None = None
    edges: list[Edge] = field(default_factory=list)

    @property
    def is_pinned(self) -> bool:
        """It must start exactly at its release."""
        return self.activity.pinned_start is not None

    def limits(self, starts: Sequence[int], finishes: Sequence[int], *, relaxed: bool = False) -> tuple[int, int]:
        """The earliest start and the earliest finish that its release and edges allow."""
        if self.role is Role.FIRST_START:
            return min(starts[edge.source] for edge in self.edges), 0
        start, finish = self.release, 0
        for source, from_finish, to_finish, lag, chosen in self.edges:
            moment = (finishes if from_finish else starts)[source] + lag
            if not to_finish:
                start = max(start, moment)
            elif not (chosen and relaxed):
                finish = max(finish, moment)
        return start, finish


class Network:
    """Raises `InputError`, naming the tasks, if the links form a loop."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.clock = plan, Clock(plan)
        builder = WorkBuilder(plan, self.clock)
        self.tasks = [
            Node(task, Role.TASK, tuple(map(builder.build, task.modes)), self._release_of(task))
            for task in plan.outline.tasks
        ]
        self.nodes = list(self.tasks)
        self.positions = {node.activity.id: position for position, node in enumerate(self.tasks)}
        self._group_nodes: dict[tuple[str, Role], int] = {}
        for activity in plan.activities:
            for link in activity.after:
                self._add_link(activity, link)
            if activity.deadline is not None:
                node = self.nodes[self._node_for(activity.id, Role.LAST_FINISH)]
                node.deadline = self.clock.last_step_by(activity.deadline)
        self.order = self._sorted()
        """Every node after the sources of its edges."""
        self._choose_closing_tasks()

    def earliest(self, modes: Sequence[int], starts_from: Sequence[int] = ()) -> tuple[list[int], list[int]]:
        """Each node's start and finish by links alone, with the tasks in the given modes."""
        starts, finishes = [0] * len(self.nodes), [0] * len(self.nodes)
        for position in self.order:
            node = self.nodes[position]
            work = node.modes[modes[position]] if node.role is Role.TASK else NO_WORK
            start, finish = node.limits(starts, finishes)
            if position < len(starts_from):
                start = max(start, starts_from[position])
            starts[position] = work.earliest_start(start, finish)
            finishes[position] = work.finish(starts[position])
        return starts, finishes

    def in_order_of(self, keys: Sequence[float]) -> list[int]:
        """The nodes by rising key, as far as that leaves each after the sources of its edges."""
        raised = list(keys)
        for position in self.order:
            raised[position] = max([raised[position], *(raised[edge.source] for edge in self.nodes[position].edges)])
        return sorted(self.order, key=raised.__getitem__)

    def _release_of(self, task: Activity) -> int:
        moments = (task.pinned_start, *(activity.not_before for activity in self.plan.outline.lineage(task.id)))
        return max((self.clock.first_step_from(moment) for moment in moments if moment), default=0)

    def _add_link(self, activity: Activity, link: Link) -> None:
        from_finish, to_finish = link.type[0] == "F", link.type[1] == "F"
        source = self._node_for(link.id, Role.LAST_FINISH if from_finish else Role.FIRST_START)
        target = self._node_for(activity.id, Role.LAST_FINISH if to_finish else Role.GATE)
        self.nodes[target].edges.append(Edge(source, from_finish, to_finish, self.clock.steps(link.lag)))

    def _node_for(self, id: str, role: Role) -> int:
        """A task's own node, or the node that plays a role for a group."""
        if id in self.positions:
            return self.positions[id]
        if (id, role) not in self._group_nodes:
            position = self._group_nodes[id, role] = len(self.nodes)
            node = Node(self.plan.outline.by_id[id], role)
            self.nodes.append(node)
            if role is Role.GATE:
                for member in self._members(id):
                    self.nodes[member].edges.append(Edge(position, from_finish=True, to_finish=False))
            elif role is Role.FIRST_START:
                node.edges += [Edge(member, from_finish=False, to_finish=False) for member in self._openers(id)]
            else:
                node.edges += [Edge(member, from_finish=True, to_finish=False) for member in self._members(id)]
        return self._group_nodes[id, role]

    def _members(self, group: str) -> list[int]:
        return [self.positions[task.id] for task in self.plan.outline.tasks_under(group)]

    def _openers(self, group: str) -> list[int]:
        """The tasks that could be a group's first. Leaving out the rest frees the search to order them at will."""
        members = self._members(group)
        inside = {self.tasks[member].activity.id for member in members}

        def follows_inside(link: Link) -> bool:
            return link.id in inside and link.type[1] == "S" and link.lag >= 0

        return [member for member in members if not any(map(follows_inside, self.tasks[member].activity.after))]

    def _choose_closing_tasks(self) -> None:
        """A link into a group's finish needs one of its tasks to end that late: take the one that ends last anyway."""
        for node in self.nodes:
            if node.role is not Role.LAST_FINISH:
                continue
            for edge in (edge for edge in node.edges if edge.to_finish):
                _, finishes = self.earliest([task.activity.mode_in_use for task in self.tasks])
                before = set(self._ancestors(edge.source))
                members = self._members(node.activity.id)
                closer = max(members, key=lambda member: (member not in before, finishes[member]))
                self.nodes[closer].edges.append(edge._replace(chosen=True))
                self.order = self._sorted()

    def _ancestors(self, position: int) -> Iterator[int]:
        waiting, seen = [position], {position}
        while waiting:
            yield (position := waiting.pop())
            sources = {edge.source for edge in self.nodes[position].edges} - seen
            seen |= sources
            waiting += sources

    def _sorted(self) -> list[int]:
        sources = {position: [edge.source for edge in node.edges] for position, node in enumerate(self.nodes)}
        try:
            return list(TopologicalSorter(sources).static_order())
        except CycleError as error:
            ids = [id for id, _ in groupby(self.nodes[position].activity.id for position in error.args[1])]
        names = [self.plan.outline.label(id) for id in (ids if len(ids) > 1 else ids * 2)]
        if len(names) > MOST_OF_A_LOOP_SHOWN:
            names[MOST_OF_A_LOOP_SHOWN - 2 : -1] = ["…"]
        message = f"These links form a loop: {' → '.join(names)}. Remove one of them."
        raise InputError.of([Fault(message, tuple(dict.fromkeys(ids)), "after")])
