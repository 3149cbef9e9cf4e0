// Triptych beside its JavaScript peers, in Node or in a browser.
import { race } from "./race.mjs";
import { WORKLOADS } from "./workloads.mjs";

/** Each compiles templates, and gives a function from a context to the entry's output. */
function enginesOf({ own, nunjucks, minijinja, huggingface }) {
  const peer = new minijinja.Environment();
  return {
    Triptych(templates, entry) {
      own.addTemplates(templates);
      return (context) => own.render(entry, context);
    },
    nunjucks(templates, entry) {
      const loader = { getSource: (path) => ({ src: templates[path], path }) };
      const env = new nunjucks.Environment(loader, { autoescape: entry.endsWith(".html") });
      const [template] = Object.keys(templates).map((name) => env.getTemplate(name, true));
      return (context) => template.render(context);
    },
    "minijinja-js"(templates, entry) {
      for (const [name, source] of Object.entries(templates)) peer.addTemplate(name, source);
      return (context) => peer.renderTemplate(entry, context);
    },
    "@huggingface/jinja"(templates, entry) {
      // It neither escapes nor includes.
      if (entry.endsWith(".html")) return undefined;
      const template = new huggingface.Template(templates[entry]);
      return (context) => template.render(context);
    },
  };
}

/** Microseconds by workload and engine. `flatten` uses a string, so that one that is still in pieces gets joined. */
export function measure(libraries, flatten) {
  const [rendering, compiling] = [{}, {}];
  for (const [title, { templates, context }] of Object.entries(WORKLOADS)) {
    const [[entry], renders, compiles] = [Object.keys(templates), {}, {}];
    let expected;
    for (const [name, compile] of Object.entries(enginesOf(libraries))) {
      const render = compile(templates, entry);
      if (!render) continue;
      if (render(context) !== (expected ??= render(context))) throw new Error(`${name} renders "${title}" differently`);
      renders[name] = () => flatten(render(context));
      compiles[name] = () => compile(templates, entry);
    }
    rendering[title] = race(renders);
    if (/tools|Inheritance/.test(title)) compiling[title] = race(compiles);
  }
  return { rendering, compiling };
}
