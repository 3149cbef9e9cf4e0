import assert from "node:assert/strict";
import { test } from "node:test";
import { createEnvironment } from "triptych-templates";
import { BIG } from "../support/big.mjs";
import { errorOf } from "../support/errors.mjs";
import { HOSTILE } from "../support/hostile.mjs";

for (const { title, limits, prepare } of HOSTILE) {
  test(`a limit stops ${title}`, async () => {
    const { env, work } = await prepare();
    const { kind, reason } = errorOf(work);
    assert.equal(kind, "limit", reason);
    assert.ok(limits.includes(/`limits\.(\w+)` raises it/.exec(reason)?.[1]), reason);
    assert.equal(env.renderString("7", env.dialect === "jj" ? { commits: [] } : {}).replaceAll(/\D/g, ""), "7");
    env.dispose();
  });
}

for (const { title, prepare } of BIG) {
  test(`no limit stops ${title}`, async () => {
    const { work, output } = await prepare();
    const actual = work();
    assert.ok(actual === output, actual.slice(-200));
  });
}

test("each option moves its limit", async () => {
  const cases = [
    ["sourceSize", 5, "minijinja", "123456"],
    ["contextSize", 20, "minijinja", "{{ text }}"],
    ["contextDepth", 2, "minijinja", "{{ deep }}"],
    ["nesting", 3, "minijinja", "{{ [[[[[1]]]]] }}"],
    ["callDepth", 2, "minijinja", "{% macro m(n) %}{{ m(n - 1) if n }}{% endmacro %}{{ m(5) }}"],
    ["steps", 50, "minijinja", "{% for n in range(99) %}{% endfor %}"],
    ["outputSize", 50, "minijinja", "{{ text }}"],
    ["memory", 5000, "minijinja", "{{ (text * 100) | length }}"],
    ["regexSize", 500, "jj", 'text.match(regex:"x{99}")'],
    ["expansion", 5, "jj", "format_short_id"],
  ];
  const context = { text: "x".repeat(99), deep: [[[1]]] };
  for (const [name, amount, dialect, source] of cases) {
    const config = dialect === "jj" ? "template-aliases.format_short_id = 'concat(1, 2, 3, 4, 5, 6)'" : undefined;
    const render = async (limits) =>
      (await createEnvironment({ dialect, config, limits })).renderString(source, context);
    await assert.rejects(render({ [name]: amount }), {
      kind: "limit",
      message: new RegExp(`of ${amount} .*limits.${name}`),
    });
    await render({ [name]: amount * 100 });
  }
});
