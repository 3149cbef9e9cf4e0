import assert from "node:assert/strict";
import { test } from "node:test";
import { builtinsOf } from "../../scripts/lib/catalogue.mjs";
import { examplesIn } from "../../scripts/lib/examples.mjs";
import { PAGES } from "../../scripts/lib/manual.mjs";
import { triptych } from "../support/command.mjs";
import { DIALECTS } from "../support/fixtures.mjs";

test("every example in the manual and the playground renders what it states", () => {
  const paths = PAGES.map(({ path }) => path);
  const examples = paths.flatMap(examplesIn);
  assert.deepEqual(
    examples.filter(({ example }) => !example.output && !example.error),
    [],
  );
  assert.equal(triptych(["test", ...paths]).stdout, `${examples.length} passed, 0 failed\n`);
});

for (const dialect of DIALECTS) {
  const page = (name) => examplesIn(PAGES.find((candidate) => candidate.name === name).path);

  test(`each built-in of ${dialect} has an example that uses it and prints something`, () => {
    const builtins = builtinsOf(dialect);
    assert.equal(page(`${dialect}-reference`).length, builtins.length);
    const isShown = ({ name, aliases, example, output }) =>
      output && [name, ...aliases].some((word) => example.includes(word));
    assert.deepEqual(
      builtins.filter((builtin) => !isShown(builtin)).map(({ signature }) => signature),
      [],
    );
  });

  test(`the playground has at least six examples of ${dialect}`, () => {
    assert.ok(page(`${dialect}-examples`).length >= 6);
  });
}
