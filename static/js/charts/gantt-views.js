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

/** Without what the closed groups hold. */
export function folded(chart, isClosed) {
  const [rows, positions] = [[], []];
  let hiddenBelow = Infinity;
  chart.rows.forEach((row, position) => {
    if (row.level > hiddenBelow) return;
    const closed = row.kind === "group" && isClosed(row);
    hiddenBelow = closed ? row.level : Infinity;
    positions[position] = rows.push({ ...row, closed, folds: row.kind === "group" }) - 1;
  });
  const links = chart.links.map(([source, target, type]) => [positions[source], positions[target], type]);
  return { ...chart, rows, links: links.filter((link) => !link.includes(undefined)) };
}
