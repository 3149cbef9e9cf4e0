import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "../../scripts/lib/shell.mjs";

export const COMMAND = join(ROOT, "dist/cli/triptych.js");

/** Runs the built command. Gives {status, stdout, stderr}. */
export function triptych(args, { cwd = ROOT, input, env } = {}) {
  const variables = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...env };
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    cwd,
    input,
    env: variables,
    encoding: "utf8",
  });
  return { status, stdout, stderr };
}

/** Runs an ES module that can import the built package. Gives what it prints. */
export function runProgram(source, flags = []) {
  const args = [...flags, "--input-type=module"];
  return execFileSync(process.execPath, args, { cwd: ROOT, input: source, encoding: "utf8" });
}
