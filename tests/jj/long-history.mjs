import { execFileSync } from "node:child_process";
import { USER, Workshop } from "./workshop.mjs";

const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;

/** Each commit changes a file, and every tenth is a merge. Git makes them, which is far quicker than jj. */
export function buildLongHistory(folder, count) {
  const shop = new Workshop(folder);
  const commits = Array.from({ length: count }, (_, index) => {
    const n = index + 1;
    const parents = n % 10 === 0 ? `from :${n - 1}\nmerge :${n - 2}\n` : n % 10 === 9 ? `from :${n - 2}\n` : "";
    const person = `committer ${USER.name} <${USER.email}> ${1_700_000_000 + 600 * n} +0100`;
    return `commit refs/heads/main\nmark :${n}\n${person}\n${data(`Log entry ${n}\n`)}${parents}M 644 inline log/${n % 40}.txt\n${data(`${n}\n`)}`;
  });
  shop.spawn("git", ["init", "--quiet", "--initial-branch=main"]);
  execFileSync("git", ["fast-import", "--quiet"], { cwd: shop.repository, env: shop.env, input: commits.join("") });
  shop.spawn("git", ["reset", "--quiet", "--hard"]);
  shop.jj(["git", "init", "--colocate"]);
  return shop;
}
