import glue from "#glue/jj";
import type { Build } from "../create.js";

// Bundlers find the file by this exact form. The path is from the built code.
export const jj: Build = { dialect: "jj", glue, url: () => new URL("../wasm/jj.wasm", import.meta.url) };
