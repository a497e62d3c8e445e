import { encodeCp437 } from "../../../base/cp437.js";
import { RealmodeError } from "../../../base/errors.js";
import { DriveFiles } from "../../../scripting/files.js";
import type { Point } from "../../../ts-bindings/engines/pointer.js";
import { messageBox } from "../dialogs.js";
import { readScript, scriptPath } from "../files/parameters.js";
import { instant, rowAndColumn, type Run, type Word } from "../script/run.js";
import { act, Discarded, type Task } from "../script/task.js";
import { Arguments, closingBrace, comparison, plain } from "../script/text.js";
import type { Terminal } from "../terminal.js";
import { CLIPBOARD_WORDS } from "./clipboard.js";
import { functionKeyNear, startOf, type Start } from "./nearby.js";
import { search } from "./search.js";
import { grantedFolder, screenText, TRANSFER_WORDS } from "./transfer.js";

const WINDOW_ACTIONS = ["MIN", "MAX", "RESTORE", "HIDE", "SHOW", "ACTIVATE", "DEACTIVATE"];
const LONGEST_PAUSE_MS = 65_536;
const USUAL_HOST_WAIT_SECONDS = 60;
/** The last two rows of VM's console are for input, and end in its status and the system's name. */
const VM_INPUT_ROWS = 2;
const VM_RUNNING = /\bRUNNING +\S* *$/;
const CMS_READY = /^ ?R(eady)?(\(-?\d+\))?;/;

function waitUntil(isReady: (terminal: Terminal) => boolean): Word {
  return function* (run, args) {
    const seconds = args.atEnd ? USUAL_HOST_WAIT_SECONDS : args.integer("a number of seconds", 0);
    args.end();
    yield* run.waitForHost(seconds, () => isReady(run.terminal));
  };
}

const hostWait = waitUntil(({ ready }) => ready);

/** VM's console unlocks the keyboard while a command runs. That is over when CMS says Ready, or the console has gone. */
function vmIsRunning(lines: readonly string[]): boolean {
  const lastOutput = lines.slice(0, -VM_INPUT_ROWS).findLast((line) => line.trim() !== "") ?? "";
  return VM_RUNNING.test(lines.at(-1) ?? "") && !CMS_READY.test(lastOutput);
}

/** These set their own time limit, so nothing else waits for the host before them. */
export const WORDS_THAT_WAIT: Readonly<Record<string, Word>> = {
  hostwait: hostWait,
  hw: hostWait,
  vmwait: waitUntil((terminal) => terminal.ready && !vmIsRunning(terminal.lines())),
  *pause(run, args) {
    const milliseconds = args.integer("a number of milliseconds", 0, LONGEST_PAUSE_MS);
    args.end();
    yield* run.waitFor(milliseconds / 1000, () => false);
  },
};

/** Splits at a word such as {then}, unless that belongs to a word further in. */
function splitAt(text: string, keyword: string): [before: string, after?: string] {
  for (let open = text.indexOf("{"); open >= 0;) {
    const close = closingBrace(text, open);
    if (close < 0) break;
    if (text.slice(open + 1, close).toLowerCase() === keyword) return [text.slice(0, open), text.slice(close + 1)];
    open = text.indexOf("{", close);
  }
  return [text];
}

function* conditional(run: Run, args: Arguments): Task {
  const [test, branches] = splitAt(args.rest, "then");
  if (branches === undefined) throw args.complain("expected {then} after the comparison", 0);
  const operands = new Arguments(yield* run.substitute(test), args.complain);
  const holds = comparison(operands);
  operands.end();
  const [ifSo, ifNot = ""] = splitAt(branches, "else");
  yield* run.perform(holds ? ifSo : ifNot);
}

function misplaced(_run: Run, args: Arguments): never {
  throw args.complain("expected it inside {if ...}, once", 0);
}

function seek(target: (run: Run, args: Arguments) => Point): Word {
  return function* (run, args) {
    yield* run.moveCursor(yield* instant(target)(run, args));
  };
}

function movePointer(run: Run, to: Point): void {
  run.job.pointer = to;
  run.terminal.movePointer?.(to);
}

function functionKey(start: Start, direction: -1 | 1): Word {
  return instant((run) => {
    const { x, y } = run.job.pointer;
    const line = run.terminal.lines()[y] ?? "";
    const word = functionKeyNear(line, startOf(line, start, x), direction);
    if (word) run.press(word);
    else run.beep();
  });
}

function sessionNamed({ desk, job }: Run, args: Arguments): string {
  const { sessions } = desk;
  const step = { "*": 0, NEXT: 1, PREV: sessions.length - 1 };
  const relative = args.accept("*", "NEXT", "PREV");
  if (relative) return sessions[(sessions.indexOf(job.session) + step[relative]) % sessions.length];
  const letter = args.accept(...sessions);
  if (letter) return letter;
  throw args.expected(`*, NEXT, PREV or one of the sessions ${sessions.join(", ")}`);
}

function announce(type: "system-menu" | "control-panel"): Word {
  return instant(({ desk, job }) => void desk.emit({ type, session: job.session }));
}

function conversationOf({ state }: Run, args: Arguments): { application: string; topic: string } {
  if (state.shared.conversation) return state.shared.conversation;
  throw args.complain("expected {dde connect} before it", 0);
}

function printScreen(run: Run, args: Arguments): void {
  const text = screenText(run.terminal.lines());
  if (args.atEnd || args.match(/LPT\d:?(?= |$)/)) {
    return encodeCp437(`${text.replaceAll("\n", "\r\n")}\f`).forEach((byte) =>
      run.engine.pc.chipset.printer.sent.emit(byte),
    );
  }
  const folder = grantedFolder(run);
  const path = args.word("a file's name");
  const earlier = args.accept("APPEND") ? (folder.read(path) ?? []) : [];
  folder.write(path, Uint8Array.from([...earlier, ...new TextEncoder().encode(text)]));
}

/** The first folder of mmmdir is the user's own, so the menu is copied there before it is edited. */
function editMenu({ state, setup, engine, desk }: Run): void {
  const { lastMenu } = state.shared;
  if (!lastMenu) throw new RealmodeError("{editmmm}: no menu has been shown yet");
  const path = scriptPath(setup.parameters.mmmdir.split(";")[0], lastMenu.name);
  const shown = readScript(engine.pc, setup, lastMenu.path);
  if (shown && path !== lastMenu.path) {
    if (setup.scripts) setup.scripts.set(path, { ...shown, name: path });
    else new DriveFiles(engine.pc).write(path, shown.source);
  }
  desk.emit({ type: "edit", editor: setup.parameters.editor, file: readScript(engine.pc, setup, path)?.name ?? path });
}

export const CONTROL_WORDS: Readonly<Record<string, Word>> = {
  ...WORDS_THAT_WAIT,
  ...CLIPBOARD_WORDS,
  ...TRANSFER_WORDS,
  beep: instant((run) => run.beep()),
  null: instant(() => undefined),
  quit() {
    throw new Discarded();
  },
  if: conditional,
  then: misplaced,
  else: misplaced,
  *set(run, args) {
    const name = args.word("a variable's name");
    yield* act(() => run.set(name, args.rest.slice(1)));
  },
  search,
  "?": (run, args) => run.ask(() => messageBox(run.job.pointer, plain(args.rest), ["OK", "Cancel"])),
  map: (run) => run.ask(() => ({ kind: "map", at: run.job.pointer })),

  "lock on": instant(({ state }) => void (state.deferred ??= [])),
  "lock off": instant(({ state, engine }) => {
    engine.keys.type(state.deferred ?? []);
    state.deferred = null;
  }),

  seek: seek(({ job }) => job.pointer),
  seekcol: seek((run, args) => run.point(run.job.pointer.y + 1, args.integer("a column"))),
  seekrow: seek((run, args) => run.point(args.integer("a row"), run.job.pointer.x + 1)),
  rowcol: seek((run, args) => run.point(...rowAndColumn(args))),
  *seekelse(run) {
    const [cursor, pointer] = yield* act(() => [run.cursor, run.job.pointer]);
    if (cursor.x === pointer.x && cursor.y === pointer.y) return;
    yield* run.moveCursor(pointer);
    throw new Discarded();
  },
  unseek: instant((run) => movePointer(run, run.cursor)),
  mrowcol: instant((run, args) => movePointer(run, run.point(...rowAndColumn(args)))),

  pfkey: functionKey("pointer", -1),
  "pfkey first": functionKey("first", -1),
  "pfkey last": functionKey("last", -1),
  pfkeyrev: functionKey("pointer", 1),
  "pfkeyrev first": functionKey("first", 1),
  "pfkeyrev last": functionKey("last", 1),

  printscreen: instant(printScreen),
  editmmm: instant(editMenu),
  switchto: instant((run, args) => void (run.job.session = sessionNamed(run, args))),
  mmenu: announce("control-panel"),
  sysmenu: announce("system-menu"),
  win: instant((run, args) => {
    const session = sessionNamed(run, args);
    const actions = [args.choose(WINDOW_ACTIONS)];
    while (!args.atEnd) actions.push(args.choose(WINDOW_ACTIONS));
    run.desk.emit({ type: "window", session, actions });
  }),
  sys: instant(({ engine, desk }, args) => {
    const name = args.word("a program's name");
    const words: string[] = [];
    for (let word; (word = args.match(/"[^"]*"|\S+/));) words.push(plain(word.replace(/^"(.*)"$/, "$1")));
    desk.emit({ type: "program", name, args: words, started: engine.grants.startProgram?.(name, words) ?? false });
  }),

  *"dde connect"(run, args) {
    const conversation = { application: args.string("an application"), topic: args.string("a service") };
    args.end();
    const connected = yield* act(() => {
      const accepted = run.desk.emit({ type: "dde-connect", ...conversation });
      run.state.shared.conversation = accepted ? conversation : null;
      return accepted;
    });
    if (!connected) throw new Discarded();
  },
  "dde execute": (run, args) =>
    act(() => run.desk.emit({ type: "dde-execute", ...conversationOf(run, args), command: plain(args.rest.trim()) })),
  "dde disconnect": instant((run, args) => {
    run.desk.emit({ type: "dde-disconnect", ...conversationOf(run, args) });
    run.state.shared.conversation = null;
  }),
};
