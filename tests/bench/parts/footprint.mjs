// Size, start-up and memory beside minijinja-js. Each figure comes from a fresh process.
import { runProgram } from "../../support/command.mjs";
import { gzippedSize, WASM_BUDGETS } from "../../support/sizes.mjs";
import { median } from "../race.mjs";
import { atMost, table } from "../report.mjs";

const STARTS = [
  `const env = await (await import("triptych-templates/minijinja")).createEnvironment();
   const render = (name, context) => env.render(name, context);`,
  `const env = new (await import("minijinja-js")).Environment();
   const render = (name, context) => env.renderTemplate(name, context);`,
];

function run(start, workload) {
  const program = `
    import { WORKLOADS } from "./tests/bench/workloads.mjs";
    const { templates, context } = WORKLOADS[${JSON.stringify(workload)}];
    const [[name, source]] = Object.entries(templates);
    let memory;
    WebAssembly.Instance = class extends WebAssembly.Instance {
      constructor(...args) { ({ memory } = super(...args).exports); }
    };
    const before = performance.now();
    ${start}
    env.addTemplate(name, source);
    render(name, context);
    console.log(JSON.stringify({ milliseconds: performance.now() - before, bytes: memory.buffer.byteLength }));`;
  return JSON.parse(runProgram(program));
}

const rounds = Array.from({ length: 21 }, () => STARTS.map((start) => run(start, "Greeting").milliseconds));
const startUp = STARTS.map((_, side) => median(rounds.map((round) => round[side])));
const memory = STARTS.map((start) => run(start, "Table, 10,000 rows").bytes / 1e6);
const peerSize = gzippedSize("node_modules/minijinja-js/dist/node/minijinja_js_bg.wasm") / 1000;
table("Footprint", [
  ["", "Triptych", "minijinja-js"],
  ...Object.keys(WASM_BUDGETS).map((dialect, index) => [
    `${dialect}.wasm, KB gzipped`,
    gzippedSize(`dist/wasm/${dialect}.wasm`) / 1000,
    index === 0 ? peerSize : undefined,
  ]),
  ["Import to first render, ms", ...startUp],
  ["Wasm memory for the 10,000-row table, MB", ...memory],
]);
atMost("start-up over that of minijinja-js", startUp[0] / startUp[1], 1);
atMost("memory over that of minijinja-js", memory[0] / memory[1], 0.5);
