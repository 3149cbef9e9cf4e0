// Modules that `scripts/lib/site.mjs` makes while it bundles.

declare module "#catalogue/*" {
  const builtins: import("./editor/catalogue.js").Builtin[];
  export default builtins;
}

declare module "#examples" {
  const examples: { title: string; project: import("triptych-templates/link").Project }[];
  export default examples;
}

declare module "*.css" {
  const text: string;
  export default text;
}
