// Node copies Latin-1 and UTF-16 far faster than it converts UTF-8, so `web/src/transcode.rs` does the converting.

import { Buffer } from "node:buffer";
import { TextPort as PortablePort } from "./text-browser.js";

const BUFFER_UNITS = 16 << 10;

export class TextPort extends PortablePort {
  private buffer = Buffer.alloc(0);
  private readonly units = this.wasm.unitBuffer();

  override use(bytes: Uint8Array<ArrayBuffer>): void {
    super.use(bytes);
    this.buffer = Buffer.from(bytes.buffer);
  }

  override write(text: string, start: number, end: number): number {
    if (text.length > BUFFER_UNITS || 3 * text.length > end - start) return super.write(text, start, end);
    this.buffer.write(text, this.units, 2 * text.length, "utf16le");
    this.read = text.length;
    return this.wasm.narrowOntoTape(text.length, start);
  }

  override output(start: number, length: number, isAscii: boolean): string {
    if (isAscii) return this.buffer.toString("latin1", start, start + length);
    let text = "";
    for (let count; (count = this.wasm.widenOutput()) > 0;)
      text += this.buffer.toString("utf16le", this.units, this.units + 2 * count);
    return text;
  }
}
