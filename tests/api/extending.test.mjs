import assert from "node:assert/strict";
import { test } from "node:test";
import { createEnvironment, isKeywords, safe } from "triptych-templates";
import { errorOf } from "../support/errors.mjs";

test("MiniJinja: filters, tests, functions and globals, with keyword arguments", async () => {
  const env = await createEnvironment({ dialect: "minijinja" });
  env.addFilter("args", (...args) => args.map((arg) => (isKeywords(arg) ? "keywords" : JSON.stringify(arg))).join());
  env.addTest("long", (text, least) => text.length >= least);
  env.addFunction("sum", ({ a, b }) => a + b);
  env.addGlobal("port", { name: "Kiel" });
  assert.equal(env.renderString("{{ 1 | args({'a': 2}, b=3) }}"), '1,{"a":2},keywords');
  assert.equal(env.renderString("{{ ['a', 'abc'] | select('long', 2) | map('args') | join }}"), '"abc"');
  assert.equal(env.renderString("{{ sum(a=1, b=2) }} {{ port.name }}"), "3 Kiel");
  assert.equal(env.renderString("{{ port }}", { port: "hidden" }), "hidden");
});

test("Tera: filters and functions always get their keyword arguments", async () => {
  const env = await createEnvironment({ dialect: "tera" });
  env.addFilter("wrap", (text, { tag = "b" }) => safe(`<${tag}>${text}`));
  env.addTest("long", (text, least) => text.length >= least);
  env.addFunction("twice", ({ n }) => 2 * n);
  const source = '{{ "x" | wrap }}{{ "y" | wrap(tag="i") }}{{ twice(n=2) }}{% if s is long(2) %}!{% endif %}';
  assert.equal(env.renderString(source, { s: "ab" }, { name: "t.html" }), "<b>x<i>y4!");
});

test("jj: functions and globals for plain data", async () => {
  const env = await createEnvironment({ dialect: "jj" });
  env.addFunction("shout", (text) => `${text}!`);
  env.addGlobal("port", "Kiel");
  assert.equal(env.renderString("shout(name).upper() ++ port", { name: "tern" }), "TERN!Kiel");
});

test("a filter can replace a built-in, after a render too, and then gets its whole input", async () => {
  const env = await createEnvironment({ dialect: "minijinja" });
  env.addTemplate("t", "{{ rows | length }}");
  assert.equal(env.render("t", { rows: [{ n: 5 }] }), "1");
  env.addFilter("length", (rows) => rows[0].n);
  assert.equal(env.render("t", { rows: [{ n: 5 }] }), "5");
});

for (const [dialect, source, column] of [
  ["minijinja", "\n{{ fail() }}", 4],
  ["tera", "\n{{ fail() }}", 4],
  ["jj", "\n  fail()", 3],
]) {
  test(`${dialect}: a callback that throws is a positioned error, any number of times`, async () => {
    const env = await createEnvironment({ dialect });
    const cause = new RangeError("aground");
    env.addFunction("fail", () => {
      throw cause;
    });
    for (let count = 0; count < 2000; count++) {
      assert.throws(() => env.renderString(source), { kind: "callback", line: 2, column, cause, reason: /aground/ });
    }
    env.addFunction("fail", () => "afloat");
    assert.equal(env.renderString(source).trim(), "afloat");
  });
}

test("a callback or getter may render, add templates and fail inside", async () => {
  const env = await createEnvironment({ dialect: "minijinja" });
  env.addFilter("render", (source, context) => env.renderString(source, context));
  env.addFunction("kindOf", (source) => errorOf(() => env.addTemplate("bad", source)).kind);
  const context = {
    before: "a".repeat(50_000),
    get inner() {
      return env.renderString("{{ big | length }}", { big: "b".repeat(300_000) });
    },
    after: "z",
  };
  assert.equal(env.renderString("{{ before | length }} {{ inner }} {{ after }}", context), "50000 300000 z");
  assert.equal(env.renderString("{{ n }}", { toJSON: () => ({ n: context.inner }) }), "300000");
  assert.equal(env.renderString("<{{ '{{ n + 1 }}' | render({'n': 1}) }} {{ kindOf('{{') }}>"), "<2 syntax>");
});

test("a callback that renders itself for ever meets a limit", async () => {
  const env = await createEnvironment({ dialect: "minijinja" });
  env.addFunction("again", () => env.renderString("{{ again() }}"));
  assert.equal(errorOf(() => env.renderString("{{ again() }}")).kind, "limit");
  assert.equal(env.renderString("{{ 1 }}"), "1");
});

test("an async callback gets a clear error", async () => {
  const env = await createEnvironment({ dialect: "minijinja" });
  env.addFunction("later", () => Promise.reject(new Error("nobody waits")));
  assert.match(errorOf(() => env.renderString("{{ later() }}")).reason, /Promise, but rendering is synchronous/);
});
