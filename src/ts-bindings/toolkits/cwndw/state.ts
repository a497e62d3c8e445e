import { stackedWindowFields } from "realmode/engines";
import { shape, type Shape, type Stored } from "realmode/host-calls";

/** The progress of a wait that only opens a message. */
export const nothingShape: Shape<void> = shape.oneOf(undefined);

/** A row and a column. */
export const placeShape = shape.tuple(shape.integer(), shape.integer());

/** What `set_wndw` chose. */
const styleFields = { just: shape.integer(0, 3), atb: shape.signedWord, style: shape.integer(0, 3) };
const styleShape = shape.record(styleFields);
export type WindowStyle = Stored<typeof styleShape>;

const windowShape = shape.record({
  ...stackedWindowFields,
  ...styleFields,
  title: shape.text,
  /** The cursor of the window below. */
  covered: placeShape,
});
export type Window = Stored<typeof windowShape>;

/** A message in the top window: a notice waits for Esc, the others for yes or no. */
const dialogShape = shape.oneOf("notice", "question", "quit");
export type Dialog = Stored<typeof dialogShape>;

/** An open dBase index, wholly in memory and in key order. */
const indexShape = shape.record({
  expression: shape.text,
  keyLength: shape.word,
  numeric: shape.boolean,
  unique: shape.boolean,
  entries: shape.list(shape.record({ key: shape.either(shape.text, shape.anyNumber), record: shape.dword })),
  /** The handle of the file that it indexes. */
  data: shape.byte,
  /** The entry that was read last, or -1. */
  position: shape.integer(-1),
});
export type OpenIndex = Stored<typeof indexShape>;

/** What `FN` does not say about a file. */
const fileShape = shape.record({
  handle: shape.word,
  path: shape.text,
  mode: shape.integer(0, 3),
  changed: shape.boolean,
  buffer: shape.farPointer,
  bufferSize: shape.word,
  dictionary: shape.farPointer,
  fieldCount: shape.byte,
  index: shape.nullable(indexShape),
});
export type OpenFile = Stored<typeof fileShape>;

/** Reading the file `from` also reads the record of `to` that has the same values in some fields. */
const relationShape = shape.record({
  from: shape.byte,
  to: shape.byte,
  /** The index of `to`, or 0 if that is a hashed file. */
  index: shape.byte,
  fields: shape.list(shape.text),
});
export type Relation = Stored<typeof relationShape>;

export const stateShape = shape.record({
  /** Whether `clr_scrn` has been called. */
  started: shape.boolean,
  title: shape.text,
  windows: shape.list(windowShape),
  /** By the window's number. */
  styles: shape.map(shape.word, styleShape),
  dialogs: shape.list(dialogShape),
  /** To the last question. */
  answer: shape.boolean,
  /** Whether the operator has told a script to end. */
  quitting: shape.boolean,
  files: shape.map(shape.byte, fileShape),
  /** Whether the program was built by Turbo C with the original header, and so expects the library for that compiler. */
  turboOriginal: shape.boolean,
  relations: shape.list(relationShape),
  /** By index: the program's function that makes its keys, as `retain` gave it. */
  keyMakers: shape.map(shape.byte, shape.integer()),
  /** What `ndxexprn` has parsed, by the address of the list that it filled. */
  expressions: shape.map(shape.farPointer, shape.text),
});
export type State = Stored<typeof stateShape>;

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
    turboOriginal: false,
    relations: [],
    keyMakers: new Map(),
    expressions: new Map(),
  };
}
