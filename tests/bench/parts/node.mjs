import * as huggingface from "@huggingface/jinja";
import minijinja from "minijinja-js";
import nunjucks from "nunjucks";
import { createEnvironment } from "triptych-templates/minijinja";
import { measure } from "../engines.mjs";
import { atLeast, compareEngines } from "../report.mjs";

const { rendering, compiling } = measure(
  { own: await createEnvironment(), nunjucks, minijinja, huggingface },
  Buffer.byteLength,
);
compareEngines("Rendering in Node", rendering);
compareEngines("Compiling in Node", compiling);

const [all, sparse] = [Object.values(rendering), rendering["Two fields of a large context"]];
const full = Object.entries(rendering).flatMap(([title, times]) =>
  /^(Table|Chat|Macros|Inheritance)/.test(title) ? [times] : [],
);
const lead = (peer) => (times) => times[peer] / times.Triptych;
const leadOverBest = ({ Triptych, ...peers }) => Math.min(...Object.values(peers)) / Triptych;
const product = full.map(lead("nunjucks")).reduce((a, b) => a * b);
atLeast("lead over nunjucks, geometric mean", product ** (1 / full.length), 3);
atLeast("lead over the best peer, at worst", Math.min(...full.map(leadOverBest)), 1);
atLeast("lead over minijinja-js, at worst", Math.min(...all.map(lead("minijinja-js"))), 3);
atLeast("lead over minijinja-js on a large context", lead("minijinja-js")(sparse), 100);
