// The answers of the published MiniJinja and Tera.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { TARGET } from "../../scripts/lib/shell.mjs";
import { toJson } from "./cases.mjs";

const PROGRAM = process.env.TRIPTYCH_REFERENCE ?? join(TARGET, "debug/triptych-reference");

/** Each answer is {output}, {error}, or {panic} where the engine panicked, overflowed its stack or hung. */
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
      maxBuffer: 2 ** 30,
      timeout: 60_000,
      stdio: ["pipe", "pipe", "ignore"],
    });
    if (result.error?.code === "ENOENT") throw new Error("The reference is not built. Run `npm run test:reference`.");
    answers.push(
      ...result.stdout
        .split("\n")
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    );
    if (answers.length < cases.length) answers.push({ panic: true });
  }
  return answers;
}
