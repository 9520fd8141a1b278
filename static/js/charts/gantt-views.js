// Other arrangements of a Gantt chart's rows.

/** Each resource as a group, with its tasks in order of time. A task shows under everyone who works on it. */
export function byPerson(chart) {
  const tasks = chart.resources.map(() => []);
  for (const row of chart.rows) for (const resource of row.staff ?? []) tasks[resource].push({ ...row, level: 1 });
  const rows = chart.resources.flatMap((name, resource) => {
    const own = tasks[resource].sort((a, b) => a.span[0] - b.span[0]);
    if (!own.length) return [];
    const last = own.reduce((latest, row) => (row.span[1] > latest.span[1] ? row : latest));
    return [{ name, kind: "group", level: 0, span: [own[0].span[0], last.span[1]], dates: [own[0].dates[0], last.dates[1]] }, ...own];
  });
  return { ...chart, rows, links: [] };
}
