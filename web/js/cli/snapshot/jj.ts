// Runs the user's jj so that it can only read, and sees the repository as it was at the start.

import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { CommandError } from "../failure.js";

const FLAGS = ["--ignore-working-copy", "--no-pager", "--color=never", "--quiet"];
/** What the reading of jj's output relies on. */
const PLAIN_SETTINGS = "ui.log-word-wrap = false\ndiff.git.show-path-prefix = true\n";

/** A template for a line of JSON. Keywords and most functions are avoided, because a user's aliases can replace them. */
export function record(fields: Record<string, string>): string {
  return `"{" ++ ${Object.entries(fields)
    .map(([key, template]) => `'"${key}":' ++ ${template}`)
    .join(' ++ "," ++ ')} ++ "}"`;
}

/** As a string literal in a template, revset or fileset. */
export function quoted(text: string): string {
  return `"${text.replaceAll(/["\\]/g, "\\$&")}"`;
}

export function filesetOf(path: string): string {
  return `root-file:${quoted(path)}`;
}

export class Jj {
  private readonly scratch = mkdtempSync(join(tmpdir(), "triptych-"));
  private settings = PLAIN_SETTINGS;
  private sets = 0;
  private operation = "@";

  private constructor(public root: string) {
    writeFileSync(join(this.scratch, "config.toml"), this.settings);
  }

  static async use<T>(repository: string | undefined, work: (jj: Jj) => Promise<T>): Promise<T> {
    if (!statSync(repository ?? ".", { throwIfNoEntry: false })?.isDirectory())
      throw new CommandError(`there is no folder ${repository}`);
    const jj = new Jj(resolve(repository ?? "."));
    try {
      jj.root = (await jj.text(["workspace", "root"])).replace(/\r?\n$/, "");
      jj.operation = await jj.text(["op", "log", "--no-graph", "--limit=1", "--template=self.id()"]);
      return await work(jj);
    } finally {
      rmSync(jj.scratch, { recursive: true, force: true });
    }
  }

  /** A short revset for these commits. Their ids could be too long for a command line. */
  setOf(ids: Iterable<string>): string {
    const name = `triptych_${this.sets++}`;
    this.settings += `revset-aliases.${name} = "${["none()", ...Array.from(ids, (id) => `commit_id(${id})`)].join("|")}"\n`;
    writeFileSync(join(this.scratch, "config.toml"), this.settings);
    return name;
  }

  async *chunks(args: string[], ownSettings = true): AsyncGenerator<Buffer> {
    const settings = ownSettings ? [`--config-file=${join(this.scratch, "config.toml")}`] : [];
    const child = spawn("jj", [...FLAGS, `--at-op=${this.operation}`, ...settings, ...args], {
      cwd: this.root,
      stdio: ["ignore", "pipe", "pipe"],
    });
    let complaint = "";
    child.stderr.setEncoding("utf8").on("data", (text: string) => (complaint += text));
    const ended = new Promise<unknown>((done) => child.on("error", done).on("close", done));
    yield* child.stdout;
    const status = await ended;
    if (status instanceof Error)
      throw new CommandError(`jj-snapshot needs jj on the PATH, and could not run it (${status.message})`);
    if (status !== 0) throw new CommandError(explain(complaint.trim(), this.root));
  }

  async bytes(args: string[], ownSettings = true): Promise<Buffer> {
    const chunks = [];
    for await (const chunk of this.chunks(args, ownSettings)) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  async text(args: string[], ownSettings = true): Promise<string> {
    return (await this.bytes(args, ownSettings)).toString();
  }

  /** In batches, without their line breaks, and with a character for each byte. */
  async *lines(args: string[]): AsyncGenerator<string[]> {
    let rest = "";
    for await (const chunk of this.chunks(args)) {
      const lines = chunk.toString("latin1").split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() as string;
      yield lines;
    }
  }

  async records<T>(args: string[], template: string): Promise<T[]> {
    const records: T[] = [];
    for await (const lines of this.lines([...args, `--template=${template} ++ "\\n"`]))
      records.push(...lines.filter(Boolean).map(parseRecord<T>));
    return records;
  }

  log<T>(revset: string, template: string, ...args: string[]): Promise<T[]> {
    return this.records(["log", "--no-graph", `--revisions=${revset}`, ...args], template);
  }

  ids(revset: string, ...args: string[]): Promise<string[]> {
    return this.log(revset, "json(self.commit_id())", ...args);
  }
}

export function parseRecord<T>(latin1: string): T {
  const line = Buffer.from(latin1, "latin1").toString();
  try {
    return JSON.parse(line) as T;
  } catch {
    throw new CommandError(
      `jj printed something unexpected: ${/<Error: .*/.exec(line)?.[0].slice(0, 300) ?? line.slice(0, 300)}`,
    );
  }
}

function explain(complaint: string, folder: string): string {
  if (complaint.includes("There is no jj repo")) return `there is no jj repository in ${folder} or above it`;
  if (complaint.includes("resolved to more than one operation"))
    return "the repository has concurrent operations; run `jj status` to merge them, and try again";
  const isTooOld = /Failed to parse template|unexpected argument/.test(complaint);
  return `jj failed${isTooOld ? " (jj-snapshot is made for jj 0.45)" : ""}:\n${complaint}`;
}
