// The form controls for a dialect's options.

import type { Dialect } from "triptych-templates";
import { h } from "../dom.js";
import { CEILINGS } from "../render/protocol.js";
import type { Workspace } from "./workspace.js";

/** `hint` is a placeholder, and `unset` names the choice that leaves the option out. */
type Field = { option: string; label: string } & (
  | { kind: "flag"; usual?: boolean }
  | { kind: "choice"; choices: string[]; unset: string }
  | { kind: "text" | "number" | "pair" | "variables"; hint: string }
);

const flag = (option: string, label: string): Field => ({ option, label, kind: "flag" });
const text = (option: string, label: string, hint: string): Field => ({ option, label, kind: "text", hint });
const pair = (option: string, label: string, hint: string): Field => ({ option, label, kind: "pair", hint });
const choice = (option: string, label: string, unset: string, ...choices: string[]): Field => ({
  option,
  label,
  kind: "choice",
  choices,
  unset,
});
const limits = (...names: string[]): Field[] =>
  [..."sourceSize contextSize contextDepth nesting callDepth steps outputSize memory".split(" "), ...names].map(
    (name) => ({
      option: `limits.${name}`,
      label: name,
      kind: "number",
      hint: CEILINGS[name] ? `at most ${CEILINGS[name]}` : "default",
    }),
  );

const TIME = [text("timeZone", "Time zone", "yours, or Europe/Oslo"), text("now", "Clock", "2031-03-09T18:05Z")];
const COMMANDS = [
  "log",
  "op log",
  "evolog",
  "file annotate",
  "file list",
  "diff",
  "bookmark list",
  "tag list",
  "workspace list",
];

/** These stand above the snapshot, where they are needed often. */
export const JJ_COMMAND_FIELDS: Field[] = [
  choice("command", "Command", "none: plain data", ...COMMANDS),
  text("revisions", "Revisions", "default"),
  text("path", "Path", "all"),
  { option: "graph", label: "Graph", kind: "flag", usual: true },
];

export const FIELDS: Record<Dialect, Record<string, Field[]>> = {
  minijinja: {
    Rendering: [
      choice("preset", "Preset", "none", "huggingface"),
      choice("undefined", "Undefined values", "lenient", "chainable", "semi-strict", "strict"),
      choice("autoescape", "Escaping", "by file name", "html", "json", "none"),
      flag("trimBlocks", "Trim blocks"),
      flag("lstripBlocks", "Strip before blocks"),
      flag("keepTrailingNewline", "Keep trailing newline"),
      ...TIME,
    ],
    Syntax: [
      pair("syntax.block", "Block delimiters", "{% %}"),
      pair("syntax.variable", "Variable delimiters", "{{ }}"),
      pair("syntax.comment", "Comment delimiters", "{# #}"),
      text("syntax.lineStatementPrefix", "Line statement prefix", "none"),
      text("syntax.lineCommentPrefix", "Line comment prefix", "none"),
    ],
    Limits: limits(),
  },
  tera: {
    Rendering: [
      choice("autoescape", "Escaping", "by file name", "html", "none"),
      { option: "env", label: "Variables for get_env", kind: "variables", hint: "NAME=value, one a line" },
      ...TIME,
    ],
    Limits: limits("regexSize"),
  },
  jj: {
    Rendering: [
      choice("color", "Colour codes in the text", "never", "always", "debug"),
      { option: "width", label: "Terminal width", kind: "number", hint: "80" },
      ...TIME,
    ],
    Limits: limits("regexSize", "expansion"),
  },
};

const variable = (line: string) => /^([^=]*)=?(.*)/.exec(line)?.slice(1) ?? [];
/** From the text in a control to the option's value, and back. */
const CONVERSIONS = {
  text: [String, String],
  number: [Number, String],
  pair: [(typed) => typed.trim().split(/\s+/), (value) => [value].flat().join(" ")],
  variables: [
    (typed) => Object.fromEntries(typed.split("\n").filter(Boolean).map(variable)),
    (value) =>
      Object.entries(value as object)
        .map((entry) => entry.join("="))
        .join("\n"),
  ],
} satisfies Record<string, [(typed: string) => unknown, (value: unknown) => string]>;

export function controlFor(field: Field, workspace: Workspace): HTMLElement {
  const { options } = workspace.project;
  const value = field.option
    .split(".")
    .reduce<unknown>((owner, key) => (owner as typeof options | undefined)?.[key], options);
  const set = (chosen: unknown) => workspace.setOption(field.option, chosen);
  const labelled = (control: HTMLElement) =>
    h("label", { class: field.kind === "flag" && "flag" }, h("span", {}, field.label), control);

  if (field.kind === "flag") {
    // The preset turns these two on.
    const usual = field.usual ?? (!!options["preset"] && field.option.endsWith("Blocks"));
    const box = h("input", {
      type: "checkbox",
      checked: !!(value ?? usual),
      onchange: (): void => set(box.checked === usual ? undefined : box.checked),
    });
    return labelled(box);
  }
  if (field.kind === "choice") {
    const choices = field.choices.map((name) => h("option", { value: name, selected: name === value }, name));
    const list = h(
      "select",
      { name: field.option, onchange: (): void => set(list.value || undefined) },
      h("option", { value: "" }, field.unset),
      ...choices,
    );
    return labelled(list);
  }
  const [parse, show] = CONVERSIONS[field.kind];
  const input = h(field.kind === "variables" ? "textarea" : "input", {
    type: field.kind === "number" && "number",
    placeholder: field.hint,
    spellcheck: "false",
    autocapitalize: "off",
    oninput: (): void => set(input.value.trim() ? parse(input.value) : undefined),
  });
  input.value = value === undefined || value === null ? "" : show(value);
  return labelled(input);
}
