// The answers of the published MiniJinja and Tera.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { TARGET } from "../../scripts/lib/shell.mjs";
import { toJson } from "./cases.mjs";

const PROGRAM = process.env.TRIPTYCH_REFERENCE ?? join(TARGET, "debug/triptych-reference");

/** Each answer is {output}, {error}, or {panic} where the engine panicked, overflowed its stack, hung or wrote without end. */
export function referenceAnswers(cases) {
  const lines = cases.map(({ context = {}, ...rest }) =>
    JSON.stringify({ ...rest, context: typeof context === "string" ? context : toJson(context) }),
  );
  const answers = [];
  while (answers.length < cases.length) {
    const input = `${lines.slice(answers.length).join("\n")}\n`;
    const env = { TZ: "UTC" };
    const result = spawnSync(PROGRAM, {
      input,
      env,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
      timeout: 60_000,
      stdio: ["pipe", "pipe", "ignore"],
    });
    if (result.error?.code === "ENOENT") throw new Error("The reference is not built. Run `npm run test:reference`.");
    const whole = result.stdout.split("\n").slice(0, -1);
    answers.push(...whole.map((line) => JSON.parse(line)));
    // If the buffer ran out, the next case is to blame only if it filled it alone.
    const getsAnotherTry = result.error?.code === "ENOBUFS" && whole.length > 0;
    if (answers.length < cases.length && !getsAnotherTry) answers.push({ panic: true });
  }
  return answers;
}
