from django.db import models
from django.urls import reverse

from optimizer.scheduling import Plan
from planner.models.problem import Problem


class Project(Problem):
    draft = models.JSONField(null=True, help_text="The editor's cells as typed, while some cannot be read.")
    task_count = models.PositiveIntegerField(default=0)
    import_summary = models.TextField(blank=True)
    import_notes = models.JSONField(default=list)
    adoption = models.JSONField(null=True, help_text="The run last adopted, and the tasks' fields before that.")
    last_import = models.BigIntegerField(null=True, help_text="The report whose file a newer version is compared with.")
    created_at = models.DateTimeField(auto_now_add=True)

    CONTENT = (*Problem.CONTENT, "draft", "task_count", "adoption", "last_import")

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.pk])

    @property
    def plan(self) -> Plan:
        return Plan.from_dict(self.document)
