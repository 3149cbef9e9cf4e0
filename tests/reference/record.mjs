// Gives each fixture that has no answer yet the real engine's.
import { writeFileSync } from "node:fs";
import { ensureRealEngines } from "../../scripts/lib/toolchain.mjs";
import { asCase, DIALECTS, fixturePath, readFixtures, verdict } from "../support/fixtures.mjs";
import { realAnswer } from "./real.mjs";

ensureRealEngines();
for (const dialect of DIALECTS) {
  const fixtures = readFixtures(dialect);
  for (const fixture of fixtures) fixture.answer ??= verdict(realAnswer(asCase(dialect, fixture)));
  writeFileSync(fixturePath(dialect), fixtures.map((fixture) => `${JSON.stringify(fixture)}\n`).join(""));
}
