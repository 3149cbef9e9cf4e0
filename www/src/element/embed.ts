// The page that shows a share link inside an iframe.

import { unpackLink } from "triptych-templates/link";
import { byId, sentences } from "../dom.js";
import { mount, mountProblem } from "./mount.js";

async function show(): Promise<void> {
  try {
    mount(byId("example"), await unpackLink(location.hash), "", "index.html");
  } catch (error) {
    mountProblem(byId("example"), sentences(error));
  }
}

const theme = new URLSearchParams(location.search).get("theme");
if (theme === "light" || theme === "dark") document.documentElement.style.colorScheme = theme;
addEventListener("hashchange", show);
await show();
