// The rows of the two tables, and the outline that the tasks' levels describe.

export const OF_MODES = ["duration", "uses", "cost", "income", "cash_per_day"];
export const PROGRESS = ["actual_start", "actual_finish", "days_left", "planned_resume"];
const LIMITS = ["not_before", "deadline", "planned_start", "pinned_start", "pinned_mode", "priority", "calendar", "timing"];
export const OF_TASKS_ONLY = ["after", "who", "notes", ...LIMITS, ...PROGRESS, "baseline_start", "baseline_finish"];
export const FIELDS = {
  tasks: ["name", ...OF_MODES, ...OF_TASKS_ONLY],
  resources: ["name", "capacity", "kind", "changes", "days_off", "level", "skills", "share", "calendar"],
};
const BLANK = Object.fromEntries(Object.entries(FIELDS).map(([table, fields]) => [table, Object.fromEntries(fields.map((field) => [field, ""]))]));
export const DEEPEST_LEVEL = 29;
const SPARE_ROWS = { least: 3, inAll: 14 };

export const isBlank = (row) => ("is_mode" in row ? FIELDS.tasks : FIELDS.resources).every((field) => !row[field]);

/** Groups and tasks have a number. Modes and blank rows do not. */
export const isNumbered = (row) => !row.is_mode && !isBlank(row);

/** Random, so that a deleted task's id is never given to another. */
export const newKey = (table) => table[0] + crypto.getRandomValues(new Uint32Array(2)).reduce((text, n) => text + n.toString(36), "").slice(0, 9);

export function newRow(table, values = {}) {
  const outline = table === "tasks" ? { level: 0, is_mode: false, in_use: false, person: "" } : {};
  return { key: values.key ?? newKey(table), ...BLANK[table], ...outline, ...values };
}

/** The position after a row's modes and all that it holds. */
export function endOfBlock(rows, position) {
  let end = position + 1;
  if (!isNumbered(rows[position])) return end;
  for (let next = end; next < rows.length; next++) {
    if (isBlank(rows[next])) continue;
    if (!rows[next].is_mode && rows[next].level <= rows[position].level) break;
    end = next + 1;
  }
  return end;
}

/** For each row: its number, whether it is a group, and its modes or the task that it is a mode of. */
export function describeOutline(rows) {
  let [task, number] = [null, 0];
  return rows.map((row) => {
    if (isBlank(row)) return { row };
    if (row.is_mode && task) {
      task.modes.push(row);
      return { row, task };
    }
    if (task) task.isGroup = row.level > task.row.level;
    return (task = { row, number: ++number, modes: [] });
  });
}

export const modeInUse = ({ modes }) => modes.find((mode) => mode.in_use) ?? modes[0];

/** Mends levels, and keeps some blank rows at the end to type in. */
export function tidy(sheet) {
  let task = null;
  sheet.tasks.forEach((row, position) => {
    const next = sheet.tasks[position + 1];
    if (!row.is_mode && isBlank(row) && next?.is_mode && !isBlank(next)) row.name = "Task";
    if (!task) row.is_mode = false;
    row.level = row.is_mode ? task.level : Math.max(0, Math.min(row.level, task ? task.level + 1 : 0, DEEPEST_LEVEL));
    if (isNumbered(row)) task = row;
  });
  for (const table of Object.keys(FIELDS)) {
    const rows = sheet[table];
    const used = rows.findLastIndex((row) => !isBlank(row)) + 1;
    while (rows.length < Math.max(used + SPARE_ROWS.least, SPARE_ROWS.inAll)) rows.push(newRow(table));
    if (table === "tasks") rows.slice(used).forEach((row) => Object.assign(row, { level: task?.level ?? 0, is_mode: false }));
  }
  return sheet;
}
