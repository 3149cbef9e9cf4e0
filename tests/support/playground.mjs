import { join } from "node:path";
import { ROOT } from "../../scripts/lib/shell.mjs";
import { newPage, served } from "./browser.mjs";
import { Playground } from "./visitor.mjs";

export { HEAVY, MORE, project } from "./visitor.mjs";

/** The site is served under a sub-path. `prepare` gets the page before it loads. */
export async function openPlayground(t, opened, { prepare, ...options } = {}) {
  const { url, requests } = await served(join(ROOT, "www"));
  const page = await newPage(t, options);
  await prepare?.(page);
  return Object.assign(await new Playground(page, `${url}dist/`).visit(opened), { requests });
}
