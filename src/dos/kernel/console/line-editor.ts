import { Ascii, NEW_LINE } from "./ascii.js";
import { columnAfter } from "./console.js";

/** A line that is being typed. */
export interface Line {
  /** The most characters, apart from the final CR. */
  readonly capacity: number;
  readonly startColumn: number;
  text: number[];
  /** The line before, which the function keys copy from. */
  template: number[];
  templateIndex: number;
  inserting: boolean;
  /** Whether the next byte is the scan code of an extended key. */
  extended: boolean;
  /** F2 or F4, while it waits for the character to look for; otherwise 0. */
  search: number;
  done: boolean;
}

const enum Key {
  F1 = 0x3b,
  F2 = 0x3c,
  F3 = 0x3d,
  F4 = 0x3e,
  F5 = 0x3f,
  F6 = 0x40,
  F7 = 0x41,
  Left = 0x4b,
  Right = 0x4d,
  Insert = 0x52,
  Delete = 0x53,
}

const CARET = 0x5e;
const BACKSLASH = 0x5c;
const AT_SIGN = 0x40;

export function startLine(capacity: number, template: number[], startColumn: number): Line {
  const modes = { inserting: false, extended: false, search: 0, done: false };
  return { capacity, startColumn, text: [], template, templateIndex: 0, ...modes };
}

/** Applies one byte of input with the editing keys of MS-DOS, and returns what to echo. */
export function editLine(line: Line, byte: number): number[] {
  if (line.extended) {
    line.extended = false;
    if (line.search === 0) return extendedKey(line, byte);
    line.search = 0;
    return [];
  }
  if (byte === 0) {
    line.extended = true;
    return [];
  }
  if (line.search !== 0) return searchTemplate(line, byte);
  switch (byte) {
    case Ascii.Return:
      line.done = true;
      return [Ascii.Return];
    case Ascii.LineFeed:
      return line.text.length === 0 ? [] : [...NEW_LINE];
    case Ascii.Backspace:
    case Ascii.Delete:
      return erase(line);
    case Ascii.Escape:
      return restart(line, BACKSLASH);
    default:
      return type(line, byte);
  }
}

function extendedKey(line: Line, scanCode: number): number[] {
  switch (scanCode) {
    case Key.F1:
    case Key.Right:
      return copyTemplate(line, line.templateIndex + 1);
    case Key.F3:
      return copyTemplate(line, line.template.length);
    case Key.F5:
      line.template = line.text;
      return restart(line, AT_SIGN);
    case Key.F6:
      return type(line, Ascii.CtrlZ);
    case Key.F7:
      return type(line, 0);
    case Key.Left:
      return erase(line);
    case Key.F2:
    case Key.F4:
      line.search = scanCode;
      break;
    case Key.Insert:
      line.inserting = !line.inserting;
      break;
    case Key.Delete:
      line.templateIndex = Math.min(line.templateIndex + 1, line.template.length);
      break;
  }
  return [];
}

function type(line: Line, byte: number): number[] {
  if (line.text.length >= line.capacity) return [Ascii.Bell];
  line.text.push(byte);
  if (!line.inserting) line.templateIndex++;
  return echoOf(byte);
}

function erase(line: Line): number[] {
  const before = endColumn(line);
  line.text.pop();
  if (!line.inserting && line.templateIndex > 0) line.templateIndex--;
  return Array.from({ length: before - endColumn(line) }, () => [Ascii.Backspace, Ascii.Space, Ascii.Backspace]).flat();
}

function restart(line: Line, mark: number): number[] {
  Object.assign(line, { text: [], templateIndex: 0, inserting: false });
  return [mark, ...NEW_LINE, ...Array<number>(line.startColumn).fill(Ascii.Space)];
}

function copyTemplate(line: Line, end: number): number[] {
  line.inserting = false;
  const copied = line.template.slice(line.templateIndex, end).slice(0, line.capacity - line.text.length);
  return copied.flatMap((byte) => type(line, byte));
}

function searchTemplate(line: Line, byte: number): number[] {
  const copying = line.search === Key.F2;
  const found = line.template.indexOf(byte, line.templateIndex + 1);
  line.search = 0;
  if (found < 0) return [];
  if (copying) return copyTemplate(line, found);
  line.templateIndex = found;
  return [];
}

/** Control codes show as ^A and so on, apart from tab and the two that print as ¶ and §. */
function echoOf(byte: number): number[] {
  const shownAsIs = byte >= Ascii.Space || byte === Ascii.Tab || byte === 0x14 || byte === 0x15;
  return shownAsIs ? [byte] : [CARET, byte + AT_SIGN];
}

function endColumn({ text, startColumn }: Line): number {
  const advance = (column: number, byte: number): number =>
    byte === Ascii.Tab ? columnAfter(column, byte) : column + echoOf(byte).length;
  return text.reduce(advance, startColumn);
}
