// `triptych jj-snapshot` with the real jj.
import assert from "node:assert/strict";
import { appendFileSync } from "node:fs";
import { test } from "node:test";
import { buildHarbour } from "../jj/harbour.mjs";
import { buildLongHistory } from "../jj/long-history.mjs";
import { snapshotOf } from "../jj/snapshot.mjs";
import { answer } from "../support/cases.mjs";
import { triptych } from "../support/command.mjs";
import { SAMPLE } from "../support/fixtures.mjs";
import { scratchFolder } from "../support/scratch.mjs";

const shop = buildHarbour(scratchFolder());
const log = (main, context, options) =>
  answer({ dialect: "jj", templates: { main }, entry: "main", context, options: { command: "log", ...options } });

test("a fresh snapshot prints what the sample and jj print, signatures included", async () => {
  const source = "builtin_log_detailed ++ if(signature, signature.status() ++ signature.key()) ++ diff.git()";
  const { output } = shop.answer(source, { revisions: "all()" });
  assert.match(output, /goodSHA256:/);
  for (const snapshot of [snapshotOf(shop), SAMPLE])
    assert.equal((await log(source, snapshot, { revisions: "all()" })).output, output);
});

test("taking one changes nothing, and takes no unrelated setting", () => {
  shop.write({ "unsaved.txt": "not yet seen by jj\n" });
  appendFileSync(shop.env.JJ_CONFIG, '[aliases]\nprivate = ["log"]\n[template-aliases]\nkept = "1"\n');
  const state = () => shop.spawn("sh", ["-c", "find . -type f -exec cksum {} + | sort"]).stdout;
  const before = state();
  const { config } = JSON.parse(snapshotOf(shop));
  assert.equal(state(), before);
  assert.match(config, /template-aliases.kept/);
  assert.doesNotMatch(config, /private|signing/);
});

test("--redact leaves no name, address, description or content, and keeps the shape", async () => {
  const redacted = snapshotOf(shop, "--redact");
  assert.doesNotMatch(
    redacted,
    /Ada|Quay|Sundström|林|\bada\b|\w\.example|Chart|Paint|PERIOD|pilots|SHA256|triptych-test/,
  );
  const source = 'separate(" ", commit_id.shortest(), mine, empty, conflict, trailers.len(), diff.summary())';
  assert.equal(
    (await log(source, redacted, { revisions: "all()" })).output,
    shop.answer(source, { revisions: "all()" }).output,
  );
});

test("pasted output prints what jj prints", async () => {
  const options = { revisions: "all()", graph: false };
  const source = 'separate(" ", change_id.short(), author, committer.timestamp(), trailers, parents.len())';
  assert.equal(
    (await log(source, shop.answer("json(self)", options).output, options)).output,
    shop.answer(source, options).output,
  );
});

test("a large repository is cut, and says what it lacks", async () => {
  const long = buildLongHistory(scratchFolder(), 2100);
  long.write({ "large.txt": "x\n".repeat(300_000) });
  long.jj(["new"]);
  const snapshot = snapshotOf(long);
  assert.match(JSON.parse(snapshot).omitted.join(), /over 2000 commits[^]*512/);
  const recent = { revisions: "ancestors(@--, 50)" };
  const source = "builtin_log_compact ++ diff.stat()";
  assert.equal((await log(source, snapshot, recent)).output, long.answer(source, recent).output);
  assert.match((await log("diff.git()", snapshot, { revisions: "@-" })).output, /snapshot does not have/);
  const { error, warnings } = await log("description", snapshot, { revisions: "all()" });
  assert.match(error ?? warnings[0].reason, /snapshot/);
});

test("without a repository it says so", () => {
  const { status, stderr } = triptych(["jj-snapshot"], { cwd: scratchFolder() });
  assert.equal(status, 1);
  assert.match(stderr, /there is no jj repository/);
});
