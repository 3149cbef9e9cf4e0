// Sets up, builds and measures. Arguments pick parts.
import { buildAll } from "./lib/build.mjs";
import { run } from "./lib/shell.mjs";

await buildAll({ quick: false });
run(process.execPath, ["tests/bench/run.mjs", ...process.argv.slice(2)]);
