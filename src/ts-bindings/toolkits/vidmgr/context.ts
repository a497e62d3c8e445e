import { area, Keyboard, TextScreen, type Area } from "realmode/engines";
import { char, declarations, fixedText, record, variable, type Session } from "realmode/host-calls";

export const vm_info = record("vm_info", {
  attr: char,
  mode: char,
  height: char,
  width: char,
  ypos: char,
  xpos: char,
  cur_start: char,
  cur_end: char,
});

const FRAME_LENGTH = 6;
const frame = fixedText(FRAME_LENGTH);

export const variables = {
  vm_startup: variable("The screen as `vm_init` found it.", vm_info),
  vm_curattr: variable("The attribute that `vm_clrscr` and `vm_clreol` use.", char),
  vm_frame_blank: variable("Spaces, for `vm_frame`.", frame, " ".repeat(FRAME_LENGTH)),
  vm_frame_single: variable("Single lines, for `vm_frame`.", frame, "┌─┐│└┘"),
  vm_frame_double: variable("Double lines, for `vm_frame`.", frame, "╔═╗║╚╝"),
};

/** Positions count from 1. */
export class VidMgr {
  readonly screen: TextScreen;
  readonly keyboard: Keyboard;

  constructor(readonly session: Session<typeof variables>) {
    this.screen = new TextScreen(session, () => 0);
    this.keyboard = new Keyboard(session, true);
  }

  row(row: number): Area {
    return area(0, row - 1, this.screen.columns - 1, row - 1);
  }

  /** The original ends as far from the right edge as the cursor is from the left one. */
  restOfRow(row: number): Area {
    const { column } = this.screen.cursor;
    return area(column, row - 1, this.screen.columns - 1 - column, row - 1);
  }

  /** Rows follow one another as in video memory: text runs on into the next, and column 0 ends the one before. */
  write(x: number, y: number, text: string, attribute?: number): void {
    const { columns, rows } = this.screen;
    const start = (y - 1) * columns + x - 1;
    for (let row = Math.max(0, Math.floor(start / columns)); row < rows && row * columns < start + text.length; row++) {
      this.screen.write(start - row * columns, row, text, attribute);
    }
  }
}

export const { routine, procedure, waiting } = declarations<VidMgr>();
