// Turns a terminal's style codes into CSS, for a dark background.

const PLAIN = ["#6b7280", "#ff7b72", "#56d364", "#e3b341", "#6cb6ff", "#dc8cf0", "#4fd1d9", "#d1d7e0"];
const BRIGHT = ["#9aa4b2", "#ffa198", "#7ee787", "#f8d866", "#96ccff", "#eeb0ff", "#8eeaf0", "#ffffff"];
const NAMED = [...PLAIN, ...BRIGHT];
const FLAGS = new Map([
  [1, "font-weight:700"],
  [2, "opacity:.75"],
  [3, "font-style:italic"],
]);
const LINES = new Map([
  [4, "underline"],
  [9, "line-through"],
]);

function indexed(index: number): string {
  const level = (step: number) => (step === 0 ? 0 : 55 + 40 * step);
  const cube = [36, 6, 1].map((unit) => level(Math.floor((index - 16) / unit) % 6));
  return NAMED[index] ?? `rgb(${index < 232 ? cube : Array(3).fill(8 + 10 * (index - 232))})`;
}

/** `style` is SGR parameters, such as `1;38;5;5`. */
export function cssFor(style: string): string {
  const codes = style.split(";").map(Number);
  const next = () => codes.shift() ?? 0;
  const colour = () => (next() === 5 ? indexed(next()) : `rgb(${[next(), next(), next()]})`);
  const [rules, lines]: [string[], string[]] = [[], []];
  let [foreground, background, isReversed] = ["", "", false];
  while (codes.length > 0) {
    const code = next();
    if (code === 38) foreground = colour();
    else if (code === 48) background = colour();
    else if (code === 7) isReversed = true;
    else if (LINES.has(code)) lines.push(LINES.get(code) as string);
    else rules.push(FLAGS.get(code) ?? "");
  }
  if (isReversed) [foreground, background] = [background || "var(--terminal)", foreground || "var(--terminal-ink)"];
  if (lines.length > 0) rules.push(`text-decoration:${lines.join(" ")}`);
  return [...rules, foreground && `color:${foreground}`, background && `background:${background}`]
    .filter(Boolean)
    .join(";");
}
