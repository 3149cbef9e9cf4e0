// Asks the real engines. jj answers about the repository that the sample was taken from.
import { buildHarbour } from "../jj/harbour.mjs";
import { referenceAnswers } from "../support/reference.mjs";
import { scratchFolder } from "../support/scratch.mjs";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

let harbour;

function askJj({ templates, entry, options }) {
  harbour ??= buildHarbour(scratchFolder());
  const answer = harbour.answer(templates[entry], options);
  return answer.output ? { output: answer.output.replaceAll(harbour.folder, "/port") } : answer;
}

function askJinja2({ templates, entry, context }) {
  const script = fileURLToPath(new URL("huggingface.py", import.meta.url));
  const input = JSON.stringify({ template: templates[entry], context });
  const { status, stdout, stderr } = spawnSync("python3", [script], { input, encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** {output}, {error} or {panic}. The context is JSON text. */
export function realAnswer(test) {
  if (test.dialect === "jj") return askJj(test);
  return test.options?.preset ? askJinja2(test) : referenceAnswers([test])[0];
}
