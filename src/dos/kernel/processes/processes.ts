import { encodeCp437 } from "../../../base/cp437.js";
import { RealmodeError } from "../../../base/errors.js";
import { farPointer, linear, linearOf, offsetOf, segmentOf } from "../../../bus/address.js";
import type { Memory } from "../../../bus/memory.js";
import type { Board } from "../../../services/board.js";
import { type Cpu, Flag } from "../../../cpu/cpu.js";
import { getVector, setVector } from "../../../services/interrupts.js";
import { Ascii } from "../console/ascii.js";
import { faultOf, faultText } from "../errors.js";
import { INTERRUPT_FRAME_SIZE, popRegisters, returnAddress } from "../saved-registers.js";
import type { DriveTable } from "../files/drive-table.js";
import { Data, Psp, Vector } from "../layout.js";
import type { LoadedProgram, ProgramLoader } from "./program-loader.js";
import type { Arena } from "./arena.js";
import type { Psps } from "./psps.js";
import { parts, type Variables } from "../variables.js";

/** The high byte of what function 4Dh returns. */
export const enum Ending {
  Normal = 0,
  CtrlC = 1,
  CriticalError = 2,
  Resident = 3,
}

/** Offsets in EXEC's parameter block. */
const enum Parameter {
  Tail = 0x02,
  FirstFcb = 0x06,
  SecondFcb = 0x0a,
  Stack = 0x0e,
  Entry = 0x12,
}

interface Arguments {
  /** With its length byte and its CR. */
  readonly tail: Uint8Array;
  readonly fcbs: readonly [Uint8Array, Uint8Array];
}

interface FirstProgram {
  readonly path: string;
  /** As in a PSP, such as " /P". */
  readonly tail: string;
}

export interface Startup {
  /** Started at boot as its own parent, and again if it ends. */
  readonly firstProgram: FirstProgram;
  /** Its environment, in order. */
  readonly environment: Readonly<Record<string, string>>;
}

const TAIL_SIZE = 0x80;
/** The drive and the name. */
const FCB_NAME_SIZE = 12;
const SMALLEST_RESIDENT_SIZE = 6;
/** MS-DOS leaves these in CX and BP, and some programs have come to rely on them. */
const START_CX = 0x00ff;
const START_BP = 0x091c;
const START_FLAGS = Flag.Interrupt | 0x0002;

/** Starting and ending programs. */
export class Processes {
  private readonly state: { firstPsp: number };
  private readonly cpu: Cpu;
  private readonly memory: Memory;

  constructor(
    private readonly board: Board,
    private readonly variables: Variables,
    private readonly drives: Pick<DriveTable, "find">,
    private readonly arena: Arena,
    private readonly psps: Psps,
    private readonly loader: ProgramLoader,
    private readonly startup: Startup,
  ) {
    this.state = board.states.keep("dos.processes", { firstPsp: 0 });
    this.cpu = board.cpu;
    this.memory = board.memory;
  }

  /** Starts the first program, with the handles of the running PSP. */
  startFirst(): void {
    const { loader, memory } = this;
    const { path, tail } = this.startup.firstProgram;
    const strings = Object.entries(this.startup.environment).map(([name, value]) => `${name}=${value}\0`);
    let program: LoadedProgram;
    try {
      program = loader.load(path, encodeCp437(`${strings.join("") || "\0"}\0`));
    } catch (error) {
      throw new RealmodeError(loader.lastRefusal?.message ?? `DOS cannot start ${path}: ${faultText(faultOf(error))}`);
    }
    const text = encodeCp437(tail).subarray(0, TAIL_SIZE - 2);
    const blank = Uint8Array.of(0, ...encodeCp437("".padEnd(FCB_NAME_SIZE - 1)));
    this.adopt(program, { tail: Uint8Array.of(text.length, ...text, Ascii.Return), fcbs: [blank, blank] });
    memory.write16(linear(program.psp, Psp.Parent), program.psp);
    this.state.firstPsp = program.psp;
    this.enter(program, 0);
  }

  /** Functions 4B00h and 4B01h. The second leaves the start to the caller, which is usually a debugger. */
  execute(name: string, block: number, start: boolean): void {
    const { loader, memory, variables, board } = this;
    const copy = (field: Parameter, size: number): Uint8Array =>
      memory.readBytes(linearOf(memory.read32(block + field)), size);
    const fcbs = [copy(Parameter.FirstFcb, FCB_NAME_SIZE), copy(Parameter.SecondFcb, FCB_NAME_SIZE)] as const;
    const tail = copy(Parameter.Tail, TAIL_SIZE);
    const environment = memory.read16(block) || memory.read16(variables.inPsp(Psp.Environment));
    const program = loader.load(name, loader.readEnvironment(environment));

    setVector(memory, Vector.Terminate, returnAddress(board));
    this.adopt(program, { tail, fcbs });
    const badDrives = this.badDrive(fcbs[0]) | (this.badDrive(fcbs[1]) << 8);
    if (start) return this.enter(program, badDrives);
    const stack = farPointer(segmentOf(program.stack), offsetOf(program.stack) - 2);
    memory.write16(linearOf(stack), badDrives);
    memory.write32(block + Parameter.Stack, stack);
    memory.write32(block + Parameter.Entry, program.entry);
  }

  stayResident(code: number, paragraphs: number): void {
    const { arena, variables, memory } = this;
    try {
      const size = arena.resize(variables.psp, Math.max(paragraphs, SMALLEST_RESIDENT_SIZE));
      memory.write16(variables.inPsp(Psp.MemoryEnd), variables.psp + size);
    } catch (error) {
      // The program ends even if its block cannot be resized.
      faultOf(error);
    }
    this.terminate(code, Ending.Resident);
  }

  /** Ends the running program, and goes on in its parent with the registers of that one's last DOS call. */
  terminate(code: number, ending: Ending): void {
    const { memory, variables, cpu, board } = this;
    const { psp } = variables;
    const parent = memory.read16(linear(psp, Psp.Parent));
    variables.setWord(Data.ReturnCode, (ending << 8) | code);
    variables.setByte(Data.InDos, 0);
    variables.setByte(Data.InCriticalError, 0);
    this.psps.restoreVectors(psp);
    board.tasks.abandon(Data.Segment, Data.Segment + 1);

    if (psp === this.state.firstPsp) return this.restartFirst(ending);
    if (ending !== Ending.Resident && parent !== psp) this.release(psp);
    variables.psp = parent;
    [cpu.ss, cpu.sp] = parts(memory.read32(linear(parent, Psp.Stack)));
    popRegisters(board);
    cpu.sp += INTERRUPT_FRAME_SIZE;
    [cpu.cs, cpu.ip] = parts(getVector(memory, Vector.Terminate));
    cpu.flags = START_FLAGS;
  }

  private restartFirst(ending: Ending): void {
    if (ending !== Ending.Resident) this.release(this.state.firstPsp);
    this.variables.psp = Data.KernelPspSegment;
    this.startFirst();
  }

  private release(psp: number): void {
    const { psps, arena, board } = this;
    psps.closeHandles();
    for (const [first, end] of arena.ownedBy(psp)) {
      board.tasks.abandon(first, end);
      arena.free(first);
    }
  }

  private adopt({ psp, memoryEnd, environment }: LoadedProgram, { tail, fcbs }: Arguments): void {
    const { memory, variables } = this;
    this.psps.createChild(psp, memoryEnd);
    memory.write16(linear(psp, Psp.Environment), environment);
    memory.fill(linear(psp, Psp.FirstFcb), Psp.Size - Psp.FirstFcb, 0);
    memory.writeBytes(linear(psp, Psp.FirstFcb), fcbs[0]);
    memory.writeBytes(linear(psp, Psp.SecondFcb), fcbs[1]);
    memory.writeBytes(linear(psp, Psp.Tail), tail);
    variables.dta = farPointer(psp, Psp.Tail);
  }

  /** Jumps straight in: a packed program's stack may lie within its image, so nothing is pushed on it. */
  private enter({ psp, entry, stack }: LoadedProgram, badDrives: number): void {
    const { cpu } = this;
    [cpu.ss, cpu.sp] = parts(stack);
    [cpu.cs, cpu.ip] = parts(entry);
    Object.assign(cpu, { ax: badDrives, bx: badDrives, cx: START_CX, dx: psp, bp: START_BP, ds: psp, es: psp });
    Object.assign(cpu, { si: offsetOf(entry), di: offsetOf(stack), flags: START_FLAGS });
  }

  private badDrive([number]: Uint8Array): number {
    return number === 0 || this.drives.find(number - 1) ? 0 : 0xff;
  }
}
