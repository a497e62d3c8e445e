// Starting and ending, keys, messages and sounds.
import { BLANK } from "realmode/engines";
import { char, int, nothing, shape, text, WAIT, word, type GuestTask } from "realmode/host-calls";
import { Attribute } from "../constants.js";
import { procedure, routine, task, type Cwndw, type Declared } from "../context.js";
import { nothingShape } from "../state.js";
import { endProgram } from "./ending.js";
import { completeAll } from "../files/file-table.js";
import { ignoreBreak, interactive, nextKey, settle, yesOrNo } from "./keys.js";
import { openDialog, showPassing } from "./messages.js";
import { printScreen } from "./printing.js";
import { drawKeys, drawTopLine, keyBit, Spot } from "./status-lines.js";
import { keyList } from "../types.js";

const BREAK_VECTOR = 0x23;
const COLOUR_TEXT_MODE = 3;
/** The original's cursor, which starts at line 5 and runs to the foot of the cell. */
const TALL_CURSOR = 0x051a;

function prepareScreen({ desk, globals }: Cwndw): void {
  const { bios } = desk.screen;
  if (globals.COLOR_SC && bios.mode.number !== COLOUR_TEXT_MODE) bios.setMode(COLOUR_TEXT_MODE);
  bios.cursorShape = TALL_CURSOR;
}

const shownShape = shape.record({ shown: shape.boolean });

function* showMessage(
  cw: Cwndw,
  message: string,
  code: number,
  ticks: number,
  progress: { shown: boolean },
): GuestTask<boolean> {
  if (!progress.shown) {
    progress.shown = true;
    if (ticks > 0) yield* showPassing(cw, message, code, ticks);
    else openDialog(cw, "notice", message, code);
  }
  return yield* settle(cw);
}

const messageParameters = [text("text"), int("errcode"), int("ret")] as const;

function messageRoutine(
  summary: string,
  isWanted: (cw: Cwndw) => boolean,
): Declared<typeof messageParameters, "waiting"> {
  return interactive(summary, messageParameters, int, {
    progress: shownShape,
    begin: (cw) => ({ shown: !isWanted(cw) }),
    *step(cw, { text, errcode, ret }, progress) {
      return (yield* showMessage(cw, text, errcode, ret, progress)) ? ret : WAIT;
    },
  });
}

const notice = interactive("`err_wndw` with a `ret` of 0.", [text("text"), int("errcode")], int, {
  progress: shownShape,
  begin: () => ({ shown: false }),
  *step(cw, { text, errcode }, progress) {
    return (yield* showMessage(cw, text, errcode, 0, progress)) ? 0 : WAIT;
  },
});

const question = interactive("Asks a question in a window. Gives 1 for yes and 0 for no.", [text("text")], int, {
  progress: nothingShape,
  begin: (cw, { text }) => openDialog(cw, "question", text),
  *step(cw) {
    return (yield* settle(cw)) ? Number(cw.state.answer) : WAIT;
  },
});

function markKeys(cw: Cwndw, keys: readonly number[], enabled: boolean): void {
  const { KEYMATCH } = cw.globals;
  for (const [index, bit] of keys.map(keyBit))
    KEYMATCH[index] = enabled ? KEYMATCH[index] | bit : KEYMATCH[index] & ~bit;
  drawKeys(cw);
}

export const consoleRoutines = {
  clr_scrn: task(
    "Starts the toolkit, or starts afresh: no windows, a clear screen and this title.",
    [text("title")],
    nothing,
    function* (cw, { title }) {
      const { state, desk, globals, session } = cw;
      if (!state.started) prepareScreen(cw);
      state.title = title;
      state.dialogs.length = 0;
      desk.forgetWindows();
      desk.screen.fill(desk.screen.whole, BLANK, desk.colour(Attribute.low));
      desk.moveTo(1, 1);
      yield* drawTopLine(cw);
      drawKeys(cw);
      if (state.started) return;
      state.started = true;
      if (!session.scripted) session.hookInterrupt(BREAK_VECTOR, "ignore");
      if (globals.BANNER_MSG && globals.CLR_TONE > 0) yield* showPassing(cw, globals.BANNER_MSG, 0, globals.CLR_TONE);
    },
  ),
  goodbye: task(
    "Closes the files and ends the program with a status. It returns to TypeScript.",
    [int("errcode")],
    nothing,
    (cw, { errcode }) => endProgram(cw, errcode),
  ),
  mrtbrk: task("Says that a break was ignored, and gives 1.", [], int, function* (cw) {
    yield* ignoreBreak(cw);
    return 1;
  }),
  top_spot: task(
    "Redraws the top line for 0; its memory for 1, disk for 3 or date for 4; the bottom line for 2.",
    [int("val")],
    nothing,
    function* (cw, { val }) {
      if (val === Spot.Keys) drawKeys(cw);
      else yield* drawTopLine(cw, val);
    },
  ),
  dispkeys: procedure("Redraws the bottom line.", [], drawKeys),
  prn_scrn: task("Prints the screen in ASCII, as Alt+P does.", [], nothing, printScreen),
  scrnsave: task("Brings the open files up to date on the disk.", [int("posn")], nothing, function* (cw) {
    if (cw.globals.SAVEWAIT) yield* completeAll(cw);
  }),

  err_wndw: messageRoutine(
    "Shows up to five lines, and a code unless 0, for `ret` ticks or else until Esc. Gives `ret`.",
    () => true,
  ),
  sys_wndw: messageRoutine(
    "Shows a message as `err_wndw` does, but only if `ERRORMSG` is set.",
    (cw) => cw.globals.ERRORMSG !== 0,
  ),
  disp_err: notice,
  disp_msg: notice,
  qry_wndw: question,
  disp_qry: question,

  grabchar: interactive("Waits for a key and gives its code, which `INCHAR` gets too.", [], int, {
    *step(cw) {
      return (yield* nextKey(cw)) ?? WAIT;
    },
  }),
  read_kb: interactive("Waits for a key.", [], nothing, {
    *step(cw) {
      return (yield* nextKey(cw)) === undefined ? WAIT : undefined;
    },
  }),
  check_f: interactive("Puts the code of the next key in `INCHAR`.", [], nothing, {
    *step(cw) {
      return (yield* nextKey(cw)) === undefined ? WAIT : undefined;
    },
  }),
  set_keys: procedure(
    "Lets that many keys end a field. Pascal passes a string of their codes.",
    [keyList("count")],
    (cw, { count }) => markKeys(cw, count, true),
  ),
  unset_keys: procedure("Stops that many keys from ending a field.", [keyList("count")], (cw, { count }) =>
    markKeys(cw, count, false),
  ),
  clr_keys: procedure("Leaves only Enter and F10 to end a field.", [], (cw) => {
    cw.globals.KEYMATCH = [];
    drawKeys(cw);
  }),
  v_bool: routine("2 for `BOOL_YES` and 1 for `BOOL_NO`, in either case; otherwise 0.", [char("c")], int, (cw, { c }) =>
    yesOrNo(cw, c),
  ),

  idleloop: task("Waits for ticks of the 18.2 Hz timer.", [int("ticks")], nothing, (cw, { ticks }) => cw.sleep(ticks)),
  warble: procedure(
    "Starts a tone of 1,193,182 / `tone` Hz, or stops it for 0.",
    [word("tone")],
    ({ speaker }, { tone }) => speaker.startDivided(tone),
  ),
  shortbeep: task("Beeps for `ERR_BEEP` ticks.", [int("tone")], nothing, (cw, { tone }) => cw.beep(tone)),
};
