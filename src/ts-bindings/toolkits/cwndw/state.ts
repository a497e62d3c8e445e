import type { StackedWindow } from "realmode/engines";
import type { Index } from "realmode/formats";

export interface Window extends StackedWindow, WindowStyle {
  title: string;
  /** The cursor of the window below, as row and column. */
  covered: [number, number];
}

/** What `set_wndw` chose. */
export interface WindowStyle {
  just: number;
  atb: number;
  style: number;
}

/** A message in the top window: a notice waits for Esc, the others for yes or no. */
export type Dialog = "notice" | "question" | "quit";

/** An open dBase index, wholly in memory and in key order. */
export interface OpenIndex extends Index {
  /** The handle of the file that it indexes. */
  data: number;
  /** The entry that was read last, or -1. */
  position: number;
}

/** What `FN` does not say about a file. */
export interface OpenFile {
  handle: number;
  path: string;
  mode: number;
  changed: boolean;
  buffer: number;
  bufferSize: number;
  dictionary: number;
  fieldCount: number;
  index: OpenIndex | null;
}

export interface State {
  /** Whether `clr_scrn` has been called. */
  started: boolean;
  title: string;
  windows: Window[];
  /** By the window's number. */
  styles: Map<number, WindowStyle>;
  dialogs: Dialog[];
  /** To the last question. */
  answer: boolean;
  /** Whether the operator has told a script to end. */
  quitting: boolean;
  files: Map<number, OpenFile>;
}

export function initialState(): State {
  return {
    started: false,
    title: "",
    windows: [],
    styles: new Map(),
    dialogs: [],
    answer: false,
    quitting: false,
    files: new Map(),
  };
}
