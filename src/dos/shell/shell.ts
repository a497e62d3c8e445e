import { decodeCp437, encodeCp437 } from "../../base/cp437.js";
import { Signal } from "../../base/events.js";
import { linear } from "../../bus/address.js";
import type { Board } from "../../services/board.js";
import type { FileInspector } from "../inspector.js";
import { Ascii } from "../kernel/console/ascii.js";
import { Psp } from "../kernel/layout.js";
import type { CommandResult, HostProgram, Shell } from "./api.js";
import { EXTERNAL_COMMANDS } from "./externals/table.js";
import { Interpreter } from "./interpreter.js";
import { LabelIndexes } from "./batch/labels.js";
import { Area, HostPrograms, type Process } from "./programs.js";
import { Session } from "./session.js";
import { newShellState } from "./startup.js";
import type { CallerContext, HostLink, ShellState } from "./state.js";

export type * from "./api.js";

const COMMAND = "COMMAND";
/** Room on the shell's stack for the EXEC that is under way when a program calls INT 2Eh. */
const EXEC_FRAME_SIZE = 0x80;
const SMALLEST_STACK = 0x200;
const REFUSED = 0xffff;

function asDosLine(text: string): string {
  return decodeCp437(encodeCp437(text.replace(/[\0\r\n]+/g, " ")));
}

class CommandShell implements Shell {
  readonly files = new Map<string, Uint8Array>();
  readonly commandEnded = new Signal<[result: CommandResult]>();
  readonly exited = new Signal<[errorLevel: number]>();

  private readonly programs: HostPrograms;
  private readonly host: HostLink;

  constructor(
    private readonly board: Board,
    inspector: FileInspector,
  ) {
    const labels = new LabelIndexes(inspector);
    this.programs = new HostPrograms(board, inspector);
    this.host = {
      state: board.states.keep("shell", { queue: [], prompting: false, running: false, atPrompt: false }),
      commandEnded: this.commandEnded,
      exited: this.exited,
    };
    const command: HostProgram<ShellState> = {
      start: newShellState,
      step: (context, state, results) => {
        const session = new Session(context, state, this.host, labels);
        return new Interpreter(session, (caller) => this.leaveCommand(context.psp, caller)).step(context.tail, results);
      },
    };
    this.files.set(`${COMMAND}.COM`, this.programs.add(COMMAND, command));
    for (const [name, load] of Object.entries(EXTERNAL_COMMANDS)) this.addCommand(name, load);
    board.traps.on("shell.break", () => this.interrupt(board.cpu.ax));
    board.traps.on("shell.command", () => this.enterCommand(board.cpu.ax));
  }

  get prompting(): boolean {
    return this.host.state.prompting;
  }

  set prompting(prompting: boolean) {
    this.host.state.prompting = prompting;
  }

  get busy(): boolean {
    return this.host.state.running || this.host.state.queue.length > 0;
  }

  get atPrompt(): boolean {
    return this.host.state.atPrompt;
  }

  run(line: string): void {
    this.host.state.queue.push({ kind: "line", text: asDosLine(line) });
  }

  start(path: string, tail: string): void {
    this.host.state.queue.push({ kind: "file", path, tail: asDosLine(tail) });
  }

  addCommand(name: string, load: () => Promise<HostProgram>): Uint8Array {
    const file = this.programs.add(name, load);
    this.files.set(`${name}.COM`, file);
    return file;
  }

  private shellAt(psp: number): Process<ShellState> | undefined {
    const process = this.programs.processAt(psp);
    return process?.name === COMMAND ? (process as Process<ShellState>) : undefined;
  }

  /** INT 23h, while the shell itself is the current program. */
  private interrupt(psp: number): void {
    const process = this.shellAt(psp);
    if (!process?.state) return;
    process.state.interrupted = true;
    this.programs.enter(psp, process);
  }

  /** INT 2Eh. The line runs further down the shell's stack, on top of the work that is waiting for the caller. */
  private enterCommand(psp: number): void {
    const { cpu, memory } = this.board;
    const { ss, sp } = cpu;
    const process = this.shellAt(psp);
    if (process?.state?.waiting?.kind !== "child" || process.stackTop < Area.StackBottom + SMALLEST_STACK) {
      return this.programs.returnTo(ss, sp, REFUSED);
    }
    const { state } = process;
    const text = linear(cpu.ds, cpu.si);
    const line = memory.readString(text + 1, memory.read8(text), Ascii.Return);
    const execStack = memory.read32(linear(psp, Psp.Stack));
    state.frames.push({ kind: "caller", ss, sp, psp: 0, execStack, waiting: state.waiting, line });
    state.waiting = null;
    process.stackTop -= EXEC_FRAME_SIZE;
    this.programs.enter(psp, process);
  }

  private leaveCommand(psp: number, { ss, sp }: CallerContext): void {
    const process = this.shellAt(psp);
    if (process) process.stackTop += EXEC_FRAME_SIZE;
    this.programs.returnTo(ss, sp, 0);
  }
}

/** Loads the ROM that COMMAND.COM and the external commands call. They do their work through INT 21h. */
export function installShell(board: Board, inspector: FileInspector): Shell {
  return new CommandShell(board, inspector);
}
