import { RealmodeError } from "../../base/errors.js";
import { Signal } from "../../base/events.js";
import { DriveFiles, type Files } from "../../scripting/files.js";
import type { Point } from "../../ts-bindings/engines/pointer.js";
import type { Engine } from "../engine.js";
import { wordOfKey, wordsOfText } from "../key-words.js";

/** One of CM Mouse's hosts, A to Z. Positions count from 0. */
export interface Terminal {
  /** What a SCREEN statement may ask for. Default: "3270". */
  readonly kind?: "3270" | "5250";
  readonly cursor: Point;
  /** Whether the host has dealt with all that was typed, and waits for more. */
  readonly ready: boolean;
  /** Whether keys are still on their way to a host that is taking them. A script's next word waits for those. */
  readonly typing?: boolean;
  /** Whether it has refused a key since it was last given one. That ends the script which typed it. */
  readonly refused?: boolean;
  /** The host's side of a file transfer. */
  readonly files?: Pick<Files, "exists" | "read" | "write">;

  /** Every row at its full width. */
  lines(): string[];
  type(text: string): void;
  /** A host key word such as "pf3", with the PC keys that the table gives for it. */
  press(word: string, keys: readonly string[]): void;
  /** Without it, the cursor is moved with the arrow keys. */
  moveCursor?(to: Point): void;
  movePointer?(to: Point): void;
  /** Called again and again while a script waits for this host. */
  advance?(seconds: number): Promise<void> | undefined;
}

/** What CM Mouse tells the program that embeds it. */
export type CmMouseEvent =
  | { readonly type: "dde-connect" | "dde-disconnect"; readonly application: string; readonly topic: string }
  | { readonly type: "dde-execute"; readonly application: string; readonly topic: string; readonly command: string }
  | { readonly type: "window"; readonly session: string; readonly actions: readonly string[] }
  | { readonly type: "system-menu" | "control-panel" | "beep"; readonly session: string }
  | { readonly type: "program"; readonly name: string; readonly args: readonly string[]; readonly started: boolean }
  | { readonly type: "edit"; readonly editor: string; readonly file: string }
  | { readonly type: "error" | "warning"; readonly message: string };

/** What one CM Mouse is wired to. It is the embedding program's, so no snapshot holds it. */
export class Desk {
  readonly terminals = new Map<string, Terminal>();
  /** A listener refuses a DDE connection by returning false. */
  readonly listeners = new Set<(event: CmMouseEvent) => unknown>();
  /** Told of each event too, but with no say in it. */
  readonly announced = new Signal<[event: CmMouseEvent]>();

  terminal(session: string): Terminal {
    const terminal = this.terminals.get(session);
    if (terminal) return terminal;
    throw new RealmodeError(`there is no session ${session}; the sessions are ${this.sessions.join(", ")}`);
  }

  get sessions(): string[] {
    return [...this.terminals.keys()].sort();
  }

  /** Returns whether there were listeners and none refused. */
  emit(event: CmMouseEvent): boolean {
    this.announced.emit(event);
    const answers = [...this.listeners].map((listener) => listener(event));
    return answers.length > 0 && !answers.includes(false);
  }
}

export class MachineTerminal implements Terminal {
  readonly files: Files;
  /** Whether this machine stands still for another. To run it for that one meanwhile would never end. */
  waitingForOther = false;

  constructor(private readonly engine: Engine) {
    this.files = new DriveFiles(engine.pc);
  }

  get cursor(): Point {
    return this.engine.cursorCell;
  }

  get ready(): boolean {
    return this.engine.keys.settled;
  }

  get typing(): boolean {
    return this.engine.keys.flowing;
  }

  lines(): string[] {
    return this.engine.overlay.linesBeneath();
  }

  type(text: string): void {
    this.send(wordsOfText(text));
  }

  press(_word: string, keys: readonly string[]): void {
    this.send(keys.map(wordOfKey));
  }

  movePointer(to: Point): void {
    this.engine.pointerCell = to;
  }

  advance(seconds: number): Promise<void> | undefined {
    return this.waitingForOther ? undefined : this.engine.pc.runner.runFor(seconds);
  }

  private send(words: readonly number[]): void {
    this.engine.keys.type(words);
    this.engine.carryOn();
  }
}
