// Builds the playground, the live example and the manual into www/dist/, from the built package.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { builtinsOf } from "./catalogue.mjs";
import { examplesIn } from "./examples.mjs";
import { buildManual } from "./manual.mjs";
import { announce, ROOT } from "./shell.mjs";
import { DIALECTS } from "./wasm.mjs";

export const SITE = join(ROOT, "www/dist");
const source = (/** @type {string} */ path) => join(ROOT, "www/src", path);

function examples() {
  return DIALECTS.flatMap((dialect) => examplesIn(join(ROOT, `www/examples/${dialect}.md`))).map(
    ({ title, project }) => {
      // Stated outputs are in UTC, but a visitor expects their own zone.
      delete project.options["timeZone"];
      return { title, project };
    },
  );
}

/** @type {import("esbuild").Plugin} */
const modules = {
  name: "modules",
  setup(bundler) {
    bundler.onResolve({ filter: /^triptych-templates/ }, ({ path }) => ({
      path: join(ROOT, `dist/browser/${path.split("/")[1] ?? "index"}.js`),
    }));
    bundler.onResolve({ filter: /^#(examples|catalogue)/ }, ({ path }) => ({ path: path.slice(1), namespace: "made" }));
    bundler.onLoad({ filter: /./, namespace: "made" }, ({ path }) => ({
      contents: JSON.stringify(path === "examples" ? examples() : builtinsOf(path.replace("catalogue/", ""))),
      loader: "json",
    }));
  },
};

/** @param {Record<string, string>} entries @param {import("esbuild").BuildOptions} options */
function bundle(entries, options) {
  return build({
    entryPoints: Object.fromEntries(Object.entries(entries).map(([name, path]) => [name, source(path)])),
    outdir: SITE,
    bundle: true,
    minify: true,
    metafile: true,
    target: "es2022",
    logLevel: "warning",
    plugins: [modules],
    ...options,
  });
}

/** Returns what went into each bundle. */
export async function buildSite() {
  announce("Building the site");
  rmSync(SITE, { recursive: true, force: true });
  cpSync(join(ROOT, "www/static"), SITE, { recursive: true });
  for (const folder of ["wasm", "samples"]) cpSync(join(ROOT, "dist", folder), join(SITE, folder), { recursive: true });
  buildManual(join(SITE, "manual"));

  /** Whatever names a wasm file or the worker must land in assets/. @type {import("esbuild").BuildOptions} */
  const scripts = { format: "esm", splitting: true, chunkNames: "assets/[name]-[hash]", loader: { ".css": "text" } };
  const pages = {
    "assets/playground": "playground/main.ts",
    "assets/embed": "element/embed.ts",
    "assets/manual": "manual/search.ts",
  };
  return Promise.all([
    bundle(pages, scripts),
    bundle(
      { "triptych-example": "element/triptych-example.ts" },
      { ...scripts, chunkNames: "assets/example-[name]-[hash]" },
    ),
    bundle({ "assets/worker": "render/worker.ts" }, { format: "iife", define: { "import.meta.url": "location.href" } }),
    bundle({ "assets/playground": "playground/playground.css", "assets/manual": "manual/manual.css" }, {}),
  ]);
}
