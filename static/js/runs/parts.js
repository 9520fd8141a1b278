// Puts an answer together from the parts that the server has sent, now or before.

let held = {};

export const heldDigests = () => Object.keys(held).join(",");

export function assemble({ parts, fresh }) {
  const answer = {};
  held = Object.fromEntries(parts.map(([, digest]) => [digest, digest in fresh ? fresh[digest] : held[digest]]));
  for (const [[name, key, column], digest] of parts) {
    if (!key) answer[name] = held[digest];
    else if (!column) (answer[name] ??= {})[key] = held[digest];
    else {
      const rows = ((answer[name] ??= {}).rows ??= held[digest].map(() => ({})));
      held[digest].forEach((value, position) => value !== null && (rows[position][column] = value));
    }
  }
  return answer;
}
