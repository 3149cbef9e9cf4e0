/** A seeded source of choices (mulberry32), so that a failure can be repeated. */
export function random(seed) {
  let state = seed >>> 0;
  const fraction = () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (bound) => Math.floor(fraction() * bound);
  return {
    below,
    chance: (probability) => fraction() < probability,
    /** A choice that is a function is called. */
    pick(choices) {
      const choice = choices[below(choices.length)];
      return typeof choice === "function" ? choice() : choice;
    },
    repeat: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, (_, index) => make(index)),
  };
}

/** Deletes, doubles, inserts or swaps a token, to find where two parsers disagree. */
export function mutate({ below, pick }, source, insertions) {
  const tokens = source.match(/\{[{%#]|[}%#]\}|\w+|\s+|[^]/gu) ?? [""];
  const at = below(tokens.length);
  const token = tokens[at];
  tokens[at] = pick([
    "",
    `${token} ${token}`,
    () => pick(insertions),
    () => token + pick(insertions),
    () => `${token} ${pick(insertions)} `,
    () => pick(tokens),
  ]);
  return tokens.join("");
}
