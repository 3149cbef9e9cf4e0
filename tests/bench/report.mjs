export const missed = [];

const shown = (cell) => (typeof cell === "number" ? Number(cell.toPrecision(3)).toLocaleString("en") : (cell ?? "–"));

/** In Markdown. The first row is the head. */
export function table(title, [head, ...rows]) {
  const lines = [head, head.map(() => "---"), ...rows].map((row) => `| ${row.map(shown).join(" | ")} |`);
  console.log(`\n${title}\n\n${lines.join("\n")}\n`);
}

function judge(name, value, holds, bound) {
  console.log(`${holds ? "ok    " : "MISSED"} ${name}: ${shown(value)} (${bound})`);
  if (!holds) missed.push(name);
}

export const atLeast = (name, value, least) => judge(name, value, value >= least, `at least ${least}`);
export const atMost = (name, value, most) => judge(name, value, value <= most, `at most ${most}`);

/** `results` has the microseconds of each engine, by workload. */
export function compareEngines(title, results) {
  const names = [...new Set(Object.values(results).flatMap(Object.keys))];
  const cell = (times, name) =>
    name === "Triptych" ? times[name] : times[name] && `${shown(times[name] / times.Triptych)}×`;
  const rows = Object.entries(results).map(([work, times]) => [work, ...names.map((name) => cell(times, name))]);
  table(title, [["Work", ...names.map((name) => (name === "Triptych" ? "Triptych, µs" : name))], ...rows]);
}
