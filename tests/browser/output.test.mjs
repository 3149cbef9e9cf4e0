import assert from "node:assert/strict";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { eventually, served, shows } from "../support/browser.mjs";
import { HEAVY, openPlayground, project } from "../support/playground.mjs";
import { scratchFolder } from "../support/scratch.mjs";

test("output shows its whitespace or its syntax tree, and is copied and downloaded exactly", async (t) => {
  const app = await openPlayground(t, project("tera", { "berths.csv.tera": "a \t{{ 1 + 2 }}\n" }));
  await app.click("Show whitespace");
  assert.deepEqual(await app.output.locator("i").evaluateAll((all) => all.map((mark) => mark.className)), [
    "space",
    "tab",
    "newline",
  ]);
  assert.equal(await app.copied("Copy the result"), "a \t3\n");
  const [download] = await Promise.all([app.page.waitForEvent("download"), app.click("Download the result")]);
  assert.deepEqual(
    [download.suggestedFilename(), await text(await download.createReadStream())],
    ["berths.csv", "a \t3\n"],
  );
  await app.choose("Tree");
  await shows(app.output.locator("li"), /literal 1\noperator \+\nliteral 2/);
});

test("the HTML view runs no script and loads nothing", async (t) => {
  const { url, requests } = await served(scratchFolder());
  const html = `<h1>Tides</h1><script>document.body.append("ran")</script>
    <img src="${url}img" onerror="document.body.append('ran')"><link rel="stylesheet" href="${url}css">
    <link rel="prefetch" href="${url}prefetch"><iframe src="${url}frame"></iframe><video src="${url}video" autoplay></video>
    <style>@import "${url}import"; h1 { background: url(${url}background); color: rgb(1, 2, 3) }</style>
    <meta http-equiv="refresh" content="0; url=${url}refresh"><a href="${url}link">Link</a>
    <svg><a xlink:href="${url}drawn"><text y="20">Drawn</text></a></svg><form action="${url}form"><button>Send</button></form>`;
  const app = await openPlayground(t, project("minijinja", html, "", { view: "html" }));
  const frame = app.page.frameLocator("iframe[sandbox='']");
  assert.equal(await frame.locator("h1").evaluate((heading) => getComputedStyle(heading).color), "rgb(1, 2, 3)");
  for (const name of ["Send", "Link", "Drawn"]) await frame.getByText(name).click();
  await app.page.waitForTimeout(300);
  assert.match(await frame.locator("body").innerText(), /^Tides(?![^]*\bran\b)/);
  assert.deepEqual(requests, []);
});

test("all that a link holds stays text", async (t) => {
  const markup = "<img src=x id=injected>";
  const app = await openPlayground(t, project("tera", { [markup]: `${markup}{{ a }}` }, JSON.stringify({ a: markup })));
  const assertText = async (locator) => {
    await shows(locator, /<img src=x id=injected>/);
    assert.equal(await app.page.locator("#injected, #output a").count(), 0);
  };
  await assertText(app.output);
  await assertText(app.page.locator("#files"));
  await app.write(app.template, "{{ throw(message=a) }}");
  await assertText(app.problems);
  await app.click("Drafts");
  await assertText(app.page.locator("#drafts"));
  await app.visit(project("jj", `hyperlink("javascript:alert(1)", "${markup}")`));
  await assertText(app.output);
});

test("a runaway render is stopped, and the page goes on", async (t) => {
  const source = "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}";
  const app = await openPlayground(t, project("minijinja", source, "", { options: { limits: { steps: 1e15 } } }));
  await shows(app.problems, /took more than 6 seconds/);
  await app.write(app.template, "{{ 1 + 1 }}");
  await shows(app.output, "2");
  await eventually(() => app.page.workers().length, 1);
});

test("a 1 MB context and 5 MB of output are shown a part at a time", async (t) => {
  const app = await openPlayground(t, HEAVY);
  await shows(app.output.getByRole("button"), /Show more \(5,3\d\d,\d+ characters left\)/);
  assert.ok((await app.page.locator("*").count()) < 5000);
  assert.equal((await app.copied("Copy the result")).length, 5_400_000);
});
