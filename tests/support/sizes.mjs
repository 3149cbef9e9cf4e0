import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { ROOT } from "../../scripts/lib/shell.mjs";

export const WASM_BUDGETS = { minijinja: 250_000, tera: 500_000, jj: 700_000 };

export const gzippedSize = (path) => gzipSync(readFileSync(join(ROOT, path)), { level: 9 }).length;
