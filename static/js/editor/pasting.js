// Puts a block of pasted cells into a table.
import { renumberLinks } from "./references.js";
import { FIELDS, isNumbered, newRow } from "./rows.js";

const TITLES = {
  tasks: {
    id: ["id", "#", "no", "row"],
    depth: ["outline level", "level"],
    name: ["name", "task name", "task", "activity", "activity name", "title"],
    duration: ["duration", "days", "duration (days)"],
    after: ["predecessors", "predecessor", "after", "depends on"],
    uses: ["resources", "resource names", "resource", "assigned to"],
    not_before: ["not before"],
    deadline: ["deadline"],
    who: ["who", "who could do it"],
    priority: ["priority"],
    cost: ["cost", "fixed cost"],
    income: ["income", "revenue"],
    cash_per_day: ["cash per day"],
    calendar: ["calendar", "task calendar"],
    actual_start: ["actual start"],
    actual_finish: ["actual finish"],
    days_left: ["days left", "remaining duration"],
    baseline_start: ["baseline start"],
    baseline_finish: ["baseline finish"],
    notes: ["notes", "note", "description"],
  },
  resources: {
    name: ["name", "resource name", "resource"],
    capacity: ["capacity", "max units", "max. units"],
    kind: ["kind"],
    changes: ["capacity changes"],
    days_off: ["days off"],
    level: ["levelled"],
    calendar: ["calendar", "base calendar"],
    skills: ["skills", "skill"],
    share: ["share", "share of time"],
  },
};

/** With a header row, columns go by their titles; without, into `fields` in turn. Returns a note on what was skipped. */
export function paste(sheet, settled, table, { matrix, position, fields }) {
  const named = matrix[0].map((title) => fieldTitled(table, title));
  const hasHeader = named.includes("name") && named.filter(Boolean).length > 1;
  const columns = hasHeader ? named : fields;
  const lines = matrix.slice(hasHeader ? 1 : 0);
  const records = lines.map((line) => Object.fromEntries(line.map((text, i) => [columns[i], text])));
  const rows = sheet[table];
  while (rows.length < position + records.length) rows.push(newRow(table, table === "tasks" ? { level: rows.at(-1).level } : {}));
  const targets = rows.slice(position, position + records.length);
  targets.forEach((row, i) => {
    for (const field of FIELDS[table]) row[field] = records[i][field]?.trim() ?? row[field];
  });
  if (table === "tasks" && targets.length) {
    indent(targets, records);
    link(rows, targets, records, settled);
  }
  const isSkipped = (i) => ![...FIELDS[table], "id", "depth"].includes(columns[i]) && lines.some((line) => line[i]?.trim());
  const skipped = matrix[0].map((title, i) => isSkipped(i) && (hasHeader ? `“${title}”` : `column ${i + 1}`)).filter(Boolean);
  return skipped.length ? `Not pasted, having no place to go: ${skipped.join(", ")}.` : "";
}

function fieldTitled(table, title) {
  const wanted = title.trim().toLowerCase().replaceAll("_", " ");
  return Object.keys(TITLES[table]).find((field) => TITLES[table][field].includes(wanted));
}

/** The outline comes from a column of levels, or from spaces before the names. */
function indent(targets, records) {
  const depths = records.map(({ depth, name }) => (/^\d+$/.test(depth) ? Number(depth) : (name ?? "").search(/\S/)));
  const distinct = [...new Set(depths)].filter((depth) => depth >= 0).sort((a, b) => a - b);
  const base = targets[0].level;
  if (distinct.length > 1) targets.forEach((row, i) => (row.level = base + Math.max(0, distinct.indexOf(depths[i]))));
}

/** With a column of ids, predecessors name those ids. Without, they are rows of the plan. */
function link(rows, targets, records, settled) {
  const numbers = new Map(rows.filter(isNumbered).map((row, position) => [row, position + 1]));
  const byId = new Map(records.map(({ id }, i) => [id?.trim(), numbers.get(targets[i])]).filter(([id]) => id));
  targets.forEach((row, i) => {
    if (records[i].after === undefined) return;
    const withNumericIds = renumberLinks(row.after, (id) => byId.get(String(id)) ?? id);
    const items = row.after.split(/\s*[,;]\s*/);
    row.after = items.every((item) => byId.get(item)) ? items.map((item) => byId.get(item)).join(", ") : withNumericIds;
    settled.add(row.key);
  });
}
