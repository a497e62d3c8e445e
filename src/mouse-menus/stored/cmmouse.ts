// All that CM Mouse remembers. Points and areas count from 0; scripts count from 1.
import * as shape from "../../base/stored/shape.js";
import { block, job, outcome, session } from "./cm-jobs.js";
import { rules, setup } from "./cm-scripts.js";
import { area, button, keyWord, moment, point } from "./common.js";

const attribute = shape.byte;

const choice = shape.record({
  selected: shape.integer(-1),
  /** The pointer as it was last seen, so that only its changes count. */
  pointer: shape.nullable(shape.record({ x: shape.integer(), y: shape.integer(), buttons: shape.byte })),
});

const menuLooks = {
  title: shape.text,
  frame: attribute,
  bar: attribute,
  items: shape.list(shape.record({ text: shape.text, attribute, selectable: shape.boolean })),
};

const menuBox = shape.record({
  kind: shape.oneOf("menu"),
  ...menuLooks,
  corner: point,
  /** It counts only the items that can be selected. */
  choice,
  /** The first item that shows, in a menu taller than the screen. */
  top: shape.count,
});

const editedLine = shape.record({ text: shape.text, cursor: shape.byte, inserting: shape.boolean });

const messageBox = shape.record({
  kind: shape.oneOf("message"),
  corner: point,
  text: shape.text,
  buttons: shape.list(shape.text, 2),
  choice,
  field: shape.nullable(shape.record({ line: editedLine, secret: shape.boolean })),
});

/** The screen map follows the pointer. */
const dialog = shape.either(menuBox, messageBox, shape.record({ kind: shape.oneOf("map"), at: point }));

const gesture = shape.record({
  /** The button that went down first, and what has become of it. */
  held: shape.nullable(shape.record({ button, at: point, use: shape.oneOf("click", "double", "chord", "drag") })),
  /** A click that may yet turn out to be half of a double one. */
  pending: shape.nullable(shape.record({ button, at: point, until: shape.number() })),
});

/** What the sessions have in common. */
const shared = shape.record({
  /** Null until scripts have been read. */
  loaded: shape.nullable(shape.record({ setup, rules })),
  /** By upper-case name. */
  variables: shape.map(shape.text, shape.text),
  clipboard: shape.text,
  /** The name by which the latest menu was asked for, and its file. */
  lastMenu: shape.nullable(shape.record({ name: shape.text, path: shape.text })),
  conversation: shape.nullable(shape.record({ application: shape.text, topic: shape.text })),
});

export const cmMouseState = shape.record({
  /** The letter of this machine. */
  session,
  shared,
  /** The first is running. */
  jobs: shape.list(job),
  outcomes: shape.map(shape.integer(1), outcome),
  nextJob: shape.integer(1),
  dialog: shape.nullable(dialog),
  /** What the last dialog gave: null if it was cancelled. */
  answer: shape.nullable(shape.either(shape.text, shape.count)),
  gesture,
  marked: shape.nullable(area),
  /** Where the clipboard's text would go, while a paste is pending. */
  pasting: shape.nullable(point),
  /** What the last paste typed. */
  pasted: shape.nullable(block),
  /** The user's keys that are held back, while the keyboard is locked. */
  deferred: shape.nullable(shape.list(keyWord)),
  /** When keys were last seen on their way to the host. */
  typingAt: moment,
  /** The speaker sounds until then. */
  beepUntil: shape.nullable(moment),
  /** Whether it was CM Mouse that made the mouse cursor visible. */
  showsCursor: shape.boolean,
});

export type MenuBox = shape.Stored<typeof menuBox>;
export type MenuLooks = Pick<MenuBox, keyof typeof menuLooks>;
export type MessageBox = shape.Stored<typeof messageBox>;
export type Dialog = shape.Stored<typeof dialog>;
export type Gesture = shape.Stored<typeof gesture>;
export type Shared = shape.Stored<typeof shared>;
export type CmMouseState = shape.Stored<typeof cmMouseState>;
