// Reads what an expert types. The server checks the numbers again, but cannot be reached from every train.
import { figure } from "../dom.js";

export const PARTS = ["low", "likely", "high"];
const UNITS = { m: /^m(in(ute)?s?)?$/, h: /^h(rs?|ours?)?$/, d: /^d(ys?|ays?)?$/, w: /^w(ks?|eeks?)?$/, mo: /^mo(n(th)?s?)?$/ };
const IN_THOUSANDS = /^-?[1-9]\d{0,2}([, ]\d{3})+(\.\d+)?$/;

function readNumber(text, isMoney) {
  const digits = isMoney && IN_THOUSANDS.test(text) ? text.replace(/[, ]/g, "") : text.replace(",", ".");
  return /^[+-]?(\d+\.?\d*|\.\d+)$/.test(digits) ? Number(digits) : NaN;
}

/** A number, or a sentence that says what is wrong. */
function readPart(typed, question, unit, sheet) {
  const [, digits, suffix] = typed.normalize("NFKC").replace("−", "-").trim().toLowerCase().match(/^(.*?)\s*([a-z%]*)$/s);
  const { hours_per_day: hours, days_per_week: week } = sheet;
  const isDuration = question.quantity === "duration";
  const named = suffix ? Object.keys(UNITS).find((name) => UNITS[name].test(suffix)) : unit;
  const factors = { m: [1, 60 * hours], h: [1, hours], d: [1, 1], w: [week, 1], mo: [4 * week, 1] };
  const others = question.quantity === "use" ? { "": [1, 1], "%": [1, 100] } : { "": [1, 1], k: [1000, 1] };
  const [times, over] = (isDuration ? factors[named] : Object.hasOwn(others, suffix) && others[suffix]) || [NaN, 1];
  const value = (readNumber(digits, !isDuration && question.quantity !== "use") * times) / over;
  if (Number.isNaN(value)) return `“${typed.trim()}” is not ${isDuration ? "a length of time such as 2.5, 4h or 1w" : "a number"}.`;
  const [least, most] = question.bounds;
  return value < least || value > most ? `That must be between ${figure(least)} and ${figure(most)}.` : value;
}

/** Gives `value`, or the `field` at fault with an `error`, or `missing` while a field is empty. */
export function readRange(draft, question, sheet) {
  const parts = PARTS.map((part) => (draft[part].trim() ? readPart(draft[part], question, draft.unit, sheet) : null));
  const unread = parts.findIndex((part) => typeof part === "string");
  if (unread >= 0) return { field: PARTS[unread], error: parts[unread] };
  for (const [before, after] of [[0, 1], [1, 2], [0, 2]]) {
    if (parts[before] !== null && parts[after] !== null && parts[after] < parts[before]) {
      return { field: PARTS[after], error: `The ${PARTS[after]} figure cannot be less than the ${PARTS[before]} one.` };
    }
  }
  return parts.includes(null) ? { missing: true } : { value: parts };
}
