// Context text never reaches HTML unescaped, unless the template asks for that.
import assert from "node:assert/strict";
import { test } from "node:test";
import { minijinjaCase } from "../differential/minijinja.mjs";
import { teraCase } from "../differential/tera.mjs";
import { answer } from "../support/cases.mjs";
import { random } from "../support/random.mjs";

/** No template has the snowman, and filters keep it beside its brackets. */
const POISON = "<☃<";
const ASKS = /safe|autoescape/;

function poisoned(value) {
  if (typeof value === "string") return POISON + value;
  if (Array.isArray(value)) return value.map(poisoned);
  if (value?.constructor !== Object) return value;
  return { ...Object.fromEntries(Object.entries(value).map(([key, item]) => [key, poisoned(item)])), [POISON]: POISON };
}

for (const [dialect, generate] of Object.entries({ minijinja: minijinjaCase, tera: teraCase })) {
  test(`${dialect}: generated templates escape the context`, async () => {
    let shown = 0;
    for (let seed = 0; seed < 15_000; seed++) {
      const { templates, entry, context, options } = generate(random(seed));
      if (Object.values(templates).some((source) => ASKS.test(source))) continue;
      const { output = "" } = await answer({
        dialect,
        templates,
        entry,
        context: poisoned(context),
        options: { ...options, autoescape: "html" },
      });
      assert.ok(!output.includes(POISON), JSON.stringify({ templates, output }));
      if (output.includes("&lt;☃")) shown++;
    }
    assert.ok(shown > 500, `only ${shown} cases print the context`);
  });
}
