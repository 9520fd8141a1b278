"""Taguchi's trials, and each factor's signal-to-noise ratios."""

from statistics import fmean
from typing import Any

from optimizer.portfolio.taguchi import FACTORS, L27, Settings, Tuning

_TITLES = {"size": "Members × generations", "level_search": "Level search", "pressure": "Selection pressure"}


def tuning_chart(tuning: Tuning) -> dict[str, Any]:
    return {
        "titles": list(map(_title, FACTORS)),
        "trials": [
            {
                "levels": [_label(levels[level]) for levels, level in zip(FACTORS.values(), row, strict=True)],
                "npv": fmean(npvs),
            }
            for row, npvs in zip(L27, tuning.npvs, strict=False)
        ],
        "factors": [
            {
                "name": _title(factor.name),
                "points": list(zip(map(_label, factor.levels), factor.ratios, strict=True)),
                "level": _label(factor.levels[factor.ratios.index(max(factor.ratios))]),
            }
            for factor in tuning.factors
        ],
    }


def _title(factor: str) -> str:
    return _TITLES.get(factor, factor.capitalize())


def _label(level: Settings) -> str:
    return " × ".join(f"{value:g}" for value in level.values())
