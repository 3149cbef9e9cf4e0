// The sizes of the panes, the tabs that replace them on a phone, and the theme.

import { byId } from "../dom.js";
import { applyStoredTheme, toggleTheme } from "../storage.js";

export type PaneName = "template" | "context" | "output";
const PANES: PaneName[] = ["template", "context", "output"];
const [NARROWEST, KEY_STEP] = [12, 2];

export function showPane(pane: PaneName): void {
  byId("panes").dataset["shown"] = pane;
  for (const name of PANES) byId(`show-${name}`).ariaPressed = String(name === pane);
}

function setUpResizing(): void {
  const panes = byId("panes");
  const handles = [...panes.querySelectorAll<HTMLElement>("[role=separator]")];
  /** The edges of the panes, in percent of the width. */
  const edges = [0, ...handles.map((handle) => Number(handle.ariaValueNow)), 100];
  const edge = (index: number) => edges[index] ?? 0;
  for (const [index, handle] of handles.entries()) {
    const moveTo = (percent: number) => {
      edges[index + 1] = Math.min(Math.max(percent, edge(index) + NARROWEST), edge(index + 2) - NARROWEST);
      handle.ariaValueNow = String(Math.round(edge(index + 1)));
      for (const [at, name] of PANES.entries()) panes.style.setProperty(`--${name}`, `${edge(at + 1) - edge(at)}fr`);
    };
    handle.addEventListener("pointerdown", (event) => {
      event.preventDefault();
      handle.setPointerCapture(event.pointerId);
    });
    handle.addEventListener("pointermove", ({ pointerId, clientX }) => {
      if (handle.hasPointerCapture(pointerId)) moveTo((100 * clientX) / panes.clientWidth);
    });
    handle.addEventListener("keydown", ({ key }) => {
      const step = { ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP, Home: -100, End: 100 }[key];
      if (step) moveTo(edge(index + 1) + step);
    });
  }
}

export function setUpLayout(): void {
  setUpResizing();
  applyStoredTheme();
  byId("theme").addEventListener("click", toggleTheme);
  for (const name of PANES) byId(`show-${name}`).addEventListener("click", () => showPane(name));
  for (const menu of document.querySelectorAll<HTMLElement>(".menu")) {
    menu.addEventListener(
      "click",
      ({ target }) => (target as Element).closest("button:not(.stays)") && menu.hidePopover(),
    );
  }
  for (const popover of document.querySelectorAll<HTMLElement>("[popover]")) {
    popover.addEventListener("beforetoggle", () => {
      const opener = document.querySelector(`[popovertarget=${popover.id}]`)?.getBoundingClientRect() ?? new DOMRect();
      popover.style.setProperty("--top", `${opener.bottom + 6}px`);
      popover.style.setProperty("--left", `${opener.left}px`);
    });
  }
}
