import assert from "node:assert/strict";
import { createEnvironment } from "triptych-templates/jj";
import { ensureJj } from "../../../scripts/lib/toolchain.mjs";
import { buildLongHistory } from "../../jj/long-history.mjs";
import { snapshotOf } from "../../jj/snapshot.mjs";
import { scratchFolder } from "../../support/scratch.mjs";
import { race } from "../race.mjs";
import { atLeast, compareEngines } from "../report.mjs";

ensureJj({ optimize: true });
const shop = buildLongHistory(scratchFolder(), 1000);
const options = { command: "log", revisions: "all()", timeZone: "UTC" };
const env = await createEnvironment(options);
const context = env.parseContext(snapshotOf(shop));
const works = {
  Triptych: () => env.renderString("builtin_log_compact", context),
  jj: () => shop.answer("builtin_log_compact", options).output,
};
assert.equal(works.Triptych(), works.jj());
const times = race(works, 100);
compareEngines("jj", { "`builtin_log_compact` with graph, 1,000 commits": times });
atLeast("lead over jj", times.jj / times.Triptych, 1);
