// Highlighting for jj's templates.

import { StreamLanguage } from "@codemirror/language";

export const jjLanguage = StreamLanguage.define<{ quote: string }>({
  name: "jj",
  startState: () => ({ quote: "" }),
  token(stream, state) {
    if (!state.quote && stream.eat(/["']/)) state.quote = stream.current();
    if (state.quote) {
      const rest = state.quote === '"' ? /^(?:[^"\\]|\\.)*"/ : /^[^']*'/;
      if (stream.match(rest)) state.quote = "";
      else stream.skipToEnd();
      return "string";
    }
    if (stream.eatSpace()) return null;
    if (stream.match(/^\d+/)) return "number";
    if (stream.match(/^(true|false|self)\b/)) return "atom";
    if (stream.match(/^\w+(?=\s*\()/)) return "variableName.function";
    if (stream.match(/^\w+/)) return "variableName";
    return stream.match("++") ? "meta" : (stream.next(), "operator");
  },
});
