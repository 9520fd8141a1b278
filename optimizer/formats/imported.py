"""A plan as it came out of a file."""

from dataclasses import dataclass

from optimizer.scheduling.plan import Plan
from optimizer.wording import counted, listed


@dataclass(frozen=True)
class Imported:
    plan: Plan
    source: str
    """The format's name."""
    notes: tuple[str, ...] = ()
    """What was changed or left out, a sentence each."""

    @property
    def summary(self) -> str:
        plan, tasks = self.plan, len(self.plan.outline.tasks)
        groups = len(plan.activities) - tasks
        parts = [
            counted(tasks, "task") + (f" in {counted(groups, 'group')}" if groups else ""),
            counted(sum(len(activity.after) for activity in plan.activities), "link"),
            counted(len(plan.resources), "resource"),
        ]
        return f"Read {listed(parts)} from {self.source}."
