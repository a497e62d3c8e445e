import { cp437Character } from "../../base/cp437.js";
import { clamp } from "../../base/numbers.js";
import * as shape from "../../base/stored/shape.js";
import { isPrintable, Key } from "./keyboard.js";

/** A line that is being edited, as plain data. Drawing it is the toolkit's business. */
export const editedLineShape = shape.record({ text: shape.text, cursor: shape.word, inserting: shape.boolean });
export type EditedLine = shape.Stored<typeof editedLineShape>;

export interface LineRules {
  readonly longest: number;
  /** Whether only Backspace edits, as at a teletype. */
  readonly appendOnly?: boolean;
  /** Gives the character to enter for a typed one, or undefined to refuse it. */
  filter?(character: string, position: number): string | undefined;
}

/** "other" is a key that means nothing to the editor, such as Enter. */
export type EditOutcome = "changed" | "moved" | "refused" | "other";

export function beginLine(text = "", cursor = text.length, inserting = true): EditedLine {
  return { text, cursor, inserting };
}

function enter(line: EditedLine, typed: string, { longest, filter }: LineRules): EditOutcome {
  const character = filter ? filter(typed, line.cursor) : typed;
  const rest = line.text.slice(line.inserting ? line.cursor : line.cursor + 1);
  const text = line.text.slice(0, line.cursor).padEnd(line.cursor) + character + rest;
  // Blanks that pad a field may be pushed off its end.
  if (character === undefined || line.cursor >= longest || text.slice(longest).trim() !== "") return "refused";
  line.text = text.slice(0, longest);
  line.cursor++;
  return "changed";
}

function remove(line: EditedLine, start: number, end: number): EditOutcome {
  if (start < 0 || start >= line.text.length) return "refused";
  line.text = line.text.slice(0, start) + line.text.slice(end);
  line.cursor = start;
  return "changed";
}

function move(line: EditedLine, cursor: number): EditOutcome {
  line.cursor = clamp(cursor, 0, line.text.length);
  return "moved";
}

/** Applies one key, as `keyCode` gives it. A toolkit with other editing keys translates them first. */
export function editLine(line: EditedLine, key: number, rules: LineRules): EditOutcome {
  const { text, cursor } = line;
  if (isPrintable(key)) return enter(line, cp437Character(key), rules);
  if (key === Key.Backspace) return remove(line, cursor - 1, cursor);
  if (rules.appendOnly) return "other";
  switch (key) {
    case Key.Delete:
      return remove(line, cursor, cursor + 1);
    case Key.CtrlEnd:
      return remove(line, cursor, text.length);
    case Key.Left:
      return move(line, cursor - 1);
    case Key.Right:
      return move(line, cursor + 1);
    case Key.Home:
      return move(line, 0);
    case Key.End:
      return move(line, text.trimEnd().length);
    case Key.Insert:
      line.inserting = !line.inserting;
      return "moved";
    default:
      return "other";
  }
}
