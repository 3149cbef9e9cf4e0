// The repository behind the playground's sample, `web/samples/harbour-1.json`. It has something of every type.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { Workshop } from "./workshop.mjs";

const BO = { name: "Bo Sundström", email: "bo@ferries.example" };
const MEI = { name: "林 美", email: "mei@tides.example" };

const tides = ({ period = "12.42", unit = "metres", extra = "" } = {}) => `"""Tide heights for the harbour."""

from math import cos, pi

PERIOD = ${period}  # hours
MEAN = 2.1
RANGE = 1.6


def height(hours):
    """The height in ${unit}, some hours after high water."""
    return MEAN + RANGE * cos(2 * pi * hours / PERIOD)


def can_enter(draught, hours):
    return height(hours) > draught
${extra}`;

export function buildHarbour(folder) {
  const shop = new Workshop(folder);
  const jj = (...args) => shop.jj(args);
  shop.spawn("git", ["init", "--quiet", "--bare", "--initial-branch=main", "../origin.git"]);
  jj("git", "init", "--colocate");
  jj("git", "remote", "add", "origin", "../origin.git");

  shop.write({
    "README.md": "# Harbour\n\nTides and berths for a small port.\n",
    "src/tides.py": tides(),
    "berths.txt": "A1 Tern\nA2 Gull\nB1 free\nB2 free\n",
  });
  jj("describe", "-m", "Chart the harbour");

  shop.zone = "+02:00";
  shop.jj(["new"], BO);
  shop.write({
    "berths.txt": null,
    "data/berths.txt": "A1 Tern\nA2 Gull\nB1 free\nB2 free\n",
    "data/flag.png": Buffer.from("89504e470d0a1a0a0000000d", "hex"),
  });
  shop.write({ "forecast.sh": "#!/bin/sh\npython3 src/tides.py\n" }, 0o755);
  symlinkSync("data/berths.txt", join(shop.repository, "BERTHS"));
  const body = "The berths move next to the flag, and a script prints the forecast for the morning shift.";
  jj(
    "describe",
    "-m",
    `feat: add a forecast script ⚓\n\n${body}\n\nCloses: #7\nReviewed-by: Ada Quay <ada@harbour.example>`,
  );

  shop.zone = "+00:00";
  jj("new", "-m", "docs: say how to read the table");
  shop.write({ "README.md": "# Harbour\n\nTides and berths for a small port.\n\nHeights are above chart datum.\n" });
  jj("tag", "set", "v0.1", "-r", "@-");
  jj("sign", "-r", "@");
  jj("bookmark", "create", "main", "-r", "@");

  shop.zone = "+08:00";
  shop.jj(["new", "-m", "fix(tides): use the lunar period"], MEI);
  shop.write({ "src/tides.py": tides({ period: "12.4206" }) });
  jj("bookmark", "create", "lunar", "retired", "-r", "@");
  shop.jj(["new", "main", "-m", "Reserve B1 for the pilot boat"], BO);
  shop.write({ "data/berths.txt": "A1 Tern\nA2 Gull\nB1 Pilot\nB2 free\n" });
  jj("bookmark", "create", "pilot", "-r", "@");
  jj("git", "push", "-b", "main", "-b", "lunar", "-b", "retired", "-b", "pilot");
  jj("bookmark", "delete", "retired");
  jj("new", "lunar", "-m", "feat(tides): report slack water");
  jj("bookmark", "forget", "pilot");

  shop.zone = "-03:30";
  shop.write({
    "src/tides.py": tides({
      period: "12.4206",
      unit: "metres above datum",
      extra: "\n\ndef slack():\n    return PERIOD / 2",
    }),
    "data/flag.png": null,
  });
  jj("bookmark", "set", "lunar", "-r", "@");
  jj("new", "main", "-m", "wip: round the period");
  shop.write({ "src/tides.py": tides({ period: "12.5" }) });
  jj("describe", "-m", "Round the period for the printed table");
  jj("new", "lunar", "@", "-m", "Merge the two tide models");
  jj("bookmark", "create", '"spring tide"', "-r", "@");

  shop.zone = "+00:00";
  jj("new", "main", "-m", "Paint the lighthouse");
  shop.write({ "paint.txt": "white\nred\n" });
  jj("bookmark", "create", "lighthouse", "-r", "@");
  jj("new", "lunar");
  jj("describe", "lighthouse", "-m", "Paint the lighthouse white");
  jj("--at-op", "@-", "describe", "lighthouse", "-m", "Paint the lighthouse red");
  jj("status");
  jj("workspace", "add", "--name", "review", "-r", "main", "../review");
  shop.write({ NOTES: "Ask the pilots about fog.\n" });
  jj("git", "remote", "set-url", "origin", "git@git.example:port/harbour.git");
  return shop;
}
