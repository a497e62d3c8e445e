import { Bda } from "../../../bios/data-area.js";
import { Attribute } from "../../../drives/drive.js";
import type { GuestTask } from "../../../services/tasks.js";
import { goToLabel } from "../batch/batch.js";
import { CommandError, PARAMETER_MISSING, PRESS_ANY_KEY, SYNTAX_ERROR } from "../messages.js";
import type { Session } from "../session.js";
import type { Question, Reply } from "../state.js";
import { firstWord, skipDelimiters, splitWords, unquote, upperCase } from "../syntax.js";

const FOR_SYNTAX = /^[ \t]*%(\S)[ \t]+IN[ \t]*\(([^)]*)\)[ \t]*DO[ \t]+(\S.*)$/is;
const COMPARISON = /^("[^"]*"|[^ \t,;=]+)[ \t]*==[ \t=]*("[^"]*"(?=[ \t])|[^ \t,;=]+)(.*)$/s;
const UPPER_MEMORY_FIRST = 0x80;

export function* echo(shell: Session, text: string): GuestTask<undefined> {
  const setting = upperCase(text.trim());
  if (/^[ \t]*$/.test(text)) yield* shell.printLine(`ECHO is ${shell.state.echo ? "on" : "off"}`);
  else if (setting === "ON" || setting === "OFF") shell.state.echo = setting === "ON";
  else yield* shell.printLine(text.slice(1));
}

export function* pause(shell: Session, _text: string, reply?: Reply): GuestTask<Question | undefined> {
  if (reply) return yield* shell.print("\r\n\r\n");
  yield* shell.print(PRESS_ANY_KEY);
  return { wants: "key", memo: [] };
}

export function call(shell: Session, text: string): void {
  shell.push({ kind: "command", text, called: true });
}

export function shift(shell: Session): void {
  shell.batch?.parameters.shift();
}

export function* goTo(shell: Session, text: string): GuestTask<undefined> {
  const { batch, memory, dos } = shell;
  if (!batch) return;
  goToLabel(shell, batch, text);
  // A loop that prints nothing would never give DOS the chance to notice Ctrl-C.
  if (memory.read16(Bda.KeyBufferHead) !== memory.read16(Bda.KeyBufferTail)) yield* dos.call({ ah: 0x0b });
}

function* evaluate(shell: Session, text: string): GuestTask<[holds: boolean, command: string]> {
  const [word, afterWord] = firstWord(text);
  const [operand, command] = firstWord(afterWord);
  const keyword = /^[ \t]*==/.test(afterWord) && upperCase(word) !== "ERRORLEVEL" ? "" : upperCase(word);
  if (keyword === "EXIST") {
    const matches = yield* shell.dos.find(unquote(operand), Attribute.Hidden | Attribute.System);
    return [matches.length > 0, command];
  }
  if (keyword === "ERRORLEVEL" && /^\d+$/.test(operand)) return [shell.state.errorLevel >= Number(operand), command];
  const comparison = COMPARISON.exec(skipDelimiters(text));
  if (!comparison) throw new CommandError(SYNTAX_ERROR);
  return [comparison[1] === comparison[2], comparison[3]];
}

export function* ifThen(shell: Session, text: string): GuestTask<undefined> {
  const condition = text.replace(/^[ \t]*NOT[ \t]+(?!==)/i, "");
  const [holds, command] = yield* evaluate(shell, condition);
  if (!skipDelimiters(command)) throw new CommandError(SYNTAX_ERROR);
  if (holds === (condition === text)) shell.push({ kind: "command", text: command, called: false });
}

export function forEach(shell: Session, text: string): void {
  const match = FOR_SYNTAX.exec(text);
  if (!match) throw new CommandError(SYNTAX_ERROR);
  if (shell.state.frames.at(-1)?.kind === "for") throw new CommandError("FOR cannot be nested");
  const [, variable, set, command] = match;
  shell.push({ kind: "for", variable, items: splitWords(set), command });
}

/** In the permanent shell it ends the line from the host, if there is one, and otherwise the session. */
export function exit(shell: Session, text: string): void {
  const { state, host } = shell;
  const code = /^[ \t]+(\d+)/.exec(text)?.[1];
  if (code) state.errorLevel = state.exitCode = Number(code) & 0xff;
  shell.abandonWork();
  if (!state.permanent) {
    state.frames.unshift({ kind: "exit" });
  } else if (!state.frames.some(({ kind }) => kind === "host-line" || kind === "caller")) {
    host.state.prompting = false;
    host.exited.emit(state.errorLevel);
  }
}

export function* loadHigh(shell: Session, text: string): GuestTask<undefined> {
  const { dos } = shell;
  // The switches choose among upper memory regions, and there is only one.
  const command = text.replace(/^([ \t]*\/[LS][^ \t/]*)*/i, "");
  if (!skipDelimiters(command)) throw new CommandError(PARAMETER_MISSING);
  const strategy = (yield* dos.call({ ax: 0x5800 })).ax;
  const linked = (yield* dos.call({ ax: 0x5802 })).ax & 1;
  shell.push({ kind: "allocation", strategy, linked });
  yield* dos.call({ ax: 0x5803, bx: 1 });
  yield* dos.call({ ax: 0x5801, bx: UPPER_MEMORY_FIRST });
  shell.push({ kind: "command", text: command, called: true });
}
