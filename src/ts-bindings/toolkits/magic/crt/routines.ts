import { area, beginLine, BLINK, contains, editedLineShape, editLine, isEmpty, Key, Speaker } from "realmode/engines";
import {
  boolean,
  byte,
  character,
  declarations,
  int,
  nothing,
  text,
  WAIT,
  word,
  type Session,
} from "realmode/host-calls";
import { NORMAL_ATTRIBUTE, type Crt } from "./crt.js";

export interface CrtUser {
  readonly crt: Crt;
  readonly session: Pick<Session, "ports" | "sleep">;
}

const { routine, procedure, task, waiting } = declarations<CrtUser>();

export const FONT_8X8 = 0x100;
const TEXT_MODES = [0, 1, 2, 3, 7];
const COLOUR_80 = 3;
const FOREGROUND = 0x8f;
const BRIGHT = 0x08;
const LONGEST_LINE = 126;
const RUB_OUT = "\b \b";

/** Those that the Magic manual's programs call without naming the unit. */
export const everydayRoutines = {
  ClrScr: procedure("Clears the window.", [], ({ crt }) => crt.clear()),
  GotoXY: procedure("Moves the cursor, from 1,1.", [byte("X"), byte("Y")], ({ crt }, { X, Y }) => crt.goTo(X, Y)),
  TextColor: procedure("Sets the foreground; above 15 it blinks.", [byte("Color")], ({ crt }, { Color }) => {
    crt.settings.TextAttr = (crt.settings.TextAttr & ~FOREGROUND) | (Color & 0x0f) | (Color > 0x0f ? BLINK : 0);
  }),
  TextBackground: procedure("Sets the background.", [byte("Color")], ({ crt }, { Color }) => {
    crt.settings.TextAttr = (crt.settings.TextAttr & FOREGROUND) | ((Color & 0x07) << 4);
  }),
  KeyPressed: routine("Whether `ReadKey` has something.", [], boolean, ({ crt }) => crt.keyPressed),
  ReadKey: waiting("Waits for a key. A special key is #0, and then its scan code.", [], character, {
    *step({ crt }) {
      return crt.readKey() ?? WAIT;
    },
  }),
};

export const otherRoutines = {
  WriteText: procedure("What `Write` does; for TypeScript.", [text("S")], ({ crt }, { S }) => crt.write(S)),
  ReadText: waiting("What `ReadLn` does; for TypeScript.", [], text, {
    progress: editedLineShape,
    begin: () => beginLine(),
    *step({ crt }, _, line) {
      for (let count = 0; count <= LONGEST_LINE; count++) {
        const key = crt.takeKey();
        if (key === undefined) break;
        if (key === Key.Enter) return (crt.write("\r\n"), line.text);
        const before = line.text;
        if (key === Key.Escape) Object.assign(line, beginLine());
        else editLine(line, key, { longest: LONGEST_LINE, appendOnly: true });
        crt.write(line.text.slice(before.length) + RUB_OUT.repeat(Math.max(0, before.length - line.text.length)));
      }
      return WAIT;
    },
  }),
  WhereX: routine("The cursor's column.", [], byte, ({ crt }) => crt.screen.cursor.column - crt.window.left + 1),
  WhereY: routine("The cursor's row.", [], byte, ({ crt }) => crt.screen.cursor.row - crt.window.top + 1),
  Window: procedure("Confines output.", [byte("X1"), byte("Y1"), byte("X2"), byte("Y2")], ({ crt }, corners) => {
    const window = area(corners.X1 - 1, corners.Y1 - 1, corners.X2 - 1, corners.Y2 - 1);
    const { whole } = crt.screen;
    if (isEmpty(window) || !contains(whole, window.left, window.top)) return;
    if (!contains(whole, window.right, window.bottom)) return;
    crt.window = window;
    crt.goTo(1, 1);
  }),
  ClrEol: procedure("Clears the rest of the row.", [], ({ crt }) => {
    const { column, row } = crt.screen.cursor;
    crt.erase(area(column, row, crt.window.right, row));
  }),
  DelLine: procedure("Deletes the cursor's row.", [], ({ crt }) => crt.scroll(crt.screen.cursor.row, 1)),
  InsLine: procedure("Inserts a row at the cursor.", [], ({ crt }) => crt.scroll(crt.screen.cursor.row, -1)),
  HighVideo: procedure("Brightens the foreground.", [], ({ crt }) => (crt.settings.TextAttr |= BRIGHT)),
  LowVideo: procedure("Dims the foreground.", [], ({ crt }) => (crt.settings.TextAttr &= ~BRIGHT)),
  NormVideo: procedure("Sets grey on black.", [], ({ crt }) => (crt.settings.TextAttr = NORMAL_ATTRIBUTE)),
  TextMode: procedure("Sets a text mode; `Font8x8` may be added.", [int("Mode")], ({ crt }, { Mode }) => {
    const { bios, card } = crt.screen;
    bios.setMode(TEXT_MODES.includes(Mode & 0xff) ? Mode & 0xff : COLOUR_80);
    const isSmall = (Mode & FONT_8X8) !== 0 && card.kind === "vga";
    if (isSmall) {
      bios.fonts.load(bios.fonts.rom(8), 8);
      bios.fonts.setCellHeight(8);
    }
    crt.adoptMode();
    crt.settings.LastMode |= isSmall ? FONT_8X8 : 0;
    crt.settings.TextAttr = NORMAL_ATTRIBUTE;
  }),
  Delay: task("Waits for milliseconds.", [word("MS")], nothing, ({ session }, { MS }) => session.sleep(MS / 1000)),
  Sound: procedure("Starts a tone.", [word("Hz")], ({ session }, { Hz }) => new Speaker(session).start(Hz)),
  NoSound: procedure("Ends the tone.", [], ({ session }) => new Speaker(session).stop()),
};
