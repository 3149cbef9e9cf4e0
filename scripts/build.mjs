// Builds the package (dist/) and the site (www/dist/). With --quick, the wasm is not optimised.
import { ensureNodeModules } from "./lib/toolchain.mjs";
import { buildWasm, DIALECTS } from "./lib/wasm.mjs";

ensureNodeModules();
for (const dialect of DIALECTS) buildWasm(dialect, { quick: process.argv.includes("--quick") });

// These need the npm packages, which may have been installed only just now.
await (await import("./lib/package.mjs")).buildPackage();
