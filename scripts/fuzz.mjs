// Sets up, builds and fuzzes. Arguments pick targets.
import { buildAll } from "./lib/build.mjs";
import { run } from "./lib/shell.mjs";

await buildAll({ quick: true });
run(process.execPath, ["tests/fuzz/run.mjs", ...process.argv.slice(2)]);
