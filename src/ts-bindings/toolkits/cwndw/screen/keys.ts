// The keyboard: its one-byte codes, the keys that work everywhere, and the answers to messages.
import { Key, keyCode } from "realmode/engines";
import {
  encodeCp437,
  shape,
  WAIT,
  type AnyType,
  type Arguments,
  type GuestTask,
  type Parameters,
  type Routine,
  type ValueOf,
  type WaitingBody,
} from "realmode/host-calls";
import { Keys } from "../constants.js";
import { calling, characterOf, task, waiting, type Cwndw } from "../context.js";
import { endProgram } from "./ending.js";
import { openDialog, showPassing } from "./messages.js";
import { printScreen } from "./printing.js";

const CTRL_BACKSPACE = 0x7f;
const CTRL_BREAK = 0;
const ABOUT = " The c_wndw toolkit of realmode ";

/** Runs of scan codes, by their first. Ctrl and Alt with a function key or a digit give pieces of frames. */
const RUNS: readonly (readonly [number, ArrayLike<number>])[] = [
  [0x0f, [Keys.SFT_TAB]],
  [0x10, Array.from({ length: 35 }, (_, index) => Keys.ALT_Q + index)],
  [0x3b, Array.from({ length: 10 }, (_, index) => Keys.HELP + index)],
  [
    0x47,
    [
      Keys.HOME,
      Keys.CRS_UP,
      Keys.PGUP,
      0,
      Keys.CRS_LT,
      0,
      Keys.CRS_RT,
      0,
      Keys.END,
      Keys.CRS_DN,
      Keys.PGDN,
      Keys.INS,
      Keys.DEL,
    ],
  ],
  [0x54, Array.from({ length: 10 }, (_, index) => Keys.SFT_F1 + index)],
  [0x5e, encodeCp437("║═╔╗╚╝╦╩╠╣│─┌┐└┘┬┴├┤")],
  [0x72, [247, Keys.CTL_LT, Keys.CTL_RT, Keys.CTL_END, Keys.CTL_PGDN, Keys.CTL_HOME]],
  [0x78, encodeCp437("╫╪╥╨╞╡╤╧╟╢╬┼")],
  [0x84, [Keys.CTL_PGUP]],
];

function translate(word: number): number {
  const key = keyCode(word);
  if (key <= 0xff) return key === CTRL_BACKSPACE ? Keys.CTL_BSPC : key;
  const [first, codes] = RUNS.findLast(([scanCode]) => scanCode <= key >> 8) ?? [0, []];
  return codes[(key >> 8) - first] ?? 0;
}

/** 2 for yes, 1 for no and 0 for neither. */
export function yesOrNo({ globals }: Cwndw, key: number): number {
  const letter = characterOf(key).toUpperCase();
  return letter === characterOf(globals.BOOL_YES) ? 2 : Number(letter === characterOf(globals.BOOL_NO));
}

export function ignoreBreak(cw: Cwndw): GuestTask {
  return showPassing(cw, " Control/break received and ignored ", 0);
}

/** Tells whether the key is one that works everywhere. */
function* obey(cw: Cwndw, word: number): GuestTask<boolean> {
  const { dialogs } = cw.state;
  const key = keyCode(word) > 0xff ? translate(word) : undefined;
  if (word === CTRL_BREAK || keyCode(word) === Key.CtrlC) yield* ignoreBreak(cw);
  else if (key === Keys.ALT_P) yield* printScreen(cw);
  else if (key === Keys.ALT_V) openDialog(cw, "notice", cw.globals.BANNER_MSG ?? ABOUT);
  else if (key !== Keys.QUIT_NOW) return false;
  else if (!dialogs.includes("quit")) openDialog(cw, "quit", " Do you want to terminate? ");
  return true;
}

function* answer(cw: Cwndw, key: number): GuestTask {
  const { state, desk } = cw;
  const isNotice = state.dialogs.at(-1) === "notice";
  if (isNotice ? key !== Keys.ESC : yesOrNo(cw, key) === 0) return;
  const dialog = state.dialogs.pop();
  desk.close();
  state.answer = !isNotice && yesOrNo(cw, key) === 2;
  if (dialog !== "quit" || !state.answer) return;
  yield* endProgram(cw, 0);
  while (state.dialogs.pop()) desk.close();
  state.quitting = true;
}

/** Gives keys to the open messages, and tells whether all have closed. */
export function* settle(cw: Cwndw): GuestTask<boolean> {
  if (cw.state.dialogs.length === 0) return true;
  for (const word of cw.keyboard.typed()) {
    if (!(yield* obey(cw, word))) yield* answer(cw, (cw.globals.INCHAR = translate(word)));
    if (cw.state.dialogs.length === 0) return !cw.state.quitting;
  }
  return false;
}

/** The next key that is not meant for a message, if there is one. */
export function* nextKey(cw: Cwndw): GuestTask<number | undefined> {
  if (!(yield* settle(cw))) return undefined;
  for (const word of cw.keyboard.typed()) {
    if (!(yield* obey(cw, word))) return (cw.globals.INCHAR = translate(word));
    if (!(yield* settle(cw))) break;
  }
  return undefined;
}

/** The keys that one step of a wait may take, so that a broken key buffer cannot hold up the host. */
export const MOST_KEYS_A_STEP = 32;

type Body<List extends Parameters, Result> = (cw: Cwndw, values: Arguments<List>) => Result;

/** Keeps a routine's result, which is a number, until its messages have been answered. */
const holdingUp = {
  progress: shape.integer(),
  *step(cw: Cwndw, _: object, result: unknown): GuestTask<unknown> {
    return (yield* settle(cw)) ? result : WAIT;
  },
};

/** A routine that may open a message, behind which a guest then waits. */
export function checked<const List extends Parameters, Result extends AnyType>(
  summary: string,
  parameters: List,
  result: Result,
  body: Body<List, ValueOf<Result>>,
): Routine<Cwndw, List, Result, "calling"> {
  const own = calling(summary, parameters, result, function* (cw, values) {
    return body(cw, values);
  });
  return { ...own, ...holdingUp };
}

/** The same for one that calls DOS or takes time. */
export function checkedTask<const List extends Parameters, Result extends AnyType>(
  summary: string,
  parameters: List,
  result: Result,
  body: Body<List, GuestTask<ValueOf<Result>>>,
): Routine<Cwndw, List, Result, "task"> {
  return { ...task(summary, parameters, result, body), ...holdingUp };
}

/** A routine that waits for keys. Alt+X, which ends a guest, makes it throw in a script. */
export function interactive<const List extends Parameters, Result extends AnyType, Progress = undefined>(
  summary: string,
  parameters: List,
  result: Result,
  body: WaitingBody<Cwndw, List, ValueOf<Result>, Progress>,
): Routine<Cwndw, List, Result, "waiting"> {
  return waiting<List, Result, Progress>(summary, parameters, result, {
    ...body,
    *step(cw, values, progress) {
      const outcome = yield* body.step(cw, values, progress);
      if (!cw.state.quitting) return outcome;
      cw.state.quitting = false;
      return cw.session.fail("the operator ended the program with Alt+X", result.blank() as ValueOf<Result>);
    },
  });
}
