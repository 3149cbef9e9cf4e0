// A random repository, with merges, conflicts, rewrites, renames and remotes.
import { existsSync, lstatSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { USER, Workshop } from "./workshop.mjs";

export const PATHS = [
  "a.txt",
  "b.txt",
  "a-b",
  "src/a.txt",
  "src/deep/net.rs",
  "src.rs",
  "docs/net.rs",
  "docs/deep/x y.md",
  "潮/表.txt",
  "src/deep/er/a.txt",
];
export const NAMES = ["main", "dock", "dock/two", "k", "a", "x y"];
const WORDS = [
  "rope",
  "knot",
  "oar",
  "Keel",
  "é",
  "潮",
  "a_b",
  "1",
  "22",
  "(",
  ")",
  "{",
  "}",
  ",",
  ";",
  "=",
  "  ",
  "\t",
  "-",
];
const PEOPLE = [
  USER,
  { name: "", email: "" },
  { name: "Bo É", email: "ADA@harbour.example" },
  { name: "林", email: "no-at" },
  { name: "", email: "a@b@c" },
];
const ENDINGS = [
  "Key: value",
  "Two-words:x",
  "Key : spaced",
  "  folded",
  "not a trailer",
  "Signed-off-by: Bo <b@x>",
  "(cherry picked from commit 1)",
  "Empty:",
  "a b: c",
  "",
  "\tTab: 1",
];

export function buildTangle(folder, { pick, chance, below, repeat }, steps) {
  const shop = new Workshop(folder, "tangle");
  const attempt = (args, author) => {
    try {
      return shop.jj([...args, "--ignore-immutable"], author);
    } catch {
      // Many random steps make no sense where they come.
      return "";
    }
  };
  const line = () =>
    chance(0.25) ? pick(["", "}", "end"]) : repeat(1, 6, () => pick(WORDS)).join(pick([" ", " ", ""]));
  const lines = (most) => repeat(0, most, line);
  const message = () => [line(), ...(chance(0.7) ? [""] : []), ...repeat(0, 4, () => pick(ENDINGS))].join("\n");
  const edited = (text) => {
    const change = (old) =>
      pick([
        [],
        [line()],
        [old, ...lines(3)],
        [old.replace(/\S+/, pick(WORDS))],
        [old + pick(WORDS)],
        old.split(" ", 2),
        [`${old}\r`],
      ]);
    return text
      .split("\n")
      .flatMap((old) => (chance(0.15) ? change(old) : [old]))
      .join("\n");
  };
  const edit = () => {
    const [path, other] = [pick(PATHS), pick(PATHS)];
    const full = join(shop.repository, path);
    const old = existsSync(full) && lstatSync(full).isFile() ? readFileSync(full, "utf8") : undefined;
    const fresh = () => shop.write({ [path]: lines(30).join("\n") + pick(["\n", "\n", ""]) });
    const modify = () => shop.write({ [path]: edited(old) }, chance(0.1) ? 0o755 : 0o644);
    if (old === undefined) return fresh();
    return pick([
      ...Array.from({ length: 8 }, () => modify),
      () => shop.write({ [path]: null }),
      () =>
        shop.write({
          [path]: pick(["", Buffer.from([0, below(9), 1]), Buffer.from([99, 0xe9, 10]), "\0".repeat(below(2000))]),
        }),
      () => shop.write({ [path]: old }, 0o755),
      () => shop.write({ [other]: old, [path]: edited(old) }),
      () => other !== path && (shop.write({ [other]: "" }), renameSync(full, join(shop.repository, other))),
      () => (rmSync(full), symlinkSync(pick(["here", "there"]), full)),
    ]);
  };

  shop.spawn("git", ["init", "--quiet", "--bare", "../origin.git"]);
  shop.jj(["git", "init", "--colocate"]);
  shop.jj(["git", "remote", "add", "origin", "../origin.git"]);
  for (let step = 0; step < steps; step++) {
    shop.zone = pick(["+00:00", "+05:45", "-08:00"]);
    const ids = shop.jj(["log", "--no-graph", "-r=~root()", '-T=commit_id ++ " "']).trim().split(" ");
    const some = () => pick(chance(0.5) ? ids.slice(0, 4) : ids);
    const name = () => JSON.stringify(pick(NAMES));
    const grow = (parents) => () => {
      attempt(["new", ...parents(), `--message=${message()}`], pick(PEOPLE));
      repeat(0, 3, edit);
    };
    pick([
      ...Array.from({ length: 5 }, () => grow(() => [])),
      ...Array.from({ length: 3 }, () => grow(() => [some()])),
      ...Array.from({ length: 3 }, () => grow(() => repeat(2, 3, some))),
      () => attempt(["describe", some(), `--message=${message()}`]),
      () => attempt(["--at-op=@-", "describe", some(), `--message=${message()}`]),
      () => attempt(["rebase", `-r=${some()}`, `-o=${some()}`]),
      () => attempt(["squash", `--from=${some()}`, `--into=${some()}`, "--message=squashed"]),
      () => attempt([pick(["abandon", "duplicate"]), some()]),
      () => attempt(["bookmark", "set", name(), "--allow-backwards", `-r=${some()}`]),
      () => attempt(["bookmark", "set", name(), "--allow-backwards", `-r=${some()}`]),
      () => attempt(["bookmark", pick(["delete", "forget"]), name()]),
      () => attempt(["tag", "set", pick(["v1", "v2", "l"]), "--allow-move", `-r=${some()}`]),
      () => attempt(["git", "push", "--all", "--allow-empty-description"]),
    ]);
  }
  shop.jj(["status"]);
  return shop;
}
