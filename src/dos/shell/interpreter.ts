import { cp437Character } from "../../base/cp437.js";
import { linear } from "../../bus/address.js";
import { Flag } from "../../cpu/cpu.js";
import type { GuestTask, RegisterValues } from "../../services/tasks.js";
import { attempt, Handle } from "../calls.js";
import { Psp } from "../kernel/layout.js";
import type { Wait } from "./api.js";
import { expandBatchLine, expandTypedLine, readBatchLine } from "./batch/batch.js";
import { isLabel } from "./batch/text.js";
import {
  execute,
  executeFile,
  NEXT,
  READ_KEY,
  readInput,
  reportStartFailure,
  takeConsoleText,
  takeTypedLine,
} from "./execute.js";
import { failureMessage } from "./messages.js";
import { expandPattern, hasWildcard } from "./files/paths.js";
import { promptText } from "./prompt.js";
import { closeStrayHandles, nextInPipe, redirect, undoRedirection } from "./redirection.js";
import type { Session } from "./session.js";
import { startUp } from "./startup.js";
import type { BatchContext, CallerContext, ForContext, Context, PipeContext, Waiting } from "./state.js";
import { parsePipeline, skipDelimiters, type SimpleCommand } from "./syntax.js";

const ENDED_BY_CTRL_C = 1;
const END_OF_INPUT = "\x1a";
/** A remark is only text, except for the idiom "REM > FILE", which makes an empty file. */
const REMARK = /^[ \t@]*REM(?![ \t]*>[ \t]*[^ \t>]+[ \t]*$)([ \t,;=]|$)/i;

/** COMMAND.COM as a state machine. Each step does one piece of work and says what to wait for. */
export class Interpreter {
  constructor(
    private readonly shell: Session,
    private readonly returnToCaller: (caller: CallerContext) => void,
  ) {}

  *step(tail: string, results: RegisterValues): GuestTask<Wait> {
    const { shell } = this;
    const { state } = shell;
    const { waiting } = state;
    state.waiting = null;
    if (waiting?.kind === "prompt" && state.permanent) shell.host.state.atPrompt = false;
    try {
      if (!state.started) yield* startUp(shell, tail);
      if (state.interrupted) return yield* this.handleBreak();
      if (waiting) return yield* this.finishWait(waiting, results);
      const frame = state.frames.at(-1);
      return yield* frame ? this.advance(frame) : this.findWork();
    } catch (error) {
      yield* shell.complain(failureMessage(error));
      return NEXT;
    }
  }

  private *findWork(): GuestTask<Wait> {
    const { shell } = this;
    const { state, host } = shell;
    if (state.permanent) {
      const job = host.state.queue.shift();
      if (job) {
        host.state.running = true;
        Object.assign(state, { exitCode: 0, failure: null });
        shell.push({ kind: "host-line", text: job.kind === "line" ? job.text : job.path + job.tail });
        shell.push(job.kind === "line" ? { ...job, text: expandTypedLine(job.text, shell.environment) } : job);
        return NEXT;
      }
      if (!host.state.prompting) return { kind: "idle" };
    }
    if (state.echo) yield* attempt(shell.print(yield* promptText(shell)));
    host.state.atPrompt ||= state.permanent;
    state.waiting = { kind: "prompt" };
    return yield* readInput(shell, "line");
  }

  private *finishWait(waiting: Waiting, results: RegisterValues): GuestTask<Wait> {
    const { shell } = this;
    const key = cp437Character(results.ax & 0xff);
    const wantsKey = waiting.kind === "confirm-break" || (waiting.kind === "reply" && waiting.question.wants === "key");
    // A function key comes as a zero and then its scan code.
    if (wantsKey && key === "\0") yield* shell.dos.call({ ah: 0x07 });
    switch (waiting.kind) {
      case "prompt": {
        const line = yield* takeTypedLine(shell);
        shell.push({ kind: "line", text: line === END_OF_INPUT ? "EXIT" : expandTypedLine(line, shell.environment) });
        return NEXT;
      }
      case "reply": {
        const { wants, memo } = waiting.question;
        const text = wantsKey ? key : yield* wants === "line" ? takeTypedLine(shell) : takeConsoleText(shell, results);
        return yield* execute(shell, waiting.command, false, { text, memo });
      }
      case "confirm-break":
        return yield* this.confirmBreak(key.toUpperCase());
      case "child":
        return yield* this.finishChild(waiting.path, results);
    }
  }

  private *finishChild(path: string, { ax, flags }: RegisterValues): GuestTask<Wait> {
    const { shell } = this;
    if (flags & Flag.Carry) {
      yield* reportStartFailure(shell, { kind: "not-loaded", path, error: ax });
      return NEXT;
    }
    const status = yield* shell.dos.childStatus();
    shell.state.errorLevel = shell.state.exitCode = status & 0xff;
    shell.state.interrupted = status >> 8 === ENDED_BY_CTRL_C;
    return NEXT;
  }

  /** Drops the command in hand. In a batch file the question comes once its redirections are undone. */
  private *handleBreak(): GuestTask<Wait> {
    const { shell } = this;
    const { state, batch } = shell;
    state.interrupted = false;
    yield* closeStrayHandles(shell);
    const above = batch && state.frames[state.frames.indexOf(batch) + 1];
    if (above || !batch) shell.abandonWork(above);
    if (batch) state.frames.splice(state.frames.indexOf(batch) + 1, 0, { kind: "confirm-break" });
    return NEXT;
  }

  private *confirmBreak(key: string): GuestTask<Wait> {
    const { shell } = this;
    if (!["Y", "N", END_OF_INPUT].includes(key)) {
      shell.state.waiting = { kind: "confirm-break" };
      return READ_KEY;
    }
    if (key !== "N") shell.abandonWork();
    yield* shell.dos.write(Handle.Error, key === "N" ? "N\r\n" : "Y\r\n");
    return NEXT;
  }

  private *advance(frame: Context): GuestTask<Wait> {
    const { shell } = this;
    const { state, dos, host } = shell;
    if (frame.kind === "batch") return yield* this.advanceBatch(frame);
    if (frame.kind === "for") return yield* this.advanceLoop(frame);
    if (frame.kind === "pipe") return yield* this.advancePipe(frame);
    if (frame.kind === "caller") return yield* this.advanceCaller(frame);
    state.frames.pop();
    switch (frame.kind) {
      case "line":
        return yield* this.runLine(frame.text);
      case "file":
        return yield* executeFile(shell, frame.path, frame.path, frame.tail, true);
      case "command":
        return yield* execute(shell, frame.text, frame.called);
      case "redirection":
        yield* undoRedirection(shell, frame);
        return NEXT;
      case "allocation":
        yield* dos.call({ ax: 0x5801, bx: frame.strategy });
        yield* dos.call({ ax: 0x5803, bx: frame.linked });
        return NEXT;
      case "confirm-break":
        yield* dos.write(Handle.Error, "\r\nTerminate batch job (Y/N)?");
        return yield* this.confirmBreak("");
      case "host-line":
        host.state.running = false;
        host.commandEnded.emit({
          line: frame.text,
          exitCode: state.exitCode,
          ...(state.failure && { failure: state.failure }),
        });
        return NEXT;
      case "exit":
        return { kind: "exit", code: state.errorLevel };
    }
  }

  private *runLine(text: string): GuestTask<Wait> {
    if (REMARK.test(text) || isLabel(text)) return NEXT;
    const commands = parsePipeline(text);
    if (commands.length === 1) return yield* this.runRedirected(commands[0], false);
    this.shell.push({ kind: "pipe", commands, files: [] });
    return NEXT;
  }

  private *runRedirected(command: SimpleCommand, called: boolean): GuestTask<Wait> {
    yield* redirect(this.shell, command);
    return yield* execute(this.shell, command.text, called);
  }

  private *advanceBatch(batch: BatchContext): GuestTask<Wait> {
    const { shell } = this;
    const line = yield* readBatchLine(shell, batch);
    if (line === undefined) shell.abandonWork(batch);
    if (line === undefined || isLabel(line)) return NEXT;
    const text = skipDelimiters(expandBatchLine(line, batch, shell.environment));
    if (text && !text.startsWith("@")) yield* this.echo(text);
    return yield* this.runLine(text);
  }

  private *advanceLoop(loop: ForContext): GuestTask<Wait> {
    const { shell } = this;
    const item = loop.items.shift();
    if (item === undefined) {
      shell.state.frames.pop();
    } else if (hasWildcard(item)) {
      loop.items = [...(yield* expandPattern(shell.dos, item)), ...loop.items];
    } else {
      const text = loop.command.replaceAll(`%${loop.variable}`, () => item);
      if (!shell.servingHost && !text.startsWith("@")) yield* this.echo(text);
      return yield* execute(shell, text, false);
    }
    return NEXT;
  }

  private *advancePipe(pipe: PipeContext): GuestTask<Wait> {
    const { shell } = this;
    if (pipe.commands.length > 0) return yield* this.runRedirected(yield* nextInPipe(shell, pipe), true);
    shell.state.frames.pop();
    for (const file of pipe.files) yield* attempt(shell.dos.delete(file));
    return NEXT;
  }

  private *advanceCaller(caller: CallerContext): GuestTask<Wait> {
    const { shell } = this;
    const { dos, state, psp } = shell;
    if (caller.psp === 0) {
      caller.psp = yield* dos.currentPsp();
      yield* dos.setCurrentPsp(psp);
      shell.push({ kind: "line", text: expandTypedLine(caller.line, shell.environment) });
    } else {
      yield* dos.setCurrentPsp(caller.psp);
      shell.memory.write32(linear(psp, Psp.Stack), caller.execStack);
      state.frames.pop();
      state.waiting = caller.waiting;
      this.returnToCaller(caller);
    }
    return NEXT;
  }

  private *echo(text: string): GuestTask {
    const { shell } = this;
    if (shell.state.echo) yield* shell.printLine((yield* promptText(shell)) + text);
  }
}
