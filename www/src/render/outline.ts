import type { Shape } from "triptych-templates";

const [DEEPEST, MOST_FIELDS, SAMPLED_ITEMS] = [8, 2000, 20];

/** The fields that a context has, for completion. */
export function outline(json: string): Shape {
  let fieldCount = 0;
  const describe = (values: unknown[], depth: number): Shape => {
    const containers = depth < DEEPEST ? values.filter((value) => value instanceof Object) : [];
    const fields = new Map<string, unknown[]>();
    for (const record of containers.filter((value) => !Array.isArray(value))) {
      for (const [name, value] of Object.entries(record)) {
        if (!fields.has(name) && ++fieldCount <= MOST_FIELDS) fields.set(name, []);
        fields.get(name)?.push(value);
      }
    }
    const items = containers.filter(Array.isArray).flatMap((list) => list.slice(0, SAMPLED_ITEMS));
    const described = Array.from(fields, ([name, all]) => [name, describe(all, depth + 1)] as const);
    return {
      ...(fields.size > 0 && { fields: Object.fromEntries(described) }),
      ...(items.length > 0 && { items: describe(items.slice(0, SAMPLED_ITEMS), depth + 1) }),
    };
  };
  try {
    return describe([JSON.parse(json)], 0);
  } catch {
    // jj's pasted output is several values in a row.
    return {};
  }
}
