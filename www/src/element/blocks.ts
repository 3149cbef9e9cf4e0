// Reads an example from the code blocks that a site generator made.

import { type Block, projectOf, readExample } from "triptych-templates/example";
import type { Project } from "triptych-templates/link";

const LINE_NUMBERS = ".linenos, .linenodiv, .lineno, .line-numbers-wrapper, .giallo-ln";

function blockIn(pre: HTMLElement, host: HTMLElement): Block {
  const code = pre.querySelector("code") ?? pre;
  const copy = code.cloneNode(true) as HTMLElement;
  for (const number of copy.querySelectorAll(LINE_NUMBERS)) number.remove();
  for (const lineBreak of copy.querySelectorAll("br")) lineBreak.replaceWith("\n");
  let language: string | undefined;
  for (let at: HTMLElement | null = code; at && at !== host; at = at.parentElement) {
    language ??= at.dataset["lang"] ?? /\blang(?:uage)?-(\w+)/.exec(at.className)?.[1];
  }
  return { text: (copy.textContent ?? "").replace(/\n$/, ""), language };
}

/** Throws an `Error` that says what is wrong. */
export function readHost(host: HTMLElement): { project: Project; stated: string } {
  const blocks = [...host.querySelectorAll("pre")]
    .filter((pre) => !pre.closest(LINE_NUMBERS))
    .map((pre) => blockIn(pre, host));
  const example = readExample((name) => attributeOf(host, name), blocks);
  return { project: projectOf(example), stated: example.output?.text ?? "" };
}

export function attributeOf(host: HTMLElement, name: string): string | null {
  return host.getAttribute(name) ?? host.getAttribute(`data-${name}`);
}
