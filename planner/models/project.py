from django.conf import settings
from django.db import models
from django.urls import reverse

from optimizer import limits
from optimizer.scheduling import Plan


class Project(models.Model):
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="projects")
    name = models.CharField(max_length=limits.MAX_NAME_LENGTH)
    document = models.JSONField(help_text="The plan, as a tripod/1 file.")
    draft = models.JSONField(null=True, help_text="The editor's cells as typed, while some cannot be read.")
    revision = models.PositiveIntegerField(default=1)
    task_count = models.PositiveIntegerField(default=0)
    import_summary = models.TextField(blank=True)
    import_notes = models.JSONField(default=list)
    adoption = models.JSONField(null=True, help_text="The run last adopted, and the tasks' fields before that.")
    created_at = models.DateTimeField(auto_now_add=True)
    changed_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-changed_at", "-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.pk])

    @property
    def plan(self) -> Plan:
        return Plan.from_dict(self.document)
