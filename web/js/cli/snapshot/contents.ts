// Gets the contents that diffs do not show: binary files, and files that only moved or changed mode.

import { isUtf8 } from "node:buffer";
import { createHash, randomUUID } from "node:crypto";
import { type Change, LARGEST_FILE, type Side } from "./diffs.js";
import type { File, FileDetails } from "./format.js";
import { filesetOf, type Jj } from "./jj.js";

const MOST_RUNS = 500;
const PATHS_PER_RUN = 100;
const BINARY_PROBE = 8000;

function blobId(bytes: Buffer): string {
  return createHash("sha1").update(`blob ${bytes.length}\0`).update(bytes).digest("hex").slice(0, 10);
}

export class Contents {
  /** What the contents of all files may take, together. */
  readonly budget = { bytes: 16 * 1024 * 1024 };
  private readonly byId = new Map<string, Side["content"] & {}>([[blobId(Buffer.alloc(0)), ""]]);
  private runs = 0;

  constructor(private readonly jj: Jj) {}

  /** `parent` is the commit that the sources are from, if they are from one. Older commits should come first. */
  async complete(changes: Change[], commit: string, parent: string | undefined): Promise<void> {
    await this.fetch(
      commit,
      changes.map((change) => change.target),
    );
    for (const { source, target } of changes.filter((change) => change.isSame)) {
      Object.assign(source, { content: target.content, id: target.id });
    }
    await this.fetch(
      parent,
      changes.map((change) => change.source),
    );
  }

  private async fetch(commit: string | undefined, sides: Side[]): Promise<void> {
    const identified = sides.filter((side) => side.id && side.type && side.type !== "conflict");
    for (const side of identified) side.content ??= this.byId.get(side.id as string) as string;
    const wanted = sides.filter(
      (side) => side.content === undefined && (side.type === "file" || side.type === "conflict"),
    );
    for (let start = 0; start < wanted.length; start += PATHS_PER_RUN) {
      if (!commit || this.runs++ >= MOST_RUNS) break;
      await this.show(commit, wanted.slice(start, start + PATHS_PER_RUN));
    }
    for (const side of identified) if (side.content) this.byId.set(side.id as string, side.content);
  }

  private async show(commit: string, sides: Side[]): Promise<void> {
    const marker = randomUUID();
    const template = `--template="${marker}" ++ self.path() ++ "\\0"`;
    const output = await this.jj.bytes([
      "file",
      "show",
      `--revision=commit_id(${commit})`,
      template,
      "--",
      ...sides.map((side) => filesetOf(side.path)),
    ]);
    for (let start = output.indexOf(marker), end; start >= 0; start = end) {
      const pathEnd = output.indexOf(0, start);
      end = output.indexOf(marker, pathEnd);
      const [path, bytes] = [
        output.toString("utf8", start + marker.length, pathEnd),
        output.subarray(pathEnd + 1, end < 0 ? undefined : end),
      ];
      const isBinary = bytes.subarray(0, BINARY_PROBE).includes(0);
      const content = isBinary
        ? bytes.length
        : bytes.length <= Math.min(LARGEST_FILE, this.budget.bytes) && bytes.toString("latin1");
      if (typeof content === "string") this.budget.bytes -= content.length;
      for (const side of sides) if (side.path === path) Object.assign(side, { content, id: side.id ?? blobId(bytes) });
    }
  }
}

export function asFile({ type, executable, sides, id, content }: Side): File {
  if (!type) return null;
  const file: FileDetails = {};
  const bytes = typeof content === "string" ? Buffer.from(content, "latin1") : undefined;
  if (type === "symlink") file.link = bytes?.toString() ?? "";
  else if (bytes) Object.assign(file, isUtf8(bytes) ? { text: bytes.toString() } : { latin1: content });
  else if (typeof content === "number") file.binary = content;
  if (type === "git-submodule") file.submodule = true;
  else if (!bytes && typeof content !== "number") file.omitted = true;
  if (executable) file.executable = true;
  if (type === "conflict") file.conflict = sides;
  else if (id && !(bytes && blobId(bytes) === id)) file.id = id;
  return file.text !== undefined && Object.keys(file).length === 1 ? file.text : file;
}
