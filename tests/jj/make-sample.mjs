// Prints the sample repository's snapshot. Links name the published one, so a changed sample needs a new name.
import { buildHarbour } from "./harbour.mjs";
import { snapshotOf } from "./snapshot.mjs";
import { scratchFolder } from "../support/scratch.mjs";

const folder = scratchFolder();
process.stdout.write(snapshotOf(buildHarbour(folder)).replaceAll(folder, "/port"));
