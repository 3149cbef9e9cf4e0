import assert from "node:assert/strict";
import { test } from "node:test";
import { decodeText, readContext } from "triptych-templates/context";

const EXACT = '{"z":1.0,"2":9007199254740993,"a":[true,null,"é"]}';
const SAVED = {
  json: '{\n  "z": 1.0,\n  "2": 9007199254740993,\n  "a": [true, null, "é"]\n}\n',
  "JSON by hand": "// ships\n{z: 1.0, /* big */ '2': 9007199254740993, 'a': [true, null, 'é',],}",
  Python: "{'z': 1.0, '2': 9007199254740993, 'a': (True, None, '\\xe9')}",
  yaml: "# ships\nz: 1.0\n2: 9007199254740993\na:\n  - true\n  - ~\n  - é\n",
};
const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE with a mark": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE with a mark": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
};

for (const [encoding, encode] of Object.entries(ENCODINGS)) {
  test(`each format keeps order, floats and large integers in ${encoding}, with either line break`, () => {
    for (const lineBreak of ["\n", "\r\n"]) {
      const read = (text) => readContext(encode(text.replaceAll("\n", lineBreak))).json;
      for (const [format, text] of Object.entries(SAVED)) assert.equal(read(text), EXACT, format);
      assert.equal(
        read('z = 1.0\n2 = 9007199254740993\n[[a]]\nb.c = """\nx\ny"""\n[[a]]\nd = 2031-03-09\n'),
        '{"z":1.0,"2":9007199254740993,"a":[{"b":{"c":"x\\ny"}},{"d":"2031-03-09"}]}',
      );
      assert.equal(decodeText(encode(`{{ é }}${lineBreak}`)), `{{ é }}${lineBreak}`);
    }
  });
}

test("an empty context is empty", () => {
  for (const format of [undefined, "json", "yaml", "toml"]) {
    for (const text of ["", " \n", "\ufeff", "# nothing\n"]) assert.equal(readContext(text, { format }).json, "{}");
  }
});

test("YAML merges and repeats anchored values", () => {
  assert.equal(readContext("a: &x {p: 1, q: 2}\nb: {<<: *x, q: 3}").json, '{"a":{"p":1,"q":2},"b":{"p":1,"q":3}}');
});

test("what is invalid or ambiguous is refused with its cause and line", () => {
  const bomb = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join("\n");
  const refused = [
    ['{"a": 1,\n"a": 2}', /`a` is there twice/, 2],
    ["a: 1\na: 2", /`a` is there twice/, 2],
    ["a = 1\na = 2", /not valid TOML/, 2],
    ["a: 1\nzip: 01234", /decimal, octal or text/, 2],
    ['{"a":\n 18446744073709551616}', /64 bits/, 2],
    ['{"a": NaN}', /cannot hold `NaN`/, 1],
    ['{\n"a": "C:\\data"}', /`\\d` is not an escape/, 2],
    ['{\n"a": [1,\n2', /`\[` is never closed/, 2],
    ["{\n“a”: 1}", /straight quotes/, 2],
    ["a: 1\n---\nb: 2", /one YAML document/, 2],
    ["a: 1\nb: {{ name }}", /key must be plain text/, 2],
    [Buffer.from('{\n"a": "caf\xe9"}', "latin1"), /not valid UTF-8/, 2],
    [`a0: &a0 x\n${bomb}`, /repeat too much/, 22],
  ];
  for (const [input, message, line] of refused)
    assert.throws(() => readContext(input), { kind: "context", message, line });
});

test("what YAML 1.1 would read otherwise is text, with a warning", () => {
  const { json, warnings } = readContext("port: Kiel\ncountry: NO");
  assert.equal(json, '{"port":"Kiel","country":"NO"}');
  assert.deepEqual(
    warnings.map(({ line }) => line),
    [2],
  );
});
