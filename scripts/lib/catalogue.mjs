// Reads the prose half of the catalogues, which the wasm leaves out.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { getStaticTOMLValue, parseTOML } from "toml-eslint-parser";
import { ROOT } from "./shell.mjs";

/**
 * @typedef {object} Builtin
 * @property {string} role `filter`, `test`, `function` or `method`; for jj, `function` or the name of a type.
 * @property {string} name
 * @property {string[]} aliases
 * @property {string} parameters
 * @property {string} doc
 * @property {string} example
 * @property {string} output
 * @property {string} [of]
 * @property {string} [returns]
 * @property {string} [command]
 */

/** @param {string} dialect @returns {Builtin[]} */
export function readCatalogue(dialect, file = "catalogue") {
  const text = readFileSync(join(ROOT, "engine/src", dialect, `${file}.toml`), "utf8");
  const roles = /** @type {Record<string, Record<string, Builtin>>} */ (
    /** @type {unknown} */ (getStaticTOMLValue(parseTOML(text)))
  );
  return Object.entries(roles).flatMap(([role, entries]) =>
    Object.entries(entries).map(([name, entry]) => Object.assign({ role, name, aliases: [], parameters: "" }, entry)),
  );
}
