// What the examples of a page share. It loads when the first one scrolls into view.

import { Renderer } from "../render/renderer.js";

/** Short, because the others wait behind a runaway example. */
const DEADLINE_MS = 2000;

export const renderer = new Renderer(DEADLINE_MS);
export { packLink } from "triptych-templates/link";
