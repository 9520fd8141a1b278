"""Weighting experts, by hand or by comparing them in plain words."""

from collections.abc import Iterator, Sequence
from typing import Any

from django import forms

from planner.forms.fields import NumberField
from planner.models import Expert, Weighting
from planner.services.panels import weights

INHERIT = "inherit"
_STRENGTHS = {
    2: "slightly",
    3: "moderately",
    4: "moderately to strongly",
    5: "strongly",
    6: "strongly to very strongly",
    7: "very strongly",
    8: "very strongly to extremely",
    9: "extremely",
}
"""Saaty's scale. In the form, a negative step favours the second expert."""


class WeightsForm(forms.Form):
    def __init__(self, data: Any, experts: Sequence[Expert], activity: str, saved: Weighting | None) -> None:
        super().__init__(data)
        methods = [(INHERIT, "As around it")] * bool(activity) + Weighting.Method.choices
        self.fields["method"] = forms.ChoiceField(
            choices=methods, initial=saved.method if saved else methods[0][0], widget=forms.RadioSelect
        )
        chosen = self["method"].value() if self.is_bound else None
        self._experts, self._pairs = experts, weights.pairs_among(experts)
        for expert in experts:
            self.fields[f"weight_{expert.pk}"] = NumberField(
                label=expert.name,
                initial=round(saved.weights.get(str(expert.pk), 1), 6) if saved else 1,
                min_value=weights.LEAST_WEIGHT,
                max_value=weights.MOST_WEIGHT,
                required=chosen == Weighting.Method.HAND,
                error_messages={"min_value": "A weight must be above 0."},
            )
        steps = (
            {(a, b): round(times if times >= 1 else -1 / times) for a, b, times in saved.judgements} if saved else {}
        )
        for a, b in self._pairs:
            self.fields[f"pair_{a.pk}_{b.pk}"] = forms.TypedChoiceField(
                label=f"{a.name} or {b.name}?",
                choices=list(_choices(a, b)),
                coerce=int,
                initial=steps.get((a.pk, b.pk), 1),
                required=False,
            )

    @property
    def typed(self) -> list[forms.BoundField]:
        return [self[f"weight_{expert.pk}"] for expert in self._experts]

    @property
    def compared(self) -> list[forms.BoundField]:
        return [self[f"pair_{a.pk}_{b.pk}"] for a, b in self._pairs]

    def arguments(self) -> dict[str, Any]:
        data, method = self.cleaned_data, self.cleaned_data["method"]
        if method == Weighting.Method.PAIRS:
            steps = ((a.pk, b.pk, data[f"pair_{a.pk}_{b.pk}"] or 1) for a, b in self._pairs)
            return {"method": method, "judgements": [(a, b, step if step > 0 else -1 / step) for a, b, step in steps]}
        typed = self._experts if method == Weighting.Method.HAND else ()
        return {"method": method, "weights": {expert.pk: data[f"weight_{expert.pk}"] for expert in typed}}


def _choices(a: Expert, b: Expert) -> Iterator[tuple[int, str]]:
    yield from ((step, f"{a.name}, {words} more") for step, words in reversed(_STRENGTHS.items()))
    yield 1, "Both equally"
    yield from ((-step, f"{b.name}, {words} more") for step, words in _STRENGTHS.items())
