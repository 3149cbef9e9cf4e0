import { readFileSync } from "node:fs";
import { join } from "node:path";
import MarkdownIt from "markdown-it";
import { ROOT } from "../../scripts/lib/shell.mjs";

/** The code blocks of a document, each as {language, text, line}. */
export function codeBlocksIn(path) {
  return new MarkdownIt()
    .parse(readFileSync(join(ROOT, path), "utf8"), {})
    .filter(({ type }) => type === "fence")
    .map(({ info, content, map }) => ({ language: info, text: content, line: map[0] + 1 }));
}
