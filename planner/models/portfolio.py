from django.conf import settings
from django.db import models
from django.urls import reverse

from optimizer import limits, portfolio


class Portfolio(models.Model):
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="portfolios")
    name = models.CharField(max_length=limits.MAX_NAME_LENGTH)
    document = models.JSONField(help_text="As a tripod/1 file, with a copy of each project.")
    sources = models.JSONField(
        default=dict, help_text="By candidate: its project, its value, and its resources' pools."
    )
    revision = models.PositiveIntegerField(default=1)
    changed_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-changed_at", "-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("portfolio", args=[self.pk])

    @property
    def problem(self) -> portfolio.Portfolio:
        return portfolio.Portfolio.from_dict(self.document)
