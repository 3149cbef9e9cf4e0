import glue from "#glue/minijinja";
import type { Build } from "../create.js";

// Bundlers find the file by this exact form. The path is from the built code.
export const minijinja: Build = {
  dialect: "minijinja",
  glue,
  url: () => new URL("../wasm/minijinja.wasm", import.meta.url),
};
