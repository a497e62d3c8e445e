import { Signal } from "../base/events.js";
import { image } from "../../firmware/tasks/image.js";
import type { Persistent } from "../base/state.js";
import { farPointer, offsetOf, segmentOf, type FarPointer } from "../bus/address.js";
import type { Memory } from "../bus/memory.js";
import type { Cpu, Registers } from "../cpu/cpu.js";
import { loadFirmware } from "./firmware.js";
import type { Traps } from "./traps.js";

/** The module is this one trap, so its place is the same in every release. */
const RESUME = image.origin;

/** Registers to load before guest code is called. */
export type RegisterInputs = Partial<Omit<Registers, "cs" | "ip" | "ss" | "sp" | "esp">>;

/** The registers as called guest code left them. */
export type RegisterValues = Pick<Registers, "ax" | "bx" | "cx" | "dx" | "si" | "di" | "bp" | "ds" | "es" | "flags">;

type GuestCall =
  | { readonly vector: number; readonly inputs: RegisterInputs }
  /** `stackWords` ends with the return address. */
  | { readonly target: FarPointer; readonly inputs: RegisterInputs; readonly stackWords: readonly number[] };

/**
 * Host work that calls guest code on its way. A generator cannot be saved, so a task must end by itself; a wait
 * without an end of its own keeps its progress as plain data and loops in its stub.
 */
export type GuestTask<Result = void> = Generator<GuestCall, Result, RegisterValues>;

/** Raises a software interrupt. The caller's registers are unchanged afterwards. */
export function* callInterrupt(vector: number, inputs: RegisterInputs = {}): GuestTask<RegisterValues> {
  return yield { vector, inputs };
}

/** Pushes `stackWords` in order and makes a far call. The caller's registers and stack are unchanged afterwards. */
export function* callFar(
  target: FarPointer,
  inputs: RegisterInputs = {},
  stackWords: readonly number[] = [],
): GuestTask<RegisterValues> {
  return yield { target, inputs, stackWords: [...stackWords, image.segment, RESUME] };
}

/** Calls a near procedure. `returnOffset`, in its segment, must hold a jump to a trap named "task.resume". */
export function* callNear(
  target: FarPointer,
  returnOffset: number,
  inputs: RegisterInputs,
  stackWords: readonly number[],
): GuestTask<RegisterValues> {
  return yield { target, inputs, stackWords: [...stackWords, returnOffset] };
}

type Place = RegisterValues & Pick<Registers, "cs" | "ip" | "ss" | "sp">;

interface SuspendedTask {
  readonly task: GuestTask;
  readonly registers: Place;
  /** Where the guest can begin the task again, if it can. */
  readonly restart: FarPointer | undefined;
  /** Whether it waits for a function of the program, as opposed to an interrupt or our own firmware. */
  readonly inCallback: boolean;
}

const FIRMWARE_SEGMENT = 0xf000;

function valuesOf({ ax, bx, cx, dx, si, di, bp, ds, es, flags }: RegisterValues): RegisterValues {
  return { ax, bx, cx, dx, si, di, bp, ds, es, flags };
}

function* nothingLeft(): GuestTask {}

/** A guest may never return to a task, so the oldest are dropped past this number. */
const MOST_SUSPENDED_TASKS = 256;

/** Runs tasks without re-entering the CPU loop: a call leaves the trap, and its return lands on another one. */
export class Tasks implements Persistent<Place[]> {
  /** Told when the last task has ended. */
  readonly allEnded = new Signal();
  private suspended: SuspendedTask[] = [];

  constructor(
    memory: Memory,
    private readonly cpu: Cpu,
    traps: Traps,
  ) {
    loadFirmware(memory, image);
    traps.on("task.resume", () => this.resume());
  }

  get count(): number {
    return this.suspended.length;
  }

  /** Whether any task is waiting for guest code to return. */
  get busy(): boolean {
    return this.suspended.length > 0;
  }

  /** Whether every waiting task is in a callback and can be begun again, so that `save` loses none of them. */
  get restartable(): boolean {
    return this.suspended.every(({ restart, inCallback }) => restart !== undefined && inCallback);
  }

  /**
   * To be called last in a trap handler. When the task is done, the guest goes on after that trap. A machine that is
   * restored inside a callback of the task goes on at `restart` when that callback returns.
   */
  start(task: GuestTask, restart?: FarPointer): void {
    this.advance(task, task.next(), restart);
  }

  save(): Place[] {
    return this.suspended.map(({ registers, restart = 0 }) => ({
      ...registers,
      cs: segmentOf(restart),
      ip: offsetOf(restart),
    }));
  }

  restore(saved: Place[]): void {
    this.suspended = saved.slice(-MOST_SUSPENDED_TASKS).map((place) => {
      const { cs, ip, ss, sp } = place;
      const registers = { ...valuesOf(place), cs, ip, ss, sp };
      return { task: nothingLeft(), registers, restart: farPointer(cs, ip), inCallback: true };
    });
  }

  /** Forgets the tasks whose stack lies in the given segments, as when the program there has ended. */
  abandon(firstSegment = 0, endSegment = Infinity): void {
    this.suspended = this.suspended.filter(({ registers: { ss } }) => ss < firstSegment || ss >= endSegment);
  }

  private advance(task: GuestTask, step: IteratorResult<GuestCall, void>, restart: FarPointer | undefined): void {
    if (step.done) return this.busy ? undefined : this.allEnded.emit();
    const { cpu } = this;
    const { ax, bx, cx, dx, si, di, bp, ds, es, flags, cs, ip, ss, sp } = cpu;
    this.dropUnwound(ss, sp + 1);
    const registers = { ax, bx, cx, dx, si, di, bp, ds, es, flags, cs, ip, ss, sp };
    const inCallback = "target" in step.value && segmentOf(step.value.target) < FIRMWARE_SEGMENT;
    if (this.suspended.push({ task, registers, restart, inCallback }) > MOST_SUSPENDED_TASKS) this.suspended.shift();
    this.enter(step.value);
  }

  private enter(call: GuestCall): void {
    const { cpu } = this;
    // Programs poll and print through here, and `Object.assign` takes microseconds to reach a setter.
    for (const name of Object.keys(call.inputs) as (keyof RegisterInputs)[]) cpu[name] = call.inputs[name] ?? 0;
    if ("vector" in call) {
      cpu.cs = image.segment;
      cpu.ip = RESUME;
      cpu.interrupt(call.vector);
    } else {
      for (const word of call.stackWords) cpu.push16(word);
      cpu.cs = segmentOf(call.target);
      cpu.ip = offsetOf(call.target);
    }
  }

  private resume(): void {
    const { cpu } = this;
    this.dropUnwound(cpu.ss, cpu.sp);
    const index = this.suspended.findLastIndex(({ registers }) => registers.ss === cpu.ss);
    if (index < 0) {
      // Only a stray jump gets here; treat the stub as an empty far procedure.
      cpu.ip = cpu.pop16();
      cpu.cs = cpu.pop16();
      return;
    }
    const [{ task, registers, restart }] = this.suspended.splice(index, 1);
    const results = valuesOf(cpu);
    ({ cs: cpu.cs, ip: cpu.ip, ss: cpu.ss, sp: cpu.sp, ds: cpu.ds, es: cpu.es, flags: cpu.flags } = registers);
    ({ ax: cpu.ax, bx: cpu.bx, cx: cpu.cx, dx: cpu.dx, si: cpu.si, di: cpu.di, bp: cpu.bp } = registers);
    this.advance(task, task.next(results), restart);
  }

  /** A task whose stack has been popped past it, as by longjmp, can never be returned to. */
  private dropUnwound(stackSegment: number, stackPointer: number): void {
    this.suspended = this.suspended.filter(({ registers: { ss, sp } }) => ss !== stackSegment || sp >= stackPointer);
  }
}
