"""The form that asks for a run."""

from django import forms

from optimizer import limits
from optimizer.scheduling.params import LARGEST_POPULATION, SMALLEST_POPULATION
from planner.services import runs


class RunForm(forms.Form):
    seconds = forms.FloatField(
        label="Seconds to search",
        initial=runs.DEFAULT_SECONDS,
        min_value=0.1,
        max_value=runs.MOST_SECONDS,
        help_text="Ten suits most plans. You can stop at any time and keep the best so far.",
    )
    method = forms.ChoiceField(
        choices=[("auto", "Genetic search, within capacity"), ("critical-path", "Links alone, ignoring capacity")],
        required=False,
    )
    seed = forms.IntegerField(
        required=False,
        min_value=-runs.LARGEST_COUNT,
        max_value=runs.LARGEST_COUNT,
        help_text="Another seed searches along another path.",
        widget=forms.NumberInput({"placeholder": "0"}),
    )
    evaluations = forms.IntegerField(
        label="Most schedules to try",
        required=False,
        min_value=1,
        max_value=runs.LARGEST_COUNT,
        help_text="A run that ends by this count can be repeated exactly.",
        widget=forms.NumberInput({"placeholder": "No limit"}),
    )
    threads = forms.IntegerField(
        required=False,
        min_value=1,
        max_value=limits.MAX_THREADS,
        widget=forms.NumberInput({"placeholder": "One for each core"}),
    )
    population = forms.IntegerField(
        label="Population on each thread",
        required=False,
        min_value=SMALLEST_POPULATION,
        max_value=LARGEST_POPULATION,
        widget=forms.NumberInput({"placeholder": "To suit the plan"}),
    )

    @property
    def advanced(self) -> list[forms.BoundField]:
        return [field for field in self if field.name != "seconds"]

    @property
    def has_advanced_errors(self) -> bool:
        return any(field.errors for field in self.advanced)
