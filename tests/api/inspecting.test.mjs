import assert from "node:assert/strict";
import { test } from "node:test";
import { createEnvironment } from "triptych-templates";
import { SAMPLE } from "../support/fixtures.mjs";

const kindsOf = (diagnostics) => diagnostics.map(({ kind, column }) => `${kind} ${column}`);

test("evaluate gives an expression's value in each dialect", async () => {
  for (const dialect of ["minijinja", "tera", "jj"]) {
    const env = await createEnvironment({ dialect });
    assert.equal(env.evaluate("n + 1 > 2", { n: 2 }), true, dialect);
    assert.throws(() => env.evaluate("n +"), { kind: "syntax" });
  }
});

test("check finds errors in code that would not run, and warnings", async () => {
  const minijinja = await createEnvironment({ dialect: "minijinja" });
  const source = "{% if false %}{{ a | uper }}{{ a is od }}{% endif %}";
  assert.deepEqual(kindsOf(minijinja.check(source).errors), ["unknown-name 22", "unknown-name 37"]);
  assert.deepEqual(minijinja.check("{{ a | upper }}"), { errors: [], warnings: [] });
  assert.deepEqual(kindsOf(minijinja.check("{% if a %}").errors), ["syntax 1"]);

  const tera = await createEnvironment({ dialect: "tera" });
  assert.deepEqual(kindsOf(tera.check("{{ a | safe | upper }}").warnings), ["escaping 8"]);
  const jj = await createEnvironment({ dialect: "jj", command: "log" });
  assert.deepEqual(kindsOf(jj.check("author.nam()").errors), ["unknown-name 8"]);
});

test("inspect lists the variables and templates that are used", async () => {
  const env = await createEnvironment({ dialect: "minijinja" });
  const source = '{% extends "base" %}{% import "m" as m %}{% for x in xs %}{{ x ~ y ~ range(1) }}{% endfor %}';
  assert.deepEqual(env.inspect(source), {
    variables: ["xs", "y"],
    templates: ["base", "m"],
    computesTemplateNames: false,
  });
  assert.equal(env.inspect("{% include name %}").computesTemplateNames, true);
});

test("spans cover the output and point into each template, in UTF-16 units", async () => {
  const env = await createEnvironment({ dialect: "tera" });
  const sources = { page: '😀{% include "part" %}.', part: "é{{ ship }}" };
  env.addTemplates(sources);
  const { output, spans } = env.renderSpans("page", { ship: "🚢" });
  const pairs = spans.map(({ start, end, source: { template, range } }) => [
    output.slice(start, end),
    sources[template].slice(range.start, range.end),
  ]);
  assert.deepEqual(pairs, [
    ["😀", "😀"],
    ["é", "é"],
    ["🚢", "{{ ship }}"],
    [".", "."],
  ]);
});

test("jj's spans have labels and styles", async () => {
  const env = await createEnvironment({
    dialect: "jj",
    command: "log",
    revisions: "main",
    graph: false,
    color: "always",
  });
  env.addTemplate("log", "commit_id");
  const [{ labels, style }] = env.renderSpans("log", env.parseContext(SAMPLE)).spans;
  assert.deepEqual({ labels, style }, { labels: ["log", "commit", "commit_id"], style: "38;5;4" });
});
