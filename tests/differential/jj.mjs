// Random jj templates, by the types in the catalogue, with random commands, revsets and settings.
import { builtinsOf } from "../../scripts/lib/catalogue.mjs";
import { NAMES, PATHS } from "../jj/tangle.mjs";
import { mutate } from "../support/random.mjs";

const METHODS = builtinsOf("jj").filter((method) => !method.dropped);
const SUBJECTS = {
  log: "Commit",
  "op log": "Operation",
  evolog: "CommitEvolutionEntry",
  "file annotate": "AnnotationLine",
  "file list": "TreeEntry",
  diff: "TreeDiffEntry",
  "bookmark list": "CommitRef",
  "tag list": "CommitRef",
  "workspace list": "WorkspaceRef",
};
const WHOLE = {
  log: [
    "builtin_log_compact",
    "builtin_log_oneline",
    "builtin_log_detailed",
    "builtin_log_redacted",
    "diff.git()",
    "diff.color_words()",
    "diff.stat()",
    "diff.summary()",
    'trailers ++ "\\n"',
    "commit_id.shortest()",
  ],
  "op log": ["builtin_op_log_compact", "builtin_op_log_oneline", "builtin_op_log_redacted"],
  evolog: ["builtin_evolog_compact", "inter_diff.git()", "json(self)"],
  "file annotate": ['commit.commit_id().short() ++ " " ++ original_line_number ++ first_line_in_hunk ++ content'],
  "bookmark list": ['format_commit_ref(self, "bookmark") ++ "\\n"', "json(self)"],
  "tag list": ['format_commit_ref(self, "tag") ++ "\\n"'],
  "workspace list": ["builtin_workspace_list"],
};
const SETTINGS = [
  'ui.graph.style = "ascii"',
  'ui.graph.style = "square"',
  'ui.graph.style = "ascii-large"',
  "ui.log-word-wrap = true",
  "ui.log-synthetic-elided-nodes = false",
  "ui.show-cryptographic-signatures = true",
  'ui.bookmark-list-sort-keys = ["committer-date-", "name"]',
  "diff.color-words.max-inline-alternation = -1",
  "diff.color-words.context = 1",
  "diff.git.show-path-prefix = false",
  'revsets.short-prefixes = "mine()"',
  'revsets.log-graph-prioritize = "bookmarks()"',
  `revset-aliases.'immutable_heads()' = "tags() | merges()"`,
  `colors = { hot = { bg = "#102030", bold = true }, "hot cold" = { fg = "default", underline = true, bold = false }, cold = "bright cyan" }`,
  `template-aliases.'format_short_id(id)' = "id.shortest(3).upper()"`,
];
const TEXTS = [
  '""',
  '" "',
  '"rope"',
  '"a b  c\\n\\nd"',
  '"潮e\u0301 ⚓"',
  '"Key"',
  '"\\e[1m\\t"',
  "'$1-'",
  '"hot"',
  '"hot cold"',
  '"error"',
  '"\\r\\n"',
  '"."',
];
const DATES = [
  "2025-05-14",
  "2025-05-20 10:00:00",
  "2025-05-13T12:00:00+02:00",
  "yesterday",
  "3 years ago",
  "5pm",
  "May 15 2025",
  "nonsense",
];

function queries({ pick, chance, repeat, below }, ids) {
  const pattern = () =>
    chance(0.15)
      ? `${pick(["~", `${pattern()} | `])}${pattern()}`
      : pick(["", "glob:", "exact:", "substring:", "substring-i:", "regex:", "glob-i:"]) +
        pick(['"*o*"', "main", '"d*"', "rope", '"A"', '""', '"[a-k]*"', "origin", "git"]);
  const fileset = () =>
    pick([
      () => JSON.stringify(pick(PATHS)),
      "src",
      '"."',
      'glob:"**/*.txt"',
      'root-glob-i:"*.TXT"',
      "file:src",
      '"*/deep"',
      () => `~${fileset()}`,
      () => `(${fileset()} ${pick([..."|&~"])} ${fileset()})`,
      "all()",
    ]);
  const symbol = () =>
    pick([
      "@",
      "@",
      "root()",
      "trunk()",
      () => `present(${JSON.stringify(pick(NAMES))})`,
      "present(main@origin)",
      () => pick(ids).commit,
      () => pick(ids).commit,
      () => pick(ids).change + pick(["", "", "/0", "/1"]),
      () => pick(ids)[pick(["commit", "change"])].slice(0, 1 + below(2)),
    ]);
  const revset = (depth = 2) => {
    const inner = () => revset(depth - 1);
    if (depth <= 0 || chance(0.1)) {
      return pick([
        symbol,
        symbol,
        () =>
          `${pick("all mine merges forks empty conflicts divergent signed visible_heads working_copies mutable bookmarks tags remote_bookmarks remote_tags".split(" "))}()`,
      ]);
    }
    return pick([
      () => `(${inner()}) ${pick([..."||&~"])} ${inner()}`,
      () => repeat(2, 6, () => pick(ids).commit).join(" | "),
      () => `(${inner()})${pick(["::", ".."])}(${inner()})`,
      () => `(${inner()})${pick(["::", "..", "-", "+", "--"])}`,
      () => `${pick(["::", "..", "~"])}(${inner()})`,
      () =>
        `${pick("parents children ancestors descendants first_parent first_ancestors latest".split(" "))}(${inner()}${pick(["", `, ${below(4)}`])})`,
      () => `${pick("heads roots connected fork_point merge_point bisect".split(" "))}(${inner()})`,
      () => `${pick(["reachable", "coalesce"])}(${inner()}, ${inner()})`,
      () =>
        `${pick("description subject author author_name committer_email bookmarks tags diff_lines diff_lines_added diff_lines_removed".split(" "))}(${pattern()})`,
      () => `${pick(["", "tracked_", "untracked_"])}remote_bookmarks(${pick(["", "remote=", '"*", '])}${pattern()})`,
      () => `${pick(["author", "committer"])}_date(${pick(["after", "before"])}:"${pick(DATES)}")`,
      () => `files(${fileset()})`,
      () => `change_id(${pick(ids).change})`,
    ]);
  };
  return { revset, fileset, symbol };
}

function templates({ pick, chance, repeat, below }, { revset, fileset }) {
  const itemOf = (type) => /^List<(\w+)>$/.exec(type)?.[1];
  const methodsOf = (type) => {
    const base = type.replace(/^Option<(\w+)>$/, "$1").replace(/^RefSymbol$/, "String");
    return METHODS.filter(
      ({ role }) =>
        role === base || (itemOf(type) && role === "List") || (type === "List<Trailer>" && role === "TrailerList"),
    );
  };
  const printable =
    /^(?:(?:List|Option)<)?(Boolean|Integer|String|ByteString|Template|Any|AnyList|\w+Id|CommitRef|ConfigValue|DiffStats|Email|\w+Path|RefSymbol|ShortestIdPrefix|Signature|Timestamp\w*|Trailer|WorkspaceRef)\b/;

  function argument(kind, scope, depth, item) {
    const [, parameter, result] = /^\|(\w+)\| (\w+)/.exec(kind) ?? [];
    if (parameter)
      return `|x${depth}| ${argument(result, [{ text: `x${depth}`, type: parameter === "T" ? item : parameter }, ...scope], depth)}`;
    const of = (wanted) => expression(scope, depth - 1, wanted);
    const literals = {
      Integer: () =>
        chance(0.8)
          ? pick(["0", "1", "2", "3", "7", "20", "-1", "-3", () => `${below(90)}`])
          : `${of(/^Integer/)} ${pick([..."+-*/%"])} ${below(4)}`,
      Boolean: () =>
        pick([
          () => of(/^(Boolean|String|List|Option|Email)/),
          () => `!${of(/^Boolean/)}`,
          () => `${of(/Integer/)} ${pick(["<", ">=", "=="])} ${of(/Integer/)}`,
          () => `${of(printable)} != ${of(printable)}`,
          () => `${of(/^Boolean/)} ${pick(["&&", "||"])} ${of(/^String/)}`,
        ]),
      StringPattern: () =>
        pick([
          '" "',
          '"o"',
          '""',
          'regex:"(?<n>[a-e])(.)?"',
          "regex:'\\s+'",
          'regex-i:"K\\\\w*"',
          'glob:"*o*"',
          'exact-i:"ROPE"',
          'substring-i:"É"',
          'regex:"^|$"',
          '"\\n"',
        ]),
      Revset: () => `'${revset()}'`,
      Fileset: () => `'${fileset()}'`,
      Date: () => `"${pick(DATES)}"`,
      Timestamp: () => of(/^Timestamp$/),
      TimeFormat: () => `"%${pick(["", "-", "_"])}${pick([..."aAbcdDeFHjkpsTUvxYyzZ+Q%", ".3f", ":z"])}"`,
      ConfigName: () =>
        pick([
          '"user.name"',
          '"ui.graph"',
          '"diff.git.context"',
          '"no.such"',
          '"ui.tag-list-sort-keys"',
          '"ui.quiet"',
          '"a b"',
          "'colors.\"diff header\"'",
        ]),
      Serialize: () => of(/./),
    };
    return chance(0.01)
      ? of(/./)
      : (literals[kind]?.() ??
          (chance(0.4) ? pick(TEXTS) : chance(0.25) ? `${of(printable)} ++ ${pick(TEXTS)}` : of(printable)));
  }

  function call({ name, parameters, returns }, receiver, scope, depth) {
    const values = [];
    for (const [, prefix, key, mark, kind] of parameters.matchAll(/(\*?)(\w+)(\??=?): ([^,]+)/g)) {
      if (mark.includes("?") && chance(0.4)) break;
      const value = () => argument(kind, scope, depth, itemOf(receiver?.type));
      values.push(...(prefix ? repeat(0, 3, value) : [(mark.includes("=") && chance(0.3) ? `${key}=` : "") + value()]));
    }
    const isKeyword = receiver?.text === "self" && values.length === 0 && chance(0.7);
    return {
      text: isKeyword ? name : `${receiver ? `${receiver.text}.` : ""}${name}(${values.join(", ")})`,
      type: returns.replace(/\bT\b/, itemOf(receiver?.type)),
    };
  }

  /** Walks from method to method until the type fits. */
  function expression(scope, depth, wanted) {
    for (let attempts = depth > -2 ? 12 : 0; attempts > 0; attempts--) {
      let value = chance(0.8) ? (chance(0.7) ? scope[0] : pick(scope)) : { text: pick(TEXTS), type: "String" };
      if (depth > 0 && chance(0.4)) value = call(pick(methodsOf("function")), undefined, scope, depth);
      for (let step = 0; step < 5; step++) {
        const methods = methodsOf(value.type).filter(({ parameters }) => depth > 0 || !parameters);
        if (wanted.test(value.type) && (methods.length === 0 || chance(0.4))) return value.text;
        if (methods.length > 0) value = call(pick(methods), value, scope, depth);
      }
    }
    return wanted.test("String") ? pick(TEXTS) : wanted.test("Integer") ? "2" : "true";
  }
  return (subject) =>
    `${expression([{ text: "self", type: subject }], 1 + below(3), printable)}${pick(["", ' ++ "\\n"'])}`;
}

/** `ids` has the `commit` and `change` id of the repository's commits. */
export function jjCase(source, ids) {
  const { pick, chance, repeat } = source;
  const { revset, fileset, symbol } = queries(source, ids);
  const command = chance(0.6) ? "log" : pick(Object.keys(SUBJECTS));
  const options = { command, color: pick(["never", "always", "debug"]), graph: chance(0.5) };
  const isWhole = command in WHOLE && chance(0.3);
  if (command.startsWith("file") || (command === "diff" && chance(0.9))) options.revisions = symbol();
  else if (!/^(op|workspace)/.test(command) && chance(command.endsWith("list") ? 0.3 : 0.9))
    options.revisions = chance(0.6) ? revset() : "all()";
  if (command === "log" && chance(0.03)) options.revisions = `exactly(${revset(1)}, 1)`;
  if (command === "file annotate") options.path = pick([...PATHS, "README.md", "src/tides.py"]);
  else if (/^(log|file list|diff)$/.test(command) && chance(0.15)) options.path = fileset();
  if (chance(0.3))
    options.config = [
      ...new Map(repeat(1, 3, () => pick(SETTINGS)).map((line) => [line.split(" ")[0], line])).values(),
    ].join("\n");
  let template = isWhole ? pick(WHOLE[command]) : templates(source, { revset, fileset })(SUBJECTS[command]);
  if (chance(0.06))
    template = mutate(source, template, ["(", ")", ",", ".", "++", "|", "-", "!", "'", ":", "=", "0", "self", "\n"]);
  if (options.revisions && chance(0.04)) options.revisions = mutate(source, options.revisions, [...'()|&~-+:.@," ']);
  return { dialect: "jj", options, templates: { main: template }, entry: "main" };
}
