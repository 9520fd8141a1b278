from django.conf import settings
from django.db import models

from optimizer import limits


class Problem(models.Model):
    """What a project, a portfolio and an operation have alike."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="%(class)ss")
    name = models.CharField(max_length=limits.MAX_NAME_LENGTH)
    document = models.JSONField(help_text="As a tripod/1 file.")
    revision = models.PositiveIntegerField(default=1)
    changed_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True
        ordering = ["-changed_at", "-id"]

    def __str__(self) -> str:
        return self.name
