// Takes the user's settings that templates depend on, and no others.

import type { Jj } from "./jj.js";

const TABLES = ["templates", "template-aliases", "revset-aliases", "fileset-aliases", "colors", "diff", "ui.graph"];
const SINGLE = [
  "user.name",
  "user.email",
  "revsets.log",
  "revsets.short-prefixes",
  "revsets.log-graph-prioritize",
  "ui.log-word-wrap",
  "ui.log-synthetic-elided-nodes",
  "ui.show-cryptographic-signatures",
  "ui.bookmark-list-sort-keys",
  "ui.tag-list-sort-keys",
];

const isWithin = (name: string, tables: string[]) =>
  tables.some((table) => name === table || name.startsWith(`${table}.`));

/** As TOML text. */
export async function takeSettings(jj: Jj): Promise<string> {
  const listed = await jj.text(["config", "list", '--template=self.name() ++ "\\0" ++ self.value() ++ "\\0"'], false);
  const settings = Array.from(listed.matchAll(/([^\0]*)\0([^\0]*)\0/g), ([, name = "", value = ""]) => ({
    name,
    value,
  }));
  const templates = settings.filter(({ name }) => isWithin(name, ["templates", "template-aliases"]));
  const lookedUp = templates.flatMap(({ value }) =>
    Array.from(value.matchAll(/\bconfig\(\s*\\?["']([\w.-]+)/g), ([, name = ""]) => name),
  );
  const needed = settings.filter(({ name }) => isWithin(name, [...TABLES, ...SINGLE, ...lookedUp]));
  return needed.map(({ name, value }) => `${name} = ${value}\n`).join("");
}

export async function shortPrefixesRevset(jj: Jj): Promise<string> {
  const get = (name: string) => jj.text(["config", "get", name]);
  return (await get("revsets.short-prefixes").catch(() => get("revsets.log"))).trim() || "none()";
}
