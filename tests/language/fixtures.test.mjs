import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { answer } from "../support/cases.mjs";
import { asCase, DIALECTS, readFixtures, verdict } from "../support/fixtures.mjs";

for (const dialect of DIALECTS) {
  describe(dialect, () => {
    const fixtures = readFixtures(dialect);
    for (const section of new Set(fixtures.map((fixture) => fixture.section))) {
      test(section, async () => {
        for (const fixture of fixtures.filter((candidate) => candidate.section === section)) {
          assert.deepEqual(verdict(await answer(asCase(dialect, fixture))), fixture.answer, fixture.template);
        }
      });
    }
  });
}
