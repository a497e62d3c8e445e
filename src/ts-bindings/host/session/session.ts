import type { FarPointer } from "../../../bus/address.js";
import { DosCalls } from "../../../dos/calls.js";
import type { Pc } from "../../../pc/pc.js";
import { getVector, setVector } from "../../../services/interrupts.js";
import type { GuestTask } from "../../../services/tasks.js";
import { addressOf, type Guest } from "../../types/guest.js";
import type { TypeFacts } from "../../types/type.js";
import { Devices, SCRATCH } from "./devices.js";
import type { DosServices } from "./dos.js";
import { entryFor } from "./entries.js";
import { Heap } from "./heap.js";
import { Program } from "./program.js";
import type { SavedHostCalls, SavedSession } from "../stored/saved.js";
import type { Globals, Variables } from "../variables.js";
import type { Waker } from "../calls/waker.js";

/** @internal What all sessions of a machine share. */
export interface Layer {
  readonly pc: Pc;
  readonly saved: SavedHostCalls;
  readonly waker: Waker;
  /** To be called when a session's alarms have changed. */
  rearm(): void;
  /** The context of another toolkit that the same program uses. */
  sibling(of: SavedSession, toolkit: string): unknown;
}

/** One program's use of one toolkit: what a toolkit builds its context from. */
export class Session<Vars extends Variables = Variables, State extends object = object> extends Devices {
  readonly guest: Guest;
  readonly heap: Heap;
  /** Real INT 21h calls, for tasks and waits. */
  readonly dos: DosServices;
  /** The toolkit's variables, live in guest memory. */
  readonly globals: Globals<Vars>;
  readonly state: State;
  /** @internal The cause that the running routine gave to `fail`. */
  failure: string | undefined;

  private readonly closeHandlers: (() => void)[] = [];
  private readonly retained = new Map<number, unknown>();

  /** @internal */
  constructor(
    private readonly layer: Layer,
    private readonly saved: SavedSession,
    private readonly variables: Vars,
  ) {
    super(layer.pc);
    const { board } = layer.pc;
    this.guest = new Program(board.memory, saved, (size) => this.heap.allocateFromDos(size));
    this.heap = new Heap(board, this.guest, saved, layer.saved);
    this.dos = new DosCalls(board.memory, SCRATCH);
    this.state = saved.state as State;
    this.globals = {} as Globals<Vars>;
    for (const [name, { type }] of Object.entries(variables)) {
      const at = this.addressOf(name);
      Object.defineProperty(this.globals, name, {
        enumerable: true,
        get: () => type.load(this.guest, at),
        set: (value: unknown) => type.store(this.guest, at, value),
      });
    }
  }

  /** Whether the caller is TypeScript. */
  get scripted(): boolean {
    return this.saved.module === 0;
  }

  /** Emulated seconds since power-on. */
  get now(): number {
    return this.clock.seconds;
  }

  addressOf(variable: keyof Vars & string): FarPointer {
    return this.variables[variable].absolute ?? this.saved.variables.get(variable) ?? 0;
  }

  /** Waits with interrupts running. */
  *sleep(seconds: number): GuestTask {
    const { clock } = this;
    if (seconds > 0) yield* this.layer.waker.sleepUntil(clock.now + clock.ticksIn(seconds));
  }

  /** Has a waiting routine stepped again within that time, though no interrupt comes. Each step asks anew. */
  wakeIn(seconds: number): void {
    const { clock } = this;
    this.layer.waker.wakeBy(clock.now + clock.ticksIn(seconds));
  }

  /** Says why a routine failed. A guest gets the result and the trace the cause; TypeScript gets an error. */
  fail<Result>(cause: string, result: Result): Result {
    this.failure = cause;
    return result;
  }

  /** Turns a pointer argument that is kept past the call into a number for the state. Null is 0. */
  retain(value: object | null): number {
    if (value === null) return 0;
    const known = addressOf(value) ?? [...this.retained].find(([, other]) => other === value)?.[0];
    if (known !== undefined) return known;
    const token = -++this.saved.retainedCount;
    this.retained.set(token, value);
    return token;
  }

  /** What `retain` was given, which is null if it was an object of a script that ran before a restore. */
  recall<Value>(type: TypeFacts<Value, unknown>, token: number): Value | null {
    if (token < 0) return (this.retained.get(token) as Value | undefined) ?? null;
    return token === 0 ? null : (type.at?.(this.guest, token) ?? null);
  }

  /** Points a vector at one of the toolkit's handlers, until `unhookInterrupt` or the program's end. */
  hookInterrupt(vector: number, handler: string): void {
    const { memory } = this.layer.pc.board;
    if (!this.saved.hooks.has(vector)) this.saved.hooks.set(vector, getVector(memory, vector));
    setVector(memory, vector, this.entry(handler, vector));
  }

  unhookInterrupt(vector: number): void {
    const previous = this.saved.hooks.get(vector);
    if (previous !== undefined) setVector(this.layer.pc.board.memory, vector, previous);
    this.saved.hooks.delete(vector);
  }

  /** The address of a far procedure that runs a handler, as the mouse driver wants one. */
  farEntry(handler: string): FarPointer {
    return this.entry(handler, null);
  }

  /** Runs a handler, which must call no guest code, once after that time. It replaces that handler's last alarm. */
  schedule(handler: string, seconds: number): void {
    const { clock } = this;
    this.saved.alarms.set(handler, clock.now + Math.max(1, clock.ticksIn(seconds)));
    this.layer.rearm();
  }

  cancel(handler: string): void {
    this.saved.alarms.delete(handler);
    this.layer.rearm();
  }

  /** The context of another toolkit, if the same program has started it. */
  sibling(toolkit: string): unknown {
    return this.layer.sibling(this.saved, toolkit);
  }

  /** For what the context has set up in the host, such as an observer. */
  onClose(handler: () => void): void {
    this.closeHandlers.push(handler);
  }

  /** @internal */
  close(): void {
    for (const handler of this.closeHandlers.splice(0)) handler();
  }

  private entry(handler: string, vector: number | null): FarPointer {
    return entryFor(this.layer.saved, this.layer.pc.board.memory, { session: this.saved.id, handler, vector });
  }
}
