// EditSt: a field on one row, which scrolls sideways if its string is longer.
import { editLine, Key } from "realmode/engines";
import {
  bytes,
  clamp,
  cp437Character,
  encodeCp437,
  int,
  nothing,
  ref,
  shape,
  textBuffer,
  WAIT,
  word,
  type Arguments,
  type Bytes,
  type GuestTask,
  type Stored,
  type Wait,
} from "realmode/host-calls";
import { waiting, type FlashPac } from "./context.js";
import { biosElement, FIRST_CHARACTER } from "./keys.js";
import { CHARACTER } from "./video-memory.js";

const enum Element {
  Escape = 1,
  Backspace = 8,
  Tab = 9,
  Home = 71,
  Left = 75,
  Right = 77,
  End = 79,
  Insert = 82,
  Delete = 83,
  CtrlLeft = 115,
  CtrlRight = 116,
  CtrlX = 156,
  /** A program's `GetKey` may give this or more to end the field. */
  FirstOwn = 999,
}

const enum Case {
  Upper = 2,
  Lower = 3,
}

const LONGEST = 255;
const JUMP = 5;
const INSERT_CURSOR_LINES = 4;
const KEYS_PER_STEP = 256;

const parameters = [
  int("Row"),
  int("StCol"),
  int("SpCol"),
  int("Len"),
  int("CharCase"),
  int("FillCh"),
  int("AutoSkip"),
  word("ErrTone"),
  word("ErrDur"),
  bytes()("VCSet"),
  bytes()("TCSet"),
  ref(int)("ChOfs"),
  ref(int)("TE"),
  textBuffer("St"),
] as const;

type Given = Arguments<typeof parameters>;

const progressShape = shape.record({
  text: shape.text,
  cursor: shape.integer(0, LONGEST),
  /** The place in the text of the first character that shows. */
  scrolled: shape.integer(0, LONGEST),
  /** Whether the program's `GetKey` has been called and has not answered. */
  asking: shape.boolean,
});
type Progress = Stored<typeof progressShape>;

/** "kept" and "dropped" end the field, with and without its string. */
type Outcome = "edited" | "refused" | "kept" | "dropped";

class Field {
  private readonly left: number;
  private readonly width: number;
  private readonly longest: number;

  constructor(
    private readonly fp: FlashPac,
    private readonly given: Given,
    private readonly line: Progress,
  ) {
    const right = given.SpCol > fp.globals.VioCols ? fp.globals.VioCols - 1 : given.SpCol;
    this.left = Math.min(given.StCol, right) - 1;
    this.width = clamp(right - this.left, 1, LONGEST);
    // The original lets the string fill the field, whatever `Len` says.
    this.longest = clamp(given.Len, this.width, LONGEST);
  }

  /** Moves the cursor as near as it can get, and tells whether it moved. */
  moveTo(place: number): boolean {
    const before = this.line.cursor;
    this.line.cursor = clamp(place, 0, Math.min(this.line.text.length, this.longest - 1));
    return this.line.cursor !== before;
  }

  draw(): void {
    const { fp, given, line, left, width } = this;
    line.scrolled = clamp(line.scrolled, Math.max(0, line.cursor - width + 1), line.cursor);
    const shown = line.text.slice(line.scrolled).padEnd(width, cp437Character(given.FillCh & 0xff));
    fp.screen.write(fp.screen.row(left, given.Row - 1, width), CHARACTER, encodeCp437(shown));
    fp.moveCursor(left + line.cursor - line.scrolled, given.Row - 1);
  }

  press(typed: number): Outcome {
    const { given, line } = this;
    const key = (given.TE.value = this.inCase(typed));
    if (key >= Element.FirstOwn || this.holds(given.TCSet, key)) return key === Element.Escape ? "dropped" : "kept";
    if (key === Element.Escape && line.text === "") return "dropped";
    if (key < FIRST_CHARACTER + Key.Space) return this.command(key) ? "edited" : "refused";
    return this.type(key - FIRST_CHARACTER);
  }

  private command(key: number): boolean {
    const { line } = this;
    switch (key) {
      case Element.Left:
        return this.moveTo(line.cursor - 1);
      case Element.Right:
        return this.moveTo(line.cursor + 1);
      case Element.CtrlLeft:
        return this.moveTo(line.cursor - JUMP);
      case Element.Tab:
      case Element.CtrlRight:
        return this.moveTo(line.cursor + JUMP);
      case Element.Home:
        return this.moveTo(0);
      case Element.End:
        return this.moveTo(line.text.length);
      case Element.Backspace:
        // While there is text off the left edge, it comes to the cursor.
        line.scrolled = Math.max(0, line.scrolled - 1);
        return this.edit(Key.Backspace);
      case Element.Delete:
        return this.edit(Key.Delete);
      case Element.CtrlX:
        this.edit(Key.CtrlEnd);
        return true;
      case Element.Escape:
        line.cursor = 0;
        return this.edit(Key.CtrlEnd);
      case Element.Insert:
        this.toggleInserting();
        return true;
      default:
        return false;
    }
  }

  private type(character: number): Outcome {
    const { fp, given, line, longest } = this;
    const isFull = fp.globals.InsMode !== 0 && line.text.length >= longest;
    if (isFull || !this.holds(given.VCSet, character) || !this.edit(character)) return "refused";
    const hasReachedEnd = line.cursor === longest;
    this.moveTo(line.cursor);
    if (!given.AutoSkip || !hasReachedEnd) return "edited";
    this.draw();
    line.cursor = longest;
    return "kept";
  }

  private edit(key: number): boolean {
    const edited = { text: this.line.text, cursor: this.line.cursor, inserting: this.fp.globals.InsMode !== 0 };
    const outcome = editLine(edited, key, { longest: Math.max(this.longest, edited.text.length) });
    ({ text: this.line.text, cursor: this.line.cursor } = edited);
    return outcome === "changed";
  }

  private toggleInserting(): void {
    const { globals } = this.fp;
    const last = globals.VioCursor & 0xff;
    globals.InsMode = Number(!globals.InsMode);
    this.fp.shapeCursor(last - (globals.InsMode ? INSERT_CURSOR_LINES : 1), last);
  }

  private inCase(key: number): number {
    const letter = String.fromCharCode(key - FIRST_CHARACTER);
    const { CharCase } = this.given;
    if (!/[a-z]/i.test(letter) || (CharCase !== Case.Upper && CharCase !== Case.Lower)) return key;
    return FIRST_CHARACTER + (CharCase === Case.Upper ? letter.toUpperCase() : letter.toLowerCase()).charCodeAt(0);
  }

  /** Pascal's sets start at the lowest bit of each byte, and those of the C library at the highest. */
  private holds(set: Bytes, member: number): boolean {
    const bit = this.fp.session.guest.dialect.pascalData ? 1 << (member & 7) : 0x80 >> (member & 7);
    return member <= 0xff && (set.get(member >> 3) & bit) !== 0;
  }
}

function* nextElement(fp: FlashPac, progress: Progress): GuestTask<number | Wait> {
  const { state, globals } = fp;
  const getKey = globals.key_reader;
  if (!getKey) return biosElement(fp);
  // A machine that was restored inside `GetKey` cannot hand us its answer, so the key that it read stands in.
  let element = progress.asking ? state.lastElement : null;
  [progress.asking, state.lastElement] = [true, null];
  element ??= yield* getKey();
  progress.asking = false;
  return element & 0xffff;
}

export const EditSt = waiting(
  "Edits a string in a field until a key in `TCSet`, whose element number `TE` gets. `VCSet` holds the characters " +
    "that may be typed. Each set is 32 bytes; in C and TypeScript, member 0 is the highest bit of the first.",
  parameters,
  nothing,
  {
    progress: progressShape,
    begin(fp, given): Progress {
      const progress = { text: given.St.value.slice(0, LONGEST), cursor: 0, scrolled: 0, asking: false };
      new Field(fp, given, progress).moveTo((given.ChOfs.value & 0xffff) - 1);
      return progress;
    },
    *step(fp, given, progress) {
      if (!fp.screen.showsText) return;
      const field = new Field(fp, given, progress);
      for (let keys = 0; keys < KEYS_PER_STEP; keys++) {
        field.draw();
        const key = yield* nextElement(fp, progress);
        if (key === WAIT) break;
        const outcome = field.press(key);
        if (outcome === "refused") fp.beep(given.ErrTone, given.ErrDur);
        if (outcome === "refused" || outcome === "edited") continue;
        if (outcome === "kept") given.St.value = progress.text;
        given.ChOfs.value = progress.cursor + 1;
        return;
      }
      return WAIT;
    },
  },
);
