// Time and memory for big input, and for a tenth of it.
import { BIG } from "../../support/big.mjs";
import { runProgram } from "../../support/command.mjs";
import { atMost, table } from "../report.mjs";

function measure(index, scale) {
  const program = `
    import { race } from "./tests/bench/race.mjs";
    import { BIG } from "./tests/support/big.mjs";
    const { env, work, output } = await BIG[${index}].prepare(${scale});
    const before = env.memoryUsage().reserved;
    if (work() !== output) throw new Error("the output is wrong");
    const megabytes = (env.memoryUsage().reserved - before) / 1e6;
    console.log(JSON.stringify([race({ work }, 15).work / 1000, megabytes]));`;
  return JSON.parse(runProgram(program));
}

const rows = BIG.map(({ title }, index) => {
  const [[tenthTime, tenthMemory], [time, memory]] = [measure(index, 0.1), measure(index, 1)];
  return [title, time, time / tenthTime, memory, tenthMemory];
});
table("Growth", [["Input", "ms", "Over the time of a tenth", "MB more wasm memory", "For a tenth"], ...rows]);
// In line with the input it would be 10, and with its square 100. Caches account for some more.
atMost("time for ten times the input", Math.max(...rows.map((row) => row[2])), 20);
