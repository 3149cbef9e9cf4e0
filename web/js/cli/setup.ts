// What `render` and `check` share: their flags, and the environment that those describe.

import { dirname, relative, resolve, sep } from "node:path";
import { createEnvironment, type Environment, type Options, TemplateError } from "../index.js";
import { type Flags, type FlagTable, last } from "./arguments.js";
import { CommandError } from "./failure.js";
import { isInside, loaderFor, nameOf, readText } from "./files.js";
import { hasColour, report } from "./terminal.js";

export const GENERAL_FLAGS: FlagTable = {
  "-d, --dialect NAME": "minijinja, tera or jj. The extensions .j2, .jinja, .jinja2, .tera and .jj tell it too",
  "--root FOLDER": "Where templates are loaded from. By default, the template's folder",
  "--time-zone NAME": "An IANA zone, such as Europe/Oslo",
  "--now TIME": "A fixed time, such as 2031-03-09T18:05:00Z",
  "--limit NAME=NUMBER": "Changes a limit, as in steps=500000000",
  "--options JSON": "Any other options of the API",
};

export const DIALECT_FLAGS: Record<string, FlagTable> = {
  "MiniJinja and Tera": {
    "--autoescape MODE": "html, none or (MiniJinja) json. By default the template's name decides",
    "--trim-blocks": "MiniJinja: drop the line break after a block tag",
    "--lstrip-blocks": "MiniJinja: drop the indentation before a block tag",
    "--keep-trailing-newline": "MiniJinja: keep the template's last line break",
    "--undefined MODE": "MiniJinja: lenient, chainable, semi-strict or strict",
    "--preset huggingface": "MiniJinja: what chat templates expect",
    "--env": "Tera: let get_env() read the environment",
  },
  jj: {
    "--command NAME": 'What to print for a snapshot, such as log or "bookmark list"',
    "-r, --revisions REVSET": "The commits for that command",
    "--path FILESET": "The files for that command",
    "--no-graph": "Leave the graph out",
    "--color WHEN": "never, always or debug. By default, always on a terminal",
    "--config FILE": "A jj config.toml",
    "--width COLUMNS": "The terminal's width, by default 80",
  },
};

const EXTENSIONS = new Map(
  Object.entries({ j2: "minijinja", jinja: "minijinja", jinja2: "minijinja", tera: "tera", jj: "jj" }),
);
const TEXT_FLAGS = ["time-zone", "now", "autoescape", "undefined", "preset", "command", "revisions", "path", "color"];
const SWITCHES = ["trim-blocks", "lstrip-blocks", "keep-trailing-newline"];

export interface Setup {
  environment: Environment;
  /** The template's name among those in its folder. */
  name: string;
  source: string;
  load: (name: string) => string | undefined;
}

function jsonOptions(text: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    throw new CommandError(`--options must be a JSON object, not ${text}`, 2);
  }
}

async function optionsOf(flags: Flags, path: string): Promise<Record<string, unknown>> {
  const options = jsonOptions(last(flags, "options") ?? "{}");
  const camelCase = (flag: string) => flag.replaceAll(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  for (const flag of [...TEXT_FLAGS, ...SWITCHES])
    if (flags.has(flag)) options[camelCase(flag)] = last(flags, flag) ?? true;
  options["dialect"] =
    last(flags, "dialect") ?? options["dialect"] ?? EXTENSIONS.get(path.split(".").at(-1)?.toLowerCase() ?? "");
  if (!options["dialect"])
    throw new CommandError(
      `the name ${nameOf(path)} does not tell its dialect; pass --dialect minijinja, tera or jj`,
      2,
    );
  const limits = flags.get("limit")?.map((limit) => limit.split("="));
  if (limits) options["limits"] = Object.fromEntries(limits.map(([name, amount]) => [name, Number(amount || NaN)]));
  if (flags.has("env")) options["env"] = { ...process.env };
  if (flags.has("no-graph")) options["graph"] = false;
  if (flags.has("width")) options["width"] = Number(last(flags, "width"));
  if (flags.has("config")) options["config"] = await readText(last(flags, "config") as string);
  if (options["dialect"] === "jj" && hasColour(process.stdout)) options["color"] ??= "always";
  return options;
}

/** With `loadsLazily`, the environment loads the templates that it needs while it renders. */
export async function setUp(flags: Flags, path: string, loadsLazily: boolean): Promise<Setup> {
  const [options, root] = [await optionsOf(flags, path), last(flags, "root") ?? dirname(path)];
  if (path !== "-" && !isInside(resolve(root), resolve(path)))
    throw new CommandError(`${path} is not inside ${root}`, 2);
  const [name, load] = [path === "-" ? nameOf(path) : relative(root, path).replaceAll(sep, "/"), loaderFor(root)];
  if (loadsLazily) {
    options["onWarning"] = report.bind(undefined, "warning");
    if (options["dialect"] !== "jj") options["loader"] = load;
  }
  const environment = await createEnvironment(options as unknown as Options).catch((error: unknown) => {
    throw error instanceof TemplateError && error.kind === "option" && !error.template
      ? new CommandError(error.message, 2)
      : error;
  });
  return { environment, name, source: await readText(path), load };
}
