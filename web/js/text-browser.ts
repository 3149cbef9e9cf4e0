// Moves long texts into and out of wasm memory.

import type { Exports } from "./bindings.js";

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export class TextPort {
  /** Copies a text as UTF-16, where the runtime can do that quickly. */
  copyUnits: ((text: string, start: number) => unknown) | undefined;
  protected bytes = new Uint8Array();

  constructor(protected readonly wasm: Exports) {}

  /** Memory has moved. */
  use(bytes: Uint8Array<ArrayBuffer>): void {
    this.bytes = bytes;
  }

  /** The text in the outbox. */
  output(start: number, length: number, _isAscii: boolean): string {
    return decoder.decode(this.bytes.subarray(start, start + length));
  }
}
