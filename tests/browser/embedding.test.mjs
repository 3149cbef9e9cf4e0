// Follows docs/embedding.md from an empty folder.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "../../scripts/lib/shell.mjs";
import { newPage, served, shows } from "../support/browser.mjs";
import { triptych } from "../support/command.mjs";
import { codeBlocksIn } from "../support/docs.mjs";
import { scratchFolder } from "../support/scratch.mjs";

const stated = (language) => codeBlocksIn("docs/embedding.md").find((block) => block.language === language).text;

async function assertLive(page) {
  await page.getByRole("textbox", { name: "Context" }).fill("name: Bo");
  await shows(page.getByRole("group", { name: "Output" }), "Hello BO!");
}

test("the first page works", async (t) => {
  const folder = scratchFolder({ "index.html": stated("html") });
  cpSync(join(ROOT, "www/dist"), join(folder, "triptych"), { recursive: true });
  const page = await newPage(t);
  await page.goto((await served(folder)).url);
  await assertLive(page);
});

test("the Markdown works in a site that VitePress built, also after it changes the page", async (t) => {
  const folder = scratchFolder({
    "index.md": `${stated("markdown")}\n[Next](next.md)`,
    "next.md": `# Second\n\n${stated("markdown")}`,
    ".vitepress/config.mjs": stated("javascript"),
  });
  assert.equal(triptych(["test", "index.md"], { cwd: folder }).stdout, "1 passed, 0 failed\n");
  cpSync(join(ROOT, "www/dist"), join(folder, "public/triptych"), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  execFileSync(join(folder, "node_modules/.bin/vitepress"), ["build"], { cwd: folder, stdio: "pipe" });
  const page = await newPage(t);
  await page.goto((await served(join(folder, ".vitepress/dist"))).url);
  await assertLive(page);
  await page.getByRole("link", { name: "Next" }).click();
  await shows(page.locator("h1"), /Second/);
  await assertLive(page);
});
