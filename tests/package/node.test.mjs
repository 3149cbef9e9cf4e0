import assert from "node:assert/strict";
import { test } from "node:test";
import { app, run, TARBALL, tool } from "../support/install.mjs";

const USE = `
  const env = await createEnvironment({ dialect: "tera" });
  try { env.renderString("{{ nope }}"); } catch (error) { console.log(error instanceof TemplateError); }
  console.log(env.renderString("{{ n / 2 }}", env.parseContext(readContext("n: 4").json)));`;
const TYPED = `
  import { createEnvironment, type Environment, TemplateError } from "triptych-templates";
  import { createEnvironment as createJj } from "triptych-templates/jj";
  import { readContext } from "triptych-templates/context";
  export async function main(): Promise<[string, number | undefined]> {
    const env: Environment = await createEnvironment({ dialect: "minijinja", trimBlocks: true });
    env.addFilter("twice", (n: number) => 2 * n);
    // @ts-expect-error Tera has no such option.
    await createEnvironment({ dialect: "tera", trimBlocks: true });
    // @ts-expect-error jj has no such command.
    await createJj({ command: "status" });
    const error: unknown = null;
    return [env.render("a", env.parseContext(readContext("").json)), error instanceof TemplateError ? error.line : 0];
  }`;

const folder = app({
  "import.mjs": `import { createEnvironment, TemplateError } from "triptych-templates";
    import { readContext } from "triptych-templates/context"; ${USE}`,
  "require.cjs": `const { createEnvironment, TemplateError } = require("triptych-templates");
    const { readContext } = require("triptych-templates/context"); (async () => { ${USE} })();`,
  "mixed.mjs": `import { createRequire } from "node:module";
    import { TemplateError } from "triptych-templates/jj";
    import { readContext } from "triptych-templates/context";
    const { createEnvironment } = createRequire(import.meta.url)("triptych-templates"); ${USE}`,
  "typed.mts": TYPED,
  "typed.cts": TYPED,
  "hello.j2": "Hello {{ 4 / 2 }}",
});

for (const file of ["import.mjs", "require.cjs", "mixed.mjs"]) {
  test(`Node runs ${file}`, () => {
    assert.equal(run(folder, process.execPath, "--disallow-code-generation-from-strings", file), "true\n2\n");
  });
}

for (const [resolution, module, ...files] of [
  ["node16", "node16", "typed.mts", "typed.cts"],
  ["bundler", "preserve", "typed.mts"],
]) {
  test(`strict TypeScript accepts it with the resolution ${resolution}`, () => {
    const flags = ["--strict", "--noEmit", "--target", "es2022", "--module", module, "--moduleResolution", resolution];
    assert.equal(run(folder, process.execPath, tool("typescript/bin/tsc"), ...flags, ...files), "");
  });
}

test("the command is installed", () => {
  assert.equal(run(folder, "node_modules/.bin/triptych", "render", "hello.j2"), "Hello 2.0");
});

test("publint and are-the-types-wrong find nothing", () => {
  assert.match(run(folder, tool(".bin/publint"), "run", "--strict", TARBALL), /All good/);
  assert.match(run(folder, tool(".bin/attw"), TARBALL), /No problems found/);
});
