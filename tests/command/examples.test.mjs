import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { triptych } from "../support/command.mjs";
import { scratchFolder } from "../support/scratch.mjs";

const example = (template, output, tag = '<div class="triptych">', end = "</div>") =>
  `${tag}\n\n~~~jinja\n${template}\n~~~\n\n~~~yaml\nn: 4\n~~~\n\n\`\`\`text\n${output}\n\`\`\`\n\n${end}\n`;

function run(markdown, ...flags) {
  const cwd = scratchFolder({ "a.md": markdown });
  return { ...triptych(["test", "a.md", ...flags], { cwd }), after: readFileSync(join(cwd, "a.md"), "utf8") };
}

test("examples that hold pass, in both forms", () => {
  const element = example("{{ n / 2 }}", "2", '<triptych-example dialect="tera">', "</triptych-example>");
  const { status, stdout } = run(`${example("{{ n / 2 }}", "2.0")}\n${element}`);
  assert.deepEqual([status, stdout], [0, "2 passed, 0 failed\n"]);
});

test("a mismatch fails with its line and a diff, and changes nothing", () => {
  const markdown = `# Title\n\n${example("same\n{{ n }}", "same\n5")}`;
  const { status, stdout, after } = run(markdown);
  assert.deepEqual([status, after], [1, markdown]);
  assert.match(stdout, /FAIL a.md:3: .*\n same\n-5\n\+4\n/);
});

test("--update rewrites the output alone, and keeps line breaks, the mark and indentation", () => {
  const page = (output) =>
    `\ufeff- A list\n\n${example("{{ n }}\nb", output).replaceAll(/^(?=.)/gm, "  ")}\nEnd`.replaceAll("\n", "\r\n");
  const { status, after } = run(page("old"), "--update");
  assert.deepEqual([status, after], [0, page("4\nb")]);
});

test("--update lengthens a fence that the output would close", () => {
  const { after } = run(example("```", "old"), "--update");
  assert.match(after, /````text\n```\n````/);
  assert.equal(run(after).status, 0);
});

test("a broken example, or none at all, is a failure", () => {
  const broken = [
    [example("{{ n | uper }}", "4"), /there is no filter/],
    [example("{{ n }}", "4", '<div class="triptych" data-dialect="liquid">'), /no dialect "liquid"/],
    [example("{{ n }}", "4", undefined, ""), /never closed/],
    ["# Only prose\n", /no example/],
  ];
  for (const [markdown, message] of broken) {
    const { status, stdout, stderr } = run(markdown, "--update");
    assert.equal(status, 1);
    assert.match(stdout + stderr, message);
  }
});
