"""Filters that word numbers and dates as the rest of Tripod does."""

from django import template

from optimizer import wording
from planner.charts.timeline import write_date

register = template.Library()
register.filter("number", wording.number)
register.filter("counted", wording.counted)
register.filter("listed", wording.listed)
register.filter("day", write_date)
register.filter("size", lambda value: abs(value))
