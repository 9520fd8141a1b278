"""The forms that ask for a run, and that pin a task."""

from typing import Any

from django import forms

from optimizer import InputError, limits
from optimizer.formats import notation
from optimizer.scheduling.params import LARGEST_POPULATION, MOST_GENERATIONS, SMALLEST_POPULATION
from planner.forms.fields import NumberField
from planner.services import runs


def _chance(of: str, published: float) -> NumberField:
    field = NumberField(label=f"Chance of {of}", required=False, min_value=0, max_value=1)
    field.widget.attrs["placeholder"] = str(published)
    return field


class RunForm(forms.Form):
    seconds = forms.FloatField(
        label="Seconds to search",
        initial=runs.DEFAULT_SECONDS,
        min_value=0.1,
        max_value=runs.MOST_SECONDS,
        help_text="Ten suits most plans. You can stop at any time and keep the best so far.",
    )
    method = forms.ChoiceField(
        choices=[
            ("auto", "Automatic: the best that Tripod has"),
            ("classic", "Classic: the genetic algorithm as published"),
            ("critical-path", "Links alone, ignoring capacity"),
        ],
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
        label="Population",
        required=False,
        min_value=SMALLEST_POPULATION,
        max_value=LARGEST_POPULATION,
        widget=forms.NumberInput({"placeholder": "To suit the plan; 50 for Classic"}),
    )

    alternatives = forms.BooleanField(
        label="Also show me the fastest, the smoothest and the best for cash", required=False
    )
    generations = forms.IntegerField(
        required=False, min_value=1, max_value=MOST_GENERATIONS, widget=forms.NumberInput({"placeholder": "100"})
    )
    crossover = _chance("crossover", 0.7)
    mutation = _chance("mutation", 0.03)

    def arguments(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}

    @property
    def classic(self) -> list[forms.BoundField]:
        return [self[name] for name in ("generations", "crossover", "mutation")]

    @property
    def advanced(self) -> list[forms.BoundField]:
        return [self[name] for name in ("method", "seed", "evaluations", "threads", "population")]

    @property
    def has_advanced_errors(self) -> bool:
        return any(field.errors for field in (*self.advanced, *self.classic))


class PinForm(forms.Form):
    activity = forms.CharField(strip=False)
    has_start = forms.BooleanField(required=False)
    start = forms.CharField(required=False)
    has_mode = forms.BooleanField(required=False)
    mode = forms.IntegerField(required=False, min_value=1)

    def arguments(self) -> dict[str, Any]:
        """Raises `InputError`, since the form is not shown again."""
        if not self.is_valid():
            raise InputError("Choose a task to pin.")
        data = self.cleaned_data
        try:
            start = notation.read_moment(data["start"]) if data["has_start"] else None
        except ValueError as error:
            raise InputError(f"The start to pin: {error}.") from None
        return {"activity": data["activity"], "start": start, "mode": data["mode"] if data["has_mode"] else None}
