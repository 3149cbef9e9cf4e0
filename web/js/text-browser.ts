// Moves long texts into and out of wasm memory.

import type { Exports } from "./bindings.js";

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export class TextPort {
  /** Whether the runtime has a quick way to copy UTF-16. */
  readonly copiesUnits: boolean = false;
  protected bytes = new Uint8Array();

  constructor(protected readonly wasm: Exports) {}

  /** Memory has moved. */
  use(bytes: Uint8Array<ArrayBuffer>): void {
    this.bytes = bytes;
  }

  copyUnits(_text: string, _start: number): void {}

  /** The text in the outbox. */
  output(start: number, length: number, _isAscii: boolean): string {
    return decoder.decode(this.bytes.subarray(start, start + length));
  }

  /** Replaces lone surrogates. */
  wellFormed(text: string): string {
    return text.toWellFormed();
  }
}
