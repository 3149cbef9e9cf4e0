// How long each hostile input runs, and how much memory its process takes, before a limit stops it.
import { runProgram } from "../../support/command.mjs";
import { HOSTILE } from "../../support/hostile.mjs";
import { atMost, table } from "../report.mjs";

const rows = HOSTILE.map(({ title }, index) => {
  const program = `
    import { errorOf } from "./tests/support/errors.mjs";
    import { HOSTILE } from "./tests/support/hostile.mjs";
    const { work } = await HOSTILE[${index}].prepare();
    const start = performance.now();
    if (errorOf(work).kind !== "limit") throw new Error("no limit stopped it");
    console.log(JSON.stringify([(performance.now() - start) / 1000, process.resourceUsage().maxRSS / 1024]));`;
  return [title.replaceAll("|", "\\|"), ...JSON.parse(runProgram(program))];
});
const worst = (column) => rows.toSorted((a, b) => b[column] - a[column]).slice(0, 8);
table(`The slowest and the largest of ${rows.length} hostile inputs`, [
  ["Input", "Seconds", "MiB"],
  ...new Set([...worst(1), ...worst(2)]),
]);
atMost("seconds until a limit", worst(1)[0][1], 5);
atMost("MiB until a limit", worst(2)[0][2], 1024);
