import { float } from "triptych-templates";

const PIECES = [
  "a",
  "B",
  "oak",
  "Elm",
  " ",
  "  ",
  "\n",
  "\r\n",
  "\t",
  "<b>",
  "</b>",
  "&amp;",
  "&lt",
  "&",
  "'",
  '"',
  "/",
  "-",
  "_",
  ",",
  ".",
  "é",
  "ß",
  "Ω",
  "日本",
  "🙂",
  "e\u0301",
  "0",
  "42",
  "%",
  "\\",
  "<!--",
  "-->",
  "(",
  ">",
];
const DATES = [
  "2031-03-09",
  "2031-12-31T23:59:58Z",
  "1999-01-03T04:05:06.789-07:00",
  "2024-02-29T12:00:00",
  "2020-07-04T00:30:00+05:45",
];

/** Variables whose names tell their kind, so that a generator can mostly pass a built-in what it takes. */
export const VARIABLES = {
  text: ["text", "word", "markup", "digits", "blank", "user.name"],
  integer: ["small", "zero", "minus", "one", "user.age", "small", "big"],
  float: ["half", "whole", "odd"],
  boolean: ["yes", "no"],
  list: ["numbers", "words", "people", "mixed", "nested", "empty", "user.tags"],
  map: ["user", "scores", "nothing"],
  date: ["day", "stamp"],
  absent: ["nil", "missing", "user.missing"],
};

export function randomContext({ pick, below, repeat, chance }) {
  const text = (most) => repeat(1, most, () => pick(PIECES)).join("");
  const person = () => ({
    name: pick(["Ada", "bo", "Bo", "Cy"]),
    ...(chance(0.9) && { age: pick([7, 30, 30, 41]) }),
    home: { town: pick(["Oslo", "oslo", "Kiel"]) },
  });
  return {
    // A long one stays in JavaScript until the engine looks at it.
    text: text(pick([14, 40])),
    word: text(2),
    markup: `<p>${text(4)}</p> \n <i a="1">x</i>`,
    digits: pick(["42", "-7", "3.75", "0x1F", "1e3", " 5", "007", "0b11"]),
    blank: "",
    small: 2 + below(6),
    zero: 0,
    one: 1,
    minus: -1 - below(9),
    big: pick([2n ** 53n + 1n, 2n ** 63n - 1n, 2n ** 64n - 1n, -(2n ** 63n), 1234567]),
    half: pick([2.5, -0.5, 0.125, 3.5]),
    whole: float(pick([3, 0, -2, 1])),
    odd: pick([1e-7, 1234.5678, float(1e21), float(1.5e16), () => (below(2e6) - 1e6 + 0.5) / 977]),
    yes: true,
    no: false,
    nil: null,
    numbers: repeat(1, 5, () => below(9) - 2),
    words: repeat(1, 5, () => text(2)),
    people: repeat(1, 4, person),
    mixed: repeat(1, 4, () => pick([1, 1.5, "a", null, true, [1], { k: 1 }, "<"])),
    nested: [
      [2, "b"],
      [1, "a"],
      [2, "A"],
    ],
    empty: [],
    user: { ...person(), age: 30, tags: ["x", "<y>"] },
    scores: { z: 1, B: 3, a: 2 },
    nothing: {},
    day: pick(DATES),
    stamp: pick([0, 1700000000, -86401, 951782400]),
  };
}
