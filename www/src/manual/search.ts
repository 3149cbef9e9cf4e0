// Filters a reference page as its reader types, and gives the manual the playground's theme.

import { applyStoredTheme } from "../storage.js";

applyStoredTheme();

const field = document.querySelector<HTMLInputElement>("#search");
const entries = Array.from(document.querySelectorAll<HTMLElement>(".entry"), (element) => ({
  element,
  text: [...element.querySelectorAll(":scope > :is(h3, p)")].map((part) => part.textContent?.toLowerCase()).join(" "),
}));

field?.addEventListener("input", () => {
  const words = field.value.toLowerCase().split(/\s+/);
  for (const { element, text } of entries) element.hidden = !words.every((word) => text.includes(word));
  const count = entries.filter(({ element }) => !element.hidden).length;
  (document.querySelector("#matches") as Element).textContent = field.value
    ? `${count} of ${entries.length} match`
    : "";
});
