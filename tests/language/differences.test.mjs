// The deliberate differences of docs/compatibility.md.
import assert from "node:assert/strict";
import { test } from "node:test";
import { answer } from "../support/cases.mjs";
import { asCase } from "../support/fixtures.mjs";

const context = '{"name": "<b>", "list": ["<b>"], "n": 2}';
const render = (dialect, template, options) => answer(asCase(dialect, { template, name: "t.html", context, options }));

const WARNED = [
  ["tera", '{{ n | pluralize(suffix="es") }}', "es", "deprecated"],
  ["tera", '{{ "a b:c" | urlencode(safe=":") }}', "a%20b:c", "deprecated"],
  ["tera", '{{ name ~ "!" }}', "&lt;b&gt;!", "escaping"],
  ["tera", "{{ list }}", "[&lt;b&gt;]", "escaping"],
  ["tera", "{{ name | safe | upper }}", "&lt;B&gt;", "escaping"],
  ["jj", "git_head", "true", "deprecated", { revisions: "@-" }],
  ["jj", "git_refs", "refs/heads/main refs/remotes/origin/main", "deprecated", { revisions: "main" }],
  ["jj", "commit_id.normal_hex().substr(0, 6)", "088c65", "deprecated", { revisions: "main" }],
];

for (const [dialect, template, output, kind, options] of WARNED) {
  test(`${dialect}: ${template} works, with a warning`, async () => {
    const ours = await render(dialect, template, options);
    assert.deepEqual([ours.output, ours.warnings[0]?.kind], [output, kind]);
  });
}

test("tera: the printed context is escaped, with a warning", async () => {
  const { output, warnings } = await render("tera", "{{ __tera_context }}");
  assert.match(output, /^[^<]*&lt;b&gt;[^<]*$/);
  assert.match(warnings[0].reason, /Tera .*would not/);
});

test("jj: an operation's tags work, with a warning", async () => {
  const { output, warnings } = await render("jj", "self.tags()", { command: "op log" });
  assert.match(output, /args: jj /);
  assert.equal(warnings[0].kind, "deprecated");
});

test("jj: a revset that a snapshot cannot answer is refused by name", async () => {
  assert.match((await render("jj", "commit_id", { revisions: "at_operation(@-, @)" })).error, /at_operation/);
});

test("where a real engine panics or hangs, there is a result or an error", async () => {
  const cases = [
    ["minijinja", "{% for x in [1, 2] %}{% with %}{{ x }}{% break %}{% endwith %}{% endfor %}", /^1$/],
    ["minijinja", "{% for x in [1] %}{{ loop.cycle() }}{% endfor %}", /cycle/],
    ["tera", "{{ range(end=3, step_by=0) }}", /step_by/],
    ["tera", '{{ "1" | int(base=1) }}', /base/],
    ["tera", '{{ 0 | date(format="%Z") }}', /%Z|UTC/],
  ];
  for (const [dialect, template, expected] of cases) {
    const { output, error } = await render(dialect, template);
    assert.match(output ?? error, expected, template);
  }
});
