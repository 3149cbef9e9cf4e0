import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { COMMAND } from "../support/command.mjs";
import { codeBlocksIn } from "../support/docs.mjs";
import { scratchFolder, writeFiles } from "../support/scratch.mjs";

for (const path of ["docs/command.md", "docs/jj-snapshots.md"]) {
  test(`each command in ${path} prints what it states`, () => {
    const cwd = scratchFolder();
    const sessions = codeBlocksIn(path).filter(({ language }) => language === "console");
    const steps = sessions.flatMap(({ text }) => [...text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)]);
    assert.ok(steps.some(([, line]) => line.includes("triptych")));
    let status = 0;
    for (const [, line, stated] of steps) {
      if (line.startsWith("cat ")) {
        writeFiles(cwd, { [line.slice(4)]: stated });
        continue;
      }
      const script = `triptych() { "${process.execPath}" "${COMMAND}" "$@"; }; (exit ${status}); ${line} 2>&1`;
      const result = spawnSync("sh", ["-c", script], { cwd, encoding: "utf8", env: { PATH: process.env.PATH } });
      assert.equal(result.stdout, stated, line);
      status = result.status;
    }
  });
}
