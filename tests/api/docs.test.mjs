import assert from "node:assert/strict";
import { test } from "node:test";
import { runProgram } from "../support/command.mjs";
import { codeBlocksIn } from "../support/docs.mjs";

for (const path of ["README.md", "docs/api.md"]) {
  test(`each program in ${path} prints what the block after it states`, () => {
    const blocks = codeBlocksIn(path);
    const programs = blocks.filter(({ language }) => language === "js");
    assert.notEqual(programs.length, 0);
    for (const program of programs) {
      assert.equal(runProgram(program.text), blocks[blocks.indexOf(program) + 1].text, `line ${program.line}`);
    }
  });
}
