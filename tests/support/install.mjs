// Apps outside the checkout that have installed the packed tarball.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/lib/shell.mjs";
import { scratchFolder } from "./scratch.mjs";

export const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
export const tool = (path) => join(ROOT, "node_modules", path);

/** Some versions of npm run `prepare` whatever they are told, and it would rebuild what other tests are using. */
function pack() {
  const folder = scratchFolder();
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  for (const name of ["dist", "README.md", "LICENSE-MIT", "LICENSE-APACHE"])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  return join(folder, run(folder, "npm", "pack", "--silent").trim());
}

export const TARBALL = pack();

export function app(files) {
  const folder = scratchFolder({ "package.json": '{ "private": true, "type": "module" }', ...files });
  run(folder, "npm", "install", "--offline", "--no-audit", "--no-fund", TARBALL);
  return folder;
}
