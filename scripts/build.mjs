// Builds the package (dist/) and the site (www/dist/). With --quick, the wasm is not optimised.
import { buildAll } from "./lib/build.mjs";

await buildAll({ quick: process.argv.includes("--quick") });
