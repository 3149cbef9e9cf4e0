// Builds the npm package into dist/.
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { announce, ROOT, runTool } from "./shell.mjs";
import { DIALECTS, wasmFolder } from "./wasm.mjs";

const DIST = join(ROOT, "dist");
const source = (/** @type {string} */ name) => join(ROOT, "web/js", `${name}.ts`);

/** @param {"node" | "browser"} platform @param {string[]} entries @param {import("esbuild").BuildOptions} options */
function bundle(platform, entries, options) {
  const glue = Object.fromEntries(
    DIALECTS.map((dialect) => [`#glue/${dialect}`, join(wasmFolder(dialect), "glue.js")]),
  );
  return build({
    entryPoints: entries.map(source),
    bundle: true,
    // As "neutral", libraries come in their portable builds, which need no `require`.
    platform: "neutral",
    mainFields: ["module", "main"],
    external: ["node:*"],
    target: "es2022",
    format: "esm",
    metafile: true,
    minifySyntax: true,
    logLevel: "warning",
    alias: { "#load": source(`load-${platform}`), "#text": source(`text-${platform}`), ...glue },
    ...options,
  });
}

/** Returns what went into each bundle. */
export async function buildPackage() {
  announce("Bundling the package");
  rmSync(DIST, { recursive: true, force: true });
  mkdirSync(join(DIST, "wasm"), { recursive: true });
  for (const dialect of DIALECTS)
    cpSync(join(wasmFolder(dialect), `${dialect}.wasm`), join(DIST, "wasm", `${dialect}.wasm`));

  cpSync(join(ROOT, "web/samples"), join(DIST, "samples"), { recursive: true });

  const entries = ["index", "context", "example", "link", "element", ...DIALECTS];
  const bundles = await Promise.all([
    bundle("browser", entries, { outdir: join(DIST, "browser") }),
    bundle("node", entries, { outdir: join(DIST, "node") }),
    bundle("node", ["cli/triptych", "cli/markdown"], {
      outdir: join(DIST, "cli"),
      splitting: true,
      entryNames: "[name]",
    }),
    bundle("node", entries, {
      outdir: join(DIST, "cjs"),
      format: "cjs",
      define: { "import.meta.url": "moduleUrl" },
      banner: { js: '"use strict";\nconst moduleUrl = require("node:url").pathToFileURL(__filename);' },
    }),
  ]);

  runTool("typescript/bin/tsc", ["--project", "web"]);
  cpSync(join(DIST, "types"), join(DIST, "cjs"), { recursive: true });
  writeFileSync(join(DIST, "cjs/package.json"), '{ "type": "commonjs" }\n');
  return bundles;
}
