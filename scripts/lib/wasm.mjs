// Builds each dialect's WebAssembly and glue, unless its sources are unchanged.
import { createHash } from "node:crypto";
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { defaultsSection } from "./jj-defaults.mjs";
import { announce, ROOT, run, runTool, TARGET } from "./shell.mjs";
import { ensureWasmToolchain } from "./toolchain.mjs";

export const DIALECTS = ["minijinja", "tera", "jj"];
const SOURCES = [
  "Cargo.toml",
  "Cargo.lock",
  "engine/Cargo.toml",
  "engine/build",
  "engine/src",
  "web/Cargo.toml",
  "web/build.rs",
  "web/src",
  "scripts/lib/wasm.mjs",
  "scripts/lib/jj-defaults.mjs",
];
const FEATURES = [
  "simd",
  "bulk-memory",
  "nontrapping-float-to-int",
  "sign-ext",
  "mutable-globals",
  "multivalue",
  "reference-types",
];

/**
 * Optimised for size, but small functions are still inlined: that doubles the speed for a few kilobytes.
 * Tera's tables leave it less room.
 * @param {string} dialect
 */
function rustFlagsFor(dialect) {
  const most = dialect === "tera" ? 30 : 50;
  return [
    "-Ctarget-feature=+simd128",
    ...["inline", "inlinehint"].map((kind) => `-Cllvm-args=-${kind}-threshold=${most}`),
  ];
}

/** @param {string} dialect */
export const wasmFolder = (dialect) => join(TARGET, "wasm-pack", dialect);

/** @param {string} path @returns {string[]} */
function filesUnder(path) {
  return statSync(join(ROOT, path)).isDirectory()
    ? readdirSync(join(ROOT, path))
        .toSorted()
        .flatMap((name) => filesUnder(`${path}/${name}`))
    : [path];
}

/** @param {string} dialect */
function fingerprint(dialect) {
  const others = DIALECTS.filter((other) => other !== dialect).map((other) => `engine/src/${other}/`);
  const hash = createHash("sha256");
  for (const file of SOURCES.flatMap(filesUnder)) {
    if (!others.some((folder) => file.startsWith(folder))) hash.update(file).update(readFileSync(join(ROOT, file)));
  }
  return hash.digest("hex");
}

/**
 * wasm-bindgen's glue holds one instance for good. As the body of a function, it can make another after a trap.
 * Its asynchronous loader goes, because the package has its own and bundlers would warn of this one.
 * @param {string} glue
 */
export function asFactory(glue) {
  const body = glue
    .replace(/let script_src;\s*if \(typeof document[^}]*}/, "")
    .replace("Object.assign(__wbg_init, { initSync }", "Object.assign({ initSync }");
  return `export default function () {\n${body}\nreturn wasm_bindgen;\n}\n`;
}

/** @param {string} dialect @param {{ quick: boolean }} options A quick build skips wasm-opt, which is slow. */
export function buildWasm(dialect, { quick }) {
  const folder = wasmFolder(dialect);
  const stamp = join(folder, "stamp");
  const wanted = fingerprint(dialect);
  const built = existsSync(stamp) ? readFileSync(stamp, "utf8") : "";
  if (built === wanted || (quick && built === `${wanted} quick`)) return;

  const { env, cargoArgs } = ensureWasmToolchain();
  announce(`Compiling the ${dialect} engine to WebAssembly`);
  mkdirSync(folder, { recursive: true });
  const flags = ["--mode", "force", "--target", "no-modules", "--release", "--no-opt", "--no-pack", "--no-typescript"];
  const cargo = ["--locked", "--no-default-features", "--features", dialect, ...cargoArgs];
  // Panic messages hold source paths, which should not tell where the build ran.
  const remaps = [homedir(), process.env.CARGO_HOME ?? join(homedir(), ".cargo"), TARGET].map(
    (path) => `--remap-path-prefix=${path}=`,
  );
  run("wasm-pack", ["build", ...flags, "--out-dir", folder, "--out-name", "raw", "web", "--", ...cargo], {
    ...env,
    CARGO_TARGET_DIR: join(TARGET, "wasm"),
    CARGO_PROFILE_RELEASE_OPT_LEVEL: "z",
    CARGO_ENCODED_RUSTFLAGS: [...rustFlagsFor(dialect), ...remaps].join("\x1f"),
  });
  writeFileSync(join(folder, "glue.js"), asFactory(readFileSync(join(folder, "raw.js"), "utf8")));

  const [raw, final] = [join(folder, "raw_bg.wasm"), join(folder, `${dialect}.wasm`)];
  if (quick) {
    cpSync(raw, final);
  } else {
    announce(`Optimising ${dialect}.wasm`);
    runTool("binaryen/bin/wasm-opt", [
      raw,
      "-O2",
      // Rare code that is merged into the interpreter's loop slows it.
      "--one-caller-inline-max-function-size=150",
      // Similar functions come to lie together, where gzip finds them.
      "--reorder-functions-by-name",
      // It cuts the data into hundreds of segments to leave out zeros, which gzip does better.
      "--skip-pass=memory-packing",
      "--strip-debug",
      "--strip-producers",
      ...FEATURES.map((name) => `--enable-${name}`),
      "-o",
      final,
    ]);
  }
  if (dialect === "jj") appendFileSync(final, defaultsSection());
  writeFileSync(stamp, quick ? `${wanted} quick` : wanted);
}
