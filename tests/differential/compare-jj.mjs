// Compares Triptych with the real jj on generated cases, through `jj-snapshot`.
import { buildHarbour } from "../jj/harbour.mjs";
import { snapshotOf } from "../jj/snapshot.mjs";
import { buildTangle } from "../jj/tangle.mjs";
import { answer } from "../support/cases.mjs";
import { random } from "../support/random.mjs";
import { scratchFolder } from "../support/scratch.mjs";
import { jjCase } from "./jj.mjs";

const CASES_PER_REPOSITORY = 250;
const CUTS = ["ancestors(@, 4)", "mutable() & mine()", "latest(all(), 9)"];

const saysMissing = ({ kind, warnings }) =>
  kind === "context" || warnings.some((warning) => warning.kind === "context");

const withoutSizes = (output) => output?.replaceAll(/(?<=\(binary\).*)[+-]\d+(?=.* bytes)/g, "");

/** The differences over conflicts that docs/compatibility.md lists. */
function meetsOddConflict(snapshot, ours, theirs) {
  const conflicts = JSON.parse(snapshot)
    .commits.flatMap(({ files }) => Object.values(files ?? {}))
    .filter((file) => file?.conflict);
  const isEmpty = conflicts.some(({ text }) => text === "") && /conflict .*\n.*\(empty\)/.test(theirs.output);
  return isEmpty || (conflicts.length > 0 && withoutSizes(ours.output) === withoutSizes(theirs.output));
}

/** Case number `n` is the same in every run. Each also runs on a cut snapshot, which must be right or say what it lacks. */
export async function compareJj(first, count) {
  const summary = { outputs: 0, refusals: 0, documented: 0, differences: [] };
  for (let seed = first; seed < first + count;) {
    const batch = Math.floor(seed / CASES_PER_REPOSITORY);
    const folder = scratchFolder();
    const shop = batch % 8 === 0 ? buildHarbour(folder) : buildTangle(folder, random(batch), 45);
    const [whole, cut] = [snapshotOf(shop), snapshotOf(shop, "-r", CUTS[batch % CUTS.length])];
    const ids = JSON.parse(whole).commits.map((commit) => ({
      commit: commit.commit_id.slice(0, 12),
      change: commit.change_id.slice(0, 12),
    }));
    for (; seed < Math.min(first + count, (batch + 1) * CASES_PER_REPOSITORY); seed++) {
      const test = jjCase(random(seed), ids);
      const theirs = shop.answer(test.templates.main, test.options);
      const [ours, partial] = [await answer({ ...test, context: whole }), await answer({ ...test, context: cut })];
      const isIdUnknown = partial.kind === "not-found" || /_id\(|present\(/.test(JSON.stringify(test));
      if (ours.output !== theirs.output || theirs.panic) {
        const isDropped = ours.warnings.some(({ kind }) => kind === "deprecated");
        if (theirs.panic || saysMissing(ours) || isDropped || meetsOddConflict(whole, ours, theirs))
          summary.documented++;
        else summary.differences.push({ seed, case: test, theirs, ours });
      } else if (partial.output !== theirs.output && !saysMissing(partial) && !isIdUnknown) {
        summary.differences.push({ seed, case: test, theirs, ours: partial, isCut: true });
      } else {
        summary["output" in theirs ? "outputs" : "refusals"]++;
      }
    }
  }
  return summary;
}
