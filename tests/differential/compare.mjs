// Compares Triptych with a real engine on generated cases.
import { answer } from "../support/cases.mjs";
import { random } from "../support/random.mjs";
import { referenceAnswers } from "../support/reference.mjs";
import { minijinjaCase } from "./minijinja.mjs";
import { teraCase } from "./tera.mjs";

const GENERATORS = { minijinja: minijinjaCase, tera: teraCase };
const BATCH = 2000;

const looksUpQuotedKey = ({ dialect, templates, context }) =>
  dialect === "tera" && /["']/.test(context.word) && Object.values(templates).some((text) => text.includes("[word]"));

/** The differences that docs/compatibility.md lists. */
function isDocumented(test, ours, theirs) {
  if (theirs.panic || looksUpQuotedKey(test)) return true;
  if (/recursion limit/.test(theirs.error) || ours.kind === "limit") return "error" in ours || "error" in theirs;
  return ours.warnings.some(
    ({ kind, reason }) => kind === "deprecated" || (kind === "escaping" && /would not/.test(reason)),
  );
}

/** Case number `n` is the same in every run. */
export async function compare(dialect, first, count) {
  const summary = { outputs: 0, refusals: 0, documented: 0, differences: [] };
  for (let start = first; start < first + count; start += BATCH) {
    const cases = Array.from({ length: Math.min(BATCH, first + count - start) }, (_, index) =>
      GENERATORS[dialect](random(start + index)),
    );
    for (const [index, theirs] of referenceAnswers(cases).entries()) {
      const [parsed, plain] = [await answer(cases[index], { parsed: true }), await answer(cases[index])];
      const difference = { seed: start + index, case: cases[index], theirs };
      if (plain.output !== parsed.output)
        summary.differences.push({ ...difference, ours: plain, theirs: { whenParsed: parsed } });
      else if (parsed.output === theirs.output && !theirs.panic) summary["output" in theirs ? "outputs" : "refusals"]++;
      else if (isDocumented(cases[index], parsed, theirs)) summary.documented++;
      else summary.differences.push({ ...difference, ours: parsed });
    }
  }
  return summary;
}
