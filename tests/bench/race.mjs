// Timing that works in Node and in a browser.

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function microseconds(work, milliseconds) {
  const start = performance.now();
  let runs = 0;
  // In growing batches, because reading the clock can take as long as the work.
  do {
    for (let left = 1 + (runs >> 3); left > 0; left--, runs++) work();
  } while (performance.now() - start < milliseconds);
  return ((performance.now() - start) * 1000) / runs;
}

/** The median microseconds of each work, over rounds that take turns. Short ones share a machine's slow spells evenly. */
export function race(works, milliseconds = 30) {
  const rounds = Array.from({ length: 31 }, () => Object.values(works).map((work) => microseconds(work, milliseconds)));
  return Object.fromEntries(
    Object.keys(works).map((name, index) => [name, median(rounds.map((round) => round[index]))]),
  );
}
