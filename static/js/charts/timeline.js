// The Gantt chart's scale. A place on it is a count of calendar days from the plan's start.

const DAY_MS = 86_400_000;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

export const dateAt = (timeline, days) => new Date(Date.parse(timeline.origin) + days * DAY_MS);

/** From 0 for Monday. */
const weekday = (date) => (date.getUTCDay() + 6) % 7;
const startsMonth = (date) => date.getUTCDate() === 1;
const month = (date) => MONTHS[date.getUTCMonth()];

const UNITS = {
  day: { days: 1, starts: () => true, label: (date) => date.getUTCDate() },
  week: { days: 7, starts: (date) => weekday(date) === 0, label: (date) => date.getUTCDate() },
  month: { days: 31, starts: startsMonth, label: month },
  monthOfYear: { days: 31, starts: startsMonth, label: (date) => `${month(date)} ${date.getUTCFullYear()}` },
  quarter: { days: 92, starts: (date) => startsMonth(date) && date.getUTCMonth() % 3 === 0, label: (date) => `Q${date.getUTCMonth() / 3 + 1}` },
  year: { days: 366, starts: (date) => startsMonth(date) && !date.getUTCMonth(), label: (date) => date.getUTCFullYear() },
};

/** The two tiers of the scale between two places, each a list of `{begin, end, label}`. */
export function tiers(timeline, from, to, pixelsPerDay) {
  if (!timeline.origin) {
    return { upper: [{ begin: Math.floor(from), end: to, label: timeline.unit ?? "Working days" }], lower: numbered(from, to, pixelsPerDay) };
  }
  const lower = [UNITS.day, UNITS.week, UNITS.month].find((unit) => unit.days * pixelsPerDay >= 24) ?? UNITS.quarter;
  const upper = lower.days <= 7 ? UNITS.monthOfYear : UNITS.year;
  return { upper: dated(timeline, upper, from, to), lower: dated(timeline, lower, from, to) };
}

function dated(timeline, unit, from, to) {
  const starts = wholeDays(from - unit.days, to + unit.days + 1).filter((day) => unit.starts(dateAt(timeline, day)));
  return starts.slice(1).map((end, i) => ({ begin: starts[i], end, label: String(unit.label(dateAt(timeline, starts[i]))) }));
}

function numbered(from, to, pixelsPerDay) {
  const step = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((days) => days * pixelsPerDay >= 36) ?? 1000;
  return wholeDays(Math.max(0, from / step), to / step).map((i) => ({ begin: i * step, end: (i + 1) * step, label: String(i * step) }));
}

export function daysOff(timeline, from, to) {
  if (!timeline.origin) return [];
  const [holidays, extraDays] = [new Set(timeline.holidays), new Set(timeline.extraDays)];
  const isUsuallyOff = (day) => timeline.daysOff.includes(weekday(dateAt(timeline, day)));
  return wholeDays(from, to).filter((day) => holidays.has(day) || (isUsuallyOff(day) && !extraDays.has(day)));
}

function wholeDays(from, to) {
  const first = Math.floor(from);
  return Array.from({ length: Math.max(0, Math.ceil(to) - first) }, (_, i) => first + i);
}

/** A place as plotly takes it. */
export const plotted = (timeline, days) => (timeline.origin ? dateAt(timeline, days).toISOString().slice(0, 19) : days);

export const timeAxis = (timeline) => ({ type: timeline.origin ? "date" : "linear", showgrid: false, nticks: 6 });
