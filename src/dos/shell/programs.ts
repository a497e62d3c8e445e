import { image as programImage } from "../../../firmware/command/image.js";
import { image as rom } from "../../../firmware/shell/image.js";
import { encodeCp437 } from "../../base/cp437.js";
import { farPointer, linear, PARAGRAPH_SIZE } from "../../bus/address.js";
import type { Board } from "../../services/board.js";
import { imageBytes, labelOffset, loadFirmware, noteFirmware } from "../../services/firmware.js";
import type { GuestTask, RegisterValues } from "../../services/tasks.js";
import { attempt, DosCalls, Handle } from "../calls.js";
import type { FileInspector } from "../inspector.js";
import { Ascii } from "../kernel/console/ascii.js";
import { Psp } from "../kernel/layout.js";
import type { HostProgram, ProgramContext, Wait } from "./api.js";
import { failureMessage } from "./messages.js";

/** Offsets in a host program's only segment. */
export const enum Area {
  LineBuffer = 0x140,
  Scratch = 0x1d0,
  ScratchSize = 0x800,
  StackBottom = Scratch + ScratchSize,
  StackTop = StackBottom + 0x400,
}

const LONGEST_NAME = 8;
const LONGEST_TAIL = 127;
const STEP_TICKS = 500;

export interface Process<State = unknown> {
  readonly name: string;
  readonly tail: string;
  /** Null until the first step. */
  state: State | null;
  stackTop: number;
}

/** Runs the programs whose logic is in the host: each trap from their stub is one step. */
export class HostPrograms {
  private readonly loaders = new Map<string, () => Promise<HostProgram>>();
  private readonly loaded = new Map<string, HostProgram>();
  private readonly running: { byPsp: Map<number, Process> };

  constructor(
    private readonly board: Board,
    private readonly files: FileInspector,
  ) {
    this.running = board.states.keep("shell.programs", { byPsp: new Map() });
    loadFirmware(board.memory, rom);
    noteFirmware(board.memory, programImage);
    board.traps.on("shell.start", () => this.start(board.cpu.ax));
    board.traps.on("shell.step", () => this.step());
  }

  /** Returns the COM file that runs the program. */
  add(name: string, program: HostProgram | (() => Promise<HostProgram>)): Uint8Array {
    if (typeof program === "function") this.loaders.set(name, program);
    else this.loaded.set(name, program);
    const file = imageBytes(programImage);
    file.set(encodeCp437(name).subarray(0, LONGEST_NAME), programImage.labels.name - programImage.origin);
    return file;
  }

  processAt(psp: number): Process | undefined {
    return this.running.byPsp.get(psp);
  }

  /** Moves the CPU to a program's empty stack. */
  enter(psp: number, process: Process): void {
    this.board.cpu.ss = psp;
    this.board.cpu.sp = process.stackTop;
  }

  /** Leaves a program for the code that interrupted into it. */
  returnTo(ss: number, sp: number, ax: number): void {
    Object.assign(this.board.cpu, { ss, sp, ax, ip: labelOffset(this.board.memory, rom, "resume") });
  }

  private start(psp: number): void {
    const { memory } = this.board;
    const name = memory.readString(linear(psp, labelOffset(memory, programImage, "name")), LONGEST_NAME);
    const length = Math.min(memory.read8(linear(psp, Psp.Tail)), LONGEST_TAIL);
    const tail = memory.readString(linear(psp, Psp.Tail + 1), length, Ascii.Return);
    const process = { name, tail, state: null, stackTop: Area.StackTop };
    this.running.byPsp.set(psp, process);
    this.enter(psp, process);
  }

  private step(): void {
    const { board } = this;
    const { ax, bx, cx, dx, si, di, bp, ds, es, flags, ss: psp } = board.cpu;
    const process = this.processAt(psp);
    const program = process && this.loaded.get(process.name);
    const load = process && !program && this.loaders.get(process.name);
    if (load) return board.awaitHost(load().then((module) => this.loaded.set(process.name, module)));
    board.clock.charge(STEP_TICKS);
    if (!program) {
      board.trace.unsupported(`command "${process?.name ?? ""}"`);
      return this.beginWait(psp, { kind: "exit", code: 1 });
    }
    board.tasks.start(this.run(psp, process, program, { ax, bx, cx, dx, si, di, bp, ds, es, flags }));
  }

  private *run(psp: number, process: Process, program: HostProgram, results: RegisterValues): GuestTask {
    const { memory } = this.board;
    const dos = new DosCalls(memory, { pointer: farPointer(psp, Area.Scratch), size: Area.ScratchSize });
    const context: ProgramContext = { memory, dos, files: this.files, psp, tail: process.tail };
    try {
      if (process.state === null) {
        yield* dos.resize(psp, Area.StackTop / PARAGRAPH_SIZE);
        process.state = program.start(context);
      }
      this.beginWait(psp, yield* program.step(context, process.state, results));
    } catch (error) {
      yield* attempt(dos.write(Handle.Error, `${failureMessage(error)}\r\n`));
      this.beginWait(psp, { kind: "exit", code: 1 });
    }
  }

  private beginWait(psp: number, wait: Wait): void {
    const { cpu, memory } = this.board;
    if (wait.kind === "idle") {
      cpu.ip = labelOffset(memory, rom, "idle");
    } else if (wait.kind === "dos") {
      Object.assign(cpu, wait.inputs, { ip: labelOffset(memory, rom, "callDos") });
    } else if (wait.kind === "exit") {
      this.running.byPsp.delete(psp);
      Object.assign(cpu, { ah: 0x4c, al: wait.code, ip: labelOffset(memory, rom, "callDos") });
    }
  }
}
