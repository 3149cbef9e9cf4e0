import { chromium } from "playwright-core";
import { ensureChromium } from "../../scripts/lib/toolchain.mjs";

export function launchChromium() {
  return chromium.launch({ executablePath: ensureChromium(), args: ["--disable-gpu", "--disable-quic"] });
}
