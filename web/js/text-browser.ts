// Moves long texts into and out of wasm memory.

import type { Bindings } from "./bindings.js";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export class TextPort {
  /** How many UTF-16 units the last `write` took. */
  read = 0;
  protected bytes = new Uint8Array();

  constructor(protected readonly wasm: Bindings) {}

  /** Memory has moved. */
  use(bytes: Uint8Array<ArrayBuffer>): void {
    this.bytes = bytes;
  }

  /** Writes as much of the text as fits on the tape between two addresses, as UTF-8. Returns the number of bytes. */
  write(text: string, start: number, end: number): number {
    const { read, written } = encoder.encodeInto(text, this.bytes.subarray(start, end));
    this.read = read;
    return written;
  }

  /** The text in the outbox. */
  output(start: number, length: number, _isAscii: boolean): string {
    return decoder.decode(this.bytes.subarray(start, start + length));
  }
}
