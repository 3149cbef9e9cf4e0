import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { unpackLink } from "triptych-templates/link";
import { ROOT } from "../../scripts/lib/shell.mjs";
import { assertAccessible, eventually, newPage, served, shows } from "../support/browser.mjs";
import { scratchFolder } from "../support/scratch.mjs";
import { gzippedSize } from "../support/sizes.mjs";

const example = (attributes, ...blocks) =>
  `<triptych-example ${attributes}>${blocks.map((text) => `<pre><code>${text}</code></pre>`).join("")}</triptych-example>`;
const HELLO = example("", "Hello {{ name }}", '{"name": "Ada"}', "stated");
const outputIn = (host) => host.getByRole("group", { name: "Output" });

/** The script comes from another origin than the page. */
async function open(t, body, options) {
  const site = await served(join(ROOT, "www/dist"), { headers: { "access-control-allow-origin": "*" } });
  const head = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Docs</title><script type="module" src="${site.url}triptych-example.js"></script>`;
  const page = await newPage(t, options);
  await page.goto((await served(scratchFolder({ "index.html": head + body }))).url);
  return { page, site };
}

test("an example is edited, reset and opened in the playground", async (t) => {
  const { page, site } = await open(t, HELLO);
  await shows(outputIn(page), "Hello Ada");
  await page.getByRole("textbox", { name: "Template" }).click();
  await page.locator(".cm-editor").waitFor();
  await page.keyboard.press("End");
  await page.keyboard.type(" {{ 1 | uper }}");
  await shows(page.locator(".cm-lintRange-error"), "uper");
  await shows(page.locator(".problem"), /did you mean `upper`/);
  const link = page.getByRole("link", { name: "Open in playground" });
  await eventually(async () => (await unpackLink(await link.getAttribute("href"))).files[0].source, /uper }}$/);
  await page.getByRole("button", { name: "Reset" }).click();
  await shows(page.locator(".problem"), "");
  await eventually(async () => (await unpackLink(await link.getAttribute("href"))).files[0].source, /name }}$/);
  const [playground] = await Promise.all([page.context().waitForEvent("page"), link.click()]);
  await shows(playground.locator("#output-body"), "Hello Ada");
  assert.ok(playground.url().startsWith(site.url));
});

test("typing in an example does not set off the page's shortcuts, but Ctrl+K does", async (t) => {
  const shortcuts = `<script>
    const heard = [];
    document.addEventListener("keydown", (event) => event.key !== "Control" && heard.push(event.key));
  </script>`;
  const { page } = await open(t, HELLO + shortcuts);
  await page.getByRole("textbox", { name: "Template" }).click();
  await page.locator(".cm-editor").waitFor();
  await page.keyboard.press("End");
  await page.keyboard.type("s?");
  await page.keyboard.press("Control+k");
  await shows(outputIn(page), "Hello Adas?");
  assert.deepEqual(await page.evaluate("heard"), ["k"]);
});

test("it takes a dialect, options and several files, and says what is wrong with it", async (t) => {
  const { page } = await open(
    t,
    example('dialect="tera" blocks="a.html b.html context"', '{% include "b.html" %}', "{{ n / 2 }}", "n = 4") +
      example(`dialect="jj" options='{"command": "log", "revisions": "main", "graph": false}'`, "author.name()") +
      example('dialect="liquid"', "its own text"),
  );
  await shows(outputIn(page), "2\nAda Quay");
  await shows(page.getByRole("alert"), /no dialect "liquid"/);
  assert.ok(await page.getByText("its own text").isVisible());
});

test("without JavaScript the code blocks stay", async (t) => {
  const { page } = await open(t, HELLO, { javaScriptEnabled: false });
  assert.match(await page.locator("body").innerText(), /Hello {{ name }}\s+{"name": "Ada"}\s+stated/);
});

test("the loader is under 10 KB; wasm waits for scrolling, and the editor for focus", async (t) => {
  const { page, site } = await open(t, `<div style="height: 3000px"></div>${HELLO}`);
  await page.waitForLoadState("networkidle");
  const loaded = () => site.requests.map((path) => `www/dist${path}`);
  const size = loaded().reduce((sum, path) => sum + gzippedSize(path), 0);
  assert.ok(size > 0 && size < 10_000, `${size} bytes`);
  await outputIn(page).scrollIntoViewIfNeeded();
  await shows(outputIn(page), "Hello Ada");
  const hasEditor = () => loaded().some((path) => readFileSync(join(ROOT, path)).includes("cm-scroller"));
  assert.equal(hasEditor(), false);
  await page.getByRole("textbox", { name: "Context" }).focus();
  await eventually(hasEditor, true);
});

test("fifty examples share one worker, and a runaway does not stop the rest", async (t) => {
  const loops = "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}";
  const numbers = Array.from({ length: 49 }, (_, index) => index);
  const body =
    example(`options='{"limits": {"steps": 1e15}}'`, loops) + numbers.map((n) => example("", `{{ ${n} }}`)).join("");
  const { page, site } = await open(t, body, { viewport: { width: 800, height: 8000 } });
  await shows(outputIn(page), ["", ...numbers].join("\n"));
  await shows(page.locator(".problem"), /was stopped/);
  await eventually(() => page.workers().length, 1);
  assert.equal(site.requests.filter((path) => path.endsWith(".wasm")).length, 1);
});

test("it keeps its styles to itself, and follows the host's theme", async (t) => {
  const style = "<style>textarea, button { display: none } .dark { color: #ddd; background: #111 }</style>";
  const { page } = await open(t, `${style}<main>${HELLO}<p class="problem bar">Host</p></main>`);
  assert.equal(await page.getByText("Host").evaluate((host) => getComputedStyle(host).borderTopWidth), "0px");
  await page.getByRole("textbox", { name: "Template" }).click();
  const name = page.locator(".cm-editor").getByText("name");
  const lightness = () =>
    name.evaluate((span) => Number.parseFloat(getComputedStyle(span).webkitTextFillColor.slice(6)));
  assert.ok((await lightness()) < 0.5);
  await assertAccessible(page);
  await page.evaluate(() => document.body.classList.add("dark"));
  assert.ok((await lightness()) > 0.7);
  await assertAccessible(page);
});
