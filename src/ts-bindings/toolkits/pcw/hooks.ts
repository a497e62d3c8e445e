// DOS's output in a window, and a window for its critical errors.
import {
  areaAt,
  beginMenu,
  BLANK,
  Border,
  cell,
  heightOf,
  inset,
  Key,
  keyCode,
  menuKey,
  widthOf,
} from "realmode/engines";
import { callInterrupt, CHAIN, driveLetter, int, type GuestTask } from "realmode/host-calls";
import { CENTER } from "./constants.js";
import { procedure, routine, type Pcw, type PcwWindow } from "./context.js";
import { openWindow, writeIn } from "./windows.js";

const CRITICAL_ERROR_VECTOR = 0x24;
const FAST_OUTPUT_VECTOR = 0x29;
const KEYBOARD_VECTOR = 0x16;
const BELL = 0x07;
const LINE_FEED = 0x0a;
const TAB_WIDTH = 8;

const NOT_A_DISK = 0x80;
const ERRORS = [
  "Write protected",
  "Unknown unit",
  "Not ready",
  "Unknown command",
  "Data error",
  "Bad request",
  "Seek error",
  "Unknown media",
  "Sector not found",
  "Out of paper",
  "Write fault",
  "Read fault",
];
/** In the order of the answers that DOS takes. */
const CHOICES = ["Ignore", "Retry", "Abort", "Fail"];
const RETRY = 1;
const FAIL = 3;
const CHOICE_WIDTH = 9;
const ALERT = 0x4f;
const CHOSEN = 0x70;

function showOutput(pcw: Pcw): typeof CHAIN | void {
  const character = pcw.session.registers.al;
  const window = pcw.stack.windows.findLast(({ hidden }) => !hidden);
  if (!window || character === BELL) return CHAIN;
  pcw.onPageOf(window, () => print(pcw, window, character));
}

function print({ screen }: Pcw, window: PcwWindow, character: number): void {
  const inside = inset(window.area);
  if (character === Key.Enter) window.column = 0;
  else if (character === LINE_FEED) window.row++;
  else if (character === Key.Backspace) window.column = Math.max(0, window.column - 1);
  else if (character === Key.Tab) window.column += TAB_WIDTH - (window.column % TAB_WIDTH);
  else screen.put(inside.left + window.column++, inside.top + window.row, character, window.attribute);
  if (window.column >= widthOf(inside)) [window.column, window.row] = [0, window.row + 1];
  if (window.row >= heightOf(inside)) {
    screen.shift(inside, 0, -1, cell(BLANK, window.attribute));
    window.row--;
  }
  screen.moveCursor(inside.left + window.column, inside.top + window.row);
}

function* askAboutError(pcw: Pcw): GuestTask {
  const { screen, stack } = pcw;
  const cpu = pcw.session.registers;
  const where = areaAt((screen.columns - 40) >> 1, 8, 40, 7);
  const window = openWindow(pcw, where, ALERT);
  if (!window) return void (cpu.al = FAIL);
  screen.fill(where, BLANK, ALERT);
  screen.frame(where, Border.double, ALERT);
  writeIn(pcw, window, 1, CENTER, ERRORS[cpu.di & 0xff] ?? "General failure");
  writeIn(pcw, window, 2, CENTER, cpu.ah & NOT_A_DISK ? "on a device" : `on drive ${driveLetter(cpu.al)}:`);
  const menu = beginMenu(RETRY);
  const rules = { count: CHOICES.length, vertical: 0, horizontal: 1, lettersChoose: true };
  for (let outcome = ""; outcome !== "chosen";) {
    for (const [index, choice] of CHOICES.entries()) {
      screen.write(
        where.left + 3 + index * CHOICE_WIDTH,
        where.top + 4,
        ` ${choice} `,
        index === menu.selected ? CHOSEN : ALERT,
      );
    }
    const key = keyCode((yield* callInterrupt(KEYBOARD_VECTOR, { ah: 0 })).ax);
    outcome = menuKey(menu, key, { ...rules, letters: CHOICES.map(([letter]) => letter) });
  }
  stack.close(window);
  cpu.al = menu.selected;
}

export const handlers = { output: showOutput, criticalError: askAboutError };

export const hookRoutines = {
  set_int24: routine("Asks about critical errors in a window.", [], int, ({ session }) => {
    session.hookInterrupt(CRITICAL_ERROR_VECTOR, "criticalError");
    return 1;
  }),
  set_int29: procedure("Sends what DOS prints to the top window.", [], ({ session }) =>
    session.hookInterrupt(FAST_OUTPUT_VECTOR, "output"),
  ),
  reset_int29: procedure("Lets DOS print to the screen again.", [], ({ session }) =>
    session.unhookInterrupt(FAST_OUTPUT_VECTOR),
  ),
};
