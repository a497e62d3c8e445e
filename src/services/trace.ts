import { cp437Glyph } from "../base/cp437.js";

/** The log of service calls. Callers test `enabled` first where building a line costs time. */
export class Trace {
  sink: ((line: string) => void) | undefined;

  get enabled(): boolean {
    return this.sink !== undefined;
  }

  /** Control codes in the line, which may hold guest text, are shown as their screen pictures. */
  line(text: string): void {
    this.sink?.(text.replace(/\p{Cc}/gu, (control) => cp437Glyph(control.charCodeAt(0))));
  }

  unsupported(what: string): void {
    this.line(`${what} unsupported`);
  }
}
