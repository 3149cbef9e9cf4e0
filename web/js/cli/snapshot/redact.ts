// Replaces what is private in a snapshot. Equal texts get equal stand-ins, so diffs and `mine()` still work.

import { createHash } from "node:crypto";
import { getStaticTOMLValue, parseTOML } from "toml-eslint-parser";
import type { File, Operation, Snapshot } from "./format.js";

const COMMON_TRAILER = /^(Signed-off-by|Co-authored-by|Reviewed-by|Acked-by|Tested-by|Fixes|Closes|Change-Id): /i;

/** Numbers the texts of one kind in the order they come. An empty one stays empty. */
function standIns(make: (number: number) => string): ((text: string) => string) & { known: Map<string, string> } {
  const known = new Map<string, string>();
  const replace = (text: string) => {
    if (text && !known.has(text)) known.set(text, make(known.size + 1));
    return known.get(text) ?? "";
  };
  return Object.assign(replace, { known });
}

export function redact(snapshot: Snapshot): void {
  const [name, email] = [standIns((n) => `Person ${n}`), standIns((n) => `person${n}@example.com`)];
  const [line, sentence, word] = [
    standIns((n) => `line ${n}`),
    standIns((n) => `Text ${n}`),
    standIns((n) => `name${n}`),
  ];
  const id = standIns((n) => createHash("sha1").update(String(n)).digest("hex").slice(0, 10));
  const prose = (text: string) =>
    text.replaceAll(/[^\n]+/g, (old) => (COMMON_TRAILER.exec(old)?.[0] ?? "") + sentence(old.trim()));
  const content = (text: string) => text.replaceAll(/[^\n]+/g, line);

  const redactFile = (file: File): File => {
    if (typeof file === "string" || !file) return file && content(file);
    const { text, latin1, link, id: oldId, ...rest } = file;
    const body = text ?? latin1;
    return {
      ...(body !== undefined && { text: content(body) }),
      ...(link !== undefined && { link: line(link) }),
      ...rest,
      ...(oldId && body === undefined && { id: id(oldId) }),
    };
  };
  const redactOperation = (operation: Operation) => {
    const attributes = Object.fromEntries(
      Object.entries(operation.attributes).map(([key, value]) => [key, sentence(value)]),
    );
    Object.assign(operation, {
      description: prose(operation.description),
      hostname: word(operation.hostname),
      username: word(operation.username),
      attributes,
    });
  };

  for (const commit of snapshot.commits) {
    for (const person of [commit.author, commit.committer]) {
      if (person?.name !== undefined)
        Object.assign(person, { name: name(person.name), email: email(person.email ?? "") });
    }
    if (commit.description) commit.description = prose(commit.description);
    if (commit.signature)
      Object.assign(commit.signature, { key: word(commit.signature.key), display: email(commit.signature.display) });
    if (typeof commit.operation === "object") redactOperation(commit.operation);
    for (const key of ["files", "before", "before_rewrite"] as const) {
      const files = commit[key];
      if (typeof files === "object")
        commit[key] = Object.fromEntries(Object.entries(files).map(([path, file]) => [path, redactFile(file)]));
    }
  }
  snapshot.operations.forEach(redactOperation);
  for (const workspace of snapshot.workspaces) if (workspace.root) workspace.root = `/${word(workspace.root)}`;
  snapshot.root = `/${word(snapshot.root)}`;
  for (const [remote, url] of Object.entries(snapshot.remotes))
    snapshot.remotes[remote] = `https://example.com/${word(url)}.git`;

  const { user } = getStaticTOMLValue(parseTOML(snapshot.config)) as { user?: { name?: string; email?: string } };
  const identity = `user.name = "${name(user?.name ?? "")}"\nuser.email = "${email(user?.email ?? "")}"\n`;
  snapshot.config =
    identity +
    withoutPeople(
      snapshot.config.replaceAll(/^user\.(name|email) = .*\n/gm, ""),
      new Map([...email.known, ...name.known]),
    );
  const kept = "Redacted. Paths, ids, times, the names of refs and workspaces, and the settings are kept.";
  snapshot.omitted = [...(snapshot.omitted ?? []), kept];
}

/** Aliases can name people, as in `author("Ada Quay")`. */
function withoutPeople(settings: string, people: Map<string, string>): string {
  const escaped = [...people.keys()]
    .toSorted((a, b) => b.length - a.length)
    .map((text) => text.replaceAll(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  const pattern = new RegExp(`(?<![\\w-])(?:${[...escaped, "[\\w.+-]+@[\\w-]+\\.[\\w.-]+"].join("|")})(?![\\w-])`, "g");
  return settings.replaceAll(pattern, (found) => people.get(found) ?? "someone@example.com");
}
