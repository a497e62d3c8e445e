// All that CM Mouse remembers, as plain data. Points and areas count from 0; scripts count from 1.
import type { Area } from "../../ts-bindings/engines/area.js";
import type { Point } from "../../ts-bindings/engines/pointer.js";
import type { Dialog } from "./dialogs.js";
import type { Gesture } from "./gestures.js";
import type { Setup } from "./parameters.js";
import type { Rules, Trigger } from "./rules.js";
import type { JournalEntry } from "./task.js";

/** What the sessions have in common. */
export interface Shared {
  /** Null until scripts have been read. */
  loaded: { readonly setup: Setup; readonly rules: Rules } | null;
  /** By upper-case name. */
  readonly variables: Map<string, string>;
  clipboard: string;
  /** The name by which the latest menu was asked for, and its file. */
  lastMenu: { readonly name: string; readonly path: string } | null;
  conversation: { readonly application: string; readonly topic: string } | null;
}

export type Work =
  | { readonly kind: "load"; readonly setup: Setup }
  | { readonly kind: "script"; readonly text: string }
  /** `file` is the file that was dropped, or the folder that a drag ended in. */
  | { readonly kind: "trigger"; readonly trigger: Trigger; readonly file?: string }
  /** A drag with the mouse, whose target is still to be asked for. */
  | { readonly kind: "drag" }
  /** The button simulator's questions. */
  | { readonly kind: "simulator" };

export interface Job {
  readonly id: number;
  readonly work: Work;
  /** Whether someone waits for the outcome. Otherwise an error is shown on the screen. */
  readonly awaited: boolean;
  readonly journal: JournalEntry[];
  session: string;
  /** Where the click was. */
  pointer: Point;
  /** Whether keys have been typed since the host was last given time for them. */
  typed: boolean;
}

export interface Outcome {
  /** False if the script was cancelled, or none was defined. */
  readonly completed: boolean;
  readonly error: string | null;
}

export interface State {
  /** The letter of this machine. */
  readonly session: string;
  readonly shared: Shared;
  /** The first is running. */
  readonly jobs: Job[];
  readonly outcomes: Map<number, Outcome>;
  nextJob: number;
  dialog: Dialog | null;
  /** What the last dialog gave: null if it was cancelled. */
  answer: string | number | null;
  readonly gesture: Gesture;
  marked: Area | null;
  /** Where the clipboard's text would go, while a paste is pending. */
  pasting: Point | null;
  /** What the last paste typed. */
  pasted: { readonly at: Point; readonly lines: readonly string[] } | null;
  /** The user's keys that are held back, while the keyboard is locked. */
  deferred: number[] | null;
  /** The speaker sounds until then, in seconds. */
  beepUntil: number | null;
  /** Whether it was CM Mouse that made the mouse cursor visible. */
  showsCursor: boolean;
}

export function newState(session: string, shared?: Shared): State {
  return {
    session,
    shared: shared ?? { loaded: null, variables: new Map(), clipboard: "", lastMenu: null, conversation: null },
    jobs: [],
    outcomes: new Map(),
    nextJob: 1,
    dialog: null,
    answer: null,
    gesture: { held: null, pending: null },
    marked: null,
    pasting: null,
    pasted: null,
    deferred: null,
    beepUntil: null,
    showsCursor: false,
  };
}
