// Ordinary big input, at any scale. Tests check the output, and the benchmark compares a tenth with the whole.
import { createHash } from "node:crypto";
import { createEnvironment } from "triptych-templates";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const rows = (count) => ({ rows: times(count, (id) => ({ id, name: `Ship ${id}` })) });

/** A line of commits, newest first, as snapshot text. */
function history(count) {
  const commits = times(count, (n) => ({
    commit_id: createHash("sha1").update(String(n)).digest("hex"),
    description: `Commit ${count - n}\n`,
    files: { [`src/${n % 50}.txt`]: `${n}\n` },
  }));
  return JSON.stringify({ commits });
}

const both = (title, size, make) => ["minijinja", "tera"].map((dialect) => [dialect, title, size, make]);
const log = (source, line, options) => (n) => ({
  source,
  context: history(n),
  options: { command: "log", revisions: "..", graph: false, ...options },
  output: times(n, (index) => line(n - index, n)).join(""),
});

const CASES = [
  ...both("elif branches", 2000, (n) => ({
    source: `{% if x < 0 %}${times(n, (i) => `{% elif x == ${i} %}${i}`).join("")}{% endif %}`,
    context: { x: n - 1 },
    output: String(n - 1),
  })),
  ...both("operands of ~", 2000, (n) => ({
    source: `{{ x${" ~ x".repeat(n - 1)} }}`,
    context: { x: "a" },
    output: "a".repeat(n),
  })),
  ...both("operands of +", 2000, (n) => ({
    source: `{{ x${" + x".repeat(n - 1)} }}`,
    context: { x: 1 },
    output: String(n),
  })),
  ...both("table rows", 100_000, (n) => ({
    source: "{% for row in rows %}<tr><td>{{ row.id }}<td>{{ row.name | upper }}{% endfor %}",
    context: rows(n),
    output: times(n, (id) => `<tr><td>${id}<td>SHIP ${id}`).join(""),
  })),
  [
    "minijinja",
    "levels of a macro",
    100,
    (n) => ({
      source: `{% macro m(n) %}{% if n %}x{{ m(n - 1) }}{% endif %}{% endmacro %}{{ m(${n}) }}`,
      output: "x".repeat(n),
    }),
  ],
  [
    "tera",
    "levels of a macro",
    100,
    (n) => ({
      source: `{% macro m(n) %}{% if n %}x{{ self::m(n=n - 1) }}{% endif %}{% endmacro %}{{ self::m(n=${n}) }}`,
      output: "x".repeat(n),
    }),
  ],
  [
    "minijinja",
    "appends to a string and a list",
    100_000,
    (n) => ({
      source: `{% set ns = namespace(s="", l=[]) %}{% for row in rows %}{% set ns.s = ns.s ~ "ab" %}{% set ns.l = ns.l + [row.id] %}{% endfor %}{{ ns.s | length }} {{ ns.l | length }}`,
      context: rows(n),
      output: `${2 * n} ${n}`,
    }),
  ],
  [
    "tera",
    "appends to a string and a list",
    100_000,
    (n) => ({
      source: `{% set s = "" %}{% set l = [] %}{% for row in rows %}{% set_global s = s ~ "ab" %}{% set_global l = l | concat(with=row.id) %}{% endfor %}{{ s | length }} {{ l | length }}`,
      context: rows(n),
      output: `${2 * n} ${n}`,
    }),
  ],
  [
    "jj",
    "operands of ++",
    2000,
    (n) => ({ source: `x${" ++ x".repeat(n - 1)}`, context: { x: "a" }, output: "a".repeat(n) }),
  ],
  [
    "jj",
    "commits with shortest()",
    5000,
    log('(commit_id.shortest().prefix().len() < 9) ++ " " ++ description', (n) => `true Commit ${n}\n`),
  ],
  ["jj", "commits with contained_in()", 5000, log('self.contained_in("::@-") ++ "\\n"', (n, all) => `${n < all}\n`)],
  ["jj", "commits with their changed files", 5000, log("self.diff().files().len()", () => "1")],
  [
    "jj",
    "commits in a graph",
    5000,
    log("description", (n, all) => `${n === all ? "@" : "○"}  Commit ${n}\n${n === 1 ? "│\n~\n" : ""}`, {
      graph: true,
    }),
  ],
];

export const BIG = CASES.map(([dialect, title, size, make]) => ({
  title: `${dialect}: ${size} ${title}`,
  /** Gives the environment, the work, and the output that it must give. */
  async prepare(scale = 1) {
    const { source, context, options, output } = make(size * scale);
    const env = await createEnvironment({ dialect, ...options });
    const work = () => {
      env.addTemplate("main", source);
      if (typeof context !== "string") return env.render("main", context);
      const parsed = env.parseContext(context);
      try {
        return env.render("main", parsed);
      } finally {
        parsed.dispose();
      }
    };
    return { env, work, output };
  },
}));
