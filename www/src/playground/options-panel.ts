import { button, byId, h } from "../dom.js";
import { controlFor, FIELDS, JJ_COMMAND_FIELDS } from "./option-fields.js";
import type { Workspace } from "./workspace.js";

/** These have their controls in the panes. */
const ELSEWHERE = new Set(["config", ...JJ_COMMAND_FIELDS.map(({ option }) => option)]);

export function setUpOptions(workspace: Workspace): void {
  const panel = byId("options");
  const own = () =>
    Object.keys(workspace.project.options).filter((name) => workspace.project.dialect !== "jj" || !ELSEWHERE.has(name));
  const reset = () => {
    for (const name of own()) workspace.setOption(name, undefined);
    draw();
  };
  const draw = () => {
    const groups = Object.entries(FIELDS[workspace.project.dialect]).map(([title, fields], index) =>
      h(
        "details",
        { open: index === 0 },
        h("summary", {}, title),
        ...fields.map((field) => controlFor(field, workspace)),
      ),
    );
    panel.replaceChildren(...groups, button("Reset all", reset));
  };
  panel.addEventListener("beforetoggle", (event) => (event as ToggleEvent).newState === "open" && draw());
  // The preset changes the defaults that other controls show.
  panel.addEventListener("change", ({ target }) => {
    if ((target as HTMLSelectElement).name !== "preset") return;
    draw();
    panel.querySelector<HTMLElement>("[name=preset]")?.focus();
  });
  const count = () => (byId("option-count").textContent = String(own().length || ""));
  workspace.onOpen.push(count);
  workspace.onEdit.push(count);
}
