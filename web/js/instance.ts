// One running copy of a dialect's wasm. All environments of the dialect share it, until it traps.

import { TextPort } from "#text";
import type { Bindings, Bridge, Glue } from "./bindings.js";
import { describeThrown, type Report, TemplateError } from "./errors.js";
import type { Plan } from "./plan.js";
import { Tape } from "./tape.js";
import { zoneAbbreviation } from "./time-zones.js";
import type { Callback } from "./values.js";
import { type Bounds, Writer } from "./writer.js";

/** The environment that the engine is working for. Its methods may throw. */
export interface Guest {
  now(): number;
  utcOffset(zone: string | undefined, seconds: number): number | undefined;
  call(id: number, positional: unknown[], keywords: object | undefined): number;
  load(name: string): string | undefined;
  escapeFor(name: string): string | undefined;
  warn(warning: Report): void;
  /** Names what was called, for an error. */
  describeCallback(id: number): string;
}

export class Instance {
  readonly wasm: Bindings;
  /** After a trap, nothing in its memory can be trusted. */
  broken = false;
  private readonly memory: WebAssembly.Memory;
  private readonly tape: Tape;
  private readonly port: TextPort;
  private guest: Guest | undefined;
  /** Where the value being written ends, and how far it may go. A getter may render in the middle of it. */
  private writeLimit: number | undefined;
  /** What a user's function threw, until the engine has given the error a position. */
  private failure: { cause: unknown; message: string | undefined } | undefined;
  private panic: string | undefined;

  constructor(glue: Glue, module: WebAssembly.Module) {
    this.wasm = glue();
    this.memory = this.wasm.initSync({ module }).memory;
    this.port = new TextPort(this.wasm);
    this.tape = new Tape(this.memory, this.wasm.reserveTape, this.port);
    this.wasm.connect(this.bridge());
  }

  get memoryUsage(): { reserved: number; used: number } {
    return { reserved: this.memory.buffer.byteLength, used: this.wasm.bytesInUse() };
  }

  private bridge(): Bridge {
    const guest = () => this.guest as Guest;
    return {
      now: () =>
        this.guarded(
          () => "the `now` function",
          () => guest().now(),
        ) ?? 0,
      utcOffset: (zone, seconds) => guest().utcOffset(zone, seconds),
      zoneAbbreviation,
      call: (id, positional, keywords) =>
        this.guarded(
          () => guest().describeCallback(id),
          () => guest().call(id, positional, keywords),
        ),
      load: (name) =>
        this.guarded(
          () => `loading \`${name}\``,
          () => guest().load(name),
        ),
      escapeFor: (name) =>
        this.guarded(
          () => "the `autoescape` function",
          () => guest().escapeFor(name),
        ),
      warn: (warning) =>
        this.guarded(
          () => "the `onWarning` function",
          () => guest().warn(warning),
        ),
      takeFailure: () => this.failure?.message,
      panicked: (message) => (this.panic = message),
    };
  }

  /** An exception must not pass through the engine's frames, which would never run their clean-up. */
  private guarded<T>(describe: () => string, work: () => T): T | undefined {
    let result: T | undefined;
    try {
      result = work();
    } catch (cause) {
      this.failure = { cause, message: `${describe()} failed: ${describeThrown(cause)}` };
    }
    if (this.broken) throw new WebAssembly.RuntimeError(this.panic ?? "a nested call crashed");
    return result;
  }

  /** Calls into the engine on a guest's behalf. */
  run<T>(guest: Guest | undefined, work: (wasm: Bindings) => T): T {
    const { guest: outerGuest, failure: outerFailure } = this;
    this.guest = guest;
    this.failure = undefined as typeof outerFailure;
    try {
      const result = work(this.wasm);
      // The engine cannot stop for a failing clock or listener, so that failure comes now.
      if (this.failure) throw { kind: "callback", message: this.failure.message };
      return result;
    } catch (thrown) {
      throw this.errorFor(thrown);
    } finally {
      this.guest = outerGuest;
      this.failure = outerFailure;
      if (this.writeLimit !== undefined) this.tape.refreshViews();
    }
  }

  private errorFor(thrown: unknown): TemplateError {
    if (thrown instanceof TemplateError) return thrown;
    if (typeof thrown === "object" && thrown !== null && "kind" in thrown) {
      const report = thrown as Report;
      const cause = report.kind === "callback" ? this.failure : undefined;
      // A limit that a nested render met is still a limit.
      const isLimit = cause?.cause instanceof TemplateError && cause.cause.kind === "limit";
      return new TemplateError(
        isLimit ? { ...report, kind: "limit", message: describeThrown(cause.cause) } : report,
        cause && { cause: cause.cause },
      );
    }
    this.broken = true;
    const hint = "the next call starts afresh. Unless you raised `limits`, this is a bug in Triptych";
    return new TemplateError(
      { kind: "internal", message: `the engine crashed: ${this.panic ?? describeThrown(thrown)}`, hint },
      { cause: thrown },
    );
  }

  /** Puts a value on the tape, and returns where it starts. The engine must read it next. */
  write(
    value: unknown,
    plan: Plan | null,
    subject: string,
    bounds: Bounds,
    register: (callback: Callback, owner: unknown) => number,
  ): number {
    const outerLimit = this.writeLimit;
    const start = outerLimit === undefined ? 0 : this.tape.length;
    this.writeLimit = start + bounds.contextSize;
    try {
      this.tape.resume(start, this.writeLimit);
      new Writer(this.tape, bounds, register).run(value, plan, subject);
      return start;
    } finally {
      this.writeLimit = outerLimit;
      if (outerLimit !== undefined) this.tape.resume(start, outerLimit);
    }
  }

  /** The text that `render` left in the outbox. */
  readOutput(label: number): string {
    const { tape } = this;
    tape.refreshViews();
    const { view } = tape;
    return this.port.output(
      view.getUint32(label, true),
      view.getUint32(label + 4, true),
      view.getUint32(label + 8) > 0,
    );
  }
}

/** A dialect's compiled wasm, and its current instance. */
export class Runtime {
  private instance: Instance | undefined;

  constructor(
    private readonly glue: Glue,
    private readonly module: WebAssembly.Module,
  ) {}

  /** Text that the build put into the wasm file. */
  section(name: string): string {
    return new TextDecoder().decode(WebAssembly.Module.customSections(this.module, name)[0]);
  }

  current(): Instance {
    if (!this.instance || this.instance.broken) this.instance = new Instance(this.glue, this.module);
    return this.instance;
  }
}
