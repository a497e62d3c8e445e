import { cp437Glyph } from "../base/cp437.js";
import { Signal } from "../base/events.js";

/** The log of service calls. Callers test `enabled` first where building a line costs time. */
export class Trace {
  readonly written = new Signal<[line: string]>();

  get enabled(): boolean {
    return this.written.heard;
  }

  /** Control codes in the line, which may hold guest text, are shown as their screen pictures. */
  line(text: string): void {
    if (this.enabled) this.written.emit(text.replace(/\p{Cc}/gu, (control) => cp437Glyph(control.charCodeAt(0))));
  }

  unsupported(what: string): void {
    this.line(`${what} unsupported`);
  }
}
