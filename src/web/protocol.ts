// What the page and the worker say to each other.
import { RealmodeError } from "../base/errors.js";
import type { InputEvent } from "../pc/io/input.js";
import type { MachineOptions } from "../pc/options.js";
import type { RgbaFrame } from "../vga/display.js";

export const SAMPLE_RATE = 44_100;

/** The machine to make, and what to run on it. */
export type RunOptions = Pick<
  MachineOptions,
  "args" | "exec" | "env" | "cpu" | "fpu" | "engine" | "speed" | "video" | "mouse" | "xms" | "ems" | "ansi" | "date"
>;

export interface NamedFile {
  /** With slashes between folders. */
  readonly path: string;
  readonly file: File;
}

/** What goes into the machine. No files at all make an empty drive. */
export type Source = { readonly name: string } & ({ readonly url: string } | { readonly files: readonly NamedFile[] });

export interface StartRequest {
  readonly source: Source;
  readonly options: RunOptions;
  /** Whether changes are read from the browser's storage, and kept there. */
  readonly persist: boolean;
  /** Whether earlier changes are first thrown away. */
  readonly afresh: boolean;
}

export interface Started {
  /** Names the source in the browser's storage. */
  readonly id: string;
  /** The programs to choose from, if none was obvious. */
  readonly choices: readonly string[];
  readonly isImage: boolean;
}

/** The part of a `KeyboardEvent` that says what was typed. */
export interface KeyReport {
  readonly code: string;
  readonly key: string;
  readonly down: boolean;
  readonly capsLock: boolean;
  /** Whether AltGr, or Option on a Mac, picked the character. */
  readonly altGraph: boolean;
}

export type PersonInput =
  | InputEvent
  | ({ readonly type: "keyboard" } & KeyReport)
  | { readonly type: "text"; readonly text: string }
  | { readonly type: "release-keys" };

export interface ChangedFile {
  /** Such as "C:\\GAME\\SCORES.DAT". */
  readonly path: string;
  readonly size: number;
}

/** What the page may ask of the worker. Requests are carried out one after another. */
export interface Requests {
  /** A source that cannot be opened leaves the running machine alone. */
  start(request: StartRequest): Promise<Started>;
  /** Closes the machine once its changes are stored. */
  stop(): Promise<void>;
  screenText(): string;
  readFile(path: string): Uint8Array;
  zipOfChanges(): Promise<Uint8Array>;
  diskImage(): Uint8Array;
}

export type PageMessage =
  | { readonly type: "request"; readonly id: number; readonly name: keyof Requests; readonly args: unknown[] }
  | { readonly type: "input"; readonly input: PersonInput };

export type MachineEvent =
  | { readonly type: "frame"; readonly frame: RgbaFrame; readonly drawsPointer: boolean }
  | { readonly type: "sound"; readonly samples: Int16Array }
  | { readonly type: "changes"; readonly files: readonly ChangedFile[]; readonly any: boolean }
  | { readonly type: "exit"; readonly exitCode: number }
  | { readonly type: "problem"; readonly message: string }
  /** The machine is gone, and another may follow. */
  | { readonly type: "stopped" };

export type WorkerMessage =
  | MachineEvent
  | { readonly type: "ready" }
  | { readonly type: "reply"; readonly id: number; readonly value?: unknown; readonly error?: string };

export type Post = (event: MachineEvent, transfer?: Transferable[]) => void;

/** An error as the person is told of it. */
export function explain(error: unknown): string {
  return error instanceof RealmodeError ? error.message : `internal error (${String(error)}); please report it`;
}
