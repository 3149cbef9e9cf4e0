import assert from "node:assert/strict";
import { test } from "node:test";
import { gzippedSize, WASM_BUDGETS } from "../support/sizes.mjs";

for (const [dialect, budget] of Object.entries(WASM_BUDGETS)) {
  test(`${dialect}.wasm is at most ${budget} bytes gzipped`, () => {
    const size = gzippedSize(`dist/wasm/${dialect}.wasm`);
    assert.ok(size <= budget, `it is ${size}`);
  });
}
