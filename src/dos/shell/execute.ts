import { decodeCp437 } from "../../base/cp437.js";
import { linear } from "../../bus/address.js";
import { Flag } from "../../cpu/cpu.js";
import type { GuestTask, RegisterValues } from "../../services/tasks.js";
import { driveNumber } from "../calls.js";
import type { StartFailure, Wait } from "./api.js";
import { startBatch } from "./batch/batch.js";
import { INTERNAL_COMMANDS } from "./commands/table.js";
import { CommandError, INVALID_DRIVE, startFailureMessage } from "./messages.js";
import { Area } from "./programs.js";
import { findProgram } from "./files/search.js";
import type { Session } from "./session.js";
import type { Question, Reply } from "./state.js";
import { skipDelimiters, unquote, upperCase } from "./syntax.js";

export const NEXT: Wait = { kind: "next" };
export const READ_KEY: Wait = { kind: "dos", inputs: { ah: 0x08 } };

const LINE_CAPACITY = 128;
const LONGEST_TAIL = 126;
/** Punctuation may follow an internal command at once, as in "CD.." and "ECHO.". */
const INTERNAL_NAME = /^[a-z]+(?=$|[ \t,;=/.\\+"[\]:])/i;
const PROGRAM_NAME = /^("[^"]*"|[^ \t,;=/]*)/;

/** The buffer keeps the previous line, which DOS's editing keys copy from. */
export function* readInput({ dos, memory, psp }: Session, wanted: Question["wants"]): GuestTask<Wait> {
  if (wanted === "key") return READ_KEY;
  if (wanted === "console") {
    const handle = yield* dos.open("CON");
    return { kind: "dos", inputs: { ah: 0x3f, bx: handle, cx: Area.ScratchSize, ds: psp, dx: Area.Scratch } };
  }
  memory.write8(linear(psp, Area.LineBuffer), LINE_CAPACITY);
  return { kind: "dos", inputs: { ah: 0x0a, ds: psp, dx: Area.LineBuffer } };
}

export function* takeTypedLine(shell: Session): GuestTask<string> {
  const buffer = linear(shell.psp, Area.LineBuffer);
  const line = shell.memory.readString(buffer + 2, shell.memory.read8(buffer + 1));
  yield* shell.printLine();
  return line;
}

/** Ends the read that `readInput` began, whose handle is still in BX. */
export function* takeConsoleText({ dos, memory, psp }: Session, { ax, bx, flags }: RegisterValues): GuestTask<string> {
  const text = decodeCp437(memory.readBytes(linear(psp, Area.Scratch), flags & Flag.Carry ? 0 : ax));
  yield* dos.close(bx);
  return text;
}

/** The host words such a failure of its own line better than the shell can. */
export function* reportStartFailure(shell: Session, failure: StartFailure): GuestTask {
  if (!shell.servingHost) return yield* shell.complain(startFailureMessage(failure));
  shell.abandonWork();
  Object.assign(shell.state, { failure, exitCode: 1 });
}

/** Runs one command, whose redirections are in force. */
export function* execute(shell: Session, line: string, called: boolean, reply?: Reply): GuestTask<Wait> {
  const text = skipDelimiters(line).replace(/^@[ \t]*/, "");
  if (text === "") return NEXT;
  const name = INTERNAL_NAME.exec(text)?.[0] ?? "";
  const internal = INTERNAL_COMMANDS[upperCase(name)];
  if (internal) {
    const rest = text.slice(name.length);
    const task = rest.trim() === "/?" ? shell.printLine(internal.usage) : internal.run(shell, rest, reply);
    const question = task ? yield* task : undefined;
    if (!question) return NEXT;
    shell.state.waiting = { kind: "reply", command: text, question };
    return yield* readInput(shell, question.wants);
  }
  if (/^[a-z]:\\?([ \t]|$)/i.test(text)) {
    if (!(yield* shell.dos.selectDrive(driveNumber(text)))) throw new CommandError(INVALID_DRIVE);
    return NEXT;
  }
  const word = PROGRAM_NAME.exec(text)?.[0] ?? "";
  const path = yield* findProgram(shell, unquote(word));
  const description = path !== undefined && shell.servingHost ? shell.files.describeForeign(path) : undefined;
  if (path === undefined) yield* reportStartFailure(shell, { kind: "not-found", command: word || text });
  else if (description) yield* reportStartFailure(shell, { kind: "foreign", path, description });
  else return yield* executeFile(shell, path, word, text.slice(word.length), called);
  return NEXT;
}

/** `command` is the name as it was typed. */
export function* executeFile(
  shell: Session,
  path: string,
  command: string,
  tail: string,
  called: boolean,
): GuestTask<Wait> {
  if (upperCase(path).endsWith(".BAT")) {
    yield* startBatch(shell, path, command, tail, called);
  } else if (tail.trimEnd().length > LONGEST_TAIL) {
    yield* reportStartFailure(shell, { kind: "too-long", command });
  } else {
    const inputs = yield* shell.dos.prepareExec(path, tail);
    shell.state.waiting = { kind: "child", path };
    return { kind: "dos", inputs };
  }
  return NEXT;
}
