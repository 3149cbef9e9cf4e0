import glue from "#glue/tera";
import type { Build } from "../create.js";

// Bundlers find the file by this exact form. The path is from the built code.
export const tera: Build = { dialect: "tera", glue, url: () => new URL("../wasm/tera.wasm", import.meta.url) };
